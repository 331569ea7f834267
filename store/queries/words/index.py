"""The index of words: an SQLite file of bitmaps beside the store, which can always be made again.

It has the first so many records, and follows the event log for changes to those. A record that has
changed is indexed again, and its old labels are marked as replaced.
"""

import sqlite3
import zlib
from array import array
from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from functools import cache, partial
from pathlib import Path
from typing import NamedTuple

from store.engine import folder, log_names
from store.engine.database import Transaction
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
_BUSY_SECONDS = 10
_ORDINALS = "ordinals"
"""Stands among the terms for a block's array of ordinals."""
_TABLES = {
    "progress": "(version, log, seen, event, updates, size, labels)",
    "terms": "(block, term, packed, PRIMARY KEY (block, term))",
    "records": "(ordinal INTEGER PRIMARY KEY, first, count)",
}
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
    """One transaction on the file."""

    def __init__(self, connection: sqlite3.Connection) -> None:
        self._execute, self._execute_many = connection.execute, connection.executemany

    def progress(self) -> Progress:
        if not self._execute("SELECT 1 FROM sqlite_master WHERE name = 'progress'").fetchone():
            return Progress()
        return Progress(*self._execute("SELECT * FROM progress").fetchone())

    def find(self, labels: int, words: Sequence[str], wanted: Filter) -> Iterator[Block]:
        """Search the blocks of the first so many labels."""
        for block in range(-(-labels // BLOCK)):
            bitmaps = partial(self._bitmap, block)
            if tiers := tiers_in(bitmaps, words, wanted):
                ordinals = array("I", self._read(block, _ORDINALS))
                yield Block(tiers, list(map(bitmaps, DIGITS)), ordinals)

    def clear(self) -> None:
        for table, columns in _TABLES.items():
            self._execute(f"DROP TABLE IF EXISTS {table}")
            self._execute(f"CREATE TABLE {table} {columns}")

    def add(self, batch: Batch, before: Progress, after: Progress) -> None:
        for ordinal, _, _ in batch.records:
            if ordinal <= before.size:
                query = "SELECT first, count FROM records WHERE ordinal = ?"
                first, count = self._execute(query, (ordinal,)).fetchone()
                for block, position in (divmod(first + at, BLOCK) for at in range(count)):
                    batch.positions[block][REPLACED].append(position)
        self._execute_many("REPLACE INTO records VALUES (?, ?, ?)", batch.records)
        for block, terms in batch.positions.items():
            for term, positions in terms.items():
                bitmap = self._bitmap(block, term) | bitmap_of(positions)
                self._write(block, term, bitmap.to_bytes((bitmap.bit_length() + 7) // 8, "little"))
        for block, ordinals in batch.ordinals.items():
            self._write(block, _ORDINALS, self._read(block, _ORDINALS) + ordinals.tobytes(), 0)
        self._execute("DELETE FROM progress")
        self._execute("INSERT INTO progress VALUES (?, ?, ?, ?, ?, ?, ?)", after)

    def _bitmap(self, block: int, term: str) -> int:
        return int.from_bytes(self._read(block, term), "little")

    def _read(self, block: int, term: str) -> bytes:
        query = "SELECT packed FROM terms WHERE block = ? AND term = ?"
        row = self._execute(query, (block, term)).fetchone()
        return zlib.decompress(row[0]) if row else b""

    def _write(self, block: int, term: str, data: bytes, level: int = 1) -> None:
        """Even at level 0, which compresses nothing, zlib's checksum makes damage show."""
        row = block, term, zlib.compress(data, level)
        self._execute("REPLACE INTO terms VALUES (?, ?, ?)", row)


@contextmanager
def open_index(path: Path, writes: bool = False) -> Iterator[Index]:
    """Begin a transaction, which is committed at the end of the block."""
    with closing(sqlite3.connect(path, _BUSY_SECONDS, isolation_level=None)) as connection:
        connection.execute("BEGIN IMMEDIATE" if writes else "BEGIN")
        yield Index(connection)
        connection.execute("COMMIT")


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
