"""The lookup's work in hand: sequences to compare with their candidates, and entries to fetch."""

import time
from itertools import islice, takewhile
from typing import Literal, NamedTuple, TypeAlias

from store.engine.database import Transaction
from store.engine.packing import pack, unpack

Lane: TypeAlias = Literal[b"q", b"r", b"s"]
QUICK: Lane = b"q"
LANES: tuple[Lane, ...] = (QUICK, b"r", b"s")
"""A comparison that overruns the time allowed in one lane moves to the next."""
_WANTED = b"e"


class Task(NamedTuple):
    ordinal: int
    stamp: int
    """Changes when the sequence is queued again, which voids a comparison that is under way."""
    hits: tuple[int, ...] = ()
    """The A-numbers that the live search gave."""
    searched: str | None = None
    """The day of that search, if it showed all its results."""


def request(
    txn: Transaction, ordinal: int, hits: tuple[int, ...] = (), searched: str | None = None
) -> None:
    """Queue a sequence for comparison, keeping what an earlier request knew."""
    for lane in LANES:
        if value := txn.get("oeis_pending", _key(lane, ordinal)):
            old = Task(*unpack(value))
            hits, searched = tuple({*hits, *old.hits}), searched or old.searched
            txn.delete("oeis_pending", _key(lane, ordinal))
    put(txn, QUICK, Task(ordinal, time.time_ns(), hits, searched))


def put(txn: Transaction, lane: Lane, task: Task) -> None:
    txn.put("oeis_pending", _key(lane, task.ordinal), pack(task))


def take(txn: Transaction, lane: Lane, task: Task) -> bool:
    """Remove a task, unless it has been queued again since it was read."""
    is_current = txn.get("oeis_pending", _key(lane, task.ordinal)) == pack(task)
    if is_current:
        txn.delete("oeis_pending", _key(lane, task.ordinal))
    return is_current


def tasks(txn: Transaction, lane: Lane, limit: int | None = None) -> list[Task]:
    return [Task(*unpack(value)) for _, value in _first(txn, lane, limit)]


def is_queued(txn: Transaction, ordinal: int) -> bool:
    return any(txn.get("oeis_pending", _key(lane, ordinal)) for lane in LANES)


def want(txn: Transaction, rank: int, number: int) -> None:
    """Ask for an entry. Low ranks come first, so every best match is served before any second."""
    txn.put("oeis_pending", _wanted_key(rank, number), b"")


def unwant(txn: Transaction, rank: int, number: int) -> None:
    txn.delete("oeis_pending", _wanted_key(rank, number))


def first_wanted(txn: Transaction) -> tuple[int, int] | None:
    """The rank and A-number of the next entry to fetch."""
    for key, _ in _first(txn, _WANTED, 1):
        return key[1], int.from_bytes(key[2:])
    return None


def _first(txn: Transaction, prefix: bytes, limit: int | None) -> list[tuple[bytes, bytes]]:
    rows = takewhile(lambda row: row[0][:1] == prefix, txn.scan("oeis_pending", prefix))
    return list(islice(rows, limit))


def _key(lane: Lane, ordinal: int) -> bytes:
    return lane + ordinal.to_bytes(4)


def _wanted_key(rank: int, number: int) -> bytes:
    return _WANTED + bytes((min(rank, 255),)) + number.to_bytes(4)
