"""Lattice paths that an automaton reads, and all the points of their lattice as one integer.

A path starts at the origin. Each move takes up some of its length, and shifts it along each axis.
Dyck paths have one axis, their height, and walks in the quarter plane have two.
"""

from collections.abc import Callable, Iterator
from typing import NamedTuple


class Move(NamedTuple):
    width: int
    """How much of the length it takes, which is at least 1."""
    shift: tuple[int, ...]
    ways: int = 1
    """In how many colours it comes."""


class Axis(NamedTuple):
    floor: int | None = None
    """The path never goes below this, which is at most 0."""
    end: int | None = None


class Lattice(NamedTuple):
    """The heights along the first axis fall into `bands`, such as "zero", "odd" and "other".

    An automaton reads move m as the letter m * bands + band(h), if it ends at height h.
    """

    moves: tuple[Move, ...]
    axes: tuple[Axis, ...]
    bands: int = 1
    band: Callable[[int], int] = lambda _: 0

    def is_idle(self, place: int) -> bool:
        """Whether no path is refused for what it does along this axis."""
        floor, end = self.axes[place]
        falls = floor is not None and any(move.shift[place] < 0 for move in self.moves)
        return end is None and not falls and (place > 0 or self.bands == 1)

    def bits(self, length: int) -> int:
        """The bits that any count of paths up to a length fits in: those of all words of moves."""
        words = [0] * max(move.width for move in self.moves) + [1]
        for _ in range(length):
            words.append(sum(move.ways * words[-move.width] for move in self.moves))
        return max(words).bit_length()


class Packing:
    """Gives a field of `bits` bits to each point that a path up to some length can use.

    Adding a move to all paths is then one shift. Each row of fields ends in a margin as wide as
    the longest move, so a path that leaves its row lands in a margin, where a mask removes it.
    """

    def __init__(self, lattice: Lattice, length: int, bits: int) -> None:
        self._lattice, self._bits = lattice, bits
        self._windows: list[range] = []
        self._strides: list[int] = []
        self.size = bits
        """The bits of all the fields together."""
        for place in range(len(lattice.axes)):
            is_idle = lattice.is_idle(place)
            window = range(1) if is_idle else _window(lattice, place, length)
            margin = max(abs(move.shift[place]) for move in lattice.moves)
            self._windows.append(window)
            self._strides.append(0 if is_idle else self.size)
            self.size *= 1 if is_idle else len(window) + margin
        self.origin = self.offset(tuple(-window.start for window in self._windows))

    def offset(self, shift: tuple[int, ...]) -> int:
        return sum(each * stride for each, stride in zip(shift, self._strides, strict=True))

    def within(self, bands: frozenset[int]) -> int:
        """The mask of the points whose height is in one of these bands."""
        band = self._lattice.band
        return self._mask(lambda place, at: place > 0 or band(at) in bands)

    def ends(self) -> int:
        """The mask of the points at which a path may end."""
        axes = self._lattice.axes
        return self._mask(lambda place, at: axes[place].end in (None, at))

    def total(self, fields: int) -> int:
        """Add up the fields by folding them in half. Their sum must fit in one."""
        while (count := -(-fields.bit_length() // self._bits)) > 1:
            half = count // 2 * self._bits
            fields = (fields >> half) + (fields & (1 << half) - 1)
        return fields

    def _mask(self, test: Callable[[int, int], bool]) -> int:
        mask = (1 << self._bits) - 1
        for place, (window, stride) in enumerate(zip(self._windows, self._strides, strict=True)):
            mask = _side_by_side([mask * test(place, at) for at in window], stride)
        return mask


def shifted(fields: int, offset: int) -> int:
    return fields << offset if offset >= 0 else fields >> -offset


def growing(first: int, last: int) -> Iterator[int]:
    """Yield sizes that grow by half until the last, so that the first terms cost little.

    >>> list(growing(32, 100))
    [32, 48, 72, 100]
    """
    while first < last:
        yield first
        first += first // 2
    yield last


def _window(lattice: Lattice, place: int, length: int) -> range:
    """The coordinates that a path can reach along an axis, and still end where it must."""
    (floor, end), moves = lattice.axes[place], lattice.moves
    up = max(0, *(-(-move.shift[place] // move.width) for move in moves))
    down = max(0, *(-(move.shift[place] // move.width) for move in moves))
    low, high = -length * down, length * up
    if end is not None and up + down:
        # To reach h and then the end takes h / up + (h - end) / down of the length.
        high = max(0, min(high, up * (length * down + end) // (up + down)))
        low = min(0, max(low, -(down * (length * up - end) // (up + down))))
    return range(low if floor is None else max(low, floor), high + 1)


def _side_by_side(rows: list[int], stride: int) -> int:
    while rows[1:]:
        pairs = zip(rows[::2], [*rows[1::2], 0], strict=False)
        rows, stride = [low | high << stride for low, high in pairs], 2 * stride
    return rows[0]
