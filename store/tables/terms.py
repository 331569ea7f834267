"""The index from terms to sequences: by n and a(n) for the first few n, and then by value alone.

A posting carries residues of a(n - 1) and a(n + 1), so that most false candidates are rejected
without reading their records. Keys are residues too: a hit is a candidate, to be verified.
Triangles have keys of their own in the same table, which `sections` makes.
"""

import struct
from collections import defaultdict
from collections.abc import Callable, Collection, Iterator, Sequence
from functools import partial
from heapq import merge
from itertools import takewhile
from typing import Any, TypeAlias

from store.engine.database import Transaction
from store.engine.pairs import PairBuffer
from store.tables import posting, sections, tiers
from store.tables.records import Record
from streamgen.rows import are_rows

INDEXED_TERMS = 6
_LAST_WHOLE_LAYER, POSTED_TERMS = 6, 14
LATE = 0
"""Stands for n in the key of every later term, so that one probe finds it wherever it is."""
# Both moduli are odd primes, as many counts are multiples of high powers of two.
MODULUS = 65521
_KEY_MODULUS = 2**64 - 59
_POSTING = struct.Struct(">BIHH")
_RUN = struct.Struct(">BQHH")
_PREPARED = _RUN.size
head_of: Callable[[int, int], bytes] = struct.Struct(">BI").pack
"""What a posting starts with, before its residues: its layer and ordinal."""

Posting: TypeAlias = tuple[int, int, int, int]
"""Layer, ordinal, and the two residues of `neighbours`."""
Prepared: TypeAlias = bytes
"""The keys and residues under which a sequence is posted, concatenated."""


def neighbours(terms: Sequence[int], n: int) -> tuple[int, int]:
    """The residues of a(n - 1) and a(n + 1). A term that does not exist counts as 1."""
    return terms[n - 2] % MODULUS if n > 1 else 1, terms[n] % MODULUS if n < len(terms) else 1


def postings_of(record: Record, terms: Sequence[Any] = ()) -> Prepared:
    """The postings of a record with these terms, or with its own.

    The long lines of the later layers would swamp the index, so only their start is posted.
    """
    terms = terms or record.terms
    if are_rows(terms):
        return b"".join([_RUN.pack(way, *run) for way, run in sections.runs_in(terms)])
    if record.layer > _LAST_WHOLE_LAYER and len(terms) <= record.length and not record.bulk:
        terms = terms[:POSTED_TERMS]
    early = min(record.options["terms"], INDEXED_TERMS)
    return posting.prepared(terms, early, MODULUS, _KEY_MODULUS)


def are_posted_alike(one: Record, other: Record) -> bool:
    """Whether the two agree in all that their postings depend on."""
    ours, theirs = ((r.packed_terms, r.layer, r.length, not r.bulk) for r in (one, other))
    return ours == theirs


def entries(sequences: list[tuple[Prepared, bytes]] | PairBuffer) -> tiers.Entries:
    """Sort the postings of some sequences with their heads, so that each page is visited once."""
    return partial(posting.Entries, sequences)


def post(txn: Transaction, sequences: list[tuple[Prepared, bytes]] | PairBuffer) -> None:
    if sequences:
        tiers.put(txn, entries(sequences))


def withdraw(txn: Transaction, prepared: Prepared, head: bytes) -> None:
    tiers.delete(txn, entries([(prepared, head)]))


def count_of(prepared: Prepared) -> int:
    return len(prepared) // _PREPARED


class EarlierLayers:
    """The postings of the layers before a given one, for as long as nothing is written."""

    def __init__(self, txn: Transaction, layer: int) -> None:
        self._cursor, self._marks = txn.cursor("terms"), tiers.marks(txn)
        self._limit = bytes((layer,))

    def lookup(self, n: int, values: Collection[int]) -> dict[int, list[Posting]]:
        """Map each of the values that is a(n) to its postings."""
        cursor, limit, found = self._cursor, self._limit, defaultdict[int, list[Posting]](list)
        for mark in self._marks:
            for value, key in posting.keys(n + mark, values, _KEY_MODULUS).items():
                if cursor.set_key(key) and cursor.value() < limit:
                    earlier = takewhile(limit.__gt__, cursor.iternext_dup())
                    found[value] += map(_POSTING.unpack, earlier)
        return found

    def least_values(self, n: int, most: int) -> tuple[set[int], int]:
        """Read up to `most` keys of each tier. Give values of a(n), and a bound on those read.

        The set has every a(n) below the bound. It may have more, as keys are residues.
        """
        cursor, found, bound = self._cursor, set(), _KEY_MODULUS
        for start in (bytes((n + mark,)) for mark in self._marks):
            keys = cursor.iternext_nodup(values=True) if cursor.set_range(start) else ()
            for count, (key, first) in enumerate(keys):
                if key[0] != start[0]:
                    break
                if count == most:
                    bound = min(bound, int.from_bytes(key[1:]))
                    break
                if first < self._limit:
                    found.add(int.from_bytes(key[1:]))
        return found, bound


def frequency(txn: Transaction, n: int, value: int) -> int:
    """How many sequences are posted with this value as a(n)."""
    cursor = txn.cursor("terms")
    return sum(cursor.count() for key in _keys(n, value) if cursor.set_key(key))


def postings_from(
    txn: Transaction, n: int, value: int, layer: int, ordinal: int
) -> Iterator[Posting]:
    """The postings of a value as a(n), by layer and ordinal, from the given ones on."""
    runs = packed_postings(txn, n, value, layer, ordinal)
    return map(_POSTING.unpack, runs[0] if len(runs) == 1 else merge(*runs))


def packed_postings(
    txn: Transaction, n: int, value: int, layer: int, ordinal: int
) -> list[Iterator[bytes]]:
    """The same as they are stored, in a sorted run for each tier."""
    first, runs = _POSTING.pack(layer, ordinal, 0, 0), []
    for key in _keys(n, value):
        if (cursor := txn.cursor("terms")).set_range_dup(key, first):
            runs.append(cursor.iternext_dup())
    return runs


def all_postings(txn: Transaction, n: int, value: int) -> memoryview:
    """All of both tiers in one buffer, each after its key."""
    cursor, keys = txn.cursor("terms"), _keys(n, value)
    return cursor.getmulti(keys, dupdata=True, dupfixed_bytes=_POSTING.size, keyfixed=True)


def _keys(n: int, value: int) -> list[bytes]:
    marks = tiers.SETTLED, tiers.RECENT
    return [posting.keys(n + mark, [value], _KEY_MODULUS)[value] for mark in marks]
