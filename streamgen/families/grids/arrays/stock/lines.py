"""The mined rules on patterns, and on whole rows, columns and diagonals."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import combinations, combinations_with_replacement, product
from typing import Self

from streamgen.families.grids.arrays import lines
from streamgen.families.grids.arrays.blocks import Avoiding, Blocks, Compared, Segments, Word
from streamgen.families.grids.arrays.directions import COLUMN, DIRECTIONS, ROW, STRAIGHT
from streamgen.families.grids.arrays.measures import statistic
from streamgen.families.grids.arrays.numbers import Numbers, among, bits_of
from streamgen.families.grids.arrays.rules import Rule, introduced
from streamgen.families.grids.arrays.stock.kind import KING, A, D, H, Stock, V, ways
from streamgen.names.amounts import Amount

NONE = Amount.NONE
_TRIPLES = tuple(product((0, 1), repeat=3))
_WORDS = (*product((0, 1), repeat=2), *_TRIPLES)
_ORDERS = ("<=", ">=", "<", ">", "=", "!=")


def _images(words: tuple[Word, ...], is_flipped: bool) -> list[list[Word]]:
    """Some binary words and their reverses, with 0 and 1 exchanged or not."""
    return [sorted(tuple(x ^ is_flipped for x in word[::by]) for word in words) for by in (1, -1)]


@dataclass(frozen=True, slots=True)
class Patterns(Stock):
    """One or two short binary words occur in none of some directions."""

    directions: int
    first: int
    second: int
    layers = {2: (4, 4, 5, 6, 7, 8, 9)}

    @classmethod
    def choices(cls, values: int) -> Iterator[tuple[int, Self]]:
        for places in combinations_with_replacement(range(len(_WORDS)), 2):
            words = tuple(_WORDS[at] for at in dict.fromkeys(places))
            is_least = sorted(words) == min(_images(words, False) + _images(words, True))
            if is_least and not words[1:]:
                yield from ((1, cls(NONE, e, *places)) for e in range(3, 16) if e.bit_count() > 1)
            elif is_least and min(map(len, words)) == 3:
                yield from ((1, cls(NONE, each, *places)) for each in (H | V, H | V | D, KING))

    def rules(self, values: int) -> list[Rule]:
        words = tuple(sorted({_WORDS[self.first], _WORDS[self.second]}))
        return [Avoiding(NONE, words, ways(self.directions))]


@dataclass(frozen=True, slots=True)
class Crossed(Stock):
    """Rows avoid one or two triples, and columns others. Each set is stored as bits."""

    across: int
    down: int
    layers = {2: (6, 6, 7, 8, 9, 10)}

    @classmethod
    def choices(cls, values: int) -> Iterator[tuple[int, Self]]:
        sets = {mask: cls._words(mask) for mask in range(256) if mask.bit_count() in (1, 2)}
        for (across, these), (down, those) in product(sets.items(), repeat=2):
            images = (product(_images(these, flip), _images(those, flip)) for flip in (False, True))
            if across != down and (list(these), list(those)) == min(map(min, images)):
                yield len(these) != len(those), cls(NONE, across, down)

    def rules(self, values: int) -> list[Rule]:
        pairs = zip((self.across, self.down), STRAIGHT, strict=True)
        return [Avoiding(NONE, self._words(mask), (way,)) for mask, way in pairs]

    @staticmethod
    def _words(mask: int) -> tuple[Word, ...]:
        return tuple(_TRIPLES[at] for at in bits_of(mask))


@dataclass(frozen=True, slots=True)
class Shaped(Stock):
    """The lines in some directions are nondecreasing or nonincreasing, and in others unimodal."""

    rising: int
    falling: int
    unimodal: int
    layers = {2: (2, 2, 3, 4, 5, 6), 3: (3, 3, 5, 7), 4: (4, 5, 7), 5: (6, 8)}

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

    @property
    def is_plain(self) -> bool:
        return not self.unimodal


@dataclass(frozen=True, slots=True)
class Lexical(Stock):
    """Rows are in lexicographic order, and columns in that or its reverse, but for `outer` pairs."""

    is_reversed: int
    layers = {2: (3, 4, 5, 6, 8), 3: (4, 6, 8), 4: (6, 8)}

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
    layers = {2: (6, 6, 7, 8), 3: (8, 8, 10)}

    @classmethod
    def choices(cls, values: int) -> Iterator[tuple[int, Self]]:
        for across, down, denied in product((3, 5, 7), (3, 5, 7), range(4)):
            if across == down or not denied:
                yield max(across, down) // 3 - 1, cls(NONE, across, down, denied)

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
    layers = {2: (7, 7, 8, 9), 3: (8, 9), 4: (9, 11)}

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
    """No cell is a constant plus the sum before it, mod m. A field is 0, or that constant plus 1."""

    across: int
    down: int
    diagonal: int
    antidiagonal: int
    layers = {3: (8, 9, 10), 4: (9, 11)}

    @classmethod
    def choices(cls, values: int) -> Iterator[tuple[int, Self]]:
        for each in product(range(values + 1), repeat=4):
            if each[0] and each[1] and (each[2] or not each[3]):
                yield bool(each[3]) - (not each[2]), cls(NONE, *each)

    def rules(self, values: int) -> list[Rule]:
        own = zip(DIRECTIONS, (self.across, self.down, self.diagonal, self.antidiagonal), strict=True)
        return [lines.RunningSum(NONE, (way,), plus - 1, values) for way, plus in own if plus]


@dataclass(frozen=True, slots=True)
class Triples(Stock):
    """Three cells in a line have exactly two distinct values in some directions, and never in others."""

    always: int
    never: int
    layers = {3: (9, 7, 9), 4: (10, 9)}

    @classmethod
    def choices(cls, values: int) -> Iterator[tuple[int, Self]]:
        for always in range(1, 16):
            yield 0, cls(NONE, always, KING - always)
        yield from ((0, cls(NONE, always, 0)) for always in (H | V, H | V | D))

    def rules(self, values: int) -> list[Rule]:
        test = Compared(statistic("number of distinct values"), among([2]))
        pairs = (Amount.EVERY, self.always), (NONE, self.never)
        rules = [Blocks(amount, Segments(3, ways(mask)), (test,)) for amount, mask in pairs if mask]
        return [*rules, introduced(values)]


@dataclass(frozen=True, slots=True)
class TripleSums(Stock):
    """Three cells in a line have none of some sums: one set for rows and columns, and two more."""

    straight: int
    diagonal: int
    antidiagonal: int
    layers = {2: (11, 7, 9, 10)}

    @classmethod
    def choices(cls, values: int) -> Iterator[tuple[int, Self]]:
        sets = [sum(1 << k for k in each) for size in (1, 2) for each in combinations(range(4), size)]
        for straight, slanting in product(sets, combinations_with_replacement(sets, 2)):
            sizes = [each.bit_count() for each in (straight, *slanting)]
            if sizes[1] == sizes[2]:
                yield sizes[1] - 1, cls(NONE, straight, *slanting)

    def rules(self, values: int) -> list[Rule]:
        pairs = (H | V, self.straight), (D, self.diagonal), (A, self.antidiagonal)
        return [
            Blocks(NONE, Segments(3, ways(mask)), (Compared(statistic("sum"), among(bits_of(sums))),))
            for mask, sums in pairs
        ]
