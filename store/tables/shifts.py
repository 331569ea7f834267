"""The index of shifts, and each record's `shift_of`.

Take the records in order of simplicity. Each is a shift of the first earlier one that has its
terms, moved along, and that is no shift itself. That depends on the set of records alone, so a
change starts from the records that it touches, and works on through the later ones.
"""

from collections.abc import Iterable, Iterator, Mapping
from functools import cache, cached_property
from heapq import heapify, heappop, heappush
from operator import attrgetter, indexOf, ne

from store.engine.database import Transaction
from store.engine.pairs import PairBuffer
from store.tables import catalogue, ranking
from store.tables.records import Record, Shift, Terms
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
    cursor, found, head = txn.cursor("shifts"), [], key[: shifts.HEAD]
    cursor.set_range(head)
    while (other := cursor.key()).startswith(head):
        end = -6 - other[-5]
        their_key, theirs = other[:end], other[end + 1 : -5]
        # A record with fewer terms has a key that starts this one, and one with more continues it.
        if key.startswith(their_key) or their_key.startswith(key):
            if theirs != before and (theirs.endswith(before) or before.endswith(theirs)):
                found.append(int.from_bytes(other[-4:]))
            cursor.next()
        elif their_key < key:
            cursor.set_range(key[: indexOf(map(ne, key, their_key), True) + 1])
        else:
            break
    return found


def enter(txn: Transaction, entries: PairBuffer, moved: Iterable[tuple[int, Record]] = ()) -> None:
    """Add the entries of stored records, each with its ordinal, and put every `shift_of` right.

    The `moved` records are given as they were, and have since changed in terms, id or simplicity.
    """
    touched = []
    for ordinal, old in moved:
        touched += [ordinal, *(() if old.shift_of else followers(txn, old))]
        if entry := entry_for(old):
            txn.delete("shifts", entry + ordinal.to_bytes(4))
        entries.add(entry_for(catalogue.get(txn, ordinal)), ordinal.to_bytes(4))
    entries.sort()
    cursor, crowded = txn.cursor("shifts"), []
    for entry, key in entries:
        if entry:
            head = entry[: shifts.HEAD]
            if cursor.set_range(head) and cursor.key().startswith(head):
                crowded.append((int.from_bytes(key), entry))
            cursor.put(entry + key, b"")
    known = {ordinal: near for ordinal, entry in crowded if (near := candidates(txn, entry))}
    _update(txn, {*touched, *known}, known)


def followers(txn: Transaction, record: Record) -> dict[int, Record]:
    """The records that are shifts of this one, by ordinal."""
    found = ((each, catalogue.get(txn, each)) for each in candidates(txn, entry_for(record)))
    return {at: each for at, each in found if each.shift_of and each.shift_of.id == record.id}


def group_of(txn: Transaction, record: Record) -> Iterator[Record]:
    """Yield a record and those with its terms moved along, simplest first."""
    return (each for _, each in numbered_group_of(txn, record))


def numbered_group_of(txn: Transaction, record: Record) -> Iterator[tuple[int, Record]]:
    """Yield the same, each with its ordinal."""
    ordinal = catalogue.ordinal_of(txn, record.first_of_shifts) or 0
    yield ordinal, (first := catalogue.get(txn, ordinal))
    yield from sorted(followers(txn, first).items(), key=lambda each: ranking.order_of(each[1]))


def due(txn: Transaction, record: Record) -> Shift | None:
    """What its `shift_of` has to be, if that of every simpler record is right."""
    near = candidates(txn, entry_for(record))
    return _due(_Compared(record), (_Compared(catalogue.get(txn, each)) for each in near))


class _Compared:
    """A record with what each comparison needs. Most of its candidates never need their terms."""

    def __init__(self, record: Record) -> None:
        self.record, self.order = record, ranking.order_of(record)
        self.is_shift = "shift_of" in record.optional

    @cached_property
    def terms(self) -> Terms:
        return self.record.terms


def _update(txn: Transaction, touched: set[int], known: Mapping[int, list[int]]) -> None:
    """Work on from the `touched` records. The candidates of some are `known`."""
    get = cache(lambda ordinal: _Compared(catalogue.get(txn, ordinal)))
    waiting, seen = [(get(each).order, each) for each in touched], set(touched)
    heapify(waiting)
    while waiting:
        place, ordinal = heappop(waiting)
        own = get(ordinal)
        old, was_shift = own.record, own.is_shift
        near = known.get(ordinal) or candidates(txn, entry_of(own.terms[: old.identifying]))
        shift = _due(own, map(get, near))
        if shift != old.shift_of:
            own.record, own.is_shift = old.with_fields(shift_of=shift), bool(shift)
            txn.put("sequences", ordinal.to_bytes(4), own.record.packed())
        if own.is_shift != was_shift or (ordinal in touched and not shift):
            for later in (each for each in near if each not in seen and get(each).order > place):
                if shifts.shift_between(get(later).terms, own.terms):
                    seen.add(later)
                    heappush(waiting, (get(later).order, later))


def _due(own: _Compared, near: Iterable[_Compared]) -> Shift | None:
    earlier = [each for each in near if not each.is_shift and each.order < own.order]
    for simpler in sorted(earlier, key=attrgetter("order")):
        by = shifts.shift_between(own.terms, simpler.terms)
        if by and _is_sure(own.record, simpler.record, by):
            return Shift(simpler.record.id, by)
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
