"""What the web's workers read from the store: pages of a search, records and b-files.

The cost of each depends on the query and on the records, so none is made in the daemon's process.
A reply comes back ready to send, in chunks that the event loop can take between other work.
"""

import json
import re
from collections.abc import Callable, Iterator
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

from store.engine.database import Store, Transaction
from store.queries.filters import Filter
from store.queries.finding import FIRST, LAST_ORDINAL, Rank, Search
from store.queries.pasted import Query, parse_name, parse_query, read_as
from store.queries.public import public_record
from store.queries.ranked import LAST_RANK
from store.queries.relatives import by_name, hit_record, relatives
from store.sharing import shared_reader
from store.tables.records import Record
from streamgen.errors import InputError
from streamgen.explain import bfile
from streamgen.explain.absence import why_absent, why_empty
from streamgen.explain.counting_on import Checker, MustCountError
from streamgen.explain.searching import Found, find_and_check, transformed

_PAGE_SECONDS = 0.03
"""For finding the candidates of a page, once its cursor has begun to move."""
_CHUNK = 1 << 16
"""It fits a socket's buffer, so the daemon never waits for the rest of one."""
_reader = cache(shared_reader)
"""It stays open, since a new map would fault on every page again."""


class AbsentError(InputError):
    """The name leads to no sequence."""


class PageRequest(NamedTuple):
    text: str
    wanted: Filter
    limit: int
    order: str | None
    cursor: str
    transforms: bool
    unfolds: bool = False


class Subject(NamedTuple):
    sequence: Record
    a_number: str | None
    """The entry that named it."""


def page(db: Path, request: PageRequest, may_count: bool) -> Iterator[bytes]:
    """A page of results as JSON, or nothing if a hit has to be counted on and it may not count."""
    query = parse_query(request.text) if request.text else None
    try:
        found = _find(_reader(db).store, request, query, Checker(query or Query(), may_count))
    except MustCountError:
        return
    notes = found.cautions(query)
    # Other pages of an A-number may have results, and then nothing is absent.
    is_whole = not request.cursor and not found.has_more
    if not found.hits and (is_whole or not (query and query.a_number)):
        with _reader(db).store.read() as txn:
            notes += filter(None, [why_empty(txn, db, query, request.wanted)])
    remarks = {"read_as": query and read_as(query, request.text), "note": "; ".join(notes)}
    body = {
        "results": [hit_record(hit) for hit in found.hits],
        "next": found.resume and "{}-{}".format(*found.resume),
    }
    yield from _chunks(json.dumps(body | {name: text for name, text in remarks.items() if text}))


def about(
    db: Path, name: str, tell: Callable[[Transaction, Subject], Iterator[Any]]
) -> Iterator[Any]:
    """What `tell` yields of the sequence with this id or A-number, or else an `AbsentError`."""
    try:
        query = parse_name(name)
    except InputError as error:
        yield AbsentError(str(error))
        return
    with _reader(db).store.read() as txn:
        if named := by_name(txn, query):
            items = list(tell(txn, Subject(named.sequence, query.a_number)))
        else:
            items = [AbsentError(why_absent(txn, db, query))]
    yield from items


def itself(_: Transaction, subject: Subject) -> Iterator[Subject]:
    yield subject


def with_relatives(txn: Transaction, subject: Subject) -> Iterator[Any]:
    yield subject.sequence
    yield relatives(txn, subject.sequence)


def record(_: Transaction, subject: Subject) -> Iterator[bytes]:
    return _chunks(json.dumps(public_record(subject.sequence)))


def b_file(
    db: Path,
    offset: int | None,
    follows_entry: bool,
    max_digits: int,
    txn: Transaction,
    subject: Subject,
) -> Iterator[str | bytes]:
    """The file's name, and then its chunks."""
    public = public_record(subject.sequence)
    layout = bfile.Layout(1 if offset is None else offset)
    if follows_entry:
        layout = bfile.entry_layout(txn, db, public, subject.a_number, offset)
    yield f"b{layout.entry[1:] if layout.entry else public['id']}.txt"
    yield from _chunks(
        bfile.format_bfile(public["sentence"], public["terms"], layout, max_digits)[0]
    )


def _find(store: Store, request: PageRequest, query: Query | None, checker: Checker) -> Found:
    has_words = bool(query and query.words)
    order = request.order or ("interest" if has_words else "simplest")
    if query and order == "newest":
        raise InputError("order: a search with q is simplest first, or by interest")
    if request.transforms:
        return transformed(
            store, query or Query(), request.wanted, request.limit, order, checker, request.unfolds
        )
    resume = _parse_cursor(request.cursor, LAST_RANK if order == "interest" or has_words else 255)
    search = Search(
        query,
        request.wanted,
        request.limit,
        resume,
        order == "newest",
        order == "interest",
        request.unfolds,
    )
    return find_and_check(store, search, checker, _PAGE_SECONDS)


def _parse_cursor(text: str, most: int) -> Rank:
    if not text:
        return FIRST
    parts = re.fullmatch(r"([0-9]{1,7})-([0-9]{1,10})", text)
    if not parts or int(parts[1]) > most or int(parts[2]) > LAST_ORDINAL:
        raise InputError(f"cursor: expected the `next` of an earlier page, got {text[:40]!r}")
    return int(parts[1]), int(parts[2])


def _chunks(text: str) -> Iterator[bytes]:
    data = text.encode()
    return (data[start : start + _CHUNK] for start in range(0, len(data), _CHUNK))
