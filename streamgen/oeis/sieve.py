"""The sieve: a Bloom filter of an index's entries, which settles most misses in microseconds.

Wherever an entry may hold an anchor (see `matching`), the sieve has a key for the first 3, 5, 7, …
24 terms from there, and one for the place where the entry ends. A probe stops at the first key that
is absent. It needs only residues of our terms, so a transform is undone in machine words, and
nothing is written in digits. What passes is compared in full, so the sieve changes no answer.

It is a file beside its index, and is made from that alone. Without it, everything passes. A lost
bit would hide an entry, so the header has a checksum, and a damaged sieve is not used.
"""

import mmap
import os
import sys
from array import array
from collections.abc import Callable, Iterable, Sequence
from contextlib import ExitStack, closing, suppress
from itertools import filterfalse, takewhile
from pathlib import Path
from typing import Any
from zlib import crc32

from streamgen.oeis import aligning, probing
from streamgen.oeis.index import About, Index, locked, open_index, replacing
from streamgen.oeis.matching import MIN_DIGITS

_WORDS_PER_ENTRY = 12
"""An entry has some 60 keys, so about one probe in 60 goes on by chance, to the next key."""
_HEADER_SIZE = 64


class Sieve:
    """The sieves of all our indexes. Each answer is "no" only if no entry agrees."""

    def __init__(self, probers: Sequence[probing.Prober] | None) -> None:
        self._probers = probers

    def widened(self, lines: Iterable[str]) -> "Sieve":
        """Let these entries pass even if they are short, as the site may have more terms."""
        if self._probers is None or not (short := list(filter(_is_short, filter(None, lines)))):
            return self
        return Sieve([*self._probers, probing.Prober(_words_for(short, len(short)))])

    def may_have(self, terms: Sequence[Any]) -> bool:
        """Tell whether an entry may agree with a view of these terms, from its anchor on."""
        return self._probers is None or any(each.may_have(terms) for each in self._probers)

    def may_have_run(self, run: Sequence[Any]) -> bool:
        """Tell whether an entry may have these terms from one of its places for an anchor."""
        return self._probers is None or any(each.may_have_run(run) for each in self._probers)

    def passing(self, terms: Sequence[int], recipes: list[bytes]) -> Sequence[int]:
        """List the indexes of the recipes that make of the terms something that it `may_have`."""
        if self._probers is None:
            return range(len(recipes))
        return sorted({place for each in self._probers for place in each.passing(terms, recipes)})


def recipe(kind: int, invert: Callable[[int, int], Any] = lambda _, term: term) -> bytes:
    """Tell `probing` how to undo a transform.

    For `TERMWISE`, `invert(n, term)` must be u(n)·term + v(n), where v(n) is an integer, and 0
    unless u(n) is one too. `SUMS` start from v(1).
    """
    sizes = range(1, probing.DEPTH + 1)
    addends = [invert(n, 0) for n in sizes]
    factors = [invert(n, 1) - addend for n, addend in zip(sizes, addends, strict=True)]
    largest = (abs(u.numerator) * 2**50 + abs(v) for u, v in zip(factors, addends, strict=True))
    exact = len(list(takewhile(lambda size: size < probing.PRIME, largest)))
    return array("Q", [kind, *map(_residue, factors + addends), exact]).tobytes()


def build_sieve(index_path: Path) -> None:
    """Make the sieve of an index, unless that is done or there is no index."""
    with open_index(index_path) as index, ExitStack() as stack:
        if index is None or _open_prober(index_path, index.about, stack):
            return
        lines = filterfalse(_is_short, map(index.terms_text, index.numbers()))
        words = _words_for(lines, index.about.entries)
        with locked(index_path), replacing(_path(index_path)) as file:
            file.writelines((_header(index.about, words), words))


def open_sieve(indexes: dict[Path, Index], stack: ExitStack) -> Sieve:
    """Open the sieves of these indexes, until the stack is closed."""
    found = [_open_prober(path, index.about, stack) for path, index in indexes.items()]
    probers = [each for each in found if each]
    return Sieve(probers if len(probers) == len(found) else None)


def _open_prober(index_path: Path, about: About, stack: ExitStack) -> probing.Prober | None:
    """Open an index's sieve, unless it is absent, damaged, or that of another index."""
    with suppress(OSError), _path(index_path).open("rb") as file:
        if file.seek(0, os.SEEK_END) == _HEADER_SIZE + _size(about.entries):
            data = stack.enter_context(mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ))
            words = stack.enter_context(memoryview(data)[_HEADER_SIZE:].cast("Q"))
            if data[:_HEADER_SIZE] == _header(about, words):
                return stack.enter_context(closing(probing.Prober(words)))
    return None


def _path(index_path: Path) -> Path:
    return index_path.with_name(f"{index_path.name}-sieve")


def _header(about: About, words: memoryview) -> bytes:
    line = f"streamgen OEIS sieve 2 {sys.byteorder} {about.version} {crc32(words):08x}\n"
    return line.encode().ljust(_HEADER_SIZE)


def _size(entries: int) -> int:
    return 8 * _WORDS_PER_ENTRY * (entries + 1)


def _is_short(line: str) -> bool:
    """Tell whether an entry has too few digits for a match. Such are most of the near misses."""
    return len(line) - line.count(",") < MIN_DIGITS


def _words_for(lines: Iterable[str], entries: int) -> memoryview:
    words = memoryview(bytearray(_size(entries))).cast("Q")
    for line in lines:
        probing.enter(words, line.encode(), aligning.anchor_places(line.split(",")))
    return words


def _residue(value: Any) -> int:
    return int(value.numerator) * pow(int(value.denominator), -1, probing.PRIME) % probing.PRIME
