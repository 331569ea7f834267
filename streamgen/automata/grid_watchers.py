"""Small machines that watch a part of a grid, and report its faults.

A grid is read row by row. One *watcher* follows each placement of a window, or each line in some
direction, and its node is kept in a *register*. For "no 1 is above a 1", each column has two
registers: one for the window that starts in this row, and one for the window that ends in it.

A watcher reads the values 0, …, m - 1, and the letter m for a cell that is outside the grid. Its
table has, for each node and letter, the next node and whether that step has found a fault.
Reading only the outside brings it to rest at node 0.
"""

from array import array
from collections.abc import Callable, Hashable, Sequence
from functools import lru_cache
from typing import Any, NamedTuple, TypeAlias

from streamgen.automata.machines import Machine
from streamgen.errors import InputError

Cell: TypeAlias = tuple[int, int]
"""A row and a column, or the step from one cell to another."""
MOST_NODES, MOST_STEPS = 60_000, 1_000_000
_TOO_INVOLVED = "a condition depends on too many cells and values at once"


class Route(NamedTuple):
    """Where the copies of one watcher read, in a grid of some width."""

    sources: Sequence[int]
    """For each register, the one whose node it takes for the next row, or -1 to start anew."""
    missed: Sequence[int]
    """For each register, how many of its cells lie above the first row."""
    readers: Sequence[Sequence[int]]
    """For each column, in order: 2r if register r reads that cell, 2r + 1 if the outside."""


class Watcher(NamedTuple):
    table: bytes
    start: int
    route: Route


def of_windows(
    cells: Sequence[Cell],
    values: int,
    width: int,
    step: Callable[[Any, int, int | None], Hashable],
    is_fault: Callable[[Any], bool],
    overhangs: bool = False,
) -> Watcher:
    """Watch each placement of some cells, which must be sorted.

    From the state (), `step` takes a state, a cell's place in the list and its value to the next
    state, or to None if there can be no fault. A window that `overhangs` is placed with (0, 0) on
    each cell of the grid, and its `step` gets None for a cell outside. Any other lies inside.

    The table is the reduced decision diagram, which reports a fault as soon as it is certain.
    """
    harmless, fatal = (0, 0), (0, 1)
    nodes = {harmless * (values + 1): 0}
    known: list[dict[Hashable, tuple[int, int]]] = [{} for _ in cells]
    steps = 0

    def entry(place: int, state: Hashable) -> tuple[int, int]:
        nonlocal steps
        if state is None:
            return harmless
        if place == len(cells):
            return fatal if is_fault(state) else harmless
        if found := known[place].get(state):
            return found
        if (steps := steps + values) > MOST_STEPS or len(nodes) > MOST_NODES:
            raise InputError(_TOO_INVOLVED)
        row: tuple[int, ...] = ()
        for value in range(values):
            row += entry(place + 1, step(state, place, value))
        row += entry(place + 1, step(state, place, None)) if overhangs else harmless
        is_certain = row == fatal * (values + 1)
        found = fatal if is_certain else (nodes.setdefault(row, len(nodes)), 0)
        return known[place].setdefault(state, found)

    start, _ = entry(0, ())
    table = array("i", [number for row in nodes for number in row]).tobytes()
    return Watcher(table, start, _windows(tuple(cells), width, overhangs))


def of_lines(machine: Machine, values: int, width: int, direction: Cell, span: int = 1) -> Watcher:
    """Run a machine along each whole line, downwards or to the right.

    A column's machine may read a `span` of adjacent columns, row by row.
    """
    return Watcher(_table(machine, values), 0, _lines(direction, width, span))


def of_all_cells(machine: Machine, values: int, width: int) -> Watcher:
    """Run one machine over the whole grid."""
    return of_lines(machine, values, width, (1, 0), width)


def backwards(machine: Machine, values: int) -> Machine:
    """Make a machine that finds one fault in a word if the given one finds any in its reverse.

    Its state is the set of the other's states from which the letters so far give no fault.
    """
    cells, size = array("i", _table(machine, values)), 2 * (values + 1)
    rows = [cells[at : at + size] for at in range(0, len(cells), size)]

    def step(clean: frozenset[int], letter: int) -> tuple[Hashable, int]:
        pairs = enumerate(row[2 * letter : 2 * letter + 2] for row in rows)
        return frozenset(at for at, (to, fault) in pairs if to in clean and not fault), 0

    start = frozenset(at for at, row in enumerate(rows) if not row[-1])
    return Machine(start, step, lambda clean: 0 not in clean)


def _table(machine: Machine, values: int) -> bytes:
    """Node 0 is the start, and is never returned to, so that a line without cells has no fault."""
    numbers: dict[Hashable, int] = {}
    states, table = [machine.start], list[int]()
    for state in states:
        if len(states) > MOST_NODES:
            raise InputError(_TOO_INVOLVED)
        is_start = not table
        for value in range(values):
            following, found = machine.step(state, value)
            if following not in numbers:
                numbers[following] = len(states)
                states.append(following)
            table += numbers[following], found
        table += 0, 0 if is_start else machine.end(state)
    return array("i", table).tobytes()


@lru_cache(1 << 10)
def _windows(cells: tuple[Cell, ...], width: int, overhangs: bool) -> Route:
    rows, columns = range(cells[0][0], cells[-1][0] + 1), [column for _, column in cells]
    anchors = range(width) if overhangs else range(-min(columns), width - max(columns))
    sources, missed, readers = list[int](), list[int](), [list[int]() for _ in range(width)]
    for anchor in anchors:
        for row in rows:
            register = len(sources)
            sources.append(register - 1 if row > rows[0] else -1)
            missed.append(sum(above < row for above, _ in cells))
            for column in (anchor + column for own, column in cells if own == row):
                nearest = min(max(column, 0), width - 1)
                readers[nearest].append(2 * register + (column != nearest))
    return Route(sources, missed, readers)


@lru_cache(1 << 10)
def _lines(direction: Cell, width: int, span: int) -> Route:
    down, right = direction
    count = width - span + 1 if down else 1
    readers = [
        [2 * each for each in range(count) if not down or each <= column < each + span]
        for column in range(width)
    ]
    # A line that leaves by a side ends there, and its register serves the one that enters.
    if right:
        column = width - 1 if right > 0 else 0
        readers[column].append(readers[column][0] + 1)
    return Route([(each - right) % count for each in range(count)], [0] * count, readers)
