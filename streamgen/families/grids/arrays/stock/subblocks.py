"""The mined rules on subblocks, and on statistics of neighbouring pairs."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from itertools import combinations, product
from typing import ClassVar, Self

from streamgen.families.grids.arrays.blocks import (
    Blocks,
    Compared,
    Idempotent,
    Perimeter,
    Subblocks,
    Test,
    Trend,
    Word,
    least_rotation,
)
from streamgen.families.grids.arrays.directions import (
    ANTIDIAGONAL,
    DIAGONAL,
    STRAIGHT,
    both_ways,
)
from streamgen.families.grids.arrays.measures import Statistic, Term, statistic
from streamgen.families.grids.arrays.neighbours import unequal
from streamgen.families.grids.arrays.numbers import among
from streamgen.families.grids.arrays.rules import Rule, introduced
from streamgen.families.grids.arrays.stock.kind import KING, OF_PAIRS, A, H, Layers, Stock, V, ways
from streamgen.names.amounts import Amount

NONE, EVERY = Amount.NONE, Amount.EVERY
_SQUARES = Subblocks(((2, 2),))
_OF_SQUARES = (
    "sum",
    "number of distinct values",
    "number of equal edges",
    "number of clockwise edge increases",
    "number of rightwards and downwards edge increases",
    "determinant",
    "permanent",
    "sum of absolute differences",
    "number of distinct clockwise edge differences",
)
_LEVEL = ("minimum", "upper median"), ("lower median", "maximum")
_SYMMETRIC = (1, 2)
"""The places of the measures of squares that no renaming of the values changes."""


@dataclass(frozen=True, slots=True)
class Measured(Stock):
    """Every 2 X 2 subblock, or none, has a measure equal to one number."""

    measure: int
    number: int
    layers: ClassVar[Layers] = {
        2: (3, 3, 4, 5, 6, 7, 8),
        3: (4, 5, 6, 7, 8, 9),
        4: (5, 6, 7, 9),
        5: (6, 7, 9),
        6: (7, 9),
        7: (8, 10),
        8: (8, 10),
    }

    @classmethod
    def choices(cls, values: int) -> Iterator[tuple[int, Self]]:
        for at, name in enumerate(_OF_SQUARES[: 1 if values > 5 else None]):
            taken = {statistic(name).of(block, 2) for block in product(range(values), repeat=4)}
            # The sums k and 4m - k give arrays that are each other's complements.
            most = 2 * values - 2 if name == "sum" else 0 if name in _OF_SQUARES[5:7] else 99
            for number in sorted(each for each in taken if 0 <= each <= most):
                yield 1 + bool(at), cls(EVERY, at, number)
                yield 1 + bool(at) + (values > 2), cls(NONE, at, number)

    def rules(self, values: int) -> list[Rule]:
        test = Compared(statistic(_OF_SQUARES[self.measure]), among([self.number]))
        rule = Blocks(self.outer, _SQUARES, (test,))
        return [rule, *[introduced(values)] * (self.measure in _SYMMETRIC)]


@dataclass(frozen=True, slots=True)
class Special(Stock):
    """Every 2 X 2 subblock, or none, is idempotent, or is level, or has an equal diagonal."""

    form: int
    is_introduced: int
    layers: ClassVar[Layers] = {
        2: (5, 5, 6, 6, 7, 7, 8),
        3: (6, 6, 7, 7, 8, 9),
        4: (6, 7, 8, 10),
        5: (7, 8, 11),
    }

    @classmethod
    def choices(cls, values: int) -> Iterator[tuple[int, Self]]:
        yield from ((0, cls(EVERY, form, 0)) for form in range(2))
        yield from ((0, cls(each, 2, own)) for each, own in product((EVERY, NONE), (0, 1)))

    def rules(self, values: int) -> list[Rule]:
        ends, middle = (Statistic(tuple(map(Term, each))) for each in _LEVEL)
        gaps = (statistic("difference", part) for part in (ANTIDIAGONAL, DIAGONAL))
        forms: list[tuple[Test, ...]] = [
            (Idempotent(),),
            (Compared(ends, ("=", middle)),),
            tuple(Compared(each, among([0])) for each in gaps),
        ]
        rule = Blocks(self.outer, _SQUARES, forms[self.form])
        return [rule, *[introduced(values)] * self.is_introduced]


@dataclass(frozen=True, slots=True)
class Stress(Stock):
    """The two diagonal sums of every 2 X 2 subblock differ by one number."""

    gap: int
    is_proper: int
    layers: ClassVar[Layers] = {
        3: (6, 6, 7, 7, 8, 9),
        4: (6, 7, 7, 8, 9, 10),
        5: (6, 7, 8, 9, 10),
        6: (7, 8, 9),
        7: (7, 9),
        8: (7, 9),
    }

    @classmethod
    def choices(cls, values: int) -> Iterator[tuple[int, Self]]:
        return ((0, cls(NONE, *each)) for each in product(range(2 * values - 2), (0, 1)))

    def rules(self, values: int) -> list[Rule]:
        stress = Statistic((Term("sum", DIAGONAL), Term("sum", ANTIDIAGONAL, -1)), True)
        rule = Blocks(EVERY, _SQUARES, (Compared(stress, among([self.gap])),))
        return [rule, *[unequal(both_ways(STRAIGHT))] * self.is_proper]


@dataclass(frozen=True, slots=True)
class Balanced(Stock):
    """In no 2 X 2 subblock does a measure of the diagonal exceed, or equal, one of the other."""

    first: int
    second: int
    is_equal: int
    layers: ClassVar[Layers] = {2: (6, 6, 7, 7, 8, 8, 9), 3: (7, 7, 8, 9, 10), 4: (7, 8, 10)}

    @classmethod
    def choices(cls, values: int) -> Iterator[tuple[int, Self]]:
        for first, second in product(range(4), repeat=2):
            yield from ((0, cls(NONE, first, second, k)) for k in range(1 + (first <= second)))

    def rules(self, values: int) -> list[Rule]:
        other = "=" if self.is_equal else ">", statistic(OF_PAIRS[self.second], ANTIDIAGONAL)
        test = Compared(statistic(OF_PAIRS[self.first], DIAGONAL), other)
        return [Blocks(NONE, _SQUARES, (test,))]


@dataclass(frozen=True, slots=True)
class Sloping(Stock):
    """A statistic of the 2 X 2 subblocks is constant, changing or nondecreasing in some directions.

    It is one of their measures, or a measure of the diagonal less one of the antidiagonal.
    """

    directions: int
    comparison: int
    first: int
    second: int
    """1 more than the place of the antidiagonal's measure, or 0 for a measure of the whole."""
    layers: ClassVar[Layers] = {2: (6, 6, 7, 7, 8, 9, 10), 3: (7, 8, 10, 12), 4: (10,)}

    @classmethod
    def choices(cls, values: int) -> Iterator[tuple[int, Self]]:
        for comparison, first in product(range(3), range(7)):
            yield 0, cls(NONE, H | V, comparison, first, 0)
        for first, second in ((0, 0), *product((1, 2), repeat=2)):
            for mask, comparison in ((H | V, 2), (H | V | A, 2), (H | V, 1), (KING, 1)):
                yield 1, cls(NONE, mask, comparison, first, second + 1)

    def rules(self, values: int) -> list[Rule]:
        if self.second:
            taken = Term(OF_PAIRS[self.second - 1], ANTIDIAGONAL, -1)
            own = Statistic((Term(OF_PAIRS[self.first], DIAGONAL), taken))
        else:
            own = statistic(_OF_SQUARES[self.first])
        rule = Trend(NONE, _SQUARES, own, ("=", "!=", "<=")[self.comparison], ways(self.directions))
        return [rule, *[introduced(values)] * (not self.second and self.first in _SYMMETRIC)]


