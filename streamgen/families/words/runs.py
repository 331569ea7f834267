"""The restriction that so many runs of a word have some length."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Self

from streamgen.automata.machines import Machine
from streamgen.families.words.letters import Regular, WordVariant, is_letter
from streamgen.logic.syntax import Atom, Count, Formula, Iff, Not, Quantified, Residue, Step
from streamgen.restrictions.amounts import ANY_SIZE, Amount, one_more, sized
from streamgen.restrictions.formulas import all_of, any_of, counted, negated, some
from streamgen.restrictions.variant import Helper

ANY_LETTER = 255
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

    def phrase(self, variant: WordVariant) -> str:
        outer, size = self.outer, self.size
        of = "" if self.letter == ANY_LETTER else f" of {self.letter}'s"
        if size == ANY_SIZE:
            return f"the number of runs{of} is {outer.as_size}"
        length = f"length {size.as_size}"
        length = f"{size.as_size} length" if isinstance(size.quantifier, Residue) else length
        return f"{outer.words} {'run' if outer.is_singular else 'runs'}{of} " + (
            f"{'has' if outer.is_singular else 'have'} {length}"
        )

    def glosses(self, variant: WordVariant) -> tuple[str, ...]:
        return ("a run is a maximal block of equal letters",)

    def helpers(self, variant: WordVariant) -> tuple[Helper, ...]:
        return parity(self.size, _same(variant))

    def machine(self, variant: WordVariant) -> Machine:
        def end(run: tuple[int, int]) -> int:
            is_meant = run[1] and self.letter in (ANY_LETTER, run[0])
            return int(is_meant and is_counted(self.outer, self.size, run[1]))

        def step(run: tuple[int, int], letter: int) -> tuple[tuple[int, int], int]:
            return ((letter, one_more(run[1])), 0) if letter == run[0] else ((letter, 1), end(run))

        return Machine((0, 0), step, end)


def is_counted(outer: Amount, size: Amount, length: int) -> int:
    return int(size.counts >> length & 1 != (outer == Amount.EVERY))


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
