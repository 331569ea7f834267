"""What the workers run to count on request. Each item is a part of the reply's JSON."""

from collections.abc import Callable, Iterable, Iterator
from itertools import islice
from pathlib import Path
from typing import Any

from store.sharing import shared_reader
from store.tables.records import Record
from streamgen.errors import InputError, until_refused
from streamgen.explain import description
from streamgen.explain.extending import MOST_DIGITS, in_passes, recounted
from streamgen.explain.given import a_number_in, objects_of, read_given
from streamgen.explain.laws import formula_of, law_fields, laws_of
from streamgen.explain.matches import NoIndexError, match_sentence
from streamgen.logic.numerals import to_decimal
from streamgen.reading import by_statistic
from streamgen.seam.countable import Countable
from streamgen.web import jobs

TOO_LONG = f"the terms have over {MOST_DIGITS:,} digits"
_LOOKUP_SECONDS = 2.5
_FORMULA_SECONDS = 5.0


def on_sentence(
    body: dict[str, Any], db: Path, job: Callable[..., Any], *args: object
) -> Iterator[dict[str, Any]]:
    """Yield the body's definition as it was read, and then whatever the job yields for it."""
    subject = read_given(body["sentence"], db, body["unlabelled"])
    statistics = [each.noun for each in subject.statistics]
    subject = subject if body["by"] is None else by_statistic(subject, body["by"])
    yield subject.as_read() | {"statistics": statistics}
    yield from job(subject, *args)


def objects(subject: Countable, size: int, limit: int) -> Iterator[dict[str, Any]]:
    """Yield each object as it is found, and then whether there are no more."""
    listed = objects_of(subject, size)
    yield from ({"object": each, "text": subject.notation(each)} for each in islice(listed, limit))
    yield {"complete": next(listed, None) is None}


def count(subject: Countable, first: int, last: int) -> Iterator[dict[str, Any]]:
    """Yield `a0`, and then each term or row from n = `first` to `last`."""
    yield {"a0": subject.a0_numeral}
    counting = in_passes(subject, last) if first == 1 else subject.by_size(last)
    yield from _lines(counting, subject.is_triangle, first - 1)


def count_on(record: Record, last: int) -> Iterator[dict[str, Any]]:
    """Yield how many terms or rows a record has, and then the next ones up to n = `last`."""
    stored = len(record.terms)
    yield {"id": record.id.hex(), "stored": stored, "first": stored + 1}
    if last > stored:
        # The stored terms count towards the limit on digits, which so bounds the record.
        for place, line in enumerate(_lines(recounted(record, last), record.is_triangle)):
            if place >= stored or "refused" in line:
                yield line


def _lines(
    counting: Iterable[Any], is_triangle: bool, skipped: int = 0
) -> Iterator[dict[str, Any]]:
    """Yield each as a `term` or a `row`, and last `refused` if one is past a limit."""
    digits, refusals = 0, list[InputError]()
    for each in islice(until_refused(counting, refusals.append), skipped, None):
        numerals = list(map(to_decimal, each if is_triangle else [each]))
        digits += sum(map(len, numerals))
        if digits > MOST_DIGITS:
            yield {"refused": TOO_LONG}
            return
        yield {"row": numerals} if is_triangle else {"term": numerals[0]}
    yield from ({"refused": str(each)} for each in refusals)


def equinumerous(subject: Countable, db: Path, most: int) -> Iterator[dict[str, Any]]:
    from streamgen.explain.equinumerous import equinumerous

    reader = shared_reader(db)
    yield equinumerous(reader.store, subject, most)


def bfile(subject: Countable, db: Path, body: dict[str, Any]) -> Iterator[dict[str, Any]]:
    from streamgen.explain.bfile.typed import Wanted, typed_bfile

    wanted, reader = Wanted(*(body[name] for name in Wanted._fields)), shared_reader(db)
    yield typed_bfile(reader.store, subject, _entry_of(body), wanted)


def draft(subject: Countable, db: Path, body: dict[str, Any]) -> Iterator[dict[str, Any]]:
    """A definition that is stored is drafted from its record, which knows of other objects."""
    from streamgen.explain.equinumerous import record_of

    reader = shared_reader(db)
    return jobs.draft(
        record_of(reader.store, subject) or subject, db, body["offset"], _entry_of(body)
    )


def _entry_of(body: dict[str, Any]) -> str | None:
    """The A-number that the definition was given by. Its triangle is not that entry."""
    return a_number_in(body["sentence"]) if body["by"] is None else None


def describe(subject: Countable, db: Path) -> Iterator[dict[str, Any]]:
    """Yield the parts of an explanation, the quickest first."""
    yield description.wording(subject)
    pending = {"status": "pending", "matches": []}
    try:
        yield {"oeis": match_sentence(db, subject, (), _LOOKUP_SECONDS)}
    except NoIndexError:
        yield {"oeis": pending | {"note": "this database has no index of the OEIS"}}
    except TimeoutError as error:
        yield {"oeis": pending | {"note": f"{error}, and the time was up"}}
    yield {"formula": formula_of(subject, _FORMULA_SECONDS)}
    yield law_fields(subject)


def recurrence(subject: Countable, seconds: float) -> Iterator[dict[str, Any]]:
    yield laws_of(subject, seconds, has_growth=True, needs_recurrence=True).as_json()
