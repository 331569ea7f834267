"""The mined rules on a few cells in a line."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import combinations, combinations_with_replacement, product
from typing import ClassVar, Self

from streamgen.families.grids.arrays.blocks import Avoiding, Blocks, Compared, Segments, Trend, Word
from streamgen.families.grids.arrays.directions import STRAIGHT
from streamgen.families.grids.arrays.measures import statistic
from streamgen.families.grids.arrays.numbers import among, bits_of
from streamgen.families.grids.arrays.rules import Rule, introduced
from streamgen.families.grids.arrays.stock.kind import KING, A, D, H, Layers, Stock, V, ways
from streamgen.names.amounts import Amount

NONE = Amount.NONE
_TRIPLES = tuple(product((0, 1), repeat=3))
_WORDS = (*product((0, 1), repeat=2), *_TRIPLES)


def _images(words: tuple[Word, ...], is_flipped: bool) -> list[list[Word]]:
    """Some binary words and their reverses, with 0 and 1 exchanged or not."""
    return [sorted(tuple(x ^ is_flipped for x in word[::by]) for word in words) for by in (1, -1)]


@dataclass(frozen=True, slots=True)
class Patterns(Stock):
    """One or two short binary words occur in none of some directions."""

    directions: int
    first: int
    second: int
    layers: ClassVar[Layers] = {2: (4, 4, 5, 6, 7, 8, 9, 12)}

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
    layers: ClassVar[Layers] = {2: (6, 6, 7, 7, 8, 9)}

    @classmethod
    def choices(cls, values: int) -> Iterator[tuple[int, Self]]:
        sets = {mask: cls._words(mask) for mask in range(256) if mask.bit_count() in (1, 2)}
        for (across, these), (down, those) in product(sets.items(), repeat=2):
            images = (product(_images(these, flip), _images(those, flip)) for flip in (False, True))
            if across != down and (list(these), list(those)) == min(map(min, images)):
                yield 2 * (len(these) != len(those)), cls(NONE, across, down)

    def rules(self, values: int) -> list[Rule]:
        pairs = zip((self.across, self.down), STRAIGHT, strict=True)
        return [Avoiding(NONE, self._words(mask), (way,)) for mask, way in pairs]

    @staticmethod
    def _words(mask: int) -> tuple[Word, ...]:
        return tuple(_TRIPLES[at] for at in bits_of(mask))


@dataclass(frozen=True, slots=True)
class Triples(Stock):
    """Three cells in a line have exactly two values, in some directions always, in others never."""

    always: int
    never: int
    layers: ClassVar[Layers] = {3: (9, 7, 8, 11), 4: (10, 8, 11)}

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
    layers: ClassVar[Layers] = {2: (11, 7, 8, 10, 12)}

    @classmethod
    def choices(cls, values: int) -> Iterator[tuple[int, Self]]:
        sets = [
            sum(1 << k for k in each) for size in (1, 2) for each in combinations(range(4), size)
        ]
        for straight, slanting in product(sets, combinations_with_replacement(sets, 2)):
            sizes = [each.bit_count() for each in (straight, *slanting)]
            if sizes[1] == sizes[2]:
                yield sizes[1] - 1, cls(NONE, straight, *slanting)

    def rules(self, values: int) -> list[Rule]:
        pairs = (H | V, self.straight), (D, self.diagonal), (A, self.antidiagonal)
        return [
            Blocks(
                NONE, Segments(3, ways(mask)), (Compared(statistic("sum"), among(bits_of(sums))),)
            )
            for mask, sums in pairs
        ]


@dataclass(frozen=True, slots=True)
class Sliding(Stock):
    """The sum or the numeral of so many consecutive cells never falls along a row or a column."""

    length: int
    is_numeral: int
    layers: ClassVar[Layers] = {2: (5, 5, 5, 6, 6, 7, 8), 3: (6, 6, 7, 9), 4: (7, 8, 10)}

    @classmethod
    def choices(cls, values: int) -> Iterator[tuple[int, Self]]:
        for length, is_numeral in product((2, 3), range(1 + (values == 2))):
            yield 2 * (length - 2), cls(NONE, length, is_numeral)

    def fits(self, values: int, width: int) -> bool:
        return bool(values ** (self.length * width) < 100_000)

    def rules(self, values: int) -> list[Rule]:
        own = statistic("binary number" if self.is_numeral else "sum")
        return [Trend(NONE, Segments(self.length, (way,)), own, "<=", (way,)) for way in STRAIGHT]
