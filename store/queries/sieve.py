"""Ruling out a record by its packed bytes, which is far quicker than aligning its terms.

Terms are packed one after another, so a record that has 0, 0, 26 has the bytes of 0, 0, 26. The
converse may fail: whatever passes is still to be aligned.
"""

import re
from array import array
from collections.abc import Iterable
from itertools import accumulate, takewhile

import msgspec

from store.engine.database import Transaction
from store.engine.packing import pack_each, unpack
from store.queries import sifting
from store.queries.alignment import LEAST_TO_COUNT_ON, is_possible, known_terms
from store.queries.pasted import Terms
from store.queries.signatures import Signatures
from store.tables.terms import INDEXED_TERMS

_MOST_TERMS = 24
_AT_ONCE, _ONE_IN = 1000, 32
_STARTS = {2: 0, 0: 1, -1: 2}
"""By the n of the first pasted term, how many are not compared. The 2 stands for any from 1 on."""


class _Start(msgspec.Struct, array_like=True):
    """The first fields of a `Record`. The others are skipped, and not decoded."""

    id: bytes
    packed_terms: bytes


_start_of = msgspec.msgpack.Decoder(_Start).decode


class Sieve:
    """Passes every sequence that has `alignments` with the pasted terms, unless leniently."""

    def __init__(self, pasted: Terms, shortest: int, signatures: Signatures) -> None:
        """No sequence has fewer than `shortest` terms."""
        self._signatures = signatures
        wholes = []
        self._ends: tuple[bytes, ...] = ()
        """A sequence that fits has one of the wholes, or stops short at one of these."""
        self._late_ends: tuple[bytes, ...] = ()
        """Those with a term that is worth counting on from, however late the query starts."""
        self._longest = INDEXED_TERMS - 1 + min(len(pasted), _MOST_TERMS + 2)
        """The most terms of a sequence that stops short at one of the others."""
        for start, skipped in _STARTS.items():
            given = [term for _, term in known_terms(pasted[skipped:], _MOST_TERMS)]
            if not skipped or is_possible(given, start):
                run = [*takewhile(lambda term: term is not None, pasted[skipped:][:_MOST_TERMS])]
                enough = (k for k in range(len(run)) if is_possible(given[:k], start))
                least = min(next(enough, len(run)), len(run) if skipped else shortest)
                firsts = [*accumulate(pack_each(run), initial=b"")]
                wholes.append(firsts[-1])
                self._ends += tuple(firsts[least:])
                large = (k for k, term in enumerate(run, 1) if term and term >= LEAST_TO_COUNT_ON)
                if not skipped:
                    self._late_ends = tuple(firsts[max(least, next(large, len(run))) :])
        # Mostly the last is a part of the others, and one search for it will do.
        searched = (one for one in set(wholes) if not any(e in one for e in set(wholes) - {one}))
        self._has_whole = re.compile(b"|".join(map(re.escape, searched))).search
        masks = {sifting.signature(each, False) for each in wholes}
        masks |= {sifting.signature(each, bool(each)) for each in self._ends + self._late_ends}
        self._masks = b"".join(masks)

    def likely(self, txn: Transaction, ordinals: "array[int]") -> "array[int]":
        """Drop some that would not pass, without reading any record."""
        return self._signatures.likely(txn, self._masks, ordinals)

    def passing(self, txn: Transaction, ordinals: Iterable[int]) -> set[int]:
        return self._read(txn, self._signatures.covering(txn, self._masks, array("I", ordinals)))

    def all_passing(self, txn: Transaction, most: int) -> set[int] | None:
        """Go through the whole catalogue, unless a sample says that more than `most` would pass."""
        likely = self._signatures.covering(txn, self._masks)
        if len(self._read(txn, likely[::_ONE_IN])) * _ONE_IN > most:
            return None
        parts = (likely[done : done + _AT_ONCE] for done in range(0, len(likely), _AT_ONCE))
        return {each for part in parts for each in self._read(txn, part)}

    def _read(self, txn: Transaction, ordinals: Iterable[int]) -> set[int]:
        keys = [ordinal.to_bytes(4) for ordinal in ordinals]
        return self._among(txn.cursor("sequences").getmulti(keys))

    def _among(self, entries: list[tuple[bytes, bytes]]) -> set[int]:
        found = set()
        for key, record in entries:
            terms = _start_of(record).packed_terms
            if (
                terms.endswith(self._late_ends)
                or self._has_whole(terms)
                or (terms.endswith(self._ends) and len(unpack(terms)) <= self._longest)
            ):
                found.add(int.from_bytes(key))
        return found
