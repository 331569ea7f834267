"""The dumps as one file, read through mmap, that finds entries by three consecutive terms.

It holds a line of text for each entry's terms and for each name, three arrays of 64-bit words,
a JSON trailer, and the trailer's length. Two arrays lead from an A-number to its lines. The third
is sorted, and has a word for each place at which an anchor may lie: CRC-32, then A-number.
"""

import fcntl
import json
import mmap
import os
import sys
from array import array
from bisect import bisect_left
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from hashlib import blake2b
from itertools import pairwise
from pathlib import Path
from typing import BinaryIO, NamedTuple
from zlib import crc32

from streamgen.oeis.dumps import Dump, date_of, read_names, read_terms
from streamgen.oeis.entries import Entry
from streamgen.oeis.matching import (
    LAST_ANCHOR,
    TERMS_TO_LOOK_UP,
    WINDOW,
    Comparison,
    anchor_of,
    anchor_places,
    views,
)

_MAGIC = f"streamgen OEIS index 1 {sys.byteorder}\n".encode()
_RUN = 9


class About(NamedTuple):
    version: str
    """A hash of the entries, so that the same dump fetched twice is not matched twice."""
    date: str
    entries: int
    fingerprint: str
    bounds: list[int]
    """Where the arrays start and end."""


class Index:
    def __init__(self, about: About, data: mmap.mmap, arrays: list[memoryview]) -> None:
        self.about = about
        self._data = data
        self._terms, self._names, self._keys = arrays

    def candidates(self, terms: Sequence[str]) -> set[int]:
        """The A-numbers of all entries that can match, and of some that cannot."""
        keys = self._keys
        numbers: set[int] = set()
        for view in views(first := terms[:TERMS_TO_LOOK_UP]):
            seen = view.of(first)
            anchor = anchor_of(seen)
            wanted, run = _hash(seen, anchor), view.of(terms)[anchor : anchor + _RUN]
            start = bisect_left(keys, wanted << 32)
            if start < len(keys) and keys[start] >> 32 == wanted:
                end = bisect_left(keys, wanted + 1 << 32, start)
                numbers.update(self._holding(keys[start:end].tolist(), run))
        return numbers

    def compare(self, terms: Sequence[str]) -> Comparison:
        """Set the terms against their candidates."""
        return Comparison(terms, filter(None, map(self.entry, self.candidates(terms))))

    def entry(self, number: int) -> Entry | None:
        terms = self._line(self._terms, number)
        if not terms:
            return None
        return Entry(number, tuple(terms.split(",")), self.name(number))

    def name(self, number: int) -> str:
        return self._line(self._names, number)

    def _holding(self, keys: list[int], run: Sequence[str]) -> Iterator[int]:
        """Those that have the terms from the anchor on, or may end within them.

        Thousands of entries share an anchor of small terms, and this parses none of them.
        """
        data, starts, needle = self._data, self._terms, ",".join(run).encode()
        for key in keys:
            start = starts[key & 0xFFFFFFFF]
            line = data[start : data.find(b"\n", start)]
            if needle in line or line.lstrip(b"0,").count(b",") < LAST_ANCHOR + len(run):
                yield key & 0xFFFFFFFF

    def _line(self, starts: memoryview, number: int) -> str:
        start = starts[number] if number < len(starts) else 0
        return self._data[start : self._data.find(b"\n", start)].decode() if start else ""


def index_path(db: Path) -> Path:
    return db / "oeis" / "index"


def describe(path: Path) -> About | None:
    """What is in the index, or None if it is absent, damaged or of another format."""
    try:
        with path.open("rb") as file:
            return _read_about(file)
    except OSError:
        return None


@contextmanager
def open_index(path: Path) -> Iterator[Index | None]:
    """Open the index, if there is one. It stays as it is even if the file is replaced."""
    if describe(path) is None:
        yield None
        return
    with path.open("rb") as file, mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ) as data:
        about = _read_about(file)
        bounds = pairwise(about.bounds if about else ())
        arrays = [memoryview(data)[start:end].cast("Q") for start, end in bounds]
        try:
            yield Index(about, data, arrays) if about else None
        finally:
            for words in arrays:
                words.release()


def build(dump: Dump, path: Path) -> About:
    """Index the dump unless that has been done. The old index stands until the new one is whole.

    Raises:
        DumpError: The dump is unusable.
    """
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_suffix(".draft")
    with path.with_suffix(".lock").open("wb") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        about = describe(path)
        if about and about.fingerprint == dump.fingerprint():
            return about
        try:
            with draft.open("wb") as file:
                about = _write(dump, file)
                file.flush()
                os.fsync(file.fileno())
            draft.replace(path)
        finally:
            draft.unlink(missing_ok=True)
    return about


def _write(dump: Dump, file: BinaryIO) -> About:
    fingerprint = dump.fingerprint()
    digest = blake2b(digest_size=10)
    end = file.write(_MAGIC)

    def write_line(starts: "array[int]", number: int, text: str) -> None:
        nonlocal end
        if number >= len(starts):
            starts.frombytes(bytes(8 * (number + 1024 - len(starts))))
        line = f"{text}\n".encode()
        digest.update(number.to_bytes(4) + line)
        starts[number] = end
        end += file.write(line)

    term_starts, name_starts = array("Q"), array("Q")
    # Sorted bucket by bucket, so that few keys are Python objects at any time.
    buckets = [array("Q") for _ in range(256)]
    entries = 0
    for number, text in read_terms(dump.stripped):
        write_line(term_starts, number, text)
        entries += 1
        terms = text.split(",")
        for key in {_hash(terms, place) for place in anchor_places(terms)}:
            buckets[key >> 24].append(key << 32 | number)
    for number, name in read_names(dump.names):
        write_line(name_starts, number, name)

    file.write(bytes(-end % 8))
    bounds = [file.tell()]
    for parts in ([term_starts], [name_starts], (array("Q", sorted(b)) for b in buckets)):
        file.writelines(parts)
        bounds.append(file.tell())
    about = About(digest.hexdigest(), date_of(dump.stripped), entries, fingerprint, bounds)
    trailer = json.dumps(about).encode()
    file.write(trailer + len(trailer).to_bytes(2))
    return about


def _read_about(file: BinaryIO) -> About | None:
    try:
        if file.read(len(_MAGIC)) != _MAGIC:
            return None
        file.seek(-2, os.SEEK_END)
        length = int.from_bytes(file.read())
        start = file.seek(-2 - length, os.SEEK_END)
        about = About(*json.loads(file.read(length)))
    except (OSError, ValueError, TypeError):
        return None
    return about if about.bounds[-1] == start else None


def _hash(terms: Sequence[str], place: int) -> int:
    return crc32(",".join(terms[place : place + WINDOW]).encode())
