"""Grouping cells so that the edge between any two groups factors.

Between groups P and Q a pair (x, y) weighs c_PQ · g(x) · g(y). Given the size of each group, the
elements are then independent, so a count needs one sum for each group, not for each cell.
"""

from fractions import Fraction
from math import gcd
from typing import Literal, NamedTuple, TypeAlias

from streamgen.counting.graph.cells import CellGraph

Edge: TypeAlias = dict[tuple[int, int], int]
"""An `EdgePolynomial` as a dictionary."""


class Cell(NamedTuple):
    origin: int
    """The graph's cell whose edges this one has. Without `degrees`, it takes no witnesses."""
    weight: int | Fraction
    degrees: tuple[int, ...]
    structure: Literal["set", "pairs", "permutation"] = "set"
    """What its elements form among themselves. Of "pairs", `weight` is that of a pair."""
    size: int | None = None
    """The number of its elements, if that is fixed."""


Group: TypeAlias = tuple[Cell, ...]


class Factored(NamedTuple):
    """A pair of elements of two groups weighs `common` times a factor for each element."""

    common: int
    ends: dict[tuple[Cell, int], int]
    """The first element's factor, by its cell and the requirements that get a witness."""


class Grouping:
    def __init__(self, graph: CellGraph) -> None:
        self._edges: list[list[Edge]] = [
            [dict(e) if any(graph.degrees) else {(0, 0): e} if e else {} for e in row]
            for row in graph.edges
        ]

    def arrange(self, cells: list[Cell]) -> list[Group]:
        """Put each cell in the first group that it can join, if it is a set of free size."""
        groups: list[Group] = []
        for position, cell in enumerate(cells):
            later = [(other,) for other in cells[position + 1 :]]
            for i, group in enumerate(groups):
                joint = (*group, cell)
                if all(c.structure == "set" and c.size is None for c in joint) and all(
                    self.factor(joint, other) for other in [joint, *groups, *later]
                ):
                    groups[i] = joint
                    break
            else:
                groups.append((cell,))
        return groups

    def factor(self, near: Group, far: Group) -> Factored | None:
        """Factor the matrix of the edges between two groups, or give None unless its rank is 1."""
        matrix = {
            ((a, own), (b, other)): weight
            for a in near
            for b in far
            for (own, other), weight in self._edge(a, b).items()
        }
        if not matrix:
            return Factored(0, {})
        row, column = next(iter(matrix))
        ends = _primitive({r: w for (r, c), w in matrix.items() if c == column})
        others = _primitive({c: w for (r, c), w in matrix.items() if r == row})
        common = matrix[row, column] // (ends[row] * others[column])
        outer = {(r, c): common * a * b for r, a in ends.items() for c, b in others.items()}
        return Factored(common, ends) if outer == matrix else None

    def _edge(self, a: Cell, b: Cell) -> Edge:
        return {
            (own, other): weight
            for (own, other), weight in self._edges[a.origin][b.origin].items()
            if (a.degrees or not own) and (b.degrees or not other)
        }


def _primitive(vector: dict[tuple[Cell, int], int]) -> dict[tuple[Cell, int], int]:
    """The multiple of a vector that has no common factor, whichever multiple is given."""
    divisor = gcd(*vector.values())
    if vector[min(vector, key=lambda end: (end[0].origin, end[1]))] < 0:
        divisor = -divisor
    return {end: weight // divisor for end, weight in vector.items()}
