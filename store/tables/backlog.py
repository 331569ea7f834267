"""Sentences that are not counted yet: the queue, the slow lane, and those set aside for good."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple, TypeAlias

from store.engine.database import Transaction
from store.engine.packing import pack, unpack
from store.tables.records import Attempt
from streamgen.logic.clauses import Definition

Waiting: TypeAlias = tuple[bytes, bytes]
"""A sentence's code and its cell-graph key."""

BATCH_SIZE = 256


class Batch(NamedTuple):
    """Queued sentences of one layer. The ticket is that layer's byte, then a serial number."""

    ticket: bytes
    sentences: Sequence[Waiting]


def enqueue(txn: Transaction, layer: int, sentences: Sequence[Waiting]) -> None:
    serial = txn.get_meta("tickets") or 0
    for start in range(0, len(sentences), BATCH_SIZE):
        serial += 1
        ticket = bytes((layer,)) + serial.to_bytes(8)
        txn.put("queue", ticket, pack(sentences[start : start + BATCH_SIZE]))
    txn.put_meta("tickets", serial)


def batch_after(txn: Transaction, ticket: bytes) -> Batch | None:
    batches = txn.scan("queue", ticket + b"\0")
    return next((Batch(found, unpack(sentences)) for found, sentences in batches), None)


def dequeue(txn: Transaction, ticket: bytes, left: Sequence[Waiting]) -> None:
    """Remove a batch, but for the sentences that are `left`."""
    if left:
        txn.put("queue", ticket, pack(left))
    else:
        txn.delete("queue", ticket)


def is_queued(txn: Transaction, code: bytes) -> bool:
    batches = txn.scan("queue", bytes((Definition(code).layer,)))
    return any(code == queued for _, sentences in batches for queued, _ in unpack(sentences))


def is_queued_before(txn: Transaction, layer: int) -> bool:
    first = next(txn.scan("queue"), None)
    return first is not None and first[0][0] < layer


def defer(txn: Transaction, attempt: Attempt) -> None:
    txn.put("slow", attempt.code, attempt.key)


def first_deferred(txn: Transaction) -> Waiting | None:
    return next(txn.scan("slow"), None)


def is_settled(txn: Transaction, code: bytes) -> bool:
    """Whether a sentence is out of the slow lane."""
    return txn.get("slow", code) is None


def is_deferred_before(txn: Transaction, layer: int) -> bool:
    first = first_deferred(txn)
    return first is not None and Definition(first[0]).layer < layer


def settle(txn: Transaction, code: bytes) -> None:
    """Take a sentence off the slow lane."""
    txn.delete("slow", code)


def set_aside(txn: Transaction, attempt: Attempt) -> None:
    txn.put("timeouts", attempt.code, pack(attempt[1:]))


def recall(txn: Transaction, attempt: Attempt) -> None:
    """Move a sentence that was set aside back to the slow lane."""
    txn.delete("timeouts", attempt.code)
    defer(txn, attempt)


def timeouts(txn: Transaction, start: bytes = b"") -> Iterator[Attempt]:
    return (Attempt(code, *unpack(rest)) for code, rest in txn.scan("timeouts", start))
