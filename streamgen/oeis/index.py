"""The index that finds OEIS entries by consecutive terms: one file, read through mmap.

The file holds a line of text for each entry's terms and for each name, three arrays of 64-bit
words, a JSON trailer, and the trailer's length. Two arrays map an A-number to its lines. The third
is sorted, and each of its words is a CRC-32 of terms followed by an A-number. Wherever an entry may
hold an anchor (see `matching`), it has a word for the three terms from there. It has another for
six, since thousands of entries share three small terms.
"""

import fcntl
import json
import mmap
import os
import re
import sys
from array import array
from collections import Counter
from collections.abc import Container, Iterable, Iterator, Sequence
from contextlib import contextmanager
from functools import lru_cache
from hashlib import blake2b
from itertools import accumulate, pairwise
from pathlib import Path
from typing import BinaryIO, NamedTuple
from zlib import crc32

from streamgen.oeis import aligning, probing
from streamgen.oeis.clone import Clone
from streamgen.oeis.dumps import Dump
from streamgen.oeis.entries import Entry
from streamgen.oeis.matching import MIN_DIGITS, RUN, WINDOW, runs_from_anchors

_MAGIC = f"streamgen OEIS index 1 {sys.byteorder}\n".encode()
_LONG_WINDOW = 6
_ENTRIES_KEPT = 2048
_SEPARATOR = "\x1e"
"""Separates a name from the offset and the keyword `dead`, where those are known."""
_CITATIONS: dict[str, Counter[int]] = {}
"""By the version of an index, since they take a pass over all its names."""


class About(NamedTuple):
    version: str
    """A hash of the entries, so that the same dump fetched twice is not matched twice."""
    date: str
    entries: int
    fingerprint: str
    bounds: list[int]
    """Where the arrays start and end."""
    long_window: int = 0
    """The number of terms in its longer keys, or 0 if it has only those of three terms."""


class Index:
    def __init__(self, about: About, data: mmap.mmap, arrays: list[memoryview]) -> None:
        self.about = about
        self._data = data
        self._terms, self._names, self._keys = arrays
        # Shifts and transforms of one sequence meet the same entries.
        self.entry = lru_cache(_ENTRIES_KEPT)(self._entry)

    def candidates(self, terms: Sequence[str]) -> Iterator[int]:
        """Yield the A-numbers of all entries that can match, and of some that cannot."""
        for run in runs_from_anchors(terms):
            yield from self.with_run(run[:RUN])

    def with_run(self, run: Sequence[str], among: Container[int] | None = None) -> Iterator[int]:
        """Find the entries that have these terms from a place for an anchor, and some others."""
        numbers = (self._keys[at] & 0xFFFFFFFF for span in self._spans(run) for at in range(*span))
        return self._containing(filter(among.__contains__, numbers) if among else numbers, run)

    def agreeing(self, run: Sequence[str]) -> list[int]:
        """Find the entries that have all these terms from an early place, and can be a match."""
        text, found = ",".join(run).encode(), []
        for start, end in self._spans(run):
            with self._keys[start:end] as words:
                found += probing.agreeing(self._data, self._terms, words, text, MIN_DIGITS)
        return found

    def with_text(self, text: str, most: int, in_names: bool = False) -> tuple[list[int], bool]:
        """Read all the lines for those with this text, and tell whether they are at `most` so many.

        Unlike the keys, this finds terms at any place. The text may be only a part of a term.
        """
        data, end, sought = self._data, self.about.bounds[0], text.encode()
        lines: set[int] = set()
        at = data.find(sought, len(_MAGIC), end)
        while at >= 0 and len(lines) < most:
            lines.add(data.rfind(b"\n", 0, at) + 1)
            at = data.find(sought, data.find(b"\n", at), end)
        starts = enumerate(self._names if in_names else self._terms) if lines else ()
        return [number for number, start in starts if start in lines], at < 0

    def citations(self) -> Counter[int]:
        """Count how often the names mention each A-number."""
        if self.about.version not in _CITATIONS:
            cited = re.compile(rb"A([0-9]{6})").findall(self._data, 0, self.about.bounds[0])
            _CITATIONS[self.about.version] = Counter(map(int, cited))
        return _CITATIONS[self.about.version]

    def _entry(self, number: int) -> Entry | None:
        terms = self.terms_text(number)
        if not terms:
            return None
        name, offset, keyword = [*self._line(self._names, number).split(_SEPARATOR), "", ""][:3]
        first = int(offset) if offset else None
        return Entry(number, tuple(terms.split(",")), name, first, bool(keyword))

    def name(self, number: int) -> str:
        return self._line(self._names, number).partition(_SEPARATOR)[0]

    def numbers(self) -> Iterator[int]:
        return (number for number, start in enumerate(self._terms) if start)

    def terms_text(self, number: int) -> str:
        """Return an entry's terms with commas between them, or "" if it has none."""
        return self._line(self._terms, number)

    def _spans(self, run: Sequence[str]) -> list[tuple[int, int]]:
        """List where the words with each key of a run start and end."""
        if 0 < (longest := self.about.long_window) <= len(run):
            # An entry may end within the window.
            keys = [_long_key(run[:end]) for end in range(WINDOW, longest + 1)]
        else:
            keys = [_short_key(run[:WINDOW])]
        return probing.spans(self._keys, keys)

    def _containing(self, numbers: Iterable[int], run: Sequence[str]) -> Iterator[int]:
        """Keep the entries whose text has this run of terms, or ends within it."""
        whole = ",".join(run).encode()
        ends = accumulate(len(term) + 1 for term in run[:-1])
        endings = tuple([whole[: end - 1] for end in ends][WINDOW - 1 :])
        data, starts = self._data, self._terms
        for number in numbers:
            line = data[starts[number] : data.find(b"\n", starts[number])]
            if whole in line or line.endswith(endings):
                yield number

    def _line(self, starts: memoryview, number: int) -> str:
        start = starts[number] if number < len(starts) else 0
        return self._data[start : self._data.find(b"\n", start)].decode() if start else ""


