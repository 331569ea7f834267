"""The grids of one width that some watchers allow, by a transfer matrix that adds a cell at a time.

A state is the node of every watcher at work, so it holds only what the rules still need to know
of the last rows. Adding a cell costs m steps a state, where adding a row would cost m^width.

The binary grids of width 2 with no 1 above a 1, and those with exactly one such pair:

>>> from itertools import islice
>>> from streamgen.automata.grid_watchers import of_windows
>>> pair = of_windows([(0, 0), (1, 0)], 2, 2, lambda seen, _, x: (*seen, x), all)
>>> list(islice(automaton_of([Tally([pair])], 2, 2, 99).counts(), 5))
[4, 9, 25, 64, 169]
>>> list(islice(automaton_of([Tally([pair], [False, True, False], 2)], 2, 2, 99).counts(), 3))
[0, 6, 20]
"""

from array import array
from collections.abc import Iterator, Sequence
from itertools import repeat
from typing import NamedTuple

from streamgen.automata import grid_states
from streamgen.automata.grid_watchers import Watcher


class Tally(NamedTuple):
    """Some watchers, and how many faults they may find between them."""

    watchers: Sequence[Watcher]
    allows: Sequence[bool] = (True, False)
    """Whether 0, 1, … faults are allowed."""
    repeats_from: int = 1
    """The count that stands for the one after the last."""


class GridAutomaton(NamedTuple):
    tables: list[bytes]
    """For each column, state and value: the next state, or -1."""
    accepts: bytes
    """For each state of the first column, whether the grid may end before it."""
    values: int

    def minimal(self) -> "GridAutomaton":
        """Two automata with the same grids have equal minimal ones. Without any, it is empty."""
        return GridAutomaton(*grid_states.merged(*self, False), self.values)

    def lumped(self, weights: bytes = b"") -> "GridAutomaton":
        """One with the same counts, in which states that differ by a renaming of values are one.

        If the values have `weights`, only those of one weight are renamed, which keeps `by_weight`.
        """
        return GridAutomaton(*grid_states.merged(*self, True, weights), self.values)

    def counts(self) -> Iterator[int]:
        """Yield the numbers of grids with 1, 2, … rows, for ever.

        They obey a linear recurrence whose order is at most the length of `accepts`.
        """
        return grid_states.counts(*self) if self.accepts else repeat(0)

    def by_weight(self, weights: bytes, room: int) -> Iterator[list[int]]:
        """Yield the same numbers by the total weight of the cells, while they fit in `room` bytes.

        A value of weight w multiplies by y^w, so each list is a polynomial in y. These obey a
        recurrence of the same order, with polynomials for its coefficients.

        >>> from itertools import islice
        >>> free = automaton_of([], 3, 1, 9)
        >>> list(islice(free.by_weight(bytes((0, 1, 2)), 999), 2))
        [[1, 1, 1], [1, 2, 3, 2, 1]]
        """
        return grid_states.by_weight(*self, weights, room) if self.accepts else repeat([])

    def grids(self, rows: int) -> Iterator[tuple[int, ...]]:
        """Yield the cells of each grid with so many rows, in order, without any dead end."""
        values, width, cells = self.values, len(self.tables), rows * len(self.tables)
        alive = [self.accepts]
        for table in reversed(self.tables * rows):
            alive.append(grid_states.leading_to(table, alive[-1], values))
        targets = [memoryview(table).cast("i") for table in self.tables]
        stack: list[tuple[tuple[int, ...], int]] = [((), 0)] * any(alive[-1][:1])
        while stack:
            filled, state = stack.pop()
            if len(filled) == cells:
                yield filled
                continue
            for value in reversed(range(values)):
                to = targets[len(filled) % width][state * values + value]
                if to >= 0 and alive[cells - len(filled) - 1][to]:
                    stack.append(((*filled, value), to))


def automaton_of(
    tallies: Sequence[Tally], values: int, width: int, most: int
) -> GridAutomaton | None:
    """Run the watchers side by side. Give None if that takes over `most` states."""
    counting = [each for each in tallies if tuple(each.allows) != (True, False) or not each[2]]
    first = sum(len(each.route.sources) for tally in tallies for each in tally.watchers)
    registers: list[tuple[bytes, int, int, int, int]] = []
    readers = [array("i") for _ in range(width)]
    for tally in tallies:
        counter = first + counting.index(tally) if tally in counting else -1
        for table, start, route in tally.watchers:
            base, entries, nodes = len(registers), memoryview(table).cast("i"), [start]
            for _ in range(max(route.missed, default=0)):
                nodes.append(entries[2 * (nodes[-1] * (values + 1) + values)])
            registers += [
                (table, counter, -1 if source < 0 else base + source, start, nodes[missed])
                for source, missed in zip(route.sources, route.missed, strict=True)
            ]
            for own, more in zip(readers, route.readers, strict=True):
                own.extend([2 * base + each for each in more])
    registers += [(_counter(e, values), -1, at, 0, 0) for at, e in enumerate(counting, first)]
    found = grid_states.explored(registers, [each.tobytes() for each in readers], values, most)
    return found and GridAutomaton(*found, values)


def _counter(tally: Tally, values: int) -> bytes:
    """A table that reads 0 for each fault. It fails once no allowed count can be reached."""
    table: list[int] = []
    for count, is_allowed in enumerate(tally.allows):
        following = count + 1 if count + 1 < len(tally.allows) else tally.repeats_from
        is_lost = not any(tally.allows[min(following, tally.repeats_from) :])
        table += (following, is_lost) * values + (0, not is_allowed)
    return array("i", table).tobytes()
