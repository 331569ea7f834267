"""The mined rules on each cell and its neighbours."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import product
from typing import ClassVar, Self

from streamgen.families.grids.arrays.directions import STRAIGHT, both_ways
from streamgen.families.grids.arrays.neighbours import Link, Subject, neighbours, unequal
from streamgen.families.grids.arrays.numbers import bits_of
from streamgen.families.grids.arrays.rules import ZERO_FIRST, Rule, introduced
from streamgen.families.grids.arrays.stock.kind import (
    NEIGHBOURHOODS,
    Layers,
    Stock,
    around,
)
from streamgen.names.amounts import Amount

NONE = Amount.NONE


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
    layers: ClassVar[Layers] = {2: (5, 6, 7, 9, 11), 3: (7, 8, 11), 4: (8, 10), 5: (9,)}

    @classmethod
    def choices(cls, values: int) -> Iterator[tuple[int, Self]]:
        for each, is_unequal in product(NEIGHBOURHOODS[: None if values == 2 else 1], (0, 1)):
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
    layers: ClassVar[Layers] = {2: (4, 5, 7, 9, 11)}

    @classmethod
    def choices(cls, values: int) -> Iterator[tuple[int, Self]]:
        for each in NEIGHBOURHOODS:
            for more, high, low in _count_sets(each):
                is_bound = not high and low in (3, 7, 15, 31)
                yield 0 if is_bound else more + 1, cls(NONE, each, high, low)
                if is_bound:
                    yield from ((1, cls(k, each, high, low)) for k in (Amount.ONE, Amount.TWO))

    def rules(self, values: int) -> list[Rule]:
        counts = bits_of(256 * self.high + self.low)
        return [neighbours(Subject(1), Link(), counts, around(self.directions), self.outer)]


@dataclass(frozen=True, slots=True)
class Few(Stock):
    """No cell, but for `outer` ones, is equal to, unequal to or less than over `most` neighbours.

    A `most` of 0 stands for half of those that the cell has.
    """

    directions: int
    comparison: int
    most: int
    layers: ClassVar[Layers] = {2: (4, 5, 6, 8, 10), 3: (6, 8, 10), 4: (8, 11)}

    @classmethod
    def choices(cls, values: int) -> Iterator[tuple[int, Self]]:
        for each, comparison, most in product(NEIGHBOURHOODS, range(3), range(5)):
            if most < 2 * each.bit_count() and (comparison < 2 or not most):
                yield 0, cls(NONE, each, comparison, most)
                if comparison < 2 and values < 4:
                    yield from (
                        (1, cls(k, each, comparison, most)) for k in (Amount.ONE, Amount.TWO)
                    )

    def rules(self, values: int) -> list[Rule]:
        link, offsets = Link(("=", "!=", ">")[self.comparison]), around(self.directions)
        rule = neighbours(Subject(), link, range(self.most + 1), offsets, self.outer)
        rule = rule if self.most else replace(rule, share="a strict majority", is_denied=True)
        return [rule, *[introduced(values)] * (self.comparison < 2)]


@dataclass(frozen=True, slots=True)
class Earlier(Stock):
    """A cell equals at most so many of those to its left, above it, and perhaps at one corner."""

    corner: int
    most: int
    layers: ClassVar[Layers] = {
        2: (4, 4, 5, 5, 6, 7, 8),
        3: (5, 5, 6, 8, 9),
        4: (6, 7, 9),
        5: (7, 9),
    }

    @classmethod
    def choices(cls, values: int) -> Iterator[tuple[int, Self]]:
        return ((0, cls(NONE, at, most)) for at in range(4) for most in range(1, 2 + (at != 1)))

    def rules(self, values: int) -> list[Rule]:
        corners = [[(-1, -1)], [], [(-1, 1)], [(1, -1)]][self.corner]
        offsets = tuple(sorted([(-1, 0), (0, -1), *corners]))
        return [neighbours(Subject(), Link(), range(self.most + 1), offsets), introduced(values)]


@dataclass(frozen=True, slots=True)
class Successors(Stock):
    """Each x is next to some other values.

    By `form`, these are x + 1 mod m; x ± 1 mod m; m - 1 - x; x + 1 if it exists; x ± 1 if they do.
    """

    directions: int
    form: int
    is_proper: int
    layers: ClassVar[Layers] = {3: (6, 7, 9, 11), 4: (7, 9, 11), 5: (9, 12), 6: (10,)}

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
    layers: ClassVar[Layers] = {5: (8, 9, 12)}

    @classmethod
    def choices(cls, values: int) -> Iterator[tuple[int, Self]]:
        return ((0, cls(NONE, *divmod(numeral, 256))) for numeral in range(values**values))

    def rules(self, values: int) -> list[Rule]:
        targets = [(256 * self.high + self.low) // values**x % values for x in range(values)]
        return [
            neighbours(Subject(x), Link("=", 0, target), [x], both_ways(STRAIGHT))
            for x, target in enumerate(targets)
        ]
