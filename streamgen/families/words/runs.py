"""The restriction that so many runs of a word have some length."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Self

from streamgen.automata.machines import Machine
from streamgen.families.words.letters import MODULO, Regular, WordVariant, is_letter, statistic_of
from streamgen.families.words.measures import RunsAround
from streamgen.logic.syntax import (
    MAX_STEP,
    Atom,
    Count,
    Formula,
    Iff,
    Not,
    Quantified,
    Residue,
    Step,
)
from streamgen.names.amounts import Amount
from streamgen.restrictions.amounts import ANY_SIZE, sized
from streamgen.restrictions.formulas import all_of, any_of, counted, negated, some
from streamgen.restrictions.sizes import Sized, of_size
from streamgen.restrictions.species import Attribute, Helper, Noun
from streamgen.seam.statistics import Statistic

ANY_LETTER = 255
RUN = "a run is a maximal block of equal letters"
_ODD = "Odd"


@dataclass(frozen=True, slots=True)
class Runs(Regular):
    size: Amount
    letter: int

    @classmethod
    def listed(cls, variant: WordVariant, most: int) -> Iterator[tuple[int, Self]]:
        for letter in (ANY_LETTER, *range(variant.letters)):
            for cost, outer, size in sized():
                yield cost + 1, cls(outer, size, letter)

    def formula(self, variant: WordVariant) -> Formula:
        letter = None if self.letter == ANY_LETTER else is_letter(variant, self.letter, "x")
        goes_on = is_letter(variant, self.letter, "y") if letter else _same(variant)
        is_last = all_of(letter, Not(some("y", Step("y", "x", 1), goes_on)))
        return counted(self.outer, "x", is_last, has_size(self.size, goes_on))

    def has_formula(self, variant: WordVariant) -> bool:
        return is_sayable(self.size)

    def phrase(self, variant: WordVariant) -> str:
        return Sized(self.outer, self.size).phrase(self._noun(variant), "length")

    def attribute(self, variant: WordVariant) -> Attribute | None:
        return Sized(self.outer, self.size).attribute(self._noun(variant), "length", is_sum=False)

    def glosses(self, variant: WordVariant) -> tuple[str, ...]:
        return RUN, MODULO * variant.is_cyclic

    def as_statistic(self, variant: WordVariant) -> Statistic | None:
        things = of_size(self.size, self._noun(variant), "length")
        statistic = statistic_of(self, variant, things, self.size.span)
        if not variant.is_cyclic:
            return statistic
        is_of_all = self.size is ANY_SIZE and self.letter == ANY_LETTER
        return statistic._replace(what=RunsAround()) if is_of_all else None

    def helpers(self, variant: WordVariant) -> tuple[Helper, ...]:
        return parity(self.size, _same(variant))

    def machine(self, variant: WordVariant) -> Machine:
        def end(run: tuple[int, int]) -> int:
            is_meant = run[1] and self.letter in (ANY_LETTER, run[0])
            return int(is_meant and Sized(self.outer, self.size).counts(run[1]))

        def step(run: tuple[int, int], letter: int) -> tuple[tuple[int, int], int]:
            if letter == run[0]:
                return (letter, self.size.after(run[1])), 0
            return (letter, 1), end(run)

        return Machine((0, 0), step, end)

    def _noun(self, variant: WordVariant) -> Noun:
        of = "" if self.letter == ANY_LETTER else f" of {variant.symbols[self.letter]}'s"
        return Noun(f"run{of}", f"runs{of}")


def is_sayable(size: Amount) -> bool:
    """Whether `has_size` can say it: a parity, or a bound that our steps reach."""
    return bool(size.quantifier) and size.period <= 2 and size.start <= MAX_STEP


def _same(variant: WordVariant) -> Formula:
    return all_of(*(Iff(Atom(name, ("x",)), Atom(name, ("y",))) for name in variant.colours))


def has_size(size: Amount, goes_on: Formula) -> Formula | None:
    """Say that the run which ends at x has this size. It covers each y at which it `goes_on`."""

    def reaches(back: int) -> Formula:
        return some("y", Step("x", "y", back), goes_on)

    def is_longer_than(k: int) -> Formula | None:
        """Two quantifiers for any k, since each one doubles the work of `count`."""
        if k < 2:
            return reaches(k) if k else None
        is_near = any_of(*(Step("x", "y", back) for back in range(1, k)))
        return all_of(reaches(k), Not(some("y", is_near, negated(goes_on))))

    match size.quantifier:
        case Residue(k):
            return Atom(_ODD, ("x",)) if k else Not(Atom(_ODD, ("x",)))
        case Count("<=", k):
            return Not(all_of(is_longer_than(k)))
        case Count(comparison, k):
            return all_of(is_longer_than(k - 1), Not(reaches(k)) if comparison == "=" else None)
    return None


def parity(size: Amount, goes_on: Formula) -> tuple[Helper, ...]:
    if not isinstance(size.quantifier, Residue):
        return ()
    value = Not(some("y", Step("x", "y", 1), goes_on, Atom(_ODD, ("y",))))
    axiom = Quantified("V", "x", Iff(Atom(_ODD, ("x",)), value))
    return (Helper(_ODD, "x is the first, third, fifth, … of its run or part", axiom, value),)
