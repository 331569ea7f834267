"""What the web's workers run. They import the parser late, so that the daemon starts fast."""

from collections.abc import Callable, Generator, Iterator
from dataclasses import asdict
from itertools import islice
from pathlib import Path
from typing import Any, NamedTuple

from stages.worker.child import Job, T
from store.queries.public import a0_of
from store.tables.records import Record
from streamgen.errors import InputError
from streamgen.explain.laws import formula_of, laws_of
from streamgen.explain.matches import looked_up
from streamgen.logic.numerals import to_decimal
from streamgen.seam.countable import Countable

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
    subject = yield from _read(question, with_a0=True)
    digits = 0
    for numeral in map(to_decimal, islice(subject.terms(terms), first - 1, None)):
        digits += len(numeral)
        if digits > MAX_DIGITS:
            raise InputError(f"the terms have over {MAX_DIGITS:,} digits; ask for fewer")
        yield numeral


def describe(question: Question, db: Path, seconds: float) -> Iterator[dict[str, Any]]:
    """Yield the fields of a description as each is ready. The lookup has `seconds`."""
    subject = yield from _read(question)
    yield {"reading": subject.reading.as_json("legend"), "largest_model": subject.largest}
    yield {"oeis": looked_up(subject, db, seconds)}
    yield {"formula": formula_of(subject)}
    yield laws_of(subject).as_json()


def recurrence(question: Question, seconds: float) -> Iterator[dict[str, Any]]:
    subject = yield from _read(question)
    yield laws_of(subject, seconds).as_json()


def models(question: Question, n: int, limit: int) -> Iterator[dict[str, Any]]:
    subject = yield from _read(question)
    yield subject.gallery(n, limit)


def draft(
    subject: Question | Record, db: Path, a_number: str | None, offset: int | None = None
) -> Iterator[dict[str, Any]]:
    from streamgen.explain.draft import draft_of

    given = (yield from _read(subject)) if isinstance(subject, Question) else subject
    yield asdict(draft_of(given, db, _DRAFT_SECONDS, a_number=a_number, offset=offset))


def once(function: Callable[..., T], *arguments: object) -> Iterator[T]:
    yield function(*arguments)


def _read(question: Question, with_a0: bool = False) -> Generator[dict[str, Any], None, Countable]:
    from streamgen.reading import read

    subject = read(question.text, question.is_unlabelled)
    echo = {"sentence": subject.text, "warnings": list(subject.warnings)}
    yield echo | {"a0": a0_of(subject)} if with_a0 else echo
    return subject
