"""The index from terms to sequences: by n and a(n) for the first few n, and then by value alone.

A posting carries residues of a(n - 1) and a(n + 1), so that most false candidates are rejected
without reading their records. Keys are residues too: a hit is a candidate, to be verified.
"""

import struct
from collections.abc import Iterable, Iterator, Sequence
from typing import TypeAlias

from store.engine.database import Transaction
from store.tables.records import Sequence as Record

INDEXED_TERMS = 6
_LAST_WHOLE_LAYER, POSTED_TERMS = 6, 14
LATE = 0
"""Stands for n in the key of every later term, so that one probe finds it wherever it is."""
# Both moduli are odd primes, as many counts are multiples of high powers of two.
MODULUS = 65521
_KEY_MODULUS = 2**64 - 59
_POSTING = struct.Struct(">BIHH")

Posting: TypeAlias = tuple[int, int, int, int]
"""Layer, ordinal, and the two residues of `neighbours`."""


def neighbours(terms: Sequence[int], n: int) -> tuple[int, int]:
    """The residues of a(n - 1) and a(n + 1). A term that does not exist counts as 1."""
    return terms[n - 2] % MODULUS if n > 1 else 1, terms[n] % MODULUS if n < len(terms) else 1


def prepare(terms: Sequence[int], identifying: int = 0) -> list[tuple[bytes, bytes]]:
    """The keys and residues under which a new sequence will be posted."""
    identifying = identifying or len(terms)
    return _early(terms[:identifying]) + late(terms, identifying)


def posted_terms(record: Record, terms: Sequence[int]) -> Sequence[int]:
    """Those that a record is found by. The long lines of the later layers would swamp the index."""
    is_whole = record.layer <= _LAST_WHOLE_LAYER or len(terms) > record.length or record.relation
    return terms if is_whole else terms[:POSTED_TERMS]


def postings_of(txn: Transaction, record: Record) -> list[tuple[bytes, bytes]]:
    """What this store holds for a sequence, which may have been extended."""
    identifying, terms = txn.settings["terms"], posted_terms(record, record.terms)
    return prepare(terms, identifying) if has_late(txn) else _early(terms[:identifying])


def late(terms: Sequence[int], identifying: int) -> list[tuple[bytes, bytes]]:
    later = range(min(identifying, INDEXED_TERMS) + 1, len(terms) + 1)
    return list(dict.fromkeys(_posting(LATE, terms, n) for n in later))


def has_late(txn: Transaction) -> bool:
    return txn.format() >= 2


def head_of(layer: int, ordinal: int) -> bytes:
    """What a posting starts with, before its residues."""
    return struct.pack(">BI", layer, ordinal)


def post(txn: Transaction, prepared: list[tuple[bytes, bytes]], layer: int, ordinal: int) -> None:
    head = head_of(layer, ordinal)
    txn.cursor("terms").putmulti([(key, head + residues) for key, residues in prepared])


def withdraw(
    txn: Transaction, prepared: list[tuple[bytes, bytes]], layer: int, ordinal: int
) -> None:
    head = head_of(layer, ordinal)
    cursor = txn.cursor("terms")
    for key, residues in prepared:
        if cursor.set_key_dup(key, head + residues):
            cursor.delete()


def lookup(
    txn: Transaction, n: int, values: Iterable[int], before_layer: int
) -> dict[int, list[Posting]]:
    """Map each of the values that is a(n) in an earlier layer to its postings, by layer."""
    cursor = txn.cursor("terms")
    found: dict[int, list[Posting]] = {}
    for value in values:
        if cursor.set_key(_key(n, value)):
            for posting in cursor.iternext_dup():
                if posting[0] >= before_layer:
                    break
                found.setdefault(value, []).append(_POSTING.unpack(posting))
    return found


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
    return (n << 64 | value % _KEY_MODULUS).to_bytes(9)


def _early(terms: Sequence[int]) -> list[tuple[bytes, bytes]]:
    return [_posting(n, terms, n) for n in range(1, min(len(terms), INDEXED_TERMS) + 1)]


def _posting(filed_under: int, terms: Sequence[int], n: int) -> tuple[bytes, bytes]:
    return _key(filed_under, terms[n - 1]), struct.pack(">HH", *neighbours(terms, n))
