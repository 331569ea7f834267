"""HOW-MANY runs of a word, or parts of a composition, are of some size.

A composition of n is a binary word in which each part ends with a 1.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import product
from typing import Self

from streamgen.logic.syntax import Atom, Count, Formula, Iff, Not, Quantified, Residue, Step
from streamgen.search.families.amounts import OUTER, SIZES, Amount, one_more, reads_well
from streamgen.search.families.family import Helper, Machine, Restriction, Variant
from streamgen.search.families.formulas import all_of, any_of, counted, negated, some
from streamgen.search.families.words.letters import is_letter

ANY_SIZE = Amount.SOME
ANY_LETTER = 255
_ODD = "Odd"


@dataclass(frozen=True, slots=True)
class Runs(Restriction):
    size: Amount
    letter: int

    @classmethod
    def listed(cls, variant: Variant, most: int) -> Iterator[tuple[int, Self]]:
        for letter in (ANY_LETTER, *range(variant.letters)):
            for cost, outer, size in sized():
                yield cost + 1, cls(outer, size, letter)

    def formula(self, variant: Variant) -> Formula:
        letter = None if self.letter == ANY_LETTER else is_letter(variant, self.letter, "x")
        goes_on = is_letter(variant, self.letter, "y") if letter else _same(variant)
        is_last = all_of(letter, Not(some("y", Step("y", "x", 1), goes_on)))
        return counted(self.outer, "x", is_last, _has_size(self.size, goes_on))

    def phrase(self, variant: Variant) -> str:
        outer, size = self.outer, self.size
        of = "" if self.letter == ANY_LETTER else f" of {self.letter}'s"
        if size == ANY_SIZE:
            return f"the number of runs{of} is {outer.as_size}"
        length = f"length {size.as_size}"
        length = f"{size.as_size} length" if isinstance(size.quantifier, Residue) else length
        return f"{outer.words} {'run' if outer.is_singular else 'runs'}{of} " + (
            f"{'has' if outer.is_singular else 'have'} {length}"
        )

    def glosses(self, variant: Variant) -> tuple[str, ...]:
        return ("a run is a maximal block of equal letters",)

    def helpers(self, variant: Variant) -> tuple[Helper, ...]:
        return _parity(self.size, _same(variant))

    def machine(self, variant: Variant) -> Machine:
        def end(run: tuple[int, int]) -> int:
            is_meant = run[1] and self.letter in (ANY_LETTER, run[0])
            return int(is_meant and _is_counted(self.outer, self.size, run[1]))

        def step(run: tuple[int, int], letter: int) -> tuple[tuple[int, int], int]:
            return ((letter, one_more(run[1])), 0) if letter == run[0] else ((letter, 1), end(run))

        return Machine((0, 0), step, end)


@dataclass(frozen=True, slots=True)
class Parts(Restriction):
    size: Amount

    @classmethod
    def listed(cls, variant: Variant, most: int) -> Iterator[tuple[int, Self]]:
        return ((cost, cls(outer, size)) for cost, outer, size in sized())

    def formula(self, variant: Variant) -> Formula:
        size = _has_size(self.size, is_letter(variant, 0, "y"))
        return counted(self.outer, "x", is_letter(variant, 1, "x"), size)

    def phrase(self, variant: Variant) -> str:
        return parts_phrase(self.outer, self.size)

    def helpers(self, variant: Variant) -> tuple[Helper, ...]:
        return _parity(self.size, is_letter(variant, 0, "y"))

    def machine(self, variant: Variant) -> Machine:
        def step(length: int, letter: int) -> tuple[int, int]:
            length = one_more(length)
            return (0, _is_counted(self.outer, self.size, length)) if letter else (length, 0)

        return Machine(0, step)


def parts_phrase(outer: Amount, size: Amount) -> str:
    if size == ANY_SIZE:
        return f"the number of parts is {outer.as_size}"
    return f"{outer.words} {'part is' if outer.is_singular else 'parts are'} {size.as_size}"


def sized() -> Iterator[tuple[int, Amount, Amount]]:
    """Each cost, with how many runs or parts are of what size."""
    for (outer, cost), (size, more) in product(OUTER.items(), ({ANY_SIZE: 0} | SIZES).items()):
        if (more or cost) and reads_well(outer, size):
            yield 1 + cost + more, outer, size


def _is_counted(outer: Amount, size: Amount, length: int) -> int:
    return int(size.counts >> length & 1 != (outer == Amount.EVERY))


def _same(variant: Variant) -> Formula:
    return all_of(*(Iff(Atom(name, ("x",)), Atom(name, ("y",))) for name in variant.colours))


def _has_size(size: Amount, goes_on: Formula) -> Formula | None:
    """Of the stretch that ends at x. It reaches back over each y at which it `goes_on`."""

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


def _parity(size: Amount, goes_on: Formula) -> tuple[Helper, ...]:
    if not isinstance(size.quantifier, Residue):
        return ()
    value = Not(some("y", Step("x", "y", 1), goes_on, Atom(_ODD, ("y",))))
    axiom = Quantified("V", "x", Iff(Atom(_ODD, ("x",)), value))
    return (Helper(_ODD, "x is the first, third, fifth, … of its run or part", axiom, value),)
