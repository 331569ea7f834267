"""Cell graphs for the compiled kernel, which removes cells in wrap-around arithmetic.

A count is at most 2^atoms, and removing cells never divides, so its residue modulo a larger power
of two is the count itself.

The kernel knows no needs. "Exactly one link" becomes "at least one" (all choices, minus those with
none) with a variable t on every link that serves: where each element has d needs, the
coefficient of t^(d·n) keeps just the worlds with no link to spare. A polynomial in t travels as
an integer with one digit of the full width for each coefficient.
"""

from functools import lru_cache

from streamgen.counting.graph.cells import CellGraph, Exchange, reduce_graph
from streamgen.counting.methods import kernel
from streamgen.counting.methods.elimination import plan_steps, starts

# Binomials of n up to here fit in one word.
_MAX_TERMS = 60
# Up to here, the polynomials that tagged elements start from cannot overflow a digit.
_MAX_TAGGED = 4
_ROOM = 160 << 20


def words_for(atoms: int) -> int:
    """The 64-bit words that hold any count of worlds over so many atoms."""
    return max(2, atoms // 64 + 1)


def fits_kernel(graph: CellGraph, terms: int) -> bool:
    if not any(graph.needs):
        return terms <= _MAX_TERMS
    ones = all(count == 1 for needs in graph.needs for count in needs)
    return ones and terms <= _MAX_TERMS and sum(graph.targets) <= _MAX_TAGGED


def series_in_kernel(graph: CellGraph, terms: int, words: int, room: int = _ROOM) -> list[int]:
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
        for size, value, weights in starts(graph, terms)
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
    return reduce_graph(weights, [()] * len(cells), edges, graph.targets)


@lru_cache(maxsize=1 << 12)
def _polynomial(edge: Exchange, mine: int, yours: int, width: int) -> int:
    return sum(
        weight << width * (own.bit_count() + other.bit_count())
        for (own, other), weight in edge
        if not (own & mine or other & yours)
    )
