"""Graphs that repeat one column of vertices n times, such as grids, prisms and wheels."""

from collections.abc import Iterator
from typing import NamedTuple


class Strip(NamedTuple):
    rows: int
    edges: tuple[tuple[int, int, int], ...]
    """(u, v, d) joins row v of each column to row u, d columns before. If d is 0, then u < v."""
    closing: tuple[int, ...] = ()
    """If the columns form a ring, the row of the last column that each row before the first is.

    In a ring, d is at most 1. With one or two columns it has loops or parallel edges.
    """
    hubs: int = 0
    """The number of further vertices, each of which is adjacent to row 0 of every column."""

    def order(self, columns: int) -> int:
        """The number of vertices. They are numbered column by column, and then come the hubs."""
        return self.rows * columns + self.hubs

    def narrower(self) -> Iterator["Strip"]:
        """Yield the subgraphs on the first 1, 2, … rows, where each adds about as many edges.

        That is so if edges join only near rows, or the first and the last.
        """
        is_banded = all(abs(u - v) in (0, 1, 2, 3, self.rows - 1) for u, v, _ in self.edges)
        if is_banded and self.closing in ((), tuple(range(self.rows))):
            for rows in range(1, self.rows):
                edges = tuple(each for each in self.edges if max(each[:2]) < rows)
                yield Strip(rows, edges, self.closing[:rows], self.hubs)

    def neighbours_before(self, vertex: int, columns: int) -> list[int | None]:
        """List the far end of each of `edges` that ends in a vertex, if any, and then its hubs.

        >>> wheel = Strip(1, ((0, 0, 1),), closing=(0,), hubs=1)
        >>> [wheel.neighbours_before(vertex, 3) for vertex in range(3)]
        [[2, 3], [0, 3], [1, 3]]
        """
        column, row = divmod(vertex, self.rows)
        found: list[int | None] = []
        for u, v, back in self.edges:
            if v == row and back <= column:
                found.append((column - back) * self.rows + u)
            elif v == row:
                found.append((columns - 1) * self.rows + self.closing[u] if self.closing else None)
        return [*found, *(range(self.rows * columns, self.order(columns)) if row == 0 else ())]
