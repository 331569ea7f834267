"""Turning a sentence's cell graphs into the addends of a formula.

Each graph is first rewritten as a signed sum of arrangements: sets of cells whose edges all factor.
With s_P elements in group P, an arrangement's value is Σ_s multinomial(n; s) · ∏ c_PQ^pairs ·
∏ g_P^s_P, where g_P weighs one element of P with its factors of all its pairs.
"""

from collections.abc import Iterable, Iterator
from fractions import Fraction
from itertools import combinations_with_replacement, islice, product
from math import comb, factorial, prod
from typing import TypeVar

from streamgen.counting.compile.compiler import compile_sentence
from streamgen.counting.compile.signed_sums import collect
from streamgen.counting.compile.weighting import Weighting
from streamgen.counting.formula.addends import (
    FLAT,
    MAX_GROUPS,
    SIZES,
    Addend,
    NoFormulaError,
    Polynomial,
    Ratios,
    collected,
    number,
    raise_to,
    simplified,
)
from streamgen.counting.graph.cells import CellGraph, build_graph, marked_choices
from streamgen.counting.graph.groups import Cell, Factored, Group, Grouping
from streamgen.logic.combinations import is_beyond
from streamgen.logic.syntax import Sentence

MAX_GRAPHS = 16
MAX_CELLS = 16
MAX_ARRANGEMENTS = 24
MAX_SUMMANDS = 12
MAX_ADDENDS = 600

_T = TypeVar("_T")


def addends_of(sentence: Sentence) -> list[Addend]:
    """List the addends. Raises `NoFormulaError` if edges do not factor, or they are too many."""
    if is_beyond(sentence):
        raise NoFormulaError
    vocabulary, summands, scale = compile_sentence(sentence)
    if any(summand.constraints for summand in summands):
        raise NoFormulaError
    weighting = Weighting(vocabulary, sentence.weights)

    def unscaled(addend: Addend) -> Addend:
        n = addend.placed + sum((SIZES[group] for group in addend.free), number(0))
        for name, denominator in weighting.denominators.items():
            atoms = n if name in vocabulary.unary else n * n
            raise_to(addend.exponents, Fraction(1, denominator), atoms)
        return addend

    found = (
        addend
        for summand, coefficient in _at_most(MAX_GRAPHS, summands.items())
        for arranger in [_Arranger(build_graph(vocabulary, summand, weighting))]
        for weight, cells in _at_most(MAX_ARRANGEMENTS, arranger.arrangements())
        for addend in _Arrangement(arranger, cells).addends(scale * coefficient * weight, {}, set())
    )
    return collected(filter(None, (simplified(unscaled(c)) for c in _at_most(MAX_ADDENDS, found))))


def _at_most(limit: int, things: Iterable[_T]) -> list[_T]:
    taken = list(islice(things, limit + 1))
    if len(taken) > limit:
        raise NoFormulaError
    return taken


class _Arranger(Grouping):
    def __init__(self, graph: CellGraph) -> None:
        if len(graph.edges) > MAX_CELLS:
            raise NoFormulaError
        super().__init__(graph)
        self._graph = graph
        cells = [Cell(i, w[0], graph.degrees[i]) for i, w in enumerate(graph.weights) if w[0]]
        self._cells = [part for cell in cells for part in self._untangle(cell)]

    def arrangements(self) -> Iterator[tuple[Fraction, list[Cell]]]:
        """Yield weighted sets of cells, among which any two elements have some 2-table."""
        most, degrees = sum(self._graph.mark_counts), self._graph.degrees
        for chosen, weight in marked_choices(self._graph, most).items():
            placed = [Cell(i, 1, degrees[i], size=chosen.count(i)) for i in sorted(set(chosen))]
            yield from self._separate(Fraction(weight), placed, self._cells)

    def _untangle(self, cell: Cell) -> list[Cell]:
        """Split off the pairs and cycles that keep a cell's own edge from factoring."""
        edge = self._edge(cell, cell)
        idle = edge.get((0, 0))
        i, weight = cell.origin, cell.weight
        # Marked elements are not split, so they could not use the changed edge.
        if not idle or cell.degrees not in ((1,), (1, 1)) or any(self._graph.weights[i][1:]):
            return [cell]
        closed = not any(own for j, e in enumerate(self._edges[i]) if j != i for own, _ in e)
        if cell.degrees == (1,):
            single, double = Fraction(edge.get((1, 0), 0), idle), edge.get((1, 1), 0)
            parts = [cell] if single or not closed else []
            if parts:
                # The cell keeps the part of the mutual witnesses that factors.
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
        """Get rid of the pairs of cells whose edge is 0, and so of the powers of zero."""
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
                ways = a.weight * (1 + sum(cell.size or 0 for cell in placed))
                yield from self._separate(weight * ways, [*placed, alone], without_a)
            else:
                yield from self._separate(weight, placed, [c for c in free if c is not b])
                yield from self._separate(-weight, placed, [c for c in without_a if c is not b])
            return
        yield weight, placed + free


