"""Cell graphs for the compiled kernel, which removes cells in wrap-around arithmetic.

Without weights a count is at most 2^atoms, and removing cells never divides, so its residue
modulo a larger power of two is the count itself.

The kernel knows no needs. "Exactly one link" becomes "at least one" (all choices, minus those with
none) with a variable t on every link that serves: where each element has d needs, the
coefficient of t^(d·n) keeps just the worlds with no link to spare. A polynomial in t travels as
an integer with one digit of the full width for each coefficient.
"""

from collections.abc import Iterator
from functools import lru_cache
from math import comb

from streamgen.counting.arithmetic import EXACT, Arithmetic
from streamgen.counting.graph.cells import CellGraph, Exchange, reduce_graph
from streamgen.counting.methods import kernel
from streamgen.counting.methods.elimination import plan_steps, starts
from streamgen.counting.problem import Problem

# Binomials of n up to here fit in one word.
_MAX_TERMS = 60
# Past so many atoms, numbers of a fixed width are slower than those that grow as they must.
_MAX_ATOMS, _MAX_ATOMS_WITH_NEEDS = 1024, 192
_FEW_TERMS, _MAX_TAGGED = 10, 4
# A pass with no more ways to share out its elements is over in milliseconds.
_FEW_SHARINGS = 10_000
_ROOM = 160 << 20


def series_in_kernel(problem: Problem, _: Arithmetic) -> Iterator[int] | None:
    graph, terms, atoms = problem.graph, problem.terms, problem.vocabulary.atoms(problem.terms)
    suits = problem.is_frugal or atoms < _MAX_ATOMS
    if any(graph.needs):
        are_few = set(graph.needs) <= {(), (1,), (1, 1)} and sum(graph.targets) <= _MAX_TAGGED
        suits = are_few and (terms <= _FEW_TERMS or atoms < _MAX_ATOMS_WITH_NEEDS)
    return _in_passes(problem, terms) if suits and terms <= _MAX_TERMS else None


def _in_passes(problem: Problem, terms: int) -> Iterator[int]:
    """The kernel gives all its values at once, so the early ones come from shorter passes.

    Its cost is of high degree in their number, so the last pass outweighs all the others.
    """
    graph, vocabulary = problem.graph, problem.vocabulary
    cells = sum(1 << len(needs) for needs in graph.needs)
    earlier = 0 if problem.at_once or comb(terms + cells, cells) < _FEW_SHARINGS else terms * 3 // 4
    if earlier:
        yield from _in_passes(problem, earlier)
    bits = vocabulary.atoms(terms)
    if any(graph.needs):
        # The polynomials that the m tagged elements leave must not overflow a digit either.
        m, weight = sum(graph.targets), sum(abs(w) for weights in graph.weights for w in weights)
        start = (4 * weight) ** max(m, 1) * vocabulary.links ** comb(m + 1, 2)
        bits = max(bits, start.bit_length())
    yield from run_kernel(graph, terms, max(2, bits // 64 + 1))[earlier:]


def run_kernel(graph: CellGraph, terms: int, words: int, room: int = _ROOM) -> list[int]:
    """The graph's values for n = 1..terms, modulo 2^(64·words), in about `room` bytes."""
    width = 64 * words
    degree = max(map(len, graph.needs), default=0)
    if degree:
        graph = _replace_needs(graph, degree, width)
    length = degree * terms + 1
    mask = (1 << width * length) - 1
    halves = mask // ((1 << width) - 1) << width - 1

    def pack(polynomial: int) -> bytes:
        """Each coefficient in two's complement: with half added, none borrows from the next."""
        return (((polynomial + halves) & mask) ^ halves).to_bytes(8 * words * length, "little")

    placed = [
        (size, b"".join(map(pack, (value, *weights))))
        for size, value, weights in starts(graph, terms, EXACT.mask)
    ]
    return kernel.eliminate(plan_steps(graph.edges), placed, terms, degree, words, room)


def _replace_needs(graph: CellGraph, degree: int, width: int) -> CellGraph:
    """Split each cell by the set of its needs that go unserved, with the sign of that set."""
    cells = [(i, unmet) for i, needs in enumerate(graph.needs) for unmet in range(1 << len(needs))]
    weights = [
        tuple(
            (-1) ** unmet.bit_count() * weight << width * (degree - len(graph.needs[i]))
            for weight in graph.weights[i]
        )
        for i, unmet in cells
    ]
    edges = [
        tuple([_polynomial(graph.edges[i][j], mine, yours, width) for j, yours in cells])
        for i, mine in cells
    ]
    return reduce_graph(CellGraph(tuple(weights), ((),) * len(cells), tuple(edges), graph.targets))


@lru_cache(maxsize=1 << 12)
def _polynomial(edge: Exchange, mine: int, yours: int, width: int) -> int:
    return sum(
        weight << width * (own.bit_count() + other.bit_count())
        for (own, other), weight in edge
        if not (own & mine or other & yours)
    )
