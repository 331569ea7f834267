"""Subsets of {1,...,n}. Each is kept as a binary word with a 1 at each of its elements."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import ClassVar, Self

from streamgen.automata.machines import Machine
from streamgen.families.words.letters import Regular, WordVariant, apart, is_letter, statistic_of
from streamgen.families.words.measures import ElementSum
from streamgen.families.words.patterns import Factor
from streamgen.families.words.steps import EITHER_WAY, Neighbours
from streamgen.logic.syntax import MAX_STEP, Formula
from streamgen.names.amounts import YES_OR_NO, Amount, listed, spelled
from streamgen.names.aperiodic import PRIME, SQUARE, Aperiodic
from streamgen.restrictions.amounts import ANY_SIZE, OUTER
from streamgen.restrictions.codes import among
from streamgen.restrictions.colours import noun
from streamgen.restrictions.formulas import any_of, counted, some
from streamgen.restrictions.species import Attribute, Noun
from streamgen.seam.statistics import Statistic

LARGEST_DIFFERENCE = 16
"""A state says which of so many latest numbers are elements."""
GAP = "consecutive elements are neighbors in increasing order"
_KINDS = {ANY_SIZE: 0, Amount.ODD: 1, Amount.EVEN: 1, PRIME: 2, SQUARE: 2}
_RESIDUES = {Amount.congruent([k], m): 1 + m // 4 + k for m in range(2, 17) for k in (0, 1)}


@dataclass(frozen=True, slots=True)
class Differences(Regular):
    """No two elements, or some two, differ by one of a few numbers."""

    digits: int
    """The numbers as a bit set, with 1 as the lowest bit."""

    @classmethod
    def listed(cls, variant: WordVariant, most: int) -> Iterator[tuple[int, Self]]:
        for bits in range(1, 256):
            cost = bits.bit_count() + bits.bit_length() // 3
            yield cost, cls(Amount.NONE, bits)
            yield from [(cost + 1, cls(Amount.SOME, bits))] * (bits.bit_count() == 1)

    @property
    def numbers(self) -> list[int]:
        return [k + 1 for k in range(self.digits.bit_length()) if self.digits >> k & 1]

    @property
    def span(self) -> int:
        return self.digits.bit_length() + 1

    def has_formula(self, variant: WordVariant) -> bool:
        return self.digits.bit_length() <= MAX_STEP

    def formula(self, variant: WordVariant) -> Formula:
        is_near = any_of(*(apart("x", "y", k, False) for k in self.numbers))
        has_other = some("y", is_near, is_letter(variant, 1, "y"))
        return counted(self.outer, "x", is_letter(variant, 1, "x"), has_other)

    def phrase(self, variant: WordVariant) -> str:
        some_two = "no two" if self.outer is Amount.NONE else "some two"
        return f"{some_two} elements differ by {listed(self.numbers, 'or')}"

    def machine(self, variant: WordVariant) -> Machine:
        """After one such pair nothing more need be known, so there is one state for that."""
        window = (1 << self.digits.bit_length()) - 1

        def step(latest: int | None, letter: int) -> tuple[int | None, int]:
            if latest is None or (letter and latest & self.digits):
                return None, latest is not None
            return (2 * latest + letter) & window, 0

        return Machine(0, step)


@dataclass(frozen=True, slots=True)
class Gaps(Neighbours, Regular):
    things: ClassVar[str] = "consecutive elements"

    @classmethod
    def listed(cls, variant: WordVariant, most: int) -> Iterator[tuple[int, Self]]:
        found = [(2, Amount.EVERY, each) for each in (Amount.ODD, Amount.EVEN)]
        for k in range(1, 11):
            found += [(1 + k // 3, Amount.EVERY, Amount.compared("<=", k))]
            found += [(1 + k // 3, Amount.EVERY, Amount.compared(">", k))] * (k > 1)
            found += [(2 + k // 2, each, Amount.among([k])) for each in (Amount.NONE, Amount.ONE)]
        return ((cost, cls.worded(outer, EITHER_WAY, each)) for cost, outer, each in found)

    @property
    def span(self) -> int:
        return self.outer.span * self.difference.span

    def has_formula(self, variant: WordVariant) -> bool:
        return False

    def glosses(self, variant: WordVariant) -> tuple[str, ...]:
        return (GAP,)

    def as_statistic(self, variant: WordVariant) -> Statistic:
        if self.difference is not Amount.ONE:
            return Neighbours.as_statistic(self, variant)
        things = Noun(*(f"{pair} of consecutive integers" for pair in noun("pair")))
        return statistic_of(self, variant, things, 2)._replace(gloss="")

    def machine(self, variant: WordVariant) -> Machine:
        """A state is how far the next number is from the last element, or 0 before the first."""

        def step(gap: int, letter: int) -> tuple[int, int]:
            if letter:
                return 1, bool(gap) and self.counts(0, gap)
            return gap and self.difference.after(gap), 0

        return Machine(0, step)


@dataclass(frozen=True, slots=True)
class Streak(Factor):
    """So many numbers in a row are all elements somewhere, or nowhere."""

    @classmethod
    def of(cls, outer: Amount, length: int) -> Self:
        return cls(outer, length, (1 << length) - 1)

    @classmethod
    def listed(cls, variant: WordVariant, most: int) -> Iterator[tuple[int, Self]]:
        for length in range(3, 9):
            yield from ((length // 2 + k + 1, cls.of(YES_OR_NO[k], length)) for k in (0, 1))

    def phrase(self, variant: WordVariant) -> str:
        return f"there are {self.attribute(variant).text}"

    def attribute(self, variant: WordVariant) -> Attribute:
        bound = "no" if self.outer is Amount.NONE else "at least"
        return Attribute("with", f"{bound} {spelled(self.length)} consecutive integers")


@dataclass(frozen=True, slots=True)
class Members(Regular):
    """So many elements are numbers of some kind. The amount is never "every"."""

    numbers: Amount = among(_KINDS)

    @classmethod
    def listed(cls, variant: WordVariant, most: int) -> Iterator[tuple[int, Self]]:
        for numbers, more in _KINDS.items():
            for outer, cost in OUTER.items():
                if outer is not Amount.EVERY and (more or outer is not Amount.NONE):
                    yield 1 + cost + more, cls(outer, numbers)

    @property
    def span(self) -> int:
        """Elements are distinct, so it takes that many numbers of the kind."""
        wanted, places = self.outer.span - 1, range(1, self.outer.span * self.numbers.span)
        return max([self.numbers.span, *[k for k in places if k in self.numbers][:wanted]])

    def has_formula(self, variant: WordVariant) -> bool:
        return self.numbers is ANY_SIZE and not isinstance(self.outer, Aperiodic)

    def formula(self, variant: WordVariant) -> Formula:
        return counted(self.outer, "x", None, is_letter(variant, 1, "x"))

    def phrase(self, variant: WordVariant) -> str:
        outer = self.outer
        if self.numbers is ANY_SIZE:
            return f"the number of elements is {outer.as_size}"
        verb = "is" if outer.is_singular else "are"
        return f"{outer.before(noun('element').of(outer))} {verb} {self.numbers.as_size}"

    def attribute(self, variant: WordVariant) -> Attribute | None:
        if self.numbers is ANY_SIZE and self.outer is Amount.SOME:
            return Attribute("", "nonempty")
        if self.numbers is not ANY_SIZE and not self.numbers.adjective:
            return None
        things = noun(f"{self.numbers.adjective} element".lstrip())
        return Attribute("with", things.counted(self.outer))

    def as_statistic(self, variant: WordVariant) -> Statistic:
        numbers = self.numbers
        if numbers is ANY_SIZE or numbers.adjective:
            things = noun(f"{numbers.adjective} element".lstrip())
        else:
            things = Noun(
                *(f"{e} {numbers.as_size}" for e in ("element that is", "elements that are"))
            )
        return statistic_of(self, variant, things, numbers.span)

    @property
    def is_finite(self) -> bool:
        return not isinstance(self.numbers, Aperiodic)

    def machine(self, variant: WordVariant) -> Machine:
        def step(place: int, letter: int) -> tuple[int, int]:
            place = self.numbers.after(place) if self.is_finite else place + 1
            return place, letter and place in self.numbers

        return Machine(0, step)

    def within(self, length: int) -> Regular:
        def cut(amount: Amount) -> Amount:
            is_endless = isinstance(amount, Aperiodic)
            return amount & Amount.compared("<=", length) if is_endless else amount

        return Members(cut(self.outer), cut(self.numbers))


@dataclass(frozen=True, slots=True)
class Sum(Regular):
    """The elements add up to one of the numbers `outer`."""

    outer: Amount = among(_RESIDUES)

    @classmethod
    def listed(cls, variant: WordVariant, most: int) -> Iterator[tuple[int, Self]]:
        return ((1 + cost, cls(outer)) for outer, cost in _RESIDUES.items())

    def has_formula(self, variant: WordVariant) -> bool:
        return False

    def phrase(self, variant: WordVariant) -> str:
        return f"the sum of the elements is {self.outer.as_size}"

    def machine(self, variant: WordVariant) -> Machine:
        def step(place: int, letter: int) -> tuple[int, int]:
            place = self.outer.after(place)
            return place, place * letter

        return Machine(0, step)

    def with_its_machine(self) -> Self:
        return self

    def as_statistic(self, variant: WordVariant) -> Statistic:
        return Statistic("element sum", what=ElementSum())
