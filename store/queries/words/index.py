"""The index of words: a cache of bitmaps beside the store, which can always be made again.

It has the first so many records, and follows the event log for changes to those. A record that has
changed is indexed again, and its old labels are marked as replaced. But most changes are of the
status alone, when the lookup finds no match, and then the labels stay and get the new status.
"""

import zlib
from array import array
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import cache, partial
from hashlib import blake2b
from itertools import groupby
from pathlib import Path
from typing import NamedTuple

from store.engine import folder, log_names
from store.engine.cache import Entries
from store.engine.database import Transaction
from store.engine.packing import pack, unpack
from store.queries import filters
from store.queries.filters import Filter, traits_of
from store.queries.words import basis_of_labels, labels_of
from store.queries.words.bitmaps import (
    DIGITS,
    REPLACED,
    STATUS_TERMS,
    Block,
    bitmap_of,
    terms_of_label,
    terms_of_other_traits,
    terms_of_status,
    tiers_in,
)
from store.tables import catalogue, ranking, records
from store.tables.records import Record
from streamgen import families

BLOCK = 1 << 15
_ORDINALS = "ordinals"
"""Stands among the terms for a block's array of ordinals."""
_RECORDS_IN_A_PAGE = 64
_LONGEST_TERM = 400
"""A longer one is hashed, as a key holds 511 bytes."""
_BYTES_FOR_A_BIT = 2
"""A denser bitmap is not compressed. It would shrink little, and be much slower to read."""
_PROGRESS = b"progress"
_NAMING = "families", "logic", "names", "restrictions", "seam", "triangles"
_TRAITS = filters, ranking, records
"""The modules that say what a record's traits are."""


class Held(NamedTuple):
    """What the index has of a record."""

    first: int = 0
    """The number of its first label."""
    labels: int = 0
    digest: bytes = b""
    """A hash of all that their terms were made from, but for the record's status."""

    @property
    def numbers(self) -> range:
        return range(self.first, self.first + self.labels)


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
        self.records: dict[int, Held] = {}
        """Those that were named, by ordinal."""
        self.ordinals: dict[int, array[int]] = defaultdict(partial(array, "I"))
        self.positions: dict[int, dict[str, list[int]]] = defaultdict(partial(defaultdict, list))
        self.kept: dict[int, list[int]] = defaultdict(list)
        """By block, the positions of the labels that stay, and lose their old status."""

    def add(self, ordinal: int, record: Record, held: Held) -> None:
        traits = traits_of(record)
        status, others = terms_of_status(traits), terms_of_other_traits(traits)
        digest = blake2b(pack((basis_of_labels(record), others)), digest_size=8).digest()
        if digest == held.digest:
            for number in held.numbers:
                self.kept[number // BLOCK].append(number % BLOCK)
                self._mark(number, status)
            return
        for number in held.numbers:
            self._mark(number, [REPLACED])
        first = self.labels
        for label in labels_of(record):
            self._mark(self.labels, terms_of_label(label) + status + others)
            self.ordinals[self.labels // BLOCK].append(ordinal)
            self.labels += 1
        self.records[ordinal] = Held(first, self.labels - first, digest)

    def _mark(self, number: int, terms: list[str]) -> None:
        block, position = divmod(number, BLOCK)
        positions = self.positions[block]
        for term in terms:
            positions[term].append(position)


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

    def held(self, ordinals: Iterable[int]) -> dict[int, Held]:
        page = cache(self._page)
        places = ((each, *divmod(each, _RECORDS_IN_A_PAGE)) for each in ordinals)
        return {each: Held(*page(number)[at]) for each, number, at in places}

    def add(self, batch: Batch, before: Progress, after: Progress) -> None:
        if not before.labels:
            self._entries.clear()
        self._hold(batch.records)
        for block, positions in batch.kept.items():
            others = ~bitmap_of(positions)
            for term in STATUS_TERMS:
                self._put_bitmap(block, term, self._bitmap(block, term) & others)
        for block, terms in batch.positions.items():
            for term, positions in terms.items():
                self._put_bitmap(block, term, self._bitmap(block, term) | bitmap_of(positions))
        for block, ordinals in batch.ordinals.items():
            self._entries.put(_key(block, _ORDINALS), (self._ordinals(block) + ordinals).tobytes())
        self._entries.put(_PROGRESS, pack(after))

    def _hold(self, named: dict[int, Held]) -> None:
        for number, ordinals in groupby(sorted(named), lambda each: each // _RECORDS_IN_A_PAGE):
            page = self._page(number)
            for ordinal in ordinals:
                page[ordinal % _RECORDS_IN_A_PAGE] = named[ordinal]
            self._entries.put(_page_key(number), pack(page))

    def _page(self, number: int) -> list[tuple[int, int, bytes]]:
        packed = self._entries.get(_page_key(number))
        return list(unpack(packed) if packed else [Held()] * _RECORDS_IN_A_PAGE)

    def _put_bitmap(self, block: int, term: str, bitmap: int) -> None:
        data = bitmap.to_bytes((bitmap.bit_length() + 7) // 8, "little")
        is_sparse = bitmap.bit_count() * _BYTES_FOR_A_BIT < len(data)
        self._entries.put(_key(block, term), zlib.compress(data, int(is_sparse)))

    def _bitmap(self, block: int, term: str) -> int:
        packed = self._entries.get(_key(block, term))
        return int.from_bytes(zlib.decompress(packed), "little") if packed else 0

    def _ordinals(self, block: int) -> "array[int]":
        return array("I", self._entries.get(_key(block, _ORDINALS)) or b"")


def _page_key(number: int) -> bytes:
    return b"r" + number.to_bytes(4)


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
    sources = [source for each in packages for source in sorted(each.rglob("*.py"), key=str)]
    checksum = folder.FORMAT
    for source in *sources, *(Path(str(module.__file__)) for module in _TRAITS):
        checksum = zlib.crc32(source.read_bytes(), checksum)
    return checksum
