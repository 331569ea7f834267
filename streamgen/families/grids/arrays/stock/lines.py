"""The mined rules on whole rows, columns and diagonals."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import product
from typing import ClassVar, Self

from streamgen.families.grids.arrays import lines
from streamgen.families.grids.arrays.directions import COLUMN, DIRECTIONS, ROW, STRAIGHT
from streamgen.families.grids.arrays.numbers import Numbers
from streamgen.families.grids.arrays.rules import Rule, introduced
from streamgen.families.grids.arrays.stock.kind import A, H, Layers, Stock, V, ways
from streamgen.names.amounts import Amount

NONE = Amount.NONE
_ORDERS = ("<=", ">=", "<", ">", "=", "!=")


@dataclass(frozen=True, slots=True)
class Shaped(Stock):
    """The lines in some directions are nondecreasing or nonincreasing, and in others unimodal."""

    rising: int
    falling: int
    unimodal: int
    layers: ClassVar[Layers] = {2: (2, 2, 3, 4, 5, 6), 3: (3, 3, 5, 7), 4: (4, 5, 7), 5: (6, 8)}

    @classmethod
    def choices(cls, values: int) -> Iterator[tuple[int, Self]]:
        yield 0, cls(NONE, H | V, 0, 0)
        for rising, unimodal in product(range(16), repeat=2):
            if unimodal and not rising & unimodal:
                yield 3, cls(NONE, rising, 0, unimodal)
                if rising & A and rising != A:
                    yield 4, cls(NONE, rising - A, A, unimodal)

    def rules(self, values: int) -> list[Rule]:
        orders = ((self.rising, "<="), (self.falling, ">="))
        rules: list[Rule] = [lines.Monotone(NONE, ways(mask), by) for mask, by in orders if mask]
        return rules + [lines.Unimodal(NONE, ways(self.unimodal))] * bool(self.unimodal)

    def fits(self, values: int, width: int) -> bool:
        return width < 7 or (self.unimodal & ~H).bit_count() < 3

    @property
    def is_plain(self) -> bool:
        return not self.unimodal


@dataclass(frozen=True, slots=True)
class Lexical(Stock):
    """Rows are in lexicographic order, and columns in it or its reverse, but for `outer` pairs."""

    is_reversed: int
    layers: ClassVar[Layers] = {2: (3, 4, 5, 6, 8), 3: (4, 6, 8), 4: (6, 8)}

    @classmethod
    def choices(cls, values: int) -> Iterator[tuple[int, Self]]:
        pairs = product((NONE, Amount.ONE, Amount.TWO), (0, 1))
        return ((2 * (mistakes is not NONE), cls(mistakes, way)) for mistakes, way in pairs)

    def rules(self, values: int) -> list[Rule]:
        mixed = ((ROW,), "<="), ((COLUMN,), ">=")
        return [lines.Sorted(self.outer, mixed if self.is_reversed else ((STRAIGHT, "<="),))]


@dataclass(frozen=True, slots=True)
class Multiples(Stock):
    """Rows and columns, as numerals, are multiples of an odd number. Those in `denied` are not."""

    across: int
    down: int
    denied: int
    layers: ClassVar[Layers] = {2: (6, 6, 7, 8), 3: (8, 8, 10), 5: (8,)}

    @classmethod
    def choices(cls, values: int) -> Iterator[tuple[int, Self]]:
        for across, down, denied in product((3, 5, 7), (3, 5, 7), range(4)):
            if across == down or not denied:
                yield max(across, down) // 3 - 1, cls(NONE, across, down, denied)

    def fits(self, values: int, width: int) -> bool:
        return bool(self.across * self.down**width < 30_000)

    def rules(self, values: int) -> list[Rule]:
        sides = zip(STRAIGHT, (self.across, self.down), (H, V), strict=True)
        own = {way: Numbers("!=" if self.denied & bit else "=", (0,), k) for way, k, bit in sides}
        groups = {each: tuple(way for way in own if own[way] == each) for each in own.values()}
        return [lines.Divisible(NONE, way, each, values) for each, way in groups.items()]


@dataclass(frozen=True, slots=True)
class Repeating(Stock):
    """Repeated values compare so in rows, and so in columns."""

    across: int
    down: int
    layers: ClassVar[Layers] = {2: (7, 7, 8, 9), 3: (8, 9), 4: (9, 11)}

    @classmethod
    def choices(cls, values: int) -> Iterator[tuple[int, Self]]:
        pairs = (*product((1, 3), repeat=2), *product((4, 5), repeat=2))
        return ((0, cls(NONE, *each)) for each in pairs)

    def rules(self, values: int) -> list[Rule]:
        apart = [((ROW,), self.across), ((COLUMN,), self.down)]
        groups = [(STRAIGHT, self.down)] if self.across == self.down else apart
        rules: list[Rule] = [lines.Repeats(NONE, way, _ORDERS[at]) for way, at in groups]
        return rules + [introduced(values)] * (self.down > 3)


@dataclass(frozen=True, slots=True)
class Sums(Stock):
    """No cell is a constant c plus the sum before it, mod m. A field is c + 1, or 0 for no rule."""

    across: int
    down: int
    diagonal: int
    antidiagonal: int
    layers: ClassVar[Layers] = {3: (7, 8, 9, 11), 4: (8, 10)}

    @classmethod
    def choices(cls, values: int) -> Iterator[tuple[int, Self]]:
        for each in product(range(values + 1), repeat=4):
            if each[0] and each[1] and (each[2] or not each[3]):
                yield bool(each[2]) + bool(each[3]), cls(NONE, *each)

    def rules(self, values: int) -> list[Rule]:
        own = zip(
            DIRECTIONS, (self.across, self.down, self.diagonal, self.antidiagonal), strict=True
        )
        return [lines.RunningSum(NONE, (way,), plus - 1, values) for way, plus in own if plus]
