"""The method "kernel": removing cells in compiled code, with integers that wrap around.

Without weights a count is at most 2^atoms, and removing cells never divides, so its residue
modulo a larger power of two is the count itself.

The kernel knows no degree requirements. A required degree k splits its cell into k + 1, in which a
witness weighs j·t for j = 0..k. Over d witnesses, Σ_j (-1)^(k - j) C(k, j) (j·t)^d is 0 if d < k,
and k!·t^k if d = k. So if each element's degrees add up to D, the coefficient of t^(D·n) keeps just
the worlds with no witness to spare. A polynomial in t is an integer, with a digit per coefficient.

>>> list(series_in_kernel(Problem.example("permutation(B) & (V x ~B(x, x))", 6)))
[0, 1, 2, 9, 44, 265]
"""

from collections.abc import Iterator
from functools import lru_cache
from itertools import chain, product
from math import comb, factorial, lcm, prod

from streamgen.counting.graph.cells import CellGraph, EdgePolynomial, marked_choices, reduce_graph
from streamgen.counting.methods import kernel, planner
from streamgen.counting.methods.degrees import is_one_sided
from streamgen.counting.problem import Problem

_MAX_TERMS = 128
# Past so many atoms, numbers of a fixed width are slower than those that grow as they must.
_MAX_ATOMS, _MAX_ATOMS_WITH_DEGREES = 1 << 15, 192
_FEW_TERMS, _MAX_MARKED = 10, 4
_SMALL_DEGREES, _LARGE_DEGREES = {(), (1,), (1, 1)}, {(2,), (3,), (1, 2), (2, 1), (2, 2)}
_MAX_SPLIT_CELLS = 48
# A pass with no more ways to divide its elements among the cells is over in milliseconds.
_FEW_COMPOSITIONS = 10_000
_ROOM, _ROOM_FOR_FEW_TERMS = 160 << 20, 24 << 20


def series_in_kernel(problem: Problem) -> Iterator[int] | None:
    graph, terms, atoms = problem.graph, problem.terms, problem.vocabulary.atoms(problem.terms)
    suits = problem.saves_memory or atoms < _MAX_ATOMS
    if any(graph.degrees):
        suits = sum(graph.mark_counts) <= _MAX_MARKED and _suits_degrees(graph, terms, atoms)
    return _in_passes(problem, terms) if suits and 0 < terms <= _MAX_TERMS else None


def _suits_degrees(graph: CellGraph, terms: int, atoms: int) -> bool:
    if not (large := set(graph.degrees) - _SMALL_DEGREES):
        return terms <= _FEW_TERMS or atoms < _MAX_ATOMS_WITH_DEGREES
    if terms > _FEW_TERMS or large - _LARGE_DEGREES or _split_size(graph) > _MAX_SPLIT_CELLS:
        return False
    # Crowds are quicker on the likes of regular graphs.
    return max(map(len, large)) > 1 or is_one_sided(graph)


def _split_size(graph: CellGraph) -> int:
    return sum([len(_splits(degrees)) for degrees in graph.degrees])


def _in_passes(problem: Problem, terms: int) -> Iterator[int]:
    """The kernel gives all its values at once, so the early ones come from shorter passes.

    Its cost is of high degree in their number, so the last pass outweighs all the others.
    """
    graph = problem.graph
    is_quick = problem.at_once or comb(terms + _split_size(graph), terms) < _FEW_COMPOSITIONS
    earlier = 0 if is_quick else terms * 3 // 4
    if earlier:
        yield from _in_passes(problem, earlier)
    room = _ROOM_FOR_FEW_TERMS if terms <= _FEW_TERMS else _ROOM
    yield from run_kernel(graph, terms, problem.vocabulary.atoms(terms) + 1, room)[earlier:]


def run_kernel(graph: CellGraph, terms: int, bits: int, room: int = _ROOM) -> list[int]:
    """Give the values for n = 1..terms, right in the lowest `bits`, in about `room` bytes."""
    if not graph.edges:
        return [0] * terms
    if any(graph.degrees):
        return _run_with_degrees(graph, terms, bits, room)
    weight = sum([abs(weights[0]) for weights in graph.weights])
    widths = _widths(bits, weight, max(map(max, graph.edges)), terms)
    return _eliminate(graph, terms, 0, widths, room)


