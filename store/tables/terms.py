"""The index from terms to sequences: by n and a(n) for the first few n, and then by value alone.

A posting carries residues of a(n - 1) and a(n + 1), so that most false candidates are rejected
without reading their records. Keys are residues too: a hit is a candidate, to be verified.
"""

import struct
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import takewhile
from typing import TypeAlias

from store.engine.database import Transaction
from store.tables import posting
from store.tables.records import Sequence as Record

INDEXED_TERMS = 6
_LAST_WHOLE_LAYER, POSTED_TERMS = 6, 14
LATE = 0
"""Stands for n in the key of every later term, so that one probe finds it wherever it is."""
# Both moduli are odd primes, as many counts are multiples of high powers of two.
MODULUS = 65521
_KEY_MODULUS = 2**64 - 59
_POSTING = struct.Struct(">BIHH")
_PREPARED = 13
head_of: Callable[[int, int], bytes] = struct.Struct(">BI").pack
"""What a posting starts with, before its residues: its layer and ordinal."""

Posting: TypeAlias = tuple[int, int, int, int]
"""Layer, ordinal, and the two residues of `neighbours`."""
Prepared: TypeAlias = bytes
"""The keys and residues under which a sequence is posted, joined."""


def neighbours(terms: Sequence[int], n: int) -> tuple[int, int]:
    """The residues of a(n - 1) and a(n + 1). A term that does not exist counts as 1."""
    return terms[n - 2] % MODULUS if n > 1 else 1, terms[n] % MODULUS if n < len(terms) else 1


def prepare(terms: Sequence[int], identifying: int = 0) -> Prepared:
    early = min(identifying or len(terms), INDEXED_TERMS)
    return posting.prepared(terms, early, MODULUS, _KEY_MODULUS)


def posted_terms(record: Record, terms: Sequence[int]) -> Sequence[int]:
    """Those that a record is found by. The long lines of the later layers would swamp the index."""
    is_whole = record.layer <= _LAST_WHOLE_LAYER or len(terms) > record.length or record.relation
    return terms if is_whole else terms[:POSTED_TERMS]


def postings_of(txn: Transaction, record: Record) -> Prepared:
    """What this store holds for a sequence, which may have been extended."""
    identifying, terms = txn.settings["terms"], posted_terms(record, record.terms)
    if has_late(txn):
        return prepare(terms, identifying)
    return prepare(terms[:identifying])[: _PREPARED * INDEXED_TERMS]


def late(terms: Sequence[int], identifying: int) -> Prepared:
    return prepare(terms, identifying)[_PREPARED * min(identifying, INDEXED_TERMS) :]


def has_late(txn: Transaction) -> bool:
    return txn.format() >= 2


def entries(sequences: list[tuple[Prepared, bytes]]) -> Iterator[tuple[bytes, bytes]]:
    """Of sequences with their heads. They are sorted, so that each page is visited once."""
    return posting.Entries(sequences)


def post(txn: Transaction, sequences: list[tuple[Prepared, bytes]]) -> None:
    """Relations come by layer, so where they are alone nearly every posting is its key's last."""
    if not sequences:
        return
    cursor = txn.cursor("terms")
    if "families" not in txn.settings:
        given, added = cursor.putmulti(entries(sequences), append=True)
        if added == given:
            return
    cursor.putmulti(entries(sequences))


def withdraw(txn: Transaction, prepared: Prepared, head: bytes) -> None:
    cursor = txn.cursor("terms")
    for key, value in entries([(prepared, head)]):
        if cursor.set_key_dup(key, value):
            cursor.delete()


def lookup(
    txn: Transaction, n: int, values: Iterable[int], before_layer: int
) -> dict[int, list[Posting]]:
    """Map each of the values that is a(n) in an earlier layer to its postings, by layer."""
    cursor = txn.cursor("terms")
    seek, limit = cursor.set_key, bytes((before_layer,))
    return {
        value: list(map(_POSTING.unpack, takewhile(limit.__gt__, cursor.iternext_dup())))
        for value, key in posting.keys(n, values, _KEY_MODULUS).items()
        if seek(key) and cursor.value() < limit
    }


def frequency(txn: Transaction, n: int, value: int) -> int:
    """How many sequences are posted with this value as a(n)."""
    cursor = txn.cursor("terms")
    return cursor.count() if cursor.set_key(_key(n, value)) else 0


def postings_from(
    txn: Transaction, n: int, value: int, layer: int, ordinal: int
) -> Iterator[Posting]:
    """The postings of a value as a(n), by layer and ordinal, from the given ones on."""
    cursor = txn.cursor("terms")
    if not cursor.set_range_dup(_key(n, value), _POSTING.pack(layer, ordinal, 0, 0)):
        return iter(())
    return map(_POSTING.unpack, cursor.iternext_dup())


def _key(n: int, value: int) -> bytes:
    return posting.keys(n, [value], _KEY_MODULUS)[value]
