"""What the rules of an array come down to. A check finds *faults*, in two independent ways.

`faults` looks at a whole array, for plain enumeration. `watcher` makes a machine that finds as many
while the array is read. A k X n array is read as its transpose, so that the width is fixed.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Hashable, Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise, product
from operator import itemgetter
from typing import Any, NamedTuple, TypeAlias

from streamgen.automata import grid_watchers as watchers
from streamgen.automata.grid_watchers import Cell, Watcher
from streamgen.automata.machines import Machine
from streamgen.errors import InputError
from streamgen.families.grids.arrays.directions import ANTIDIAGONAL, COLUMN, ROW, Cells

Array: TypeAlias = tuple[tuple[int, ...], ...]
_MOST_FILLINGS = 300_000
_SETTLED = "settled"


class Frame(NamedTuple):
    """How arrays over 0, …, `values` - 1 are read."""

    values: int
    width: int
    is_transposed: bool = False

    def turned(self, cell: Cell) -> Cell:
        return (cell[1], cell[0]) if self.is_transposed else cell


class Check(ABC):
    @abstractmethod
    def faults(self, array: Array) -> int: ...

    @abstractmethod
    def watcher(self, frame: Frame) -> Watcher: ...

    def is_cyclic(self, values: int) -> bool:
        """Whether it is sure that adding 1 to every cell, mod `values`, keeps the faults."""
        return False


@dataclass(frozen=True)
class Window(Check):
    """Each placement of some cells inside the array may be a fault, by their values."""

    cells: Cells
    is_fault: Callable[[tuple[int, ...]], bool]

    def faults(self, array: Array) -> int:
        seen = (_at(array, corner, self.cells) for corner in _cells(array))
        return sum(self.is_fault(each) for each in seen if len(each) == len(self.cells))

    def watcher(self, frame: Frame) -> Watcher:
        if frame.values ** len(self.cells) > _MOST_FILLINGS:
            raise InputError(
                f"a condition looks at {len(self.cells)} cells at once, which can be filled in "
                f"over {_MOST_FILLINGS:,} ways"
            )
        cells = sorted(turned := [frame.turned(each) for each in self.cells])
        as_given = itemgetter(*map(cells.index, turned)) if cells != turned else tuple

        def is_fault(seen: tuple[int, ...]) -> bool:
            return self.is_fault(as_given(seen))

        return watchers.of_windows(cells, *frame[:2], lambda seen, _, x: (*seen, x), is_fault)

    def is_cyclic(self, values: int) -> bool:
        return values ** len(self.cells) <= _MOST_FILLINGS and all(
            self.is_fault(seen) == self.is_fault(tuple((x + 1) % values for x in seen))
            for seen in product(range(values), repeat=len(self.cells))
        )


@dataclass(frozen=True)
class Around(Check):
    """Each cell may be a fault, by its value, how many neighbours are `linked`, and how many exist.

    Its watcher sorts the neighbours that it has seen until it reads the cell, and then only counts.
    """

    offsets: Cells
    subjects: Sequence[int]
    linked: Callable[[int, int], bool]
    is_fault: Callable[[int, int], bool]

    def faults(self, array: Array) -> int:
        seen = ((array[i][j], _at(array, (i, j), self.offsets)) for i, j in _cells(array))
        return sum(
            self.is_fault(sum(self.linked(x, y) for y in near), len(near))
            for x, near in seen
            if x in self.subjects
        )

    def watcher(self, frame: Frame) -> Watcher:
        cells = sorted([(0, 0), *map(frame.turned, self.offsets)])
        centre, values = cells.index((0, 0)), range(frame.values)
        links = {x: [self.linked(x, y) for y in values] for x in self.subjects}

        def step(state: Any, place: int, y: int | None) -> Hashable:
            if place == centre:
                return (y, sum(links[y][x] for x in state), len(state)) if y in links else None
            if y is None:
                return tuple(state)
            if place < centre:
                return tuple(sorted((*state, y)))
            return state[0], state[1] + links[state[0]][y], state[2] + 1

        return watchers.of_windows(
            cells, *frame[:2], step, lambda state: self.is_fault(*state[1:]), overhangs=True
        )

    def is_cyclic(self, values: int) -> bool:
        return len(self.subjects) == values and all(
            self.linked(x, y) == self.linked((x + 1) % values, (y + 1) % values)
            for x, y in product(range(values), repeat=2)
        )


@dataclass(frozen=True)
class Line(Check):
    """A machine finds faults along each whole line. All that matters is whether there are any."""

    direction: Cell
    machine: Machine

    def faults(self, array: Array) -> int:
        (down, right), found = self.direction, 0
        steps = [(k * down, k * right) for k in range(len(array) + len(array[0]))]
        for cell in _cells(array):
            if not _at(array, cell, [(-down, -right)]):
                state = self.machine.start
                for value in _at(array, cell, steps):
                    state, more = self.machine.step(state, value)
                    found += more
                found += self.machine.end(state)
        return found

    def watcher(self, frame: Frame) -> Watcher:
        if frame.is_transposed and self.direction == ANTIDIAGONAL:
            machine = watchers.backwards(self.machine, frame.values)
            return watchers.of_lines(machine, *frame[:2], ANTIDIAGONAL)
        return watchers.of_lines(self.machine, *frame[:2], frame.turned(self.direction))


@dataclass(frozen=True)
class Lexical(Check):
    """Each row, or each column, is a fault unless it `is_before` the next, as a word."""

    direction: Cell
    is_before: Callable[[Any, Any], bool]

    def faults(self, array: Array) -> int:
        lines = array if self.direction == ROW else zip(*array, strict=True)
        return sum(not self.is_before(*pair) for pair in pairwise(lines))

    def watcher(self, frame: Frame) -> Watcher:
        if frame.turned(self.direction) == COLUMN:
            machine = Machine(None, self._beside, lambda x: x is None and not self.is_before(0, 0))
            return watchers.of_lines(machine, *frame[:2], COLUMN, span=2)

        def below(above: Any, place: int, y: int | None) -> Hashable:
            if place < frame.width:
                return (*above, y)
            if above == _SETTLED or above[0] == y:
                return _SETTLED if above == _SETTLED else tuple(above[1:])
            return None if self.is_before(above[0], y) else _SETTLED

        cells = list(product(range(2), range(frame.width)))
        return watchers.of_windows(
            cells, *frame[:2], below, lambda rest: bool(rest) or not self.is_before(0, 0)
        )

    def _beside(self, left: Any, y: int) -> tuple[Hashable, int]:
        if left is None or left == _SETTLED:
            return y if left is None else left, 0
        return (None, 0) if left == y else (_SETTLED, not self.is_before(left, y))


@dataclass(frozen=True)
class Earlier(Check):
    """It is a fault if, in row major order, one of the `later` values comes before any `first`."""

    first: int
    later: Sequence[int]

    def faults(self, array: Array) -> int:
        told = (x for row in array for x in row if x == self.first or x in self.later)
        return next(told, self.first) != self.first

    def watcher(self, frame: Frame) -> Watcher:
        """Read by columns, a state has the row, and the top row with such a value so far."""
        is_corner = len(self.later) == frame.values - 1
        rows = frame.width if frame.is_transposed and not is_corner else 1

        def step(state: Any, x: int) -> tuple[Hashable, int]:
            row, top, is_fault = state
            if row < top and (x == self.first or x in self.later):
                top, is_fault = row, x != self.first
            return (((row + 1) % rows, top, is_fault), 0) if top else ((0, 0, False), is_fault)

        machine = Machine((0, rows, False), step, itemgetter(2))
        return watchers.of_all_cells(machine, *frame[:2])


def _cells(array: Array) -> Iterator[Cell]:
    return product(range(len(array)), range(len(array[0])))


def _at(array: Array, cell: Cell, offsets: Sequence[Cell]) -> tuple[int, ...]:
    """The values at some offsets from a cell, as far as they are inside."""
    places = ((cell[0] + i, cell[1] + j) for i, j in offsets)
    return tuple(array[i][j] for i, j in places if 0 <= i < len(array) and 0 <= j < len(array[0]))
