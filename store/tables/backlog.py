"""Sentences that are not counted yet: the queue, the slow lane, and those set aside for good."""

from collections.abc import Container, Iterator, Sequence
from itertools import pairwise, takewhile
from typing import NamedTuple, TypeAlias

from store.engine.database import Transaction
from store.engine.packing import join_packed, pack, unpack, unpack_later
from store.tables.records import Attempt
from streamgen.search.families import FAMILIES, NAMES, RELATIONS
from streamgen.search.families.codes import MARK, family_of, is_of_family

Waiting: TypeAlias = tuple[bytes, bytes]
"""A sentence's code and its key."""

_LARGEST_BATCH = 4096
_SERIAL = 8


class Batch(NamedTuple):
    """Queued sentences of one family and layer. The ticket is both, then a serial number."""

    ticket: bytes
    sentences: Sequence[Waiting]


def enqueue(txn: Transaction, layer: int, packed: list[bytes], family: str = RELATIONS) -> None:
    """Each sentence is a `Waiting`, packed."""
    serial = txn.get_meta("tickets") or 0
    # The first layers have few sentences, which should still go to several workers.
    most = min(3 ** (layer + 1), _LARGEST_BATCH)
    most = most if family == RELATIONS else FAMILIES[NAMES.index(family)].batch
    count = -(-len(packed) // most)
    for start, end in pairwise(len(packed) * part // (count or 1) for part in range(count + 1)):
        serial += 1
        ticket = _prefix(family) + bytes((layer,)) + serial.to_bytes(_SERIAL)
        txn.put("queue", ticket, join_packed(packed[start:end]))
    txn.put_meta("tickets", serial)


def tickets(txn: Transaction, family: str = RELATIONS, after: bytes = b"") -> Iterator[bytes]:
    prefix, cursor = _prefix(family), txn.cursor("queue")
    if not cursor.set_range(max(prefix, after + b"\0")):
        return iter(())
    return takewhile(lambda ticket: ticket[: -1 - _SERIAL] == prefix, cursor.iternext(values=False))


def origin_of(ticket: bytes) -> tuple[str, int]:
    """Its family and layer."""
    *prefix, layer = ticket[:-_SERIAL]
    return NAMES[prefix[-1]] if prefix else RELATIONS, layer


def serial_of(ticket: bytes) -> int:
    return int.from_bytes(ticket[-_SERIAL:])


def batch_after(txn: Transaction, ticket: bytes, family: str = RELATIONS) -> Batch | None:
    found = next(tickets(txn, family, ticket), None)
    return Batch(found, unpack_later(txn.fetch("queue", found))) if found else None


def dequeue(txn: Transaction, ticket: bytes, left: Sequence[Waiting]) -> None:
    """Remove a batch, but for the sentences that are `left`."""
    if left:
        txn.put("queue", ticket, pack(left))
    else:
        txn.delete("queue", ticket)


def is_queued(txn: Transaction, code: bytes) -> bool:
    family = family_of(code)
    later = tickets(txn, family, _prefix(family) + code[:1])
    return any(code == queued for each in later for queued, _ in unpack(txn.fetch("queue", each)))


def is_queued_before(txn: Transaction, layer: int) -> bool:
    """Of the paper's clauses."""
    return next(tickets(txn), bytes((layer,)))[0] < layer


def defer(txn: Transaction, attempt: Attempt) -> None:
    txn.put("slow", attempt.code, attempt.key)


def first_deferred(
    txn: Transaction, families: Container[str] = NAMES, taken: Container[bytes] = ()
) -> Waiting | None:
    free = (each for each in txn.scan("slow") if each[0] not in taken)
    return next((each for each in free if family_of(each[0]) in families), None)


def is_settled(txn: Transaction, code: bytes) -> bool:
    """Whether a sentence is out of the slow lane."""
    return txn.get("slow", code) is None


def is_deferred_before(txn: Transaction, layer: int) -> bool:
    """Of the paper's clauses. Within a layer they come first, so the rest of it is skipped."""
    firsts = (next(txn.scan("slow", bytes((earlier,))), None) for earlier in range(layer))
    return any(first and first[0][0] < layer and not is_of_family(first[0]) for first in firsts)


def settle(txn: Transaction, code: bytes) -> None:
    """Take a sentence off the slow lane."""
    txn.delete("slow", code)


def set_aside(txn: Transaction, attempt: Attempt) -> None:
    txn.put("timeouts", attempt.code, pack(attempt[1:4]))


def recall(txn: Transaction, attempt: Attempt) -> None:
    """Move a sentence that was set aside back to the slow lane."""
    txn.delete("timeouts", attempt.code)
    defer(txn, attempt)


def timeouts(txn: Transaction, start: bytes = b"") -> Iterator[Attempt]:
    return (Attempt(code, *unpack(rest)) for code, rest in txn.scan("timeouts", start))


def _prefix(family: str) -> bytes:
    return b"" if family == RELATIONS else bytes((MARK, MARK, NAMES.index(family)))
