"""The method "independent elements": degree requirements where every edge factors (see `groups`).

In a function each element picks its image whatever the others do, so the count is a power. With k_P
elements in group P, the value is Σ_k multinomial(n; k) · ∏ c_PQ^pairs · ∏ g_P^k_P, where g_P weighs
one element with its factors of all its pairs. It is a polynomial with a variable for each mark.

>>> list(series_of_independent(Problem.example("V x E=1 y B(x, y)", 5)))
[1, 4, 27, 256, 3125]
"""

from collections.abc import Iterator
from functools import cache
from itertools import combinations_with_replacement, islice
from math import comb

from gmpy2 import mpz

from streamgen.counting.compile.signed_sums import collect
from streamgen.counting.graph.groups import Cell, Factored, Grouping
from streamgen.counting.methods.degrees import Polynomial, is_one_sided, multiply, pack, spread
from streamgen.counting.problem import Problem

# Beyond these, grouping costs too much, or ten elements can be divided in too many ways.
_MAX_CELLS = 32
_MAX_COMPOSITIONS = 1500


def series_of_independent(problem: Problem) -> Iterator[int] | None:
    graph = problem.graph
    if len(graph.edges) > _MAX_CELLS or not is_one_sided(graph):
        return None
    grouping = Grouping(graph)
    cells = [Cell(i, 1, degrees) for i, degrees in enumerate(graph.degrees)]
    if not all(grouping.factor((a,), (b,)) for a, b in combinations_with_replacement(cells, 2)):
        return None
    counter = _Counter(problem, grouping, cells)
    if any(islice(counter.compositions(10), _MAX_COMPOSITIONS, None)):
        return None
    return map(counter.value, range(1, problem.terms + 1))


class _Element:
    """Weighs one element's choices of witnesses, given how many others there are in each group."""

    def __init__(self, cell: Cell, edges: list[Factored]) -> None:
        self._degrees = pack(cell.degrees)
        alike: dict[tuple[tuple[int, int], ...], list[int]] = {}
        for group, factored in enumerate(edges):
            ends = sorted((spread(own), w) for (c, own), w in factored.ends.items() if c is cell)
            if ends != [(0, 1)]:
                alike.setdefault(tuple(ends), []).append(group)
        self._groups = list(alike.values())
        self._powers: list[list[Polynomial]] = [[{0: 1}, dict(ends)] for ends in alike]
        self._coefficient = cache(self._coefficient_of)

    def weigh(self, partners: list[int]) -> int:
        return self._coefficient(*[sum([partners[g] for g in groups]) for groups in self._groups])

    def _coefficient_of(self, *exponents: int) -> int:
        product = {0: 1}
        for powers, exponent in zip(self._powers, exponents, strict=True):
            while len(powers) <= exponent:
                powers.append(multiply(powers[-1], powers[1], self._degrees))
            product = multiply(product, powers[exponent], self._degrees)
        return product.get(self._degrees, 0)


class _Counter:
    def __init__(self, problem: Problem, grouping: Grouping, cells: list[Cell]) -> None:
        graph, arithmetic = problem.graph, problem.arithmetic
        self._mask, self._modulus = arithmetic.mask, arithmetic.modulus
        self._mark_counts = pack(graph.mark_counts)
        self._carriers = sum(graph.mark_counts)
        self._commons: list[tuple[int, int, int]] = []
        self._elements: list[list[tuple[_Element, list[tuple[int, int]]]]] = []
        groups = grouping.arrange(cells)
        weights = [
            [(spread(marks), mpz(w)) for marks, w in enumerate(ws) if w] for ws in graph.weights
        ]
        self._only_carriers = [not any(graph.weights[c.origin][0] for c in g) for g in groups]
        for p, group in enumerate(groups):
            edges = [factored for other in groups if (factored := grouping.factor(group, other))]
            assert len(edges) == len(groups), "cells are grouped only if their edges still factor"
            self._elements.append([(_Element(c, edges), weights[c.origin]) for c in group])
            self._commons += [
                (p, q, mpz(f.common)) for q, f in enumerate(edges[: p + 1]) if f.common != 1
            ]

    def compositions(self, n: int) -> Iterator[list[int]]:
        """Yield the sizes that the groups can have."""

        def split(group: int, left: int, carriers: int) -> Iterator[list[int]]:
            marked = self._only_carriers[group]
            last = group + 1 == len(self._only_carriers)
            for size in range(left * last, 1 + (min(left, carriers) if marked else left)):
                rests = [[]] if last else split(group + 1, left - size, carriers - size * marked)
                yield from ([size, *rest] for rest in rests)

        return split(0, n, self._carriers)

    def value(self, n: int) -> int:
        return int(sum(self._weigh(sizes) for sizes in self.compositions(n)))

    def _weigh(self, sizes: list[int]) -> int:
        value, placed = mpz(1), 0
        for size in sizes:
            placed += size
            value *= comb(placed, size)
        for p, q, common in self._commons:
            pairs = comb(sizes[p], 2) if p == q else sizes[p] * sizes[q]
            value *= pow(common, pairs, self._modulus)
        product = {0: value} if value else {}
        for p, size in enumerate(sizes):
            if size and product:
                partners = [*sizes[:p], size - 1, *sizes[p + 1 :]]
                base = collect(
                    (marks, weight * ends)
                    for element, weights in self._elements[p]
                    for ends in [element.weigh(partners)]
                    for marks, weight in weights
                )
                product = self._times_power(product, base, size)
        return int(product.get(self._mark_counts, 0) & self._mask)

    def _times_power(self, product: Polynomial, base: Polynomial, size: int) -> Polynomial:
        """Multiply by base^size, by the binomial theorem, as few elements can have a mark."""
        plain = mpz(base.pop(0, 0))
        parts = []
        for carriers in range(size + 1):
            factor = comb(size, carriers) * pow(plain, size - carriers, self._modulus)
            parts += [(marks, w * factor & self._mask) for marks, w in product.items()]
            if not base or not (product := multiply(product, base, self._mark_counts)):
                break
        return collect(parts)