def index_path(db: Path, kind: type[Dump | Clone] = Dump) -> Path:
    """Locate an index. A clone has its own, so that a part of one never replaces a whole dump."""
    return db / "oeis" / ("index" if kind is Dump else "clone-index")


def describe(path: Path) -> About | None:
    """Read the index's trailer, or return None if it is absent, damaged or of another format."""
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
        index = Index(about, data, arrays) if about else None
        try:
            yield index
        finally:
            if index:
                index.entry.cache_clear()
            for words in arrays:
                words.release()


def build(source: Dump | Clone, path: Path) -> About:
    """Index the source unless that has been done. The old index stays until the new one is whole.

    Raises:
        DumpError: The source is unusable.
    """
    path.parent.mkdir(parents=True, exist_ok=True)
    with locked(path):
        about, fingerprint = describe(path), source.fingerprint()
        if about and (about.fingerprint, about.long_window) == (fingerprint, _LONG_WINDOW):
            return about
        with replacing(path) as file:
            return _write(source, fingerprint, file)


@contextmanager
def locked(path: Path) -> Iterator[None]:
    """Wait until no other process writes this index or its sieve."""
    with path.with_suffix(".lock").open("wb") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        yield


@contextmanager
def replacing(path: Path) -> Iterator[BinaryIO]:
    """Write a file that takes the place of the old one only once it is whole."""
    draft = path.with_suffix(".draft")
    try:
        with draft.open("wb") as file:
            yield file
            file.flush()
            os.fsync(file.fileno())
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)


def _write(source: Dump | Clone, fingerprint: str, file: BinaryIO) -> About:
    digest = blake2b(bytes((_LONG_WINDOW,)), digest_size=10)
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
    for entry in source.entries():
        if entry.terms:
            write_line(term_starts, entry.number, ",".join(entry.terms))
            for key in _keys_of(entry.terms):
                buckets[key >> 24].append(key << 32 | entry.number)
        if entry.name or entry.offset is not None:
            write_line(name_starts, entry.number, _name_line(entry))

    file.write(bytes(-end % 8))
    bounds = [file.tell()]
    for parts in ([term_starts], [name_starts], (array("Q", sorted(b)) for b in buckets)):
        file.writelines(parts)
        bounds.append(file.tell())
    entries = len(term_starts) - term_starts.count(0)
    about = About(digest.hexdigest(), source.date(), entries, fingerprint, bounds, _LONG_WINDOW)
    trailer = json.dumps(about).encode()
    file.write(trailer + len(trailer).to_bytes(2))
    return about


def _name_line(entry: Entry) -> str:
    offset = "" if entry.offset is None else str(entry.offset)
    fields = entry.name.replace(_SEPARATOR, " "), offset, "dead" * entry.has_dead_keyword
    return _SEPARATOR.join(fields).rstrip(_SEPARATOR)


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


def _keys_of(terms: Sequence[str]) -> set[int]:
    places = aligning.anchor_places(terms)
    short = {_short_key(terms[place : place + WINDOW]) for place in places}
    return short | {_long_key(terms[place : place + _LONG_WINDOW]) for place in places}


def _short_key(window: Sequence[str]) -> int:
    return crc32(",".join(window).encode())


def _long_key(window: Sequence[str]) -> int:
    return crc32(";".join(window).encode())
