"""The lookup's work in hand: sequences to compare with their candidates, and entries to fetch."""

import time
from itertools import islice, takewhile
from typing import Literal, NamedTuple, TypeAlias

from store.engine.database import Transaction
from store.engine.packing import pack, unpack

Lane: TypeAlias = Literal[b"q", b"r", b"s", b"t"]
QUICK: Lane = b"q"
LANES: tuple[Lane, ...] = (QUICK, b"r", b"s")
"""A comparison that overruns the time allowed in one lane moves to the next."""
TIMED_OUT: Lane = b"t"
"""Where it rests after the last."""
PLACES = (*LANES, TIMED_OUT)
_WANTED = b"e"


class Task(NamedTuple):
    ordinal: int
    stamp: int = 0
    """0 if it is in no lane. A new one voids a comparison that is under way."""
    hits: tuple[int, ...] = ()
    """The A-numbers that the live search gave."""
    searched: str | None = None
    """The day of that search, if it showed all its results."""


def request(
    txn: Transaction, ordinal: int, hits: tuple[int, ...] = (), searched: str | None = None
) -> None:
    """Queue a sequence for comparison, keeping what an earlier request knew."""
    move(txn, QUICK, Task(ordinal, 0, hits, searched))


def move(txn: Transaction, lane: Lane, task: Task) -> None:
    """Put a task in a lane, in place of any other for its sequence."""
    ordinal, _, hits, searched = task
    if held := lane_of(txn, ordinal):
        old = Task(*unpack(txn.fetch("oeis_pending", _key(held, ordinal))))
        hits, searched = tuple({*hits, *old.hits}), searched or old.searched
        txn.delete("oeis_pending", _key(held, ordinal))
    txn.put(
        "oeis_pending", _key(lane, ordinal), pack(Task(ordinal, time.time_ns(), hits, searched))
    )


def take(txn: Transaction, lane: Lane, task: Task) -> bool:
    """Remove a task from its lane, unless its sequence has been queued anew since it was read."""
    is_current = txn.get("oeis_pending", _key(lane, task.ordinal)) == pack(task)
    if is_current:
        txn.delete("oeis_pending", _key(lane, task.ordinal))
    return is_current


def tasks(txn: Transaction, lane: Lane, limit: int | None = None) -> list[Task]:
    return [Task(*unpack(value)) for _, value in _first(txn, lane, limit)]


def lane_of(txn: Transaction, ordinal: int) -> Lane | None:
    return next((lane for lane in PLACES if txn.get("oeis_pending", _key(lane, ordinal))), None)


def queued(txn: Transaction) -> set[int]:
    """The ordinals in all lanes, for a caller that would ask for the lanes of thousands."""
    return {int.from_bytes(key[1:]) for lane in PLACES for key, _ in _first(txn, lane, None)}


def retry(txn: Transaction) -> int:
    """Queue the comparisons that timed out again, and tell how many they are."""
    timed_out = tasks(txn, TIMED_OUT)
    for task in timed_out:
        request(txn, task.ordinal)
    return len(timed_out)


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
