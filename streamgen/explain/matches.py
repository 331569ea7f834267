"""Looking up a sentence that is in no catalogue, or bare terms, in an index of the OEIS."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from fractions import Fraction
from itertools import islice
from pathlib import Path
from typing import Any

from streamgen.alarm import TimeLimitReached, time_limit
from streamgen.counting.spectrum import iter_terms
from streamgen.errors import InputError
from streamgen.logic.numerals import to_decimal
from streamgen.logic.syntax import Sentence
from streamgen.oeis import ATTRIBUTION
from streamgen.oeis.index import Index, index_path, open_index
from streamgen.oeis.matching import TERMS_TO_LOOK_UP
from streamgen.oeis.presenting import presented
from streamgen.oeis.variations import examined


def match_sentence(
    index: Index, sentence: Sentence, known: Sequence[int | Fraction], seconds: float | None
) -> list[dict[str, Any]]:
    """The matches, best first. Reaching ten terms, and the candidates' ends, each has `seconds`.

    Raises:
        TimeoutError: There was no time for enough terms to decide.
    """
    numerals = [to_decimal(term) for term in known]
    _count_on(sentence, seconds, len(numerals), lambda: TERMS_TO_LOOK_UP, numerals.append)
    if len(numerals) < TERMS_TO_LOOK_UP:
        raise TimeoutError(f"a lookup in the OEIS needs {TERMS_TO_LOOK_UP} terms")
    comparison = index.compare(numerals)
    _count_on(sentence, seconds, len(numerals), lambda: comparison.terms_needed, comparison.add)
    found = comparison.matches()
    if not found and not comparison.is_decided:
        raise TimeoutError("too few terms were counted to judge the OEIS's")
    return presented(found, numerals)


def match_terms(index: Index, terms: Sequence[int | Fraction]) -> list[dict[str, Any]]:
    """The matches of terms that start at n = 1.

    Raises:
        InputError: Nothing matches, but with more terms something might.
    """
    numerals = [to_decimal(term) for term in terms]
    comparison = index.compare(numerals)
    found = comparison.matches()
    if not found and (len(terms) < TERMS_TO_LOOK_UP or not comparison.is_decided):
        raise InputError(
            f"these {len(terms)} terms are too few to judge the OEIS's entries; "
            "give more, or the sentence that counts them"
        )
    return presented(found, numerals)


def answer_of(matches: list[dict[str, Any]]) -> dict[str, Any]:
    """The `oeis` object of a sentence that was counted on request."""
    status = "match" if matches else "no-match"
    return {"status": status, "matches": matches, "attribution": ATTRIBUTION}


def with_transforms(answer: dict[str, Any], terms: Sequence[int], db: Path) -> dict[str, Any]:
    """An `oeis` object without a match, with its `transforms` if the daemon has not sought them."""
    if answer["status"] != "no-match" or "transforms" in answer:
        return answer
    with open_index(index_path(db)) as index:
        return examined(answer, index, terms) if index else answer


def _count_on(
    sentence: Sentence,
    seconds: float | None,
    known: int,
    needed: Callable[[], int],
    receive: Callable[[str], None],
) -> None:
    """Pass on the terms after the `known` ones, until there are as many as are needed."""
    with suppress(TimeLimitReached), time_limit(seconds):
        later = islice(iter_terms(sentence, needed()), known, None)
        while known < needed():
            receive(to_decimal(next(later)))
            known += 1
