"""Reading the records, numbered by ordinal from 1 in order of discovery, and their events."""

from collections.abc import Iterator
from typing import Literal, NamedTuple

from store.engine.database import Transaction
from store.engine.packing import unpack
from store.tables.records import Record


class Event(NamedTuple):
    number: int
    kind: Literal["sequence", "update"]
    ordinal: int


def size(txn: Transaction) -> int:
    return txn.size("sequences")


def get(txn: Transaction, ordinal: int) -> Record:
    return Record.load(txn.fetch("sequences", ordinal.to_bytes(4)), txn.settings)


def ordinal_of(txn: Transaction, sequence_id: bytes) -> int | None:
    ordinal = txn.get("ids", sequence_id)
    return None if ordinal is None else int.from_bytes(ordinal)


def find(txn: Transaction, sequence_id: bytes) -> tuple[int, Record] | None:
    """The record that an id leads to, with its ordinal."""
    ordinal = ordinal_of(txn, sequence_id)
    return (ordinal, get(txn, ordinal)) if ordinal else None


def sequences_after(txn: Transaction, ordinal: int) -> Iterator[Record]:
    entries = txn.scan("sequences", (ordinal + 1).to_bytes(4))
    return (Record.load(record, txn.settings) for _, record in entries)


def events_after(txn: Transaction, number: int) -> Iterator[Event]:
    entries = txn.scan("events", (number + 1).to_bytes(8))
    return (Event(int.from_bytes(key), *unpack(value)) for key, value in entries)
