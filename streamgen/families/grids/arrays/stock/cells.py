"""The mined rules on each cell and its neighbours."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import combinations, product
from typing import Self

from streamgen.families.grids.arrays.blocks import Avoiding, Blocks, Compared, Segments
from streamgen.families.grids.arrays.directions import STRAIGHT, both_ways
from streamgen.families.grids.arrays.measures import statistic
from streamgen.families.grids.arrays.neighbours import Link, Subject, neighbours, unequal
from streamgen.families.grids.arrays.numbers import among, bits_of
from streamgen.families.grids.arrays.rules import ZERO_FIRST, Before, Corner, Rule, introduced
from streamgen.families.grids.arrays.stock.kind import (
    KING,
    NEIGHBOURHOODS,
    H,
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


@dataclass(frozen=True, slots=True)
class Apart(Stock):
    """No two 1's are adjacent, and perhaps the first cell is one."""

    directions: int
    is_started: int
    layers = {2: (1, 1, 2, 2, 3, 3, 4, 4)}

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
    layers = {3: (2, 2, 3, 3, 4, 6), 4: (3, 3, 4, 5, 7), 5: (4, 4, 5, 7), 6: (5, 5, 7), 7: (5, 6)}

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


def _count_sets(directions: int) -> Iterator[tuple[int, int, int]]:
    """Yield each proper set of numbers of neighbours as two bytes, after 1 if it is of many."""
    most = 2 * directions.bit_count()
    return ((most > 4, *divmod(mask, 256)) for mask in range(1, (2 << most) - 1))


@dataclass(frozen=True, slots=True)
class Alike(Stock):
    """Each cell equals, or differs from, a number of its neighbours that is in some set."""

    directions: int
    is_unequal: int
    high: int
    low: int
    layers = {2: (5, 6, 7, 9, 11)}

    @classmethod
    def choices(cls, values: int) -> Iterator[tuple[int, Self]]:
        for each, is_unequal in product(NEIGHBOURHOODS, (0, 1)):
            for more, *counts in _count_sets(each):
                yield more, cls(NONE, each, is_unequal, *counts)

    def rules(self, values: int) -> list[Rule]:
        link, counts = Link("!=" if self.is_unequal else "="), bits_of(256 * self.high + self.low)
        return [neighbours(Subject(), link, counts, around(self.directions)), introduced(values)]


@dataclass(frozen=True, slots=True)
class Ones(Stock):
    """The number of 1's next to each 1 is in some set, but for `outer` of them."""

    directions: int
    high: int
    low: int
    layers = {2: (5, 6, 8, 10)}

    @classmethod
    def choices(cls, values: int) -> Iterator[tuple[int, Self]]:
        for each in NEIGHBOURHOODS:
            for more, high, low in _count_sets(each):
                is_bound = not high and low in (3, 7, 15, 31)
                yield -1 if is_bound else more, cls(NONE, each, high, low)
                if is_bound:
                    yield from ((0, cls(k, each, high, low)) for k in (Amount.ONE, Amount.TWO))

    def rules(self, values: int) -> list[Rule]:
        counts = bits_of(256 * self.high + self.low)
        return [neighbours(Subject(1), Link(), counts, around(self.directions), self.outer)]


@dataclass(frozen=True, slots=True)
class Few(Stock):
    """No cell but `outer` ones compares so with over `most` neighbours, or with 0 a majority."""

    directions: int
    comparison: int
    most: int
    layers = {2: (4, 5, 6, 8, 10), 3: (6, 8, 10), 4: (8, 11)}

    @classmethod
    def choices(cls, values: int) -> Iterator[tuple[int, Self]]:
        for each, comparison, most in product(NEIGHBOURHOODS, range(3), range(5)):
            if most < 2 * each.bit_count() and (comparison < 2 or not most):
                yield 0, cls(NONE, each, comparison, most)
                if comparison < 2 and values < 4:
                    yield from ((1, cls(k, each, comparison, most)) for k in (Amount.ONE, Amount.TWO))

    def rules(self, values: int) -> list[Rule]:
        link, offsets = Link(("=", "!=", ">")[self.comparison]), around(self.directions)
        rule = neighbours(Subject(), link, range(self.most + 1), offsets, self.outer)
        rule = rule if self.most else replace(rule, share="a strict majority")
        return [rule, *[introduced(values)] * (self.comparison < 2)]


