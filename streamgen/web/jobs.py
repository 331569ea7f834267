"""What the workers run for the catalogue. The daemon does none of it, as its cost varies.

A reply that may be long comes back ready to send, in chunks that the event loop can take between
other work. The parser and the drafts are imported late, so that the daemon starts fast.
"""

from collections.abc import Callable, Iterator
from dataclasses import asdict
from functools import cache
from pathlib import Path
from typing import Any

from store.queries.filters import Filter
from store.queries.finding import LAST_ORDINAL
from store.queries.pasted import parse_query, read_as
from store.queries.public import as_json, public_record
from store.queries.relatives import Named, hit_record, relatives
from store.sharing import shared_reader
from store.tables import catalogue
from store.tables.records import Record
from streamgen.errors import AbsentError, InputError
from streamgen.explain import description
from streamgen.explain.absence import resolve, why_empty
from streamgen.explain.bfile import bfile_for
from streamgen.explain.counting_on import MustCountError
from streamgen.explain.searching import answer
from streamgen.seam.countable import Countable

_DRAFT_SECONDS = 2.0
_PAGE_SECONDS = 0.1
"""The time for finding the candidates of a page, once its cursor has begun to move."""
_CHUNK = 1 << 16
"""It fits a socket's buffer, so the daemon never waits for the rest of one."""
kept_reader = cache(shared_reader)
"""It stays open, since a new map would fault on every page again."""


def guarded(job: Callable[..., Iterator[object]], *args: object) -> Iterator[object]:
    """Run a job. Bad input comes back as a last item, since it is no bug."""
    try:
        yield from job(*args)
    except InputError as error:
        yield error if isinstance(error, AbsentError) else InputError(str(error))


def page(
    db: Path,
    may_count: bool,
    q: str,
    wanted: Filter,
    cursor: str | None,
    coincidences: bool = False,
    **options: Any,
) -> Iterator[bytes]:
    """Yield a page of results as JSON, or nothing if it would have to count and may not."""
    store, query = kept_reader(db).store, parse_query(q) if q.strip() else None
    if query and options["order"] == "newest":
        raise InputError("order: a search with q is simplest first, or by interest")
    is_first = not cursor
    if options["order"] == "newest" and is_first:
        with store.read() as txn:
            cursor = f"0-{LAST_ORDINAL - catalogue.size(txn)}"
    try:
        found = answer(
            store,
            query,
            wanted,
            seconds=_PAGE_SECONDS,
            cursor=cursor,
            may_count=may_count,
            coincidences=coincidences,
            **options,
        )
    except MustCountError:
        return
    notes = found.cautions(query)
    # Other pages of an A-number may have results, and then nothing is absent.
    is_whole = is_first and not found.has_more
    if not found.hits and (is_whole or not (query and query.a_number)):
        with store.read() as txn:
            notes += filter(None, [why_empty(txn, db, query, wanted)])
    remarks = {"read_as": query and read_as(query, q), "note": "; ".join(notes)}
    remarks["start"] = cursor if options["order"] == "newest" else None
    results = [hit_record(hit, coincidences) for hit in found.hits]
    body = {"results": results, "next": found.cursor}
    yield from _chunks(as_json(body | {name: text for name, text in remarks.items() if text}))


def named(db: Path, name: str) -> Iterator[Named]:
    """Yield the sequence with this id or A-number. A malformed name is absent too."""
    with kept_reader(db).store.read() as txn:
        try:
            found = resolve(txn, db, name)
        except InputError as error:
            raise AbsentError(str(error)) from None
    yield found


def record(db: Path, name: str) -> Iterator[bytes]:
    [found] = named(db, name)
    return _chunks(as_json(public_record(found.sequence)))


def with_relatives(db: Path, name: str) -> Iterator[tuple[Record, dict[str, Any]]]:
    [found] = named(db, name)
    with kept_reader(db).store.read() as txn:
        related = relatives(txn, found.sequence)
    yield found.sequence, related


def b_file(db: Path, name: str, max_digits: int, **options: Any) -> Iterator[str | bytes]:
    """Yield the file's name, and then its chunks."""
    [found] = named(db, name)
    bfile = bfile_for(kept_reader(db).store, found.sequence, found.a_number, **options)
    text, _ = bfile.write(found.sequence.terms, max_digits)
    yield f"b{bfile.entry[1:] if bfile.entry else found.sequence.id.hex()}.txt"
    yield from _chunks(text)


def equidistributed(sequence: Record) -> Iterator[object]:
    yield description.equidistributed(sequence)


def models(
    subject: Countable | Record, n: int, limit: int, family: str | None = None
) -> Iterator[dict[str, Any]]:
    own = description.definition_in(subject, family) if isinstance(subject, Record) else subject
    yield own.gallery(n, limit)


def draft(
    subject: Countable | Record, db: Path, offset: int | None, a_number: str | None = None
) -> Iterator[dict[str, Any]]:
    from streamgen.explain.draft import draft_of

    yield asdict(draft_of(subject, db, _DRAFT_SECONDS, a_number=a_number, offset=offset))


def _chunks(text: str) -> Iterator[bytes]:
    data = text.encode()
    return (data[start : start + _CHUNK] for start in range(0, len(data), _CHUNK))
