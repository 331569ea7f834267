"""Writing the term index, so that a commit changes about as many pages at any size.

A posting goes under a marked key first, among a bounded number of recent ones. Past that number,
each commit moves a range of them to their plain keys, and the range goes round and round.
"""

from collections.abc import Callable, Iterator
from itertools import islice
from typing import TypeAlias

from store.engine.database import Transaction
from store.errors import DamageError
from streamgen.families import BY_NAME

Entries: TypeAlias = Callable[[int], Iterator[tuple[bytes, bytes]]]
"""A function from a mark to keys that bear it, each with a posting, in order."""

SETTLED, RECENT = 0, 128
"""The marks, one of which is added to the first byte of a key."""
MOST_RECENT = 2_000_000
_AT_ONCE = 500
"""Postings are moved so few at a time that they stay in the cache meanwhile."""
_FIRST_RECENT = bytes((RECENT,))
_UNMARKED = [bytes((first % RECENT,)) for first in range(256)]


def marks(txn: Transaction) -> list[int]:
    """The marks that are in use."""
    cursor = txn.cursor("terms")
    ends = [cursor.key()[0] & RECENT for move in (cursor.first, cursor.last) if move()]
    return list(dict.fromkeys(ends))


def recent(txn: Transaction) -> tuple[int, bytes]:
    """How many postings are recent, and the key from which the next will be moved."""
    return txn.get_meta("recent") or (0, _FIRST_RECENT)


def put(txn: Transaction, entries: Entries) -> None:
    (count, start), size = recent(txn), txn.size("terms")
    _put(txn, lambda: entries(RECENT))
    count += txn.size("terms") - size
    while count > MOST_RECENT:
        moved = _settle(txn, start, min(count - MOST_RECENT, _AT_ONCE))
        if not moved and start == _FIRST_RECENT:
            raise DamageError("the database is damaged: terms has fewer entries than meta says")
        count, start = count - len(moved), moved[-1][0] if moved else _FIRST_RECENT
    txn.put_meta("recent", (count, start))


def delete(txn: Transaction, entries: Entries) -> None:
    cursor, (count, start) = txn.cursor("terms"), recent(txn)
    for mark in marks(txn):
        gone = sum(cursor.set_key_dup(*entry) and cursor.delete() for entry in entries(mark))
        if mark == RECENT:
            txn.put_meta("recent", (count - gone, start))


def holds(txn: Transaction, entries: Entries) -> bool:
    """Whether each posting is in the index, under either mark."""
    find = txn.cursor("terms").set_key_dup
    pairs = zip(entries(SETTLED), entries(RECENT), strict=True)
    return all(find(*settled) or find(*marked) for settled, marked in pairs)


def _settle(txn: Transaction, start: bytes, most: int) -> list[tuple[bytes, bytes]]:
    moved, cursor = list(islice(txn.scan("terms", start), most)), txn.cursor("terms")
    cursor.set_range(start)
    for _ in moved:
        cursor.delete()
    plain = [(_UNMARKED[key[0]] + key[1:], posting) for key, posting in moved]
    _put(txn, plain.__iter__)
    return moved


def _put(txn: Transaction, entries: Callable[[], Iterator[tuple[bytes, bytes]]]) -> None:
    """Where the bulk family is alone, nearly every posting is its key's last, and is appended."""
    cursor = txn.cursor("terms")
    if all(BY_NAME[name].is_bulk for name, _ in txn.settings["families"]):
        given, added = cursor.putmulti(entries(), append=True)
        if added == given:
            return
    cursor.putmulti(entries())