@dataclass(frozen=True, slots=True)
class Earlier(Stock):
    """A cell equals at most so many of those to its left, above it, and perhaps at one corner."""

    corner: int
    most: int
    layers = {2: (4, 4, 5, 5, 6, 7, 8), 3: (5, 5, 6, 8, 9), 4: (6, 7, 9), 5: (7, 9)}

    @classmethod
    def choices(cls, values: int) -> Iterator[tuple[int, Self]]:
        return ((0, cls(NONE, at, most)) for at in range(4) for most in range(1, 2 + (at != 1)))

    def rules(self, values: int) -> list[Rule]:
        corners = [[(-1, -1)], [], [(-1, 1)], [(1, -1)]][self.corner]
        offsets = tuple(sorted([(-1, 0), (0, -1), *corners]))
        return [neighbours(Subject(), Link(), range(self.most + 1), offsets), introduced(values)]


@dataclass(frozen=True, slots=True)
class AtOffsets(Stock):
    """The colourings, up to renaming, in which cells differ that are any of three steps apart."""

    first: int
    second: int
    third: int
    layers = {3: (7, 7, 9, 11)}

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
class Totalling(Stock):
    """`outer` pairs of adjacent cells add up to the greatest value m.

    Where none may, `form` 1 takes the arrays that start with 0, and 2 one of each class under the
    renamings that keep the pairs x and m - x together. With 3, adjacent cells differ too.
    """

    directions: int
    form: int
    layers = {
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
class Successors(Stock):
    """Each x is next to x + 1 mod m; or to that and x - 1; or to m - x; or x + 1 if there is one."""

    directions: int
    form: int
    is_proper: int
    layers = {3: (6, 7, 9, 11), 4: (7, 9, 11)}

    @classmethod
    def choices(cls, values: int) -> Iterator[tuple[int, Self]]:
        return ((0, cls(NONE, *each)) for each in product(NEIGHBOURHOODS, range(5), (0, 1)))

    def rules(self, values: int) -> list[Rule]:
        offsets = around(self.directions)
        steps = [(Subject(), Link("=", 1, step, values)) for step in (1, values - 1)]
        ups = [(Subject(x), Link("=", 0, x + 1)) for x in range(values - 1)]
        downs = [(Subject(x + 1), Link("=", 0, x)) for x in range(values - 1)]
        forms = steps[:1], steps, [(Subject(), Link("=", -1, values - 1))], ups, ups + downs
        some = range(1, len(offsets) + 1)
        rules: list[Rule] = [neighbours(*each, some, offsets) for each in forms[self.form]]
        return rules + [ZERO_FIRST] * (self.form < 2) + [unequal(offsets)] * self.is_proper


@dataclass(frozen=True, slots=True)
class SelfCounting(Stock):
    """Each x from 0 to 4 has exactly x neighbours f(x). The bytes have f as a numeral in base 5."""

    high: int
    low: int
    layers = {5: (9, 11)}

    @classmethod
    def choices(cls, values: int) -> Iterator[tuple[int, Self]]:
        return ((0, cls(NONE, *divmod(numeral, 256))) for numeral in range(values**values))

    def rules(self, values: int) -> list[Rule]:
        targets = [(256 * self.high + self.low) // values**x % values for x in range(values)]
        return [
            neighbours(Subject(x), Link("=", 0, target), [x], both_ways(STRAIGHT))
            for x, target in enumerate(targets)
        ]
