"""A summary in memory of each record's terms, which rules most records out without reading them.

A *signature* is a Bloom filter of 256 bits. It holds each pair of neighbouring terms whose first is
below 64, as only small terms are common, and how the terms end. So a record that has 0, 2, 4 has
all the bits of 0, 2 and of 2, 4. A record is signed when first read, and again after a change.
"""

import threading
import weakref
from array import array
from collections.abc import Iterator

from store.engine.database import Store, Transaction
from store.engine.packing import pack, unpack
from store.queries import sifting
from store.tables import catalogue

_BYTES = 32
_MOST = 4_000_000
"""The records after these are never signed, and so never ruled out."""
_AT_ONCE, _IN_A_STEP = 1000, 10_000
_FEW_UNSIGNED = 100_000
_UPDATE = pack(("update", 0))[:-1]


class Signatures:
    """Those of one store. Each snapshot that is passed in must be no older than the last."""

    def __init__(self) -> None:
        self._packed = bytearray(_BYTES)
        """By ordinal. One that is not known is all zeros."""
        self._events = self._size = self._signed = self._passed = 0

    def likely(self, txn: Transaction, masks: bytes, ordinals: "array[int]") -> "array[int]":
        """Drop the ordinals that are known to lack a bit of each mask, without reading any."""
        self._follow(txn)
        return sifting.covering(self._packed, masks, ordinals)

    def covering(
        self, txn: Transaction, masks: bytes, ordinals: "array[int] | None" = None
    ) -> "array[int]":
        """Do the same after signing them. Without ordinals, take the whole catalogue."""
        self.sign(txn, ordinals)
        found = sifting.covering(self._packed, masks, ordinals)
        if ordinals is None:
            found.extend(range(_MOST + 1, self._size + 1))
        return found

    def sign(self, txn: Transaction, ordinals: "array[int] | None" = None) -> None:
        """Read those of these records, or of all, that are not signed yet."""
        self._follow(txn)
        unsigned = sifting.covering(self._packed, b"", ordinals)
        for done in range(0, len(unsigned), _AT_ONCE):
            keys = [each.to_bytes(4) for each in unsigned[done : done + _AT_ONCE] if each <= _MOST]
            # Counted first, in case of an interrupt: with a count of 0, no change is followed.
            self._signed += len(keys)
            sifting.sign(self._packed, txn.cursor("sequences").getmulti(keys))

    def sign_more(self, txn: Transaction) -> bool:
        """Work through the catalogue for some milliseconds, and tell whether it is at the end."""
        first, last = self._passed + 1, min(catalogue.size(txn), _MOST)
        self._passed = min(self._passed + _IN_A_STEP, last)
        self.sign(txn, array("I", range(first, self._passed + 1)))
        return self._passed == last

    def has_most(self, txn: Transaction) -> bool:
        """Tell whether going through the whole catalogue would read only a few records."""
        return catalogue.size(txn) - self._signed <= _FEW_UNSIGNED

    def _follow(self, txn: Transaction) -> None:
        """Make room for the new records, and forget the signatures of those that have changed."""
        events, size = txn.size("events"), catalogue.size(txn)
        if self._signed and events - size > self._events - self._size:
            for ordinal in _updated_after(txn, self._events):
                place = slice(_BYTES * ordinal, _BYTES * (ordinal + 1))
                if any(self._packed[place]):
                    self._packed[place] = bytes(_BYTES)
                    self._signed -= 1
        self._packed += bytes(_BYTES * (min(size, _MOST) + 1) - len(self._packed))
        self._events, self._size = events, size


def _updated_after(txn: Transaction, event: int) -> Iterator[int]:
    """Most events are new sequences, so the others are picked out before they are unpacked."""
    events = txn.scan("events", (event + 1).to_bytes(8))
    return (unpack(packed)[1] for _, packed in events if packed.startswith(_UPDATE))


class _Kept(threading.local):
    """Each thread has its own, since another's snapshot may be older."""

    def __init__(self) -> None:
        self.by_store = weakref.WeakKeyDictionary[Store, Signatures]()


_kept = _Kept()


def signatures_of(store: Store) -> Signatures:
    """They last as long as the store is open."""
    return _kept.by_store.setdefault(store, Signatures())
