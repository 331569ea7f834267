"""The index of words: a cache of bitmaps beside the store, which can always be made again.

It has the first so many records, and follows the event log for changes to those. A record that has
changed is indexed again, and its old labels are marked as replaced.
"""

import zlib
from array import array
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cache, partial
from hashlib import blake2b
from itertools import groupby
from pathlib import Path
from typing import NamedTuple

from store.engine import folder, log_names
from store.engine.cache import Entries
from store.engine.database import Transaction
from store.engine.packing import pack, unpack
from store.queries.filters import Filter, traits_of
from store.queries.words import labels_of
from store.queries.words.bitmaps import (
    DIGITS,
    REPLACED,
    Block,
    bitmap_of,
    terms_of_label,
    terms_of_traits,
    tiers_in,
)
from store.tables import catalogue
from store.tables.records import Record
from streamgen import families

BLOCK = 1 << 15
_ORDINALS = "ordinals"
"""Stands among the terms for a block's array of ordinals."""
_RECORDS_IN_A_PAGE = 64
_LONGEST_TERM = 400
"""A longer one is hashed, as a key holds 511 bytes."""
_PROGRESS = b"progress"
_NAMING = "families", "logic", "names", "restrictions", "seam", "triangles"


class Progress(NamedTuple):
    """How much of a store is indexed. The default is that of an empty index."""

    version: int = 0
    log: str = ""
    seen: int = 0
    """The length of that log in the last snapshot from which a record was read."""
    event: int = 0
    """The last event that was followed."""
    updates: int = 0
    """How many of the events up to that one are updates."""
    size: int = 0
    """The last ordinal that is indexed."""
    labels: int = 0

    def lag(self, txn: Transaction) -> int:
        """At most so many records are missing from the index, or have changed since."""
        size = catalogue.size(txn)
        changed = txn.size("events") - size - self.updates
        return size - self.size + min(changed, self.size)

    def as_of(self, txn: Transaction) -> "Progress":
        return self._replace(version=_version(), log=_log_of(txn), seen=txn.size("events"))

    def holds_for(self, txn: Transaction) -> bool:
        """Tell whether this program made it, from this store or from an earlier state of it."""
        is_continued = log_names.continues(txn, self.log, self.seen)
        is_same = (self.log, self.seen) == (_log_of(txn), txn.size("events"))
        return self.version == _version() and (is_continued or is_same)


class Batch:
    """The labels of some records, numbered on from those that the index has."""

    def __init__(self, labels: int) -> None:
        self.labels = labels
        self.records: list[tuple[int, int, int]] = []
        """For each its ordinal, the number of its first label, and how many it has."""
        self.ordinals: dict[int, array[int]] = defaultdict(partial(array, "I"))
        self.positions: dict[int, dict[str, list[int]]] = defaultdict(partial(defaultdict, list))

    def add(self, ordinal: int, record: Record) -> None:
        first, traits = self.labels, terms_of_traits(traits_of(record))
        for label in labels_of(record):
            block, position = divmod(self.labels, BLOCK)
            positions = self.positions[block]
            for term in terms_of_label(label) + traits:
                positions[term].append(position)
            self.ordinals[block].append(ordinal)
            self.labels += 1
        self.records.append((ordinal, first, self.labels - first))


class Index:
    """One transaction on the cache."""

    def __init__(self, entries: Entries) -> None:
        self._entries = entries

    def progress(self) -> Progress:
        packed = self._entries.get(_PROGRESS)
        return Progress(*unpack(packed)) if packed else Progress()

    def find(self, labels: int, words: Sequence[str], wanted: Filter) -> Iterator[Block]:
        """Search the blocks of the first so many labels."""
        for block in range(-(-labels // BLOCK)):
            bitmaps = partial(self._bitmap, block)
            if tiers := tiers_in(bitmaps, words, wanted):
                yield Block(tiers, list(map(bitmaps, DIGITS)), self._ordinals(block))

    def add(self, batch: Batch, before: Progress, after: Progress) -> None:
        if not before.labels:
            self._entries.clear()
        for label in self._replace(batch.records):
            batch.positions[label // BLOCK][REPLACED].append(label % BLOCK)
        for block, terms in batch.positions.items():
            for term, positions in terms.items():
                bitmap = self._bitmap(block, term) | bitmap_of(positions)
                data = bitmap.to_bytes((bitmap.bit_length() + 7) // 8, "little")
                self._entries.put(_key(block, term), zlib.compress(data, 1))
        for block, ordinals in batch.ordinals.items():
            self._entries.put(_key(block, _ORDINALS), (self._ordinals(block) + ordinals).tobytes())
        self._entries.put(_PROGRESS, pack(after))

    def _replace(self, records: Sequence[tuple[int, int, int]]) -> list[int]:
        """Note which labels these records have now, and give those that they had."""
        replaced: list[int] = []
        for number, group in groupby(records, lambda each: each[0] // _RECORDS_IN_A_PAGE):
            key = b"r" + number.to_bytes(4)
            packed = self._entries.get(key)
            page = list(unpack(packed)) if packed else [(0, 0)] * _RECORDS_IN_A_PAGE
            for ordinal, first, count in group:
                old, old_count = page[ordinal % _RECORDS_IN_A_PAGE]
                replaced += range(old, old + old_count)
                page[ordinal % _RECORDS_IN_A_PAGE] = first, count
            self._entries.put(key, pack(page))
        return replaced

    def _bitmap(self, block: int, term: str) -> int:
        packed = self._entries.get(_key(block, term))
        return int.from_bytes(zlib.decompress(packed), "little") if packed else 0

    def _ordinals(self, block: int) -> "array[int]":
        return array("I", self._entries.get(_key(block, _ORDINALS)) or b"")


def _key(block: int, term: str) -> bytes:
    text = term.encode()
    return b"t" + block.to_bytes(4) + (blake2b(text).digest() if text[_LONGEST_TERM:] else text)


def _log_of(txn: Transaction) -> str:
    """A log without a name gets one with the next commit, so its last commit identifies it."""
    return log_names.current(txn) or str(txn.get_meta("checkpoint"))


@cache
def _version() -> int:
    """A checksum of the code that makes and indexes names. Other code may name things otherwise."""
    packages = (
        Path(__file__).parent,
        *(Path(families.__file__).parents[1] / each for each in _NAMING),
    )
    checksum = folder.FORMAT
    for package in packages:
        for source in sorted(package.rglob("*.py"), key=str):
            checksum = zlib.crc32(source.read_bytes(), checksum)
    return checksum