def _run_with_degrees(graph: CellGraph, terms: int, bits: int, room: int) -> list[int]:
    degree, scale = max(map(sum, graph.degrees)), lcm(*map(_orderings, set(graph.degrees)))
    weight = scale * sum([sum(map(abs, weights)) for weights in graph.weights]) << degree
    # The polynomials that the marked elements leave must not overflow a digit either.
    start = weight ** max(sum(graph.mark_counts), 1)
    unit = 2 if _is_even(graph) else 1
    if scale > 1:
        bits = min(bits, _most_worlds(graph, terms, degree * terms // unit).bit_length())
    bits = max(bits + (scale**terms - 1).bit_length(), start.bit_length() + 1)
    width = 64 * _words(bits)
    graph = _replace_degrees(graph, degree, scale, width // unit)
    if not graph.edges:
        return [0] * terms
    # As in casting out nines, this is the sum of the digits.
    edge = max([label % ((1 << width) - 1) for label in set().union(*graph.edges)])
    values = _eliminate(graph, terms, degree // unit, _widths(bits, weight, edge, terms), room)
    return values if scale == 1 else [value // scale**n for n, value in enumerate(values, 1)]


def _most_worlds(graph: CellGraph, terms: int, most: int) -> int:
    """Bound every value, given that at most `most` pairs of elements hold a witness."""
    edges, pairs = set().union(*graph.edges), comb(terms, 2)
    idle = max(1, *(sum(w for ends, w in edge if not any(ends)) for edge in edges))
    busy = max(sum(w for ends, w in edge if any(ends)) for edge in edges)
    ways = sum(comb(pairs, k) * busy**k * idle ** (pairs - k) for k in range(min(most, pairs) + 1))
    worlds: int = sum([sum(map(abs, weights)) for weights in graph.weights]) ** terms * ways
    return worlds


def _is_even(graph: CellGraph) -> bool:
    """Tell whether only t² occurs, as when both a predicate's rows and its columns are counted."""
    ways = (ends for edge in set().union(*graph.edges) for ends, _ in edge)
    witnessed = (own.bit_count() + other.bit_count() for own, other in ways)
    return not any(count & 1 for count in chain(map(sum, graph.degrees), witnessed))


def _eliminate(
    graph: CellGraph, terms: int, degree: int, widths: tuple[int, int], room: int
) -> list[int]:
    steps, has_two_marks = planner.plan_steps(graph.edges), graph.mark_counts == (1, 1)
    choices = _two_marks(graph) if has_two_marks and terms > 1 else marked_choices(graph, terms)
    return kernel.eliminate(steps, graph.edges, graph.weights, choices, terms, degree, widths, room)


def _two_marks(graph: CellGraph) -> dict[tuple[int, ...], int]:
    """Give `marked_choices` for two single marks: one element has both, or two have one each.

    >>> graph = CellGraph(((1, 2, 0, 3), (1, -1, 5, 0)), ((), ()), ((1, 1), (1, 1)), (1, 1))
    >>> _two_marks(graph) == marked_choices(graph, 2) == {(0,): 3, (0, 1): 20, (1, 1): -10}
    True
    """
    choices: dict[tuple[int, ...], int] = {}
    for i, (_, first, second, both) in enumerate(weights := graph.weights):
        choices[i,], choices[i, i] = both, 2 * first * second
        for j in range(i if first or second else 0):
            choices[j, i] = 2 * (weights[j][1] * second + weights[j][2] * first)
    return {cells: weight for cells, weight in choices.items() if weight}


def _words(bits: int) -> int:
    return max(2, -(-bits // 64))


def _widths(bits: int, weight: int, edge: int, terms: int) -> tuple[int, int]:
    """Give the words in a value and in a weight, which gains only one edge for each element."""
    most = 2 * terms * (weight or 1) * (edge or 1) ** terms
    return _words(bits), min(most.bit_length() // 64 + 1, _words(bits))


def _replace_degrees(graph: CellGraph, degree: int, scale: int, width: int) -> CellGraph:
    """Split the cells. Each element then counts `scale` times, and has the total `degree`."""
    cells, weights = [], []
    for i, degrees in enumerate(graph.degrees):
        padding = scale // _orderings(degrees) << width * (degree - sum(degrees))
        for factors, sign in _splits(degrees):
            cells.append((i, factors))
            weights.append(tuple([sign * weight * padding for weight in graph.weights[i]]))
    edges = [
        tuple([_polynomial(row[j], x, y, width) for j, y in cells])
        for i, x in cells
        for row in [graph.edges[i]]
    ]
    split = CellGraph(tuple(weights), ((),) * len(cells), tuple(edges), graph.mark_counts)
    return reduce_graph(split)


@lru_cache(maxsize=64)
def _orderings(degrees: tuple[int, ...]) -> int:
    return prod(map(factorial, degrees))


@lru_cache(maxsize=64)
def _splits(degrees: tuple[int, ...]) -> list[tuple[tuple[int, ...], int]]:
    """List each choice of j for every degree requirement, with its coefficient."""
    return [
        (factors, prod((-1) ** (k - j) * comb(k, j) for k, j in zip(degrees, factors, strict=True)))
        for factors in product(*(range(k, -1, -1) for k in degrees))
    ]


@lru_cache(maxsize=1 << 12)
def _polynomial(edge: EdgePolynomial, x: tuple[int, ...], y: tuple[int, ...], width: int) -> int:
    def witnessing(subset: int, factors: tuple[int, ...]) -> int:
        return prod(factor << width for s, factor in enumerate(factors) if subset >> s & 1)

    return sum(w * witnessing(own, x) * witnessing(other, y) for (own, other), w in edge)
