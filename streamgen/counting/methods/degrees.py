"""Vectors of degrees packed in an integer, and polynomials that have them as exponents.

With a variable z_s for each degree requirement, an element asks for one coefficient of the product
of its edges, so polynomials are cut off there. Each degree has a field, with room for a sum of two
and a guard bit, so that one subtraction compares them all. Here is (1 + z)² up to z¹:

>>> multiply({0: 1, 1: 1}, {0: 1, 1: 1}, pack((1,)))
{0: 1, 1: 2}
"""

from functools import cache
from typing import TypeAlias

from streamgen.counting.compile.signed_sums import collect
from streamgen.counting.graph.cells import CellGraph

Polynomial: TypeAlias = dict[int, int]
Edges: TypeAlias = list[list[list[tuple[int, int, int]]]]
"""For each two cells, the monomials of their edge: x's witnesses, y's witnesses, and a weight."""
_FIELD = 10


def packed_edges(graph: CellGraph) -> Edges:
    return [
        [[(spread(own), spread(other), w) for (own, other), w in edge] for edge in row]
        for row in graph.edges
    ]


def is_one_sided(graph: CellGraph) -> bool:
    """Tell whether y can be x's witness without x being y's. If not, crowds are quickest."""
    return any(own and not other for row in graph.edges for edge in row for (own, other), _ in edge)


def pack(degrees: tuple[int, ...]) -> int:
    return sum(count << _FIELD * i for i, count in enumerate(degrees))


@cache
def spread(bits: int) -> int:
    """Pack a bit set of degree requirements as a vector of zeros and ones."""
    return pack(tuple(bits >> i & 1 for i in range(bits.bit_length())))


@cache
def total(degrees: int) -> int:
    return sum(degrees >> at & (1 << _FIELD) - 1 for at in range(0, degrees.bit_length(), _FIELD))


@cache
def guard_bits(fields: int) -> int:
    return pack((1 << _FIELD - 1,) * fields)


def fits(witnessed: int, degrees: int) -> bool:
    guard = guard_bits(max(witnessed, degrees).bit_length() // _FIELD + 1)
    return ((degrees | guard) - witnessed) & guard == guard


def multiply(left: Polynomial, right: Polynomial, degrees: int) -> Polynomial:
    guard = guard_bits(max(degrees, *left, *right, 0).bit_length() // _FIELD + 1)
    room = degrees | guard
    return collect(
        [
            (a + b, u * v)
            for a, u in left.items()
            for b, v in right.items()
            if (room - a - b) & guard == guard
        ]
    )
