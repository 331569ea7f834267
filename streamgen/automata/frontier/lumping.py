"""The numbers of accepted runs of a sweep, for 0, 1, 2, … columns.

Let v(n) have for each state the number of ways to finish with n more columns. Then v(n) is
M_1 ⋯ M_k v(n - 1), where M_i counts the moves of step i. So the totals obey a linear recurrence
whose order is at most the number of states between two columns.
"""

from collections.abc import Callable, Iterator
from typing import NamedTuple, TypeAlias, TypeVar

from streamgen.automata.frontier.sweep import Move, Table

T = TypeVar("T")
Row: TypeAlias = tuple[tuple[int, int], ...]
"""The weight and the next state of each move."""


class Lumped(NamedTuple):
    starts: Row
    steps: list[list[Row]]
    accepting: list[bool]

    def totals(self, columns: int) -> Iterator[int]:
        """Yield the numbers of runs.

        >>> list(Lumped(((0, 0),), [[((0, 0), (1, 1)), ((0, 0),)]], [True, True]).totals(5))
        [1, 2, 3, 5, 8, 13]
        """
        steps = [[[to for _, to in row] for row in rows] for rows in reversed(self.steps)]
        ways = list(map(int, self.accepting))
        yield sum(ways[to] for _, to in self.starts)
        for _ in range(columns):
            for rows in steps:
                later = ways.__getitem__
                ways = [sum(map(later, row)) for row in rows]
            yield sum(ways[to] for _, to in self.starts)

    def extremes(self, columns: int, sign: int) -> Iterator[int]:
        """Yield the numbers of runs of the greatest weight, or with the sign -1 of the least."""

        def best(row: Row, later: list[tuple[int, int]]) -> tuple[int, int]:
            top = count = 0
            for weight, to in row:
                value, ways = later[to]
                value += sign * weight
                if ways and (not count or value > top):
                    top, count = value, ways
                elif value == top:
                    count += ways
            return top, count

        ends = [(0, int(accepts)) for accepts in self.accepting]
        return (count for _, count in self._values(columns, ends, best))

    def by_weight(self, columns: int, most: int | None) -> Iterator[list[int]]:
        """Yield the numbers of runs of weight 0, 1, 2, …, up to `most` if that is given."""
        from flint import fmpz_poly

        zero = fmpz_poly()

        def added(row: Row, later: list[fmpz_poly]) -> fmpz_poly:
            total = sum((later[to].left_shift(weight) for weight, to in row), zero)
            return total if most is None else total.truncate(most + 1)

        ends = [fmpz_poly([int(accepts)]) for accepts in self.accepting]
        return (list(map(int, each.coeffs())) for each in self._values(columns, ends, added))

    def _values(
        self, columns: int, values: list[T], joined: Callable[[Row, list[T]], T]
    ) -> Iterator[T]:
        yield joined(self.starts, values)
        for _ in range(columns):
            for rows in reversed(self.steps):
                values = [joined(row, values) for row in rows]
            yield joined(self.starts, values)


def lumped(table: Table) -> Lumped:
    """Merge the states that have as many moves of each weight into each class of states.

    This is Moore's algorithm with multiplicities: the classes between two columns are split by
    one column's moves, until none splits.
    """
    classes = [int(accepts != table.accepting[0]) for accepts in table.accepting]
    while True:
        steps, earlier = [], classes
        for rows in reversed(table.steps):
            signatures = [_row(moves, earlier) for moves in rows]
            numbers: dict[Row, int] = {}
            earlier = [numbers.setdefault(each, len(numbers)) for each in signatures]
            steps.append(list(numbers))
        pairs: dict[tuple[int, int], int] = {}
        split = [pairs.setdefault(each, len(pairs)) for each in zip(classes, earlier, strict=True)]
        if split == classes:
            break
        classes = split
    steps[-1] = [steps[-1][row] for _, row in pairs]
    accepting = dict(zip(classes, table.accepting, strict=True))
    return Lumped(_row(table.starts, classes), steps[::-1], list(accepting.values()))


def _row(moves: list[Move], classes: list[int]) -> Row:
    return tuple(sorted([(weight, classes[to]) for _, weight, to in moves]))
