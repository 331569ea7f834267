"""The method "dividing out": degree requirements whose one-sided witnesses can be factored out.

In an oriented graph a pair weighs 1 + x + y, which is (1 + x)(1 + y) times a rest whose other
monomials all have both x and y. In general an edge is f_i(x) f_j(y) times such a rest. An element
takes some witnesses from f^(n - 1) alone, and the others from the rests, where `crowds` is quick.

>>> list(series_by_dividing(Problem.example("function(B) & (V x V y ~B(x, y) | ~B(y, x))", 5)))
[0, 0, 2, 30, 444]
"""

from collections.abc import Iterator
from fractions import Fraction
from math import lcm

from streamgen.counting.compile.signed_sums import collect
from streamgen.counting.compile.weighting import EXACT
from streamgen.counting.methods.crowds import CrowdCounter
from streamgen.counting.methods.degrees import (
    Edges,
    Polynomial,
    fits,
    is_one_sided,
    multiply,
    pack,
    packed_edges,
    total,
)
from streamgen.counting.problem import Problem

# Dividing out multiplies the profiles, and gives out the marks again for each n.
_MAX_CELLS = 16


def series_by_dividing(problem: Problem) -> Iterator[int] | None:
    graph, is_exact = problem.graph, problem.arithmetic == EXACT
    if not is_exact or len(graph.edges) > _MAX_CELLS or not is_one_sided(graph):
        return None
    edges = packed_edges(graph)
    sides = [side for row in edges if (side := _one_sided_part(row))]
    return _series(problem, edges, sides) if len(sides) == len(edges) else None


def _one_sided_part(row: list[list[tuple[int, int, int]]]) -> dict[int, Fraction] | None:
    """Give the polynomial f, with f(0) = 1, of a cell's monomials that leave y without a witness.

    Give None unless it is the same towards every cell.
    """
    found = None
    for edge in filter(None, row):
        alone = {own: weight for own, other, weight in edge if not other}
        if 0 not in alone:
            return None
        side = {own: Fraction(weight, alone[0]) for own, weight in alone.items()}
        if side != (found := found or side):
            return None
    return found or {0: Fraction(1)}


def _series(problem: Problem, edges: Edges, sides: list[dict[int, Fraction]]) -> Iterator[int]:
    """Each variable is first multiplied by `scale`, which makes every coefficient whole."""
    graph = problem.graph
    degrees = list(map(pack, graph.degrees))
    most = max(map(total, degrees))
    scale = lcm(*(weight.denominator for side in sides for weight in side.values()))
    factors = [{own: int(w * scale ** total(own)) for own, w in side.items()} for side in sides]
    inverses = list(map(_invert, factors, degrees))
    rests = [
        [
            _divide(edge, scale, (inverses[i], inverses[j]), (degrees[i], degrees[j]))
            for j, edge in enumerate(row)
        ]
        for i, row in enumerate(edges)
    ]
    counter = CrowdCounter(rests, problem)
    powers = [{0: scale ** (most - total(each))} for each in degrees]
    for n in range(1, problem.terms + 1):
        weights = {
            (cell, degrees[cell] - met): tuple([ways * w for w in graph.weights[cell]])
            for cell, power in enumerate(powers)
            for met, ways in power.items()
        }
        weighted = graph._replace(weights=tuple(weights.values()))
        (value,) = counter.values(weighted, list(weights), range(n, n + 1))
        yield value // scale ** (most * n)
        counter.forget_states()
        powers = list(map(multiply, powers, factors, degrees))


def _invert(polynomial: Polynomial, degrees: int) -> Polynomial:
    """1 / (1 - r) = 1 + r (1 + r (1 + …)), up to the required degrees."""
    rest = {own: -weight for own, weight in polynomial.items() if own}
    inverse = {0: 1}
    for _ in range(total(degrees)):
        inverse = {0: 1} | multiply(inverse, rest, degrees)
    return inverse


def _divide(
    edge: list[tuple[int, int, int]],
    scale: int,
    inverses: tuple[Polynomial, Polynomial],
    degrees: tuple[int, int],
) -> list[tuple[int, int, int]]:
    monomials = collect(
        ((own + a, other + b), weight * scale ** total(own + other) * u * v)
        for own, other, weight in edge
        for a, u in inverses[0].items()
        if fits(own + a, degrees[0])
        for b, v in inverses[1].items()
        if fits(other + b, degrees[1])
    )
    return [(own, other, weight) for (own, other), weight in sorted(monomials.items())]
