"""The index of shifts, and each record's `shift_of`.

Take the records in order of simplicity. Each is a shift of the first earlier one that has its
terms, moved along, and that is no shift itself. That depends on the set of records alone, so a
change starts from the records that it touches, and works on through the later ones.
"""

from collections.abc import Iterable, Iterator
from functools import cache, partial
from heapq import heapify, heappop, heappush

from store.engine.database import Transaction
from store.engine.pairs import PairBuffer
from store.tables import catalogue, ranking
from store.tables.records import Record, Shift
from streamgen.interest import shifts
from streamgen.rows import are_rows

_END = b"\0"


def entry_of(terms: tuple[int, ...]) -> bytes:
    """The key in `shifts` for some identifying terms, without its ordinal. It may be empty.

    After the key from the anchor on come a 0, the terms before the anchor, and their number.
    """
    if are_rows(terms):
        return b""
    key, anchor = shifts.key_of(terms)
    return key and key + _END + bytes((*terms[:anchor], anchor))


def entry_for(record: Record) -> bytes:
    return entry_of(record.terms[: record.identifying])


def candidates(txn: Transaction, entry: bytes) -> list[int]:
    """The ordinals whose entries agree with this one on both sides of another anchor."""
    if not entry:
        return []
    key, before = entry[: -2 - entry[-1]], entry[-1 - entry[-1] : -1]
    cursor, found, other = txn.cursor("shifts"), [], b""
    # A record with fewer terms has a key that starts this one, and one with more continues it.
    for end in range(shifts.HEAD, len(key) + 1):
        prefix = key[:end] + _END * (end < len(key))
        if other < prefix:
            other = cursor.key() if cursor.set_range(prefix) else b""
        if not other.startswith(key[:end]):
            break
        while other.startswith(prefix):
            theirs = other[-5 - other[-5] : -5]
            if theirs != before and (theirs.endswith(before) or before.endswith(theirs)):
                found.append(int.from_bytes(other[-4:]))
            other = cursor.key() if cursor.next() else b""
    return found


def enter(txn: Transaction, entries: PairBuffer) -> None:
    """Add the entries of stored records, each with its ordinal, in order of key."""
    entries.sort()
    cursor, touched = txn.cursor("shifts"), []
    for entry, ordinal in entries:
        head = entry[: shifts.HEAD]
        if cursor.set_range(head) and cursor.key().startswith(head) and candidates(txn, entry):
            touched.append(int.from_bytes(ordinal))
        cursor.put(entry + ordinal, b"")
    update(txn, touched)


def followers(txn: Transaction, record: Record) -> dict[int, Record]:
    """The records that are shifts of this one, by ordinal."""
    found = ((each, catalogue.get(txn, each)) for each in candidates(txn, entry_for(record)))
    return {at: each for at, each in found if each.shift_of and each.shift_of.id == record.id}


def group_of(txn: Transaction, record: Record) -> Iterator[Record]:
    """Yield a record and those with its terms moved along, simplest first."""
    first = catalogue.get(txn, catalogue.ordinal_of(txn, record.first_of_shifts) or 0)
    yield first
    yield from sorted(followers(txn, first).values(), key=ranking.order_of)


def due(txn: Transaction, record: Record) -> Shift | None:
    """What its `shift_of` has to be, if that of every simpler record is right."""
    return _due(record, map(partial(catalogue.get, txn), candidates(txn, entry_for(record))))


def update(txn: Transaction, touched: Iterable[int]) -> None:
    """Put `shift_of` right after a change to some records."""
    records: dict[int, Record] = {}
    order = cache(lambda ordinal: ranking.order_of(get(ordinal)))

    def get(ordinal: int) -> Record:
        return records.get(ordinal) or records.setdefault(ordinal, catalogue.get(txn, ordinal))

    touched = set(touched)
    waiting, done = [(order(each), each) for each in touched], set[int]()
    heapify(waiting)
    while waiting:
        place, ordinal = heappop(waiting)
        if ordinal in done:
            continue
        done.add(ordinal)
        old = get(ordinal)
        near = candidates(txn, entry_for(old))
        shift = _due(old, map(get, near))
        if shift != old.shift_of:
            records[ordinal] = new = old.with_fields(shift_of=shift)
            txn.put("sequences", ordinal.to_bytes(4), new.packed())
        if bool(shift) != bool(old.shift_of) or (ordinal in touched and not shift):
            for later in (each for each in near if order(each) > place):
                if shifts.shift_between(get(later).terms, old.terms):
                    heappush(waiting, (order(later), later))


def _due(record: Record, near: Iterable[Record]) -> Shift | None:
    terms, place = record.terms, ranking.order_of(record)
    ranked = sorted((ranking.order_of(each), each) for each in near if not each.shift_of)
    for simpler in (each for own, each in ranked if own < place):
        if (by := shifts.shift_between(terms, simpler.terms)) and _is_sure(record, simpler, by):
            return Shift(simpler.id, by)
    return None


def _is_sure(record: Record, simpler: Record, by: int) -> bool:
    """Tell whether the two were compared about as far as it takes to identify the record.

    Hundreds of long records start with 2, 4, …, 512, and none is a shift of those nine terms alone.
    """
    last = min(record.identifying, simpler.identifying - by)
    compared = last - max(0, -by)
    if compared < shifts.LEAST_OVERLAP or record.identifying - last > max(0, by) + 1:
        return False
    is_proved = record.best._replace(length=compared).is_proved_equal(simpler.best)
    thresholds = (r.threshold_of(r.best.code) - moved for r, moved in ((record, 0), (simpler, by)))
    return is_proved or last >= max(thresholds)
