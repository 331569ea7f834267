"""What the web's workers run. They import the parser late, so that the daemon starts fast."""

from collections.abc import Callable, Generator, Iterator
from pathlib import Path
from typing import Any

from stages.worker.child import Job, T
from streamgen.counting.spectrum import iter_terms
from streamgen.errors import InputError
from streamgen.explain.description import formula_of, looked_up
from streamgen.explain.reading import reading_of
from streamgen.logic.numerals import to_decimal
from streamgen.logic.printing import format_sentence
from streamgen.logic.syntax import Sentence

MAX_DIGITS = 1_000_000


def guarded(job: Job[object]) -> Iterator[object]:
    """Bad input comes back as a last item, since it is no bug."""
    try:
        yield from job()
    except InputError as error:
        yield InputError(str(error))


def count(text: str, terms: int) -> Iterator[Any]:
    """Yield the sentence as it was read with its warnings, then each term."""
    sentence = yield from _read(text)
    digits = 0
    for numeral in map(to_decimal, iter_terms(sentence, terms)):
        digits += len(numeral)
        if digits > MAX_DIGITS:
            raise InputError(f"the terms have over {MAX_DIGITS:,} digits; ask for fewer")
        yield numeral


def describe(text: str, db: Path, seconds: float) -> Iterator[dict[str, Any]]:
    """Yield the fields of a description as each is ready. The lookup has `seconds`."""
    sentence = yield from _read(text)
    yield {"reading": reading_of(sentence)}
    yield {"oeis": looked_up(sentence, db, seconds)}
    yield {"formula": formula_of(sentence)}


def once(function: Callable[..., T], *arguments: object) -> Iterator[T]:
    yield function(*arguments)


def _read(text: str) -> Generator[dict[str, Any], None, Sentence]:
    from streamgen.logic.read.parsing import parse

    sentence = parse(text)
    yield {"sentence": format_sentence(sentence), "warnings": list(sentence.warnings)}
    return sentence
