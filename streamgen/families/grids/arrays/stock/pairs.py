"""The mined rules on pairs of cells."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import combinations, permutations, product
from typing import ClassVar, Self

from streamgen.families.grids.arrays.blocks import Avoiding, Blocks, Compared, Segments, Trend
from streamgen.families.grids.arrays.directions import COLUMN, KNIGHT, ROW, STRAIGHT, both_ways
from streamgen.families.grids.arrays.lines import Sorted
from streamgen.families.grids.arrays.measures import statistic
from streamgen.families.grids.arrays.neighbours import Link, Subject, neighbours, unequal
from streamgen.families.grids.arrays.numbers import among
from streamgen.families.grids.arrays.rules import ZERO_FIRST, Before, Corner, Rule, introduced
from streamgen.families.grids.arrays.stock.kind import (
    KING,
    NEIGHBOURHOODS,
    OF_PAIRS,
    H,
    Layers,
    Stock,
    V,
    around,
    ways,
)
from streamgen.names.amounts import Amount

NONE = Amount.NONE
_CLASSIC = (H | V, KING)
_EARLIER = tuple(cell for cell in product(range(-2, 1), range(-2, 3)) if cell < (0, 0))
"""The cells up to two rows and columns away that come before a cell in row major order."""
_TWO_AWAY = (0, 2), (1, -1), (1, 1), (2, 0)


@dataclass(frozen=True, slots=True)
class Apart(Stock):
    """No two 1's are adjacent, and perhaps the first cell is one."""

    directions: int
    is_started: int
    layers: ClassVar[Layers] = {2: (1, 1, 2, 2, 3, 3, 4, 4)}

    @classmethod
    def choices(cls, values: int) -> Iterator[tuple[int, Self]]:
        yield from ((2 * (each not in _CLASSIC), cls(NONE, each, 0)) for each in NEIGHBOURHOODS)
        yield from ((4, cls(NONE, each, 1)) for each in range(1, 16) if each.bit_count() > 1)

    def rules(self, values: int) -> list[Rule]:
        rule = Avoiding(NONE, ((1, 1),), ways(self.directions))
        return [rule, *[Corner(NONE, 1)] * self.is_started]

    @property
    def is_plain(self) -> bool:
        return self.directions in _CLASSIC and not self.is_started


@dataclass(frozen=True, slots=True)
class Proper(Stock):
    """Adjacent cells differ, but for `outer` pairs. The colours may be taken up to renaming."""

    directions: int
    is_introduced: int
    layers: ClassVar[Layers] = {
        3: (2, 2, 3, 3, 4, 6),
        4: (3, 3, 4, 5, 7),
        5: (4, 4, 5, 7),
        6: (5, 5, 7),
        7: (5, 6),
    }

    @classmethod
    def choices(cls, values: int) -> Iterator[tuple[int, Self]]:
        for each in NEIGHBOURHOODS:
            rarity = 2 * (each not in _CLASSIC)
            yield from ((rarity + own, cls(NONE, each, own)) for own in (0, 1))
            yield from ((3, cls(mistakes, each, 1)) for mistakes in (Amount.ONE, Amount.TWO))

    def rules(self, values: int) -> list[Rule]:
        is_equal = Compared(statistic("difference"), among([0]))
        faulty = Blocks(self.outer, Segments(2, ways(self.directions)), (is_equal,))
        rule = unequal(around(self.directions)) if self.outer is NONE else faulty
        return [rule, *[introduced(values)] * self.is_introduced]

    @property
    def is_plain(self) -> bool:
        return self.directions in _CLASSIC and self.outer is NONE and not self.is_introduced


@dataclass(frozen=True, slots=True)
class AtOffsets(Stock):
    """The colourings, up to renaming, in which cells differ that are any of three steps apart."""

    first: int
    second: int
    third: int
    layers: ClassVar[Layers] = {3: (7, 7, 8, 10, 12)}

    @classmethod
    def choices(cls, values: int) -> Iterator[tuple[int, Self]]:
        for places in combinations(range(len(_EARLIER)), 3):
            mirrored = ((i, -j if i else j) for i, j in map(_EARLIER.__getitem__, places))
            if places <= tuple(sorted(map(_EARLIER.index, mirrored))):
                yield 0, cls(NONE, *places)

    def rules(self, values: int) -> list[Rule]:
        offsets = tuple(_EARLIER[at] for at in (self.first, self.second, self.third))
        return [unequal(offsets), introduced(values)]


