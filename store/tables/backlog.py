"""Definitions that are not counted yet: the queue, the slow lane, and those set aside for good."""

from collections.abc import Container, Iterator, Sequence
from itertools import islice, pairwise, takewhile
from typing import NamedTuple, TypeAlias

from store.engine.database import Transaction
from store.engine.packing import join_packed, pack, unpack, unpack_lazily
from store.tables.records import Attempt
from streamgen.families import BY_TAG, family_of
from streamgen.seam.family import Family

Waiting: TypeAlias = tuple[bytes, bytes]
"""A definition's code and its key."""


class Batch(NamedTuple):
    """Queued definitions of one family and layer. The ticket is the tag, layer and a number."""

    ticket: bytes
    definitions: Sequence[Waiting]


def enqueue(txn: Transaction, family: Family, layer: int, packed: list[bytes]) -> None:
    """Queue definitions, each given as a packed `Waiting`."""
    serial = txn.get_meta("tickets") or 0
    # The first layers have few definitions, which should still go to several workers.
    count = -(-len(packed) // min(3 ** (layer + 1), family.batch))
    for start, end in pairwise(len(packed) * part // (count or 1) for part in range(count + 1)):
        serial += 1
        ticket = bytes((family.tag, layer)) + serial.to_bytes(8)
        txn.put("queue", ticket, join_packed(packed[start:end]))
    txn.put_meta("tickets", serial)


def tickets(txn: Transaction, family: Family, after: bytes = b"") -> Iterator[bytes]:
    cursor = txn.cursor("queue")
    if not cursor.set_range(max(bytes((family.tag,)), after + b"\0")):
        return iter(())
    return takewhile(lambda ticket: ticket[0] == family.tag, cursor.iternext(values=False))


def origin_of(ticket: bytes) -> tuple[Family, int]:
    """The family and the layer of a batch."""
    return BY_TAG[ticket[0]], ticket[1]


def serial_of(ticket: bytes) -> int:
    return int.from_bytes(ticket[2:])


def batch_after(txn: Transaction, family: Family, ticket: bytes) -> Batch | None:
    found = next(tickets(txn, family, ticket), None)
    return Batch(found, unpack_lazily(txn.fetch("queue", found))) if found else None


def dequeue(txn: Transaction, ticket: bytes, left: Sequence[Waiting]) -> None:
    """Remove a batch, but for the definitions that are `left`."""
    if left:
        txn.put("queue", ticket, pack(left))
    else:
        txn.delete("queue", ticket)


def is_queued(txn: Transaction, code: bytes) -> bool:
    family = family_of(code)
    later = tickets(txn, family, bytes((family.tag, code[0])))
    return any(code == queued for each in later for queued, _ in unpack(txn.fetch("queue", each)))


def is_queued_before(txn: Transaction, family: Family, layer: int) -> bool:
    first = next(tickets(txn, family), None)
    return first is not None and first[1] < layer


def defer(txn: Transaction, attempt: Attempt) -> None:
    txn.put("slow", attempt.code, attempt.key)


def first_deferred(
    txn: Transaction, families: Container[str], taken: Container[bytes] = ()
) -> Waiting | None:
    free = (each for each in txn.scan("slow") if each[0] not in taken)
    return next((each for each in free if family_of(each[0]).name in families), None)


def is_settled(txn: Transaction, code: bytes) -> bool:
    """Whether a definition is out of the slow lane."""
    return txn.get("slow", code) is None


def is_deferred_before(txn: Transaction, family: Family, layer: int) -> bool:
    """Whether the slow lane has one of a family's definitions from an earlier layer."""
    starts = (bytes((earlier,)) + family.prefix for earlier in range(layer))
    firsts = (code for start in starts for code, _ in islice(txn.scan("slow", start), 1))
    return any(code[0] < layer and family_of(code).tag == family.tag for code in firsts)


def settle(txn: Transaction, code: bytes) -> None:
    """Take a definition off the slow lane."""
    txn.delete("slow", code)


def set_aside(txn: Transaction, attempt: Attempt) -> None:
    txn.put("timeouts", attempt.code, pack(attempt[1:4]))


def recall(txn: Transaction, attempt: Attempt) -> None:
    """Move a definition that was set aside back to the slow lane."""
    txn.delete("timeouts", attempt.code)
    defer(txn, attempt)


def timeouts(txn: Transaction, start: bytes = b"") -> Iterator[Attempt]:
    return (Attempt(code, *unpack(rest)) for code, rest in txn.scan("timeouts", start))


def clear(txn: Transaction, family: Family) -> None:
    for ticket in list(tickets(txn, family)):
        txn.delete("queue", ticket)
    for table in ("slow", "timeouts"):
        for code in [code for code, _ in txn.scan(table) if family_of(code).tag == family.tag]:
            txn.delete(table, code)
