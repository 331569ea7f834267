"""What the web's workers run. They import the parser late, so that the daemon starts fast."""

from collections.abc import Callable, Generator, Iterator
from dataclasses import asdict, replace
from itertools import islice
from pathlib import Path
from typing import Any, NamedTuple

from stages.worker.child import Job, T
from store.tables.records import Sequence
from streamgen.counting.listing import largest_listed
from streamgen.counting.spectrum import iter_terms
from streamgen.errors import InputError
from streamgen.explain.description import looked_up, models_of
from streamgen.explain.laws import formula_of, laws_of
from streamgen.explain.reading import reading_of
from streamgen.logic.numerals import to_decimal
from streamgen.logic.printing import format_sentence
from streamgen.logic.syntax import Sentence

MAX_DIGITS = 1_000_000
_DRAFT_SECONDS = 2.0


class Question(NamedTuple):
    text: str
    is_unlabelled: bool = False


def guarded(job: Job[object]) -> Iterator[object]:
    """Bad input comes back as a last item, since it is no bug."""
    try:
        yield from job()
    except InputError as error:
        yield InputError(str(error))


def count(question: Question, terms: int, first: int = 1) -> Iterator[Any]:
    """Yield the sentence as it was read with its warnings, then each term from a(`first`) on."""
    sentence = yield from _read(question)
    digits = 0
    for numeral in map(to_decimal, islice(iter_terms(sentence, terms), first - 1, None)):
        digits += len(numeral)
        if digits > MAX_DIGITS:
            raise InputError(f"the terms have over {MAX_DIGITS:,} digits; ask for fewer")
        yield numeral


def describe(question: Question, db: Path, seconds: float) -> Iterator[dict[str, Any]]:
    """Yield the fields of a description as each is ready. The lookup has `seconds`."""
    sentence = yield from _read(question)
    yield {"reading": reading_of(sentence), "largest_model": largest_listed(sentence)}
    yield {"oeis": looked_up(sentence, db, seconds)}
    yield {"formula": formula_of(sentence)}
    yield laws_of(sentence).as_json()


def recurrence(question: Question, seconds: float) -> Iterator[dict[str, Any]]:
    sentence = yield from _read(question)
    yield laws_of(sentence, seconds).as_json()


def models(question: Question, n: int, limit: int) -> Iterator[dict[str, Any]]:
    sentence = yield from _read(question)
    yield models_of(sentence, n, limit)


def draft(
    subject: Question | Sequence, db: Path, a_number: str | None, offset: int | None = None
) -> Iterator[dict[str, Any]]:
    from streamgen.explain.draft import draft_of

    given = (yield from _read(subject)) if isinstance(subject, Question) else subject
    yield asdict(draft_of(given, db, _DRAFT_SECONDS, a_number=a_number, offset=offset))


def once(function: Callable[..., T], *arguments: object) -> Iterator[T]:
    yield function(*arguments)


def _read(question: Question) -> Generator[dict[str, Any], None, Sentence]:
    from streamgen.logic.read.parsing import parse

    sentence = parse(question.text)
    sentence = replace(sentence, is_unlabelled=True) if question.is_unlabelled else sentence
    yield {"sentence": format_sentence(sentence), "warnings": list(sentence.warnings)}
    return sentence
