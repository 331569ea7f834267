"""Restrictions on where a short word occurs in a word: as a block, at an end, or scattered."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from itertools import product
from typing import Self

from streamgen.automata.machines import Machine
from streamgen.families.words.letters import MODULO, Regular, WordVariant, apart, is_letter
from streamgen.families.words.windows import by_windows
from streamgen.logic.syntax import Formula, Not, Order
from streamgen.restrictions.amounts import OUTER, Amount
from streamgen.restrictions.formulas import all_of, arc, counted, other, some

_TIMES = {"one": "once", "two": "twice"}
_YES_OR_NO = (Amount.NONE, Amount.SOME)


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
        return "".join(map(str, self.word(variant)))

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
        if self.outer in _YES_OR_NO:
            verb = "does not occur" if self.outer == Amount.NONE else "occurs"
            return f"the block {self.text(variant)} {verb}"
        bound, _, number = self.outer.words.rpartition(" ")
        return (
            f"the block {self.text(variant)} occurs {bound} {_TIMES.get(number, number + ' times')}"
        )

    def glosses(self, variant: WordVariant) -> tuple[str, ...]:
        word = self.word(variant)
        overlaps = any(word[k:] == word[:-k] for k in range(1, len(word)))
        may_overlap = overlaps and self.outer not in _YES_OR_NO
        return "occurrences may overlap" * may_overlap, MODULO * variant.is_cyclic

    def machine(self, variant: WordVariant) -> Machine:
        word = self.word(variant)
        return by_windows(variant, len(word), lambda window: int(window == word))


@dataclass(frozen=True, slots=True)
class End(_Pattern):
    is_last: int

    @classmethod
    def listed(cls, variant: WordVariant, most: int) -> Iterator[tuple[int, Self]]:
        for (length, digits), outer, is_last in product(_words(variant, 1), _YES_OR_NO, (0, 1)):
            if length <= 3:
                yield 1 + length, cls(outer, length, digits, is_last)

    def formula(self, variant: WordVariant) -> Formula:
        way = -1 if self.is_last else 1
        is_at_the_end = Not(some("y", apart("x", "y", -way, False)))
        return counted(self.outer, "x", is_at_the_end, self.starts_at_x(variant, way))

    def phrase(self, variant: WordVariant) -> str:
        letters = ("letter is", "two letters are", "three letters are")[self.length - 1]
        negation = "not " * (self.outer == Amount.NONE)
        return f"the {'last' if self.is_last else 'first'} {letters} {negation}{self.text(variant)}"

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
        for (length, digits), outer in product(_words(variant, 3), _YES_OR_NO):
            yield 1 + length, cls(outer, length, digits)

    def formula(self, variant: WordVariant) -> Formula:
        chain = _chain(variant, self.word(variant), "x", lambda x, y: Order(x, "<", y))
        return counted(self.outer, "x", None, chain)

    def phrase(self, variant: WordVariant) -> str:
        negation = "not " * (self.outer == Amount.NONE)
        return f"{self.text(variant)} is {negation}a subsequence"

    def glosses(self, variant: WordVariant) -> tuple[str, ...]:
        return ("the letters of a subsequence need not be adjacent",)

    def machine(self, variant: WordVariant) -> Machine:
        word = self.word(variant)
        return Machine(
            0,
            lambda done, a: (done + (word[done : done + 1] == (a,)), 0),
            lambda done: int(done == len(word)),
        )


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
