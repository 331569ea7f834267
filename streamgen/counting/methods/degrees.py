"""The series of a cell graph with needs, by the first of three methods that applies.

If every link factors, the elements are `independent`. Otherwise they are removed one at a time
(`crowds`), which is quick when the links that serve one end serve the other too. So, where it can
be done, the links that serve one end only are divided out first.
"""

from collections.abc import Iterator
from fractions import Fraction
from math import comb, lcm

from streamgen.counting.compile.forms import collect
from streamgen.counting.graph.cells import CellGraph, tagged_choices
from streamgen.counting.methods.crowds import CrowdCounter, Edges, Kind
from streamgen.counting.methods.independent import independent_series
from streamgen.counting.methods.needs import Polynomial, fits, multiply, pack, spread, total

# Dividing out multiplies the kinds of element, and gives out the tags again for each n.
_MAX_CELLS = 16


def series_by_elements(graph: CellGraph, terms: int, mask: int = -1) -> Iterator[int]:
    """Yield the graph's value for n = 1..terms, right in the bits of `mask`."""
    edges = [
        [[(spread(own), spread(other), w) for (own, other), w in edge] for edge in row]
        for row in graph.edges
    ]
    if any(own and not other for row in edges for edge in row for own, other, _ in edge):
        if series := independent_series(graph, terms, mask):
            return series
        sides = [side for row in edges if (side := _one_sided_part(row))]
        if mask == -1 and len(sides) == len(edges) <= _MAX_CELLS:
            return _series_without_sides(graph, edges, sides, terms)
    return _series_by_crowds(graph, edges, terms, mask)


def _series_by_crowds(graph: CellGraph, edges: Edges, terms: int, mask: int) -> Iterator[int]:
    counter = CrowdCounter(edges, max(map(len, graph.needs)), terms, mask)
    kinds = [(cell, pack(needs)) for cell, needs in enumerate(graph.needs)]
    return _values(counter, graph, kinds, range(1, terms + 1))


def _values(
    counter: CrowdCounter, graph: CellGraph, kinds: list[Kind], sizes: range
) -> Iterator[int]:
    """The values at these sizes, where the graph gives only the tags and each kind's weight."""
    crowd = [(kind, weights[0]) for kind, weights in zip(kinds, graph.weights, strict=True)]
    starts = [
        (len(chosen), weight, counter.start(crowd, [kinds[c] for c in chosen]))
        for chosen, weight in tagged_choices(graph, sizes[-1]).items()
    ]
    for n in sizes:
        yield int(
            sum(
                comb(n, size) * weight * counter.value(state, n - size)
                for size, weight, state in starts
                if size <= n
            )
        )


def _one_sided_part(row: list[list[tuple[int, int, int]]]) -> dict[int, Fraction] | None:
    """The polynomial f, with f(0) = 1, of a cell's links that do not serve their other end.

    None unless it is the same towards every cell.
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


def _series_without_sides(
    graph: CellGraph, edges: Edges, sides: list[dict[int, Fraction]], terms: int
) -> Iterator[int]:
    """Write each edge as f_i(x) f_j(y) times a rest, all of whose links serve both ends or none.

    An element then meets some of its needs from f^(n - 1) alone, and the others from the rests.
    Each variable is first multiplied by `scale`, which makes every coefficient whole.
    """
    needs = list(map(pack, graph.needs))
    most = max(map(total, needs))
    scale = lcm(*(weight.denominator for side in sides for weight in side.values()))
    factors = [{own: int(w * scale ** total(own)) for own, w in side.items()} for side in sides]
    inverses = list(map(_invert, factors, needs))
    rests = [
        [
            _divide(edge, scale, (inverses[i], inverses[j]), (needs[i], needs[j]))
            for j, edge in enumerate(row)
        ]
        for i, row in enumerate(edges)
    ]
    counter = CrowdCounter(rests, max(map(len, graph.needs)), terms, -1)
    powers = [{0: scale ** (most - total(need))} for need in needs]
    for n in range(1, terms + 1):
        weights = {
            (cell, needs[cell] - met): tuple([ways * w for w in graph.weights[cell]])
            for cell, power in enumerate(powers)
            for met, ways in power.items()
        }
        weighted = graph._replace(weights=tuple(weights.values()))
        (value,) = _values(counter, weighted, list(weights), range(n, n + 1))
        yield value // scale ** (most * n)
        counter.forget_states()
        powers = list(map(multiply, powers, factors, needs))


def _invert(polynomial: Polynomial, needs: int) -> Polynomial:
    """1 / (1 - r) = 1 + r (1 + r (1 + …)), as far as the needs reach."""
    rest = {own: -weight for own, weight in polynomial.items() if own}
    inverse = {0: 1}
    for _ in range(total(needs)):
        inverse = {0: 1} | multiply(inverse, rest, needs)
    return inverse


def _divide(
    edge: list[tuple[int, int, int]],
    scale: int,
    inverses: tuple[Polynomial, Polynomial],
    needs: tuple[int, int],
) -> list[tuple[int, int, int]]:
    links = collect(
        ((own + a, other + b), weight * scale ** total(own + other) * u * v)
        for own, other, weight in edge
        for a, u in inverses[0].items()
        if fits(own + a, needs[0])
        for b, v in inverses[1].items()
        if fits(other + b, needs[1])
    )
    return [(own, other, weight) for (own, other), weight in sorted(links.items())]