@dataclass(frozen=True, slots=True)
class Distant(Stock):
    """The same for a city block distance of exactly 2, or of up to 2, or for a knight's move."""

    form: int
    layers: ClassVar[Layers] = {
        3: (6, 6, 7, 8),
        4: (6, 7, 8),
        5: (7, 8),
        6: (8, 10),
        7: (9,),
    }

    @classmethod
    def choices(cls, values: int) -> Iterator[tuple[int, Self]]:
        return ((0, cls(NONE, form)) for form in range(3))

    def rules(self, values: int) -> list[Rule]:
        steps = (_TWO_AWAY, _TWO_AWAY + STRAIGHT, KNIGHT)[self.form]
        return [unequal(both_ways(steps)), introduced(values)]


@dataclass(frozen=True, slots=True)
class Totalling(Stock):
    """`outer` pairs of adjacent cells add up to the greatest value, m - 1.

    Where none may, `form` 1 takes the arrays that start with 0, and 2 one of each class under the
    renamings that keep x and m - 1 - x together. With 3, adjacent cells differ too.
    """

    directions: int
    form: int
    layers: ClassVar[Layers] = {
        2: (5, 5, 6, 6, 7, 8),
        3: (5, 6, 7, 8, 9, 11),
        4: (6, 7, 8, 10),
        5: (7, 8, 10),
        6: (7, 8, 10),
        7: (8, 10),
        8: (8, 10),
    }

    @classmethod
    def choices(cls, values: int) -> Iterator[tuple[int, Self]]:
        for each in NEIGHBOURHOODS:
            yield from ((0, cls(k, each, 0)) for k in (NONE, Amount.ONE, Amount.compared("<=", 1)))
            yield from ((0, cls(NONE, each, form)) for form in (1, 2, 3) if not values % 2)

    def rules(self, values: int) -> list[Rule]:
        is_total = Compared(statistic("sum"), among([values - 1]))
        rules: list[Rule] = [Blocks(self.outer, Segments(2, ways(self.directions)), (is_total,))]
        firsts = range(1, values // 2) if self.form > 1 else ()
        rules += [Before(NONE, x, tuple(range(x + 1, values - x))) for x in firsts]
        return rules + [ZERO_FIRST, unequal(around(self.directions))][: (self.form + 1) // 2]


@dataclass(frozen=True, slots=True)
class Steps(Stock):
    """No step to the right adds 1 mod m, and none downwards adds 1, or none takes 1 away.

    With `form` 0 the first cell is 0. Otherwise rows and columns are in lexicographic order.
    """

    down: int
    form: int
    layers: ClassVar[Layers] = {
        3: (6, 6, 7, 7, 8, 9),
        4: (7, 7, 8),
        5: (7, 8, 9),
        6: (7, 8, 10),
        7: (8, 9),
    }

    @classmethod
    def choices(cls, values: int) -> Iterator[tuple[int, Self]]:
        pairs = product((1, values - 1), range(3 if values == 3 else 1))
        return ((0, cls(NONE, *each)) for each in pairs)

    def rules(self, values: int) -> list[Rule]:
        links = (Link("=", 1, step, values) for step in (1, self.down))
        rules = [
            neighbours(Subject(), by, [0], (way,)) for by, way in zip(links, STRAIGHT, strict=True)
        ]
        orders = ((STRAIGHT, "<="),), (((ROW,), "<="), ((COLUMN,), ">="))
        return [*rules, Sorted(NONE, orders[self.form - 1]) if self.form else ZERO_FIRST]


@dataclass(frozen=True, slots=True)
class PairTrends(Stock):
    """A measure of horizontal pairs never falls downwards, nor one of vertical pairs rightwards."""

    across: int
    down: int
    layers: ClassVar[Layers] = {
        2: (6, 6, 6, 7, 7, 8, 8),
        3: (6, 7, 8, 9, 10, 12),
        4: (7, 9, 10, 12),
    }

    @classmethod
    def choices(cls, values: int) -> Iterator[tuple[int, Self]]:
        return ((0, cls(NONE, *each)) for each in product(range(len(OF_PAIRS)), repeat=2))

    def rules(self, values: int) -> list[Rule]:
        pairs = zip((self.across, self.down), permutations((ROW, COLUMN)), strict=True)
        return [
            Trend(NONE, Segments(2, (along,)), statistic(OF_PAIRS[at]), "<=", (to,))
            for at, (along, to) in pairs
        ]
