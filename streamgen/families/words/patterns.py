"""Restrictions on where a short word occurs in a word: as a block, at an end, or scattered."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from itertools import product
from typing import Self, TypeAlias

from streamgen.automata.machines import Machine
from streamgen.families.words.letters import (
    MODULO,
    Regular,
    WordVariant,
    apart,
    is_letter,
    statistic_of,
)
from streamgen.families.words.measures import AtAnEnd
from streamgen.logic.syntax import Formula, Not, Order
from streamgen.names.amounts import YES_OR_NO, Amount, spelled
from streamgen.restrictions.amounts import OUTER
from streamgen.restrictions.colours import noun
from streamgen.restrictions.formulas import all_of, arc, counted, other, some
from streamgen.restrictions.species import Attribute, Noun
from streamgen.seam.statistics import Statistic

_TIMES = {"one": "once", "two": "twice"}
_LONGEST_IN_LOGIC = 8
"""Each letter of a pattern takes a quantifier, which doubles the work on its sentence."""
_VERBS = {Amount.NONE: "avoiding", Amount.SOME: "containing"}
OVERLAP = "occurrences may overlap"
SCATTERED = "the letters of a scattered subsequence need not be adjacent"

_Word: TypeAlias = tuple[int, ...]
_Circling: TypeAlias = tuple[_Word, _Word, bool]


@dataclass(frozen=True, slots=True)
class _Pattern(Regular):
    length: int
    digits: int
    """Its letters, the first as the lowest digit."""

    def word(self, variant: WordVariant) -> tuple[int, ...]:
        return tuple(
            self.digits // variant.letters**i % variant.letters for i in range(self.length)
        )

    def text(self, variant: WordVariant) -> str:
        return variant.written(self.word(variant))

    def has_formula(self, variant: WordVariant) -> bool:
        return self.length <= _LONGEST_IN_LOGIC

    @property
    def span(self) -> int:
        return self.length * (self.outer.start + self.outer.period)

    def starts_at_x(self, variant: WordVariant, way: int = 1) -> Formula:
        """Say that the pattern starts at x, or with `way` -1 that it ends there."""
        # Up to rotation the places have no order, and form a directed cycle.
        link = (
            arc
            if variant.is_unlabelled
            else partial(apart, offset=way, is_cyclic=variant.is_cyclic)
        )
        return _chain(variant, self.word(variant)[::way], "x", link)


@dataclass(frozen=True, slots=True)
class Factor(_Pattern):
    @classmethod
    def listed(cls, variant: WordVariant, most: int) -> Iterator[tuple[int, Self]]:
        for (length, digits), (outer, cost) in product(_words(variant, 2), OUTER.items()):
            if outer != Amount.EVERY:
                yield cost + length, cls(outer, length, digits)

    def formula(self, variant: WordVariant) -> Formula:
        return counted(self.outer, "x", None, self.starts_at_x(variant))

    def phrase(self, variant: WordVariant) -> str:
        if self.outer in YES_OR_NO:
            verb = "does not occur" if self.outer == Amount.NONE else "occurs"
            return f"the block {self.text(variant)} {verb}"
        if not self.outer.words:
            return f"the number of occurrences of {self.text(variant)} is {self.outer.as_size}"
        bound, _, number = self.outer.words.rpartition(" ")
        return (
            f"the block {self.text(variant)} occurs {bound} {_TIMES.get(number, number + ' times')}"
        )

    def attribute(self, variant: WordVariant) -> Attribute:
        if self.outer in YES_OR_NO:
            return Attribute(_VERBS[self.outer], self.text(variant))
        return Attribute("with", self._occurrences(variant).counted(self.outer))

    def as_statistic(self, variant: WordVariant) -> Statistic:
        return statistic_of(self, variant, self._occurrences(variant), self.length)

    def glosses(self, variant: WordVariant) -> tuple[str, ...]:
        word = self.word(variant)
        overlaps = any(word[k:] == word[:-k] for k in range(1, len(word)))
        may_overlap = overlaps and self.outer not in YES_OR_NO
        return OVERLAP * may_overlap, MODULO * variant.is_cyclic

    def machine(self, variant: WordVariant) -> Machine:
        """A state is the longest start of the pattern that ends what was read.

        On a circle it also has the first letters, for as long as they are a block of the pattern,
        and whether they are the whole word. Only those can end an occurrence that wraps round.
        """
        word = self.word(variant)
        blocks = {word[start:end] for end in range(len(word) + 1) for start in range(end + 1)}

        def read(matched: _Word, letter: int) -> tuple[_Word, int]:
            matched += (letter,)
            is_found, matched = matched == word, matched[matched == word :]
            while matched != word[: len(matched)]:
                matched = matched[1:]
            return matched, int(is_found)

        def step(state: _Circling, letter: int) -> tuple[_Circling, int]:
            matched, found = read(state[0], letter)
            is_whole = state[2] and (*state[1], letter) in blocks
            return (matched, state[1] + (letter,) * is_whole, is_whole), found

        def end(state: _Circling) -> int:
            (matched, first, is_whole), total = state, 0
            for letter in (first * len(word) if is_whole else first)[: len(word) - 1]:
                matched, found = read(matched, letter)
                total += found
            return total

        return Machine(((), (), True), step, end) if variant.is_cyclic else Machine((), read)

    def _occurrences(self, variant: WordVariant) -> Noun:
        return Noun(*(f"{each} of {self.text(variant)}" for each in noun("occurrence")))


@dataclass(frozen=True, slots=True)
class End(_Pattern):
    is_last: int

    @classmethod
    def listed(cls, variant: WordVariant, most: int) -> Iterator[tuple[int, Self]]:
        for (length, digits), outer, is_last in product(_words(variant, 1), YES_OR_NO, (0, 1)):
            if length <= 3:
                yield 1 + length, cls(outer, length, digits, is_last)

    def formula(self, variant: WordVariant) -> Formula:
        way = -1 if self.is_last else 1
        is_at_the_end = Not(some("y", apart("x", "y", -way, False)))
        return counted(self.outer, "x", is_at_the_end, self.starts_at_x(variant, way))

    def phrase(self, variant: WordVariant) -> str:
        letters = f"{spelled(self.length)} letters are" if self.length > 1 else "letter is"
        negation = "not " * (self.outer == Amount.NONE)
        return f"the {'last' if self.is_last else 'first'} {letters} {negation}{self.text(variant)}"

    def attribute(self, variant: WordVariant) -> Attribute:
        verb = f"{'not ' * (self.outer == Amount.NONE)}{'ending' if self.is_last else 'starting'}"
        return Attribute(verb, f"with {self.text(variant)}")

    def as_statistic(self, variant: WordVariant) -> Statistic | None:
        """Read "starting with exactly k 1's"."""
        if variant.is_cyclic or variant.orbits or self.length > 1:
            return None
        return AtAnEnd(self.digits, bool(self.is_last)).as_statistic(variant)

    def machine(self, variant: WordVariant) -> Machine:
        word = self.word(variant)[:: -1 if self.is_last else 1]

        def read(matched: int, letter: int) -> tuple[int, int]:
            fits = matched < len(word) and word[matched] == letter
            return matched + 1 if fits else len(word), int(fits and matched + 1 == len(word))

        return Machine(0, read, is_backward=bool(self.is_last))


@dataclass(frozen=True, slots=True)
class Scattered(_Pattern):
    @classmethod
    def listed(cls, variant: WordVariant, most: int) -> Iterator[tuple[int, Self]]:
        for (length, digits), outer in product(_words(variant, 3), YES_OR_NO):
            yield 1 + length, cls(outer, length, digits)

    def formula(self, variant: WordVariant) -> Formula:
        chain = _chain(variant, self.word(variant), "x", lambda x, y: Order(x, "<", y))
        return counted(self.outer, "x", None, chain)

    def phrase(self, variant: WordVariant) -> str:
        negation = "not " * (self.outer == Amount.NONE)
        return f"{self.text(variant)} is {negation}a scattered subsequence"

    def attribute(self, variant: WordVariant) -> Attribute:
        return Attribute(_VERBS[self.outer], f"the scattered subsequence {self.text(variant)}")

    def glosses(self, variant: WordVariant) -> tuple[str, ...]:
        return (SCATTERED,)

    def machine(self, variant: WordVariant) -> Machine:
        word = self.word(variant)
        return Machine(
            0,
            lambda done, a: (done + (word[done : done + 1] == (a,)), 0),
            lambda done: int(done == len(word)),
        )


def packed(variant: WordVariant, word: _Word) -> tuple[int, int]:
    """A pattern's `length` and `digits`."""
    return len(word), sum(letter * variant.letters**place for place, letter in enumerate(word))


def _chain(
    variant: WordVariant, word: tuple[int, ...], at: str, link: Callable[[str, str], Formula]
) -> Formula:
    """Say that the word starts `at`, and that each further letter is linked to the one before."""
    to = other(at)
    rest = some(to, link(at, to), _chain(variant, word[1:], to, link)) if word[1:] else None
    return all_of(is_letter(variant, word[0], at), rest)


def _words(variant: WordVariant, shortest: int) -> list[tuple[int, int]]:
    """List the patterns: up to six letters long over two, four over three, three over four."""
    lengths = [k for k in range(shortest, 7) if variant.letters**k <= 256 // variant.letters]
    return [(k, digits) for k in lengths for digits in range(variant.letters**k)]