class _Arrangement:
    def __init__(self, arranger: _Arranger, cells: list[Cell]) -> None:
        self._arranger = arranger
        self._groups: list[Group] = sorted(arranger.arrange(cells), key=lambda g: bool(g[0].size))
        self._given = {g: each[0].size for g, each in enumerate(self._groups) if each[0].size}
        if len(self._groups) - len(self._given) > MAX_GROUPS:
            raise NoFormulaError

    def addends(self, weight: Fraction, fixed: dict[int, int], large: set[int]) -> Iterator[Addend]:
        """Split by the size of each group whose every element must be a witness of some other.

        The value is what it would be if that group were `large`, corrected for each small size.
        """
        for g, group in enumerate(self._groups):
            if g not in {*self._given, *fixed, *large} and (most := self._most_witnessed(group)):
                yield from self.addends(weight, fixed, large | {g})
                for size in range(most + 1):
                    yield from self.addends(weight, fixed | {g: size}, large)
                    yield from self.addends(-weight, fixed | {g: size}, large | {g})
                return
        placed = sum(self._given.values())
        for g, size in fixed.items():
            placed += size
            weight *= comb(placed, size) * _structures(self._groups[g][0].structure, size)
        if weight:
            yield self._addend(weight, placed, self._given | fixed, large)

    def _most_witnessed(self, far: Group) -> int:
        """Give the largest size of a group all of whose elements must be witnesses, or else 0."""
        bounds = [
            sum(cell.degrees) + 1
            for near in self._groups
            if (factored := self._arranger.factor(near, far))
            for cell in near
            if not factored.ends.get((cell, 0))
        ]
        return max(bounds, default=0)

    def _addend(
        self, weight: Fraction, placed: int, fixed: dict[int, int], large: set[int]
    ) -> Addend:
        groups = list(enumerate(self._groups))
        sizes = {g: number(fixed[g]) if g in fixed else SIZES[g] for g, _ in groups}
        free = {g: group[0].structure for g, group in groups if g not in fixed}
        addend = Addend(weight, placed, dict(free), {}, [])
        for g, group in (each for each in groups if sizes[each[0]]):
            edges = []
            for h, other in groups:
                partners = sizes[h] - (g == h)
                if partners or h in large:
                    factored = self._arranger.factor(group, other)
                    if not factored or (partners and not factored.common):
                        raise NoFormulaError
                    edges.append((factored, h if h in free else None, partners, h in large))
                    if h >= g and partners:
                        pairs = sizes[g] * partners / (1 + (g == h))
                        raise_to(addend.exponents, factored.common, pairs)
            addend.powers.append((collect(s for c in group for s in _element(c, edges)), sizes[g]))
            if group[0].structure == "pairs":
                raise_to(addend.exponents, group[0].weight, sizes[g] / 2)
        return addend


def _structures(structure: str, size: int) -> int:
    if structure == "pairs":
        return 0 if size % 2 else prod(range(1, size, 2))
    return factorial(size) if structure == "permutation" else 1


def _element(
    cell: Cell, edges: list[tuple[Factored, int | None, Polynomial, bool]]
) -> Iterator[tuple[Ratios, Polynomial]]:
    """Weigh one element with its factors of its pairs, in each way that meets its degrees.

    Each edge has the group if its size varies, the number of partners, and whether that is large.
    """
    witnessing = [
        (index, witnessed, weight)
        for index, (factored, *_) in enumerate(edges)
        for (end, witnessed), weight in factored.ends.items()
        if end is cell and witnessed
    ]
    ways = _witness_counts([subset for _, subset, _ in witnessing], cell.degrees)
    for counts in _at_most(MAX_SUMMANDS, ways):
        value, ratios = number(1 if cell.structure == "pairs" else cell.weight), list(FLAT)
        for (_, _, weight), count in zip(witnessing, counts, strict=True):
            value *= number(Fraction(weight**count, factorial(count)))
        for index, (factored, group, partners, is_large) in enumerate(edges):
            taken = sum(c for (at, _, _), c in zip(witnessing, counts, strict=True) if at == index)
            value *= prod(partners - i for i in range(taken))
            if idle := factored.ends.get((cell, 0)):
                rest = partners - taken - (0 if group is None else SIZES[group])
                value *= number(Fraction(idle) ** int(sum(rest.coeffs())))
                if group is not None:
                    ratios[group] *= idle
            elif is_large or partners != taken:
                value *= 0
        yield tuple(ratios), value


def _witness_counts(subsets: list[int], degrees: tuple[int, ...]) -> Iterator[tuple[int, ...]]:
    """Yield how many witnesses for each subset of the requirements meet the degrees exactly."""
    bounds = [1 + min(n for i, n in enumerate(degrees) if subset >> i & 1) for subset in subsets]
    if prod(bounds) > 5000:
        raise NoFormulaError
    for counts in product(*map(range, bounds)):
        chosen = list(zip(subsets, counts, strict=True))
        if all(k == sum(c for s, c in chosen if s >> i & 1) for i, k in enumerate(degrees)):
            yield counts
