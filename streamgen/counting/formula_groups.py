"""Rewrite a cell graph as a signed sum of arrangements, each of which has a direct formula.

An *arrangement* sorts the cells into groups such that, between any two groups P and Q, the weight
of a link factors as c_PQ g(x's end) g(y's end). Given only the size of each group, its elements
are then independent, so a formula needs one sum for each group instead of one for each cell.
"""

from collections.abc import Iterator
from fractions import Fraction
from itertools import combinations, combinations_with_replacement
from math import gcd
from typing import Literal, NamedTuple, TypeAlias

from streamgen.counting.graphs import CellGraph, tagged_choices

MAX_CELLS = 16

Links: TypeAlias = dict[tuple[int, int], int]
"""Weights by the needs served at this end and at the other, as bit sets."""


class NoFormulaError(Exception):
    """There is no formula of a readable size."""


class Cell(NamedTuple):
    origin: int
    """The graph's cell, whose links this one has, less those that serve a need it lacks."""
    weight: Fraction
    needs: tuple[int, ...]
    structure: Literal["set", "pairs", "permutation"] = "set"
    """What its elements form among themselves. Of "pairs", `weight` is that of a pair."""
    size: int | None = None
    """The number of its elements, if that is fixed."""


Group: TypeAlias = tuple[Cell, ...]


class Factored(NamedTuple):
    """A link between two groups weighs `common` times what each of its ends weighs."""

    common: Fraction
    ends: dict[tuple[Cell, int], int]
    """By a cell of the first group and the needs served there."""


class Arranger:
    def __init__(self, graph: CellGraph) -> None:
        if len(graph.edges) > MAX_CELLS:
            raise NoFormulaError
        self._graph = graph
        self._edges: list[list[Links]] = [
            [dict(e) if any(graph.needs) else {(0, 0): e} if e else {} for e in row]
            for row in graph.edges
        ]
        self._cells = [
            part
            for i, (weights, needs) in enumerate(zip(graph.weights, graph.needs, strict=True))
            if weights[0]
            for part in self._untangle(Cell(i, Fraction(weights[0]), needs))
        ]

    def cases(self) -> Iterator[tuple[Fraction, list[Cell]]]:
        """Weighted sets of cells, among which any two elements have some link."""
        most = sum(self._graph.targets)
        for chosen, weight in tagged_choices(self._graph, most).items():
            placed = [
                Cell(i, Fraction(1), self._graph.needs[i], size=chosen.count(i))
                for i in sorted(set(chosen))
            ]
            yield from self._separate(Fraction(weight), placed, self._cells)

    def arrange(self, cells: list[Cell]) -> list[Group]:
        groups: list[Group] = [(cell,) for cell in cells]
        for first, second in combinations(cells, 2):
            if all(c.structure == "set" and c.size is None for c in (first, second)):
                rest = [group for group in groups if first not in group and second not in group]
                joint = tuple(c for group in groups if group not in rest for c in group)
                if all(self.factor(joint, group) for group in [joint, *rest]):
                    groups = [joint, *rest]
        return groups

    def factor(self, near: Group, far: Group) -> Factored | None:
        """Factor the matrix of the links, if it has rank one."""
        matrix = {
            ((a, own), (b, other)): weight
            for a in near
            for b in far
            for (own, other), weight in self._links(a, b).items()
        }
        if not matrix:
            return Factored(Fraction(0), {})
        row, column = next(iter(matrix))
        ends = _primitive({r: w for (r, c), w in matrix.items() if c == column})
        others = _primitive({c: w for (r, c), w in matrix.items() if r == row})
        common = Fraction(matrix[row, column], ends[row] * others[column])
        outer = {(r, c): common * a * b for r, a in ends.items() for c, b in others.items()}
        return Factored(common, ends) if outer == matrix else None

    def _links(self, a: Cell, b: Cell) -> Links:
        return {
            (own, other): weight
            for (own, other), weight in self._edges[a.origin][b.origin].items()
            if (a.needs or not own) and (b.needs or not other)
        }

    def _untangle(self, cell: Cell) -> list[Cell]:
        """Split off the pairs and cycles that keep the links within a cell from factoring."""
        links = self._links(cell, cell)
        idle = links.get((0, 0))
        i, weight = cell.origin, cell.weight
        # Elements that carry tags are not split, so they could not share the changed links.
        if not idle or cell.needs not in ((1,), (1, 1)) or any(self._graph.weights[i][1:]):
            return [cell]
        closed = not any(own for j, e in enumerate(self._edges[i]) if j != i for own, _ in e)
        if cell.needs == (1,):
            single, double = Fraction(links.get((1, 0), 0), idle), links.get((1, 1), 0)
            parts = [cell] if single or not closed else []
            if parts:
                # The cell keeps the part of the double link that factors.
                kept = single**2 * idle
                if kept.denominator != 1:
                    return [cell]
                self._edges[i][i] = {e: w for e, w in (links | {(1, 1): int(kept)}).items() if w}
        elif closed and links.keys() <= {(0, 0), (1, 2), (2, 1), (3, 3)}:
            single, double = Fraction(links.get((1, 2), 0), idle), links.get((3, 3), 0)
            # Cycles are a permutation less its fixed points, by inclusion and exclusion.
            parts = [Cell(i, weight * single, (), "permutation"), Cell(i, -weight * single, ())]
        else:
            return [cell]
        parts.append(Cell(i, weight**2 * (Fraction(double, idle) - single**2), (), "pairs"))
        return [part for part in parts if part.weight]

    def _separate(
        self, weight: Fraction, placed: list[Cell], free: list[Cell]
    ) -> Iterator[tuple[Fraction, list[Cell]]]:
        """Get rid of the pairs of cells without links, and so of the powers of zero."""
        for a, b in combinations_with_replacement(placed, 2):
            if not self._links(a, b) and (a is not b or a.size != 1):
                return
        free = [b for b in free if all(self._links(a, b) for a in placed)]
        for a, b in combinations_with_replacement(free, 2):
            if self._links(a, b):
                continue
            without_a = [cell for cell in free if cell is not a]
            yield from self._separate(weight, placed, without_a)
            if a is b:
                alone = a._replace(weight=Fraction(1), size=1)
                # One more element joins those placed, in any position among them.
                positions = 1 + sum(cell.size or 0 for cell in placed)
                yield from self._separate(
                    weight * a.weight * positions, [*placed, alone], without_a
                )
            else:
                yield from self._separate(weight, placed, [c for c in free if c is not b])
                yield from self._separate(-weight, placed, [c for c in without_a if c is not b])
            return
        yield weight, placed + free


def _primitive(vector: dict[tuple[Cell, int], int]) -> dict[tuple[Cell, int], int]:
    """The multiple of a vector that has no common factor, whichever multiple is given."""
    divisor = gcd(*vector.values())
    if vector[min(vector, key=lambda end: (end[0].origin, end[1]))] < 0:
        divisor = -divisor
    return {end: weight // divisor for end, weight in vector.items()}
