"""Rules about every block of an array, or every few cells in a line."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache, partial
from itertools import product
from operator import itemgetter, mul
from typing import Any, NamedTuple, TypeAlias

from streamgen.automata.grid_watchers import Cell
from streamgen.families.grids.arrays.checks import Check, Window
from streamgen.families.grids.arrays.directions import Cells, adjectives, adverbs
from streamgen.families.grids.arrays.measures import Statistic, Values, perimeter
from streamgen.families.grids.arrays.numbers import COMPARISONS, Numbers
from streamgen.families.grids.arrays.rules import Rule
from streamgen.names.amounts import Amount, listed
from streamgen.restrictions.species import Attribute

Word: TypeAlias = tuple[int, ...]


class Subblocks(NamedTuple):
    sizes: Cells

    def shapes(self) -> Iterator[tuple[Cells, int]]:
        """Yield the cells of each shape, row by row, and how many of them make a row."""
        return ((tuple(product(range(h), range(w))), w) for h, w in self.sizes)

    def noun(self, is_plural: bool = False) -> str:
        sizes = listed([f"{height} X {width}" for height, width in self.sizes], "or")
        return f"{sizes} subblock{'s' * is_plural}"


class Segments(NamedTuple):
    """So many consecutive cells, in any of some directions."""

    length: int
    directions: Cells

    def shapes(self) -> Iterator[tuple[Cells, int]]:
        steps = range(self.length)
        return ((tuple((k * i, k * j) for k in steps), self.length) for i, j in self.directions)

    def noun(self, is_plural: bool = False) -> str:
        noun = {2: "pair", 3: "triple"}.get(self.length, f"{self.length}-tuple")
        ways = adjectives(self.directions)
        return f"{ways} {noun}{'s' * is_plural}"


Places: TypeAlias = Subblocks | Segments


class Compared(NamedTuple):
    """That a statistic is one of some numbers, or compares so with another."""

    statistic: Statistic
    bound: Numbers | tuple[str, Statistic]

    def holds(self, block: Values, width: int) -> bool:
        own = self.statistic.of(block, width)
        if isinstance(self.bound, Numbers):
            return own in self.bound
        return COMPARISONS[self.bound[0]].holds(own, self.bound[1].of(block, width))

    def __str__(self) -> str:
        if isinstance(self.bound, Numbers):
            return f"having {self.statistic} {self.bound}"
        return f"having {self.statistic} {COMPARISONS[self.bound[0]].words} {self.bound[1]}"


class Perimeter(NamedTuple):
    """That the cells round a block, clockwise from some start, spell one of some words."""

    words: tuple[Word, ...]
    """Each is the least of its rotations."""

    def holds(self, block: Values, width: int) -> bool:
        return least_rotation(itemgetter(*perimeter(len(block), width))(block)) in self.words

    def __str__(self) -> str:
        return f"having clockwise perimeter pattern {_spelt(self.words, 'or')}"


@dataclass(frozen=True)
class Idempotent:
    """That a square block, as a matrix, is its own square."""

    def holds(self, block: Values, width: int) -> bool:
        return all(
            sum(map(mul, block[i * width : (i + 1) * width], block[j::width])) == x
            for (i, j), x in zip(product(range(width), repeat=2), block, strict=True)
        )

    def __str__(self) -> str:
        return "idempotent"


Test: TypeAlias = Compared | Perimeter | Idempotent


@dataclass(frozen=True, slots=True)
class Blocks(Rule):
    """So many of the places, or every one, pass at least one of some tests."""

    places: Places
    tests: tuple[Test, ...]

    def checks(self, values: int) -> list[Check]:
        def is_fault(width: int, block: Values) -> bool:
            passes = any(test.holds(block, width) for test in self.tests)
            return passes != (self.outer is Amount.EVERY)

        return [Window(cells, partial(is_fault, width)) for cells, width in self.places.shapes()]

    @property
    def words(self) -> str:
        places = self.outer.before(self.places.noun(not self.outer.is_singular))
        return f"{places} {' or '.join(map(str, self.tests))}"

    @property
    def mentioned(self) -> list[int]:
        rings = (test.words for test in self.tests if isinstance(test, Perimeter))
        terms = (test.statistic.terms for test in self.tests if isinstance(test, Compared))
        counted = [term.measure for each in terms for term in each if isinstance(term.measure, int)]
        return counted + [max(word) for words in rings for word in words]

    @property
    def reach(self) -> int:
        return _reach(self.places)


@dataclass(frozen=True, slots=True)
class Trend(Rule):
    """A statistic of each place compares so with that of the place one step on."""

    places: Places
    statistic: Statistic
    comparison: str
    directions: Cells

    def checks(self, values: int) -> list[Check]:
        pairs = product(self.places.shapes(), self.directions)
        return [self._check(cells, width, step) for (cells, width), step in pairs]

    def _check(self, cells: Cells, width: int, step: Cell) -> Window:
        moved = [(i + step[0], j + step[1]) for i, j in cells]
        both = sorted({*cells, *moved})
        own, following = (itemgetter(*map(both.index, each)) for each in (cells, moved))
        of, holds = cache(partial(self.statistic.of, width=width)), COMPARISONS[self.comparison][0]
        return Window(tuple(both), lambda seen: not holds(of(own(seen)), of(following(seen))))

    @property
    def words(self) -> str:
        trend = f"{COMPARISONS[self.comparison].trend} {adverbs(self.directions, 'and')}"
        return f"every {self.places.noun()} having {self.statistic} {trend}"

    @property
    def mentioned(self) -> list[int]:
        return [term.measure for term in self.statistic.terms if isinstance(term.measure, int)]

    @property
    def reach(self) -> int:
        return _reach(self.places) + 1


@dataclass(frozen=True, slots=True)
class Avoiding(Rule):
    """No consecutive cells in any of some directions spell one of some words."""

    patterns: tuple[Word, ...]
    directions: Cells

    def checks(self, values: int) -> list[Check]:
        lengths = sorted({len(word) for word in self.patterns})
        shapes = (shape for k in lengths for shape in Segments(k, self.directions).shapes())
        return [Window(cells, self.patterns.__contains__) for cells, _ in shapes]

    @property
    def words(self) -> str:
        if self._is_a_pair:
            return f"no two {self.patterns[0][0]}'s adjacent {adverbs(self.directions, 'or')}"
        return f"no pattern {_spelt(self.patterns, 'or')} {adverbs(self.directions, 'or')}"

    def attribute(self, variant: Any) -> Attribute:
        if self._is_a_pair:
            return Attribute("with", self.words)
        text = f"{_spelt(self.patterns, 'and')} {adverbs(self.directions, 'and')}"
        return Attribute("avoiding", text)

    @property
    def mentioned(self) -> list[int]:
        return list(map(max, self.patterns))

    @property
    def reach(self) -> int:
        return max(map(len, self.patterns))

    @property
    def _is_a_pair(self) -> bool:
        return self.patterns == (self.patterns[0][:1] * 2,)


def least_rotation(word: Word) -> Word:
    return min([word[at:] + word[:at] for at in range(len(word))])


def _reach(places: Places) -> int:
    return places.length if isinstance(places, Segments) else max(map(max, places.sizes))


def _spelt(words: tuple[Word, ...], joint: str) -> str:
    return listed(["".join(map(str, word)) for word in words], joint)
