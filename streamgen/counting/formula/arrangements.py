"""Rewrite a cell graph as a signed sum of sets of cells, each of which has a direct formula."""

from collections.abc import Iterator
from fractions import Fraction
from itertools import combinations_with_replacement

from streamgen.counting.graph.cells import CellGraph, marked_choices
from streamgen.counting.graph.groups import Cell, Grouping

MAX_CELLS = 16


class NoFormulaError(Exception):
    """There is no formula of a readable size."""


class Arranger(Grouping):
    def __init__(self, graph: CellGraph) -> None:
        if len(graph.edges) > MAX_CELLS:
            raise NoFormulaError
        super().__init__(graph)
        self._graph = graph
        cells = [Cell(i, w[0], graph.degrees[i]) for i, w in enumerate(graph.weights) if w[0]]
        self._cells = [part for cell in cells for part in self._untangle(cell)]

    def arrangements(self) -> Iterator[tuple[Fraction, list[Cell]]]:
        """Weighted sets of cells, among which any two elements have some link."""
        most = sum(self._graph.mark_counts)
        for chosen, weight in marked_choices(self._graph, most).items():
            placed = [
                Cell(i, 1, self._graph.degrees[i], size=chosen.count(i))
                for i in sorted(set(chosen))
            ]
            yield from self._separate(Fraction(weight), placed, self._cells)

    def _untangle(self, cell: Cell) -> list[Cell]:
        """Split off the pairs and cycles that keep the links within a cell from factoring."""
        edge = self._edge(cell, cell)
        idle = edge.get((0, 0))
        i, weight = cell.origin, cell.weight
        # Elements that carry tags are not split, so they could not share the changed links.
        if not idle or cell.degrees not in ((1,), (1, 1)) or any(self._graph.weights[i][1:]):
            return [cell]
        closed = not any(own for j, e in enumerate(self._edges[i]) if j != i for own, _ in e)
        if cell.degrees == (1,):
            single, double = Fraction(edge.get((1, 0), 0), idle), edge.get((1, 1), 0)
            parts = [cell] if single or not closed else []
            if parts:
                # The cell keeps the part of the double link that factors.
                kept = single**2 * idle
                if kept.denominator != 1:
                    return [cell]
                self._edges[i][i] = {e: w for e, w in (edge | {(1, 1): int(kept)}).items() if w}
        elif closed and edge.keys() <= {(0, 0), (1, 2), (2, 1), (3, 3)}:
            single, double = Fraction(edge.get((1, 2), 0), idle), edge.get((3, 3), 0)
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
            if not self._edge(a, b) and (a is not b or a.size != 1):
                return
        free = [b for b in free if all(self._edge(a, b) for a in placed)]
        for a, b in combinations_with_replacement(free, 2):
            if self._edge(a, b):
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
