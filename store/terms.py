"""The index from (n, a(n)) to sequences, for the first few n.

A posting carries residues of a(n - 1) and a(n + 1), so that most false candidates are rejected
without reading their records. Keys are residues too: a hit is a candidate, to be verified.
"""

import struct
from collections.abc import Iterable, Iterator, Sequence
from typing import TypeAlias

from store.database import Transaction

INDEXED_TERMS = 6
# Both moduli are odd primes, as many counts are multiples of high powers of two.
MODULUS = 65521
_KEY_MODULUS = 2**64 - 59
_POSTING = struct.Struct(">BIHH")

Posting: TypeAlias = tuple[int, int, int, int]
"""Layer, ordinal, and the two residues of `neighbours`."""


def neighbours(terms: Sequence[int], n: int) -> tuple[int, int]:
    """The residues of a(n - 1) and a(n + 1). A term that does not exist counts as 1."""
    return terms[n - 2] % MODULUS if n > 1 else 1, terms[n] % MODULUS if n < len(terms) else 1


def prepare(terms: Sequence[int]) -> list[tuple[bytes, bytes]]:
    """The keys and residues under which a sequence will be posted."""
    return [
        (_key(n, term), struct.pack(">HH", *neighbours(terms, n)))
        for n, term in enumerate(terms[:INDEXED_TERMS], 1)
    ]


def post(txn: Transaction, prepared: list[tuple[bytes, bytes]], layer: int, ordinal: int) -> None:
    head = struct.pack(">BI", layer, ordinal)
    txn.cursor("terms").putmulti([(key, head + residues) for key, residues in prepared])


def withdraw(
    txn: Transaction, prepared: list[tuple[bytes, bytes]], layer: int, ordinal: int
) -> None:
    head = struct.pack(">BI", layer, ordinal)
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
