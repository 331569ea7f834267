"""The numbers that can be worked out from a block of an array, such as its diagonal sum.

A measure takes the block's values row by row, and its width.
"""

from collections.abc import Callable, Sequence
from functools import cache
from itertools import combinations, permutations, product
from math import prod
from operator import add, eq, gt, lt, sub
from typing import Any, NamedTuple, TypeAlias

from streamgen.automata.grid_watchers import Cell
from streamgen.families.grids.arrays.directions import ADJECTIVES, DIAGONAL, Cells, adverbs

Values: TypeAlias = Sequence[int]


@cache
def perimeter(size: int, width: int) -> tuple[int, ...]:
    """The places round the edge of a block, clockwise from its upper left corner.

    >>> perimeter(9, 3)
    (0, 1, 2, 5, 8, 7, 6, 3)
    """
    sides = range(width - 1), range(width - 1, size - 1, width), range(size - 1, size - width, -1)
    return (*(place for side in sides for place in side), *range(size - width, 0, -width))


def _round(block: Values, width: int, join: Callable[[int, int], Any]) -> list[Any]:
    ring = [block[place] for place in perimeter(len(block), width)]
    return list(map(join, ring, ring[1:] + ring[:1]))


def _edges(block: Values, width: int, join: Callable[[int, int], Any]) -> list[Any]:
    """Join each cell with the one to its right, and with the one below it."""
    across = [join(block[at - 1], block[at]) for at in range(len(block)) if at % width]
    return across + list(map(join, block, block[width:]))


def _products(block: Values, width: int, sign: int) -> int:
    return sum(
        sign ** sum(a > b for a, b in combinations(order, 2))
        * prod(block[row * width + column] for row, column in enumerate(order))
        for order in permutations(range(width))
    )


def _gaps(block: Values) -> list[int]:
    return [abs(x - y) for x, y in combinations(block, 2)]


OF_LISTS: dict[str, Callable[[Values], int]] = {
    "sum": sum,
    "maximum": max,
    "minimum": min,
    "lower median": lambda values: sorted(values)[(len(values) - 1) // 2],
    "upper median": lambda values: sorted(values)[len(values) // 2],
    "number of distinct values": lambda values: len(set(values)),
    "number of nonzero elements": lambda values: sum(map(bool, values)),
    "number of equal pairs": lambda values: _gaps(values).count(0),
    "binary number": lambda values: sum(x << at for at, x in enumerate(reversed(values))),
    "sum of absolute differences": lambda values: sum(_gaps(values)),
    "sum of squared differences": lambda values: sum(gap * gap for gap in _gaps(values)),
}
OF_PAIRS: dict[str, Callable[[Values], int]] = {
    "difference": lambda pair: pair[1] - pair[0],
    "absolute difference": lambda pair: abs(pair[1] - pair[0]),
}
OF_BLOCKS: dict[str, Callable[[Values, int], int]] = {
    "number of clockwise edge increases": lambda block, k: sum(_round(block, k, lt)),
    "number of counterclockwise edge increases": lambda block, k: sum(_round(block, k, gt)),
    "number of distinct clockwise edge differences": lambda block, k: len(
        set(_round(block, k, sub))
    ),
    "number of distinct edge sums": lambda block, k: len(set(_round(block, k, add))),
    "number of equal edges": lambda block, k: sum(_round(block, k, eq)),
    "number of rightwards and downwards edge increases": lambda block, k: sum(_edges(block, k, lt)),
    "sum of absolute edge differences": lambda block, k: sum(map(abs, _round(block, k, sub))),
    "sum of squared edge differences": lambda block, k: sum(d * d for d in _round(block, k, sub)),
}
OF_SQUARES: dict[str, Callable[[Values, int], int]] = {
    "determinant": lambda block, k: _products(block, k, -1),
    "permanent": lambda block, k: _products(block, k, 1),
}


class Term(NamedTuple):
    """A measure of a block, or of its diagonal or antidiagonal."""

    measure: str | int | Cells
    """A key of a table above, a value to count, or the directions of equal triples to count."""
    part: Cell | None = None
    sign: int = 1

    def of(self, block: Values, width: int) -> int:
        if self.part:
            block = (
                block[:: width + 1] if self.part == DIAGONAL else block[width - 1 : -1 : width - 1]
            )
        match self.measure:
            case int(value):
                return block.count(value)
            case str(name) if simple := OF_LISTS.get(name) or OF_PAIRS.get(name):
                return simple(block)
            case str(name):
                return (OF_BLOCKS.get(name) or OF_SQUARES[name])(block, width)
        lines = _triples(len(block) // width, width, self.measure)
        return sum(block[a] == block[b] == block[c] for a, b, c in lines)

    def __str__(self) -> str:
        match self.measure:
            case int(value):
                return f"number of {value}'s"
            case str(name):
                return f"{ADJECTIVES[self.part]} {name}" if self.part else name
        return f"number of equal triples {adverbs(self.measure, 'or')}"


class Statistic(NamedTuple):
    """A sum of terms with signs, of which the first is +.

    >>> stress = Statistic((Term("sum", (1, 1)), Term("sum", (1, -1), -1)), True)
    >>> str(stress), stress.of((0, 3, 1, 2), 2)
    ('absolute value of diagonal sum minus antidiagonal sum', 2)
    """

    terms: tuple[Term, ...]
    is_absolute: bool = False

    def of(self, block: Values, width: int) -> int:
        total = sum([term.sign * term.of(block, width) for term in self.terms])
        return abs(total) if self.is_absolute else total

    def __str__(self) -> str:
        first, *others = self.terms
        rest = "".join(f" {'plus' if each.sign > 0 else 'minus'} {each}" for each in others)
        return f"{'absolute value of ' * self.is_absolute}{first}{rest}"


def statistic(measure: str | int | Cells, part: Cell | None = None) -> Statistic:
    return Statistic((Term(measure, part),))


@cache
def _triples(height: int, width: int, directions: Cells) -> list[list[int]]:
    cells = list(product(range(height), range(width)))
    lines = (
        [(i + k * down, j + k * right) for k in range(3)]
        for (i, j), (down, right) in product(cells, directions)
    )
    return [list(map(cells.index, line)) for line in lines if line[-1] in cells]