@cache
def _necklaces(length: int) -> list[Word]:
    return sorted({least_rotation(word) for word in product((0, 1), repeat=length)})


@dataclass(frozen=True, slots=True)
class Rings(Stock):
    """The perimeter of each square subblock is one of two or three binary necklaces.

    Round a 3 X 3 subblock there are 36. One of those taken has at most one 1, and all are sparse.
    """

    side: int
    first: int
    second: int
    third: int
    layers: ClassVar[Layers] = {2: (6, 6, 7, 8, 9, 10)}

    @classmethod
    def choices(cls, values: int) -> Iterator[tuple[int, Self]]:
        for places in combinations(range(6), 3):
            yield 0, cls(NONE, 2, *places)
        sparse = [at for at, word in enumerate(_necklaces(8)) if sum(word) <= 4]
        for first, second in combinations(sparse, 2):
            if first < 2:
                yield from ((2, cls(NONE, 3, first, second, at)) for at in sparse if at >= second)

    def fits(self, values: int, width: int) -> bool:
        return width >= self.side

    def rules(self, values: int) -> list[Rule]:
        necklaces = _necklaces(4 * self.side - 4)
        words = tuple(necklaces[at] for at in sorted({self.first, self.second, self.third}))
        return [Blocks(EVERY, Subblocks(((self.side, self.side),)), (Perimeter(words),))]
