"""The restriction that so many pairs of neighbours differ by some amount, or rise, or fall."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import product
from typing import Any, ClassVar, Self

from streamgen.automata.machines import Machine
from streamgen.families.words.letters import (
    MODULO,
    Regular,
    WordVariant,
    apart,
    is_letter,
    statistic_of,
)
from streamgen.families.words.windows import by_windows
from streamgen.logic.syntax import Formula
from streamgen.names.amounts import Amount
from streamgen.restrictions.codes import among
from streamgen.restrictions.colours import noun
from streamgen.restrictions.formulas import all_of, any_of, arc, counted, some
from streamgen.restrictions.species import Attribute, Noun, Restriction
from streamgen.seam.statistics import Statistic

EITHER_WAY, RISE, FALL = range(3)
EQUAL = Amount.NONE
"""The difference of equal neighbours."""
_NOUNS = {RISE: noun("rise"), FALL: noun("fall")}
_GLOSSES = {
    RISE: "a rise is an increase between neighbors",
    FALL: "a fall is a decrease between neighbors",
}
GLOSSES = tuple(_GLOSSES.values())
_LARGEST = 12
_DIFFERENCES = dict.fromkeys(
    [Amount.ODD, Amount.EVEN, Amount.among([1, 2])]
    + [Amount.compared(sign, k) for k in range(_LARGEST + 1) for sign in ("=", "<=", ">=")]
)
_MOST_FOR_ANY = 12
"""Over more letters than this, only smooth words are mined."""


@dataclass(frozen=True, slots=True)
class Neighbours(Restriction[Any]):
    """What the letters of a word, the parts of a composition and the elements of a set share."""

    way: int
    difference: Amount = among(_DIFFERENCES)
    things: ClassVar[str] = "adjacent letters"

    @classmethod
    def worded(cls, outer: Amount, way: int, difference: Amount) -> Self:
        """Choose between "every" and "no", so that each restriction has one wording.

        >>> Steps.worded(Amount.NONE, EITHER_WAY, Amount.compared(">", 1)).phrase(None)
        'adjacent letters differ by at most 1'
        """
        if way or outer not in (Amount.EVERY, Amount.NONE):
            return cls(outer, way, difference)
        barred = difference if outer is Amount.NONE else ~difference
        is_list = barred.is_finite and (barred is EQUAL or 0 not in barred or not barred.bounds)
        if is_list or not (~barred).as_size:
            return cls(Amount.NONE, way, barred)
        return cls(Amount.EVERY, way, ~barred)

    def counts(self, one: int, following: int) -> bool:
        """Whether a pair is counted. Under "every", the exceptions are."""
        change = following - one
        gap = abs(change), change, -change
        return (gap[self.way] >= 0 and gap[self.way] in self.difference) != (
            self.outer is Amount.EVERY
        )

    def phrase(self, variant: Any) -> str:
        outer, verb = self.outer, self._verb
        if outer in (Amount.EVERY, Amount.NONE):
            return f"{'no two ' * (outer is Amount.NONE)}{self.things} {verb.many}"
        return f"{outer.before(noun('pair').of(outer) + ' of ' + self.things)} {verb.of(outer)}"

    def attribute(self, variant: Any) -> Attribute | None:
        if self.way and self.outer is Amount.EVERY:
            return Attribute("", f"strictly {'increasing' if self.way == RISE else 'decreasing'}")
        return Attribute("with", _NOUNS[self.way].counted(self.outer)) if self.way else None

    def glosses(self, variant: Any) -> tuple[str, ...]:
        return (_GLOSSES[self.way],) if self.way and self.outer is not Amount.EVERY else ()

    @property
    def span(self) -> int:
        return 2 * self.outer.span

    def as_statistic(self, variant: Any) -> Statistic:
        if self.way:
            things = _NOUNS[self.way]
        elif self.difference is EQUAL:
            things = Noun(*(f"{pair} of equal {self.things}" for pair in noun("pair")))
        else:
            pairs = zip(noun("pair"), self._verb, strict=True)
            things = Noun(*(f"{pair} of {self.things} that {verb}" for pair, verb in pairs))
        return statistic_of(self, variant, things, 1 + self.difference.span)

    @property
    def _verb(self) -> Noun:
        size = self.difference.as_size
        if self.way:
            return Noun(f"is a {_NOUNS[self.way].one}", f"are {_NOUNS[self.way].many}")
        if self.difference is EQUAL:
            return Noun("is equal", "are equal")
        if self.difference.is_finite or self.difference.bounds:
            return Noun(f"differs by {size}", f"differ by {size}")
        return Noun(*(f"{has} a difference that is {size}" for has in ("has", "have")))


@dataclass(frozen=True, slots=True)
class Steps(Neighbours, Regular):
    @classmethod
    def listed(cls, variant: WordVariant, most: int) -> Iterator[tuple[int, Self]]:
        """Only equality is kept by a renaming of the letters, and only differences by reversal."""
        letters, orbits = variant.letters, variant.orbits
        is_small = letters <= _MOST_FOR_ANY
        found = [(1, Amount.NONE, EQUAL)] * is_small
        if letters <= 4:
            found += [(2 + k, Amount.among([k]), EQUAL) for k in (1, 2)]
        for k in range(1, 1 if orbits and orbits.renames else min(letters, _LARGEST + 1)):
            exactly, extra = Amount.among([k]), k // 3
            found += [(1 + extra, Amount.EVERY, Amount.compared("<=", k))] * (k < letters - 1)
            if is_small and letters > 2:
                found += [(2 + extra, Amount.NONE, exactly)]
                found += [(1 + k, Amount.EVERY, exactly)] * (k <= 2)
                found += [(2 + extra, Amount.EVERY, Amount.compared(">=", k))] * (k > 1)
        return ((cost, cls.worded(outer, EITHER_WAY, each)) for cost, outer, each in found)

    def has_formula(self, variant: WordVariant) -> bool:
        return variant.has_sentence and bool(self._pairs(variant))

    def formula(self, variant: WordVariant) -> Formula:
        link = arc("x", "y") if variant.is_unlabelled else apart("x", "y", 1, variant.is_cyclic)
        pairs = [
            all_of(is_letter(variant, a, "x"), is_letter(variant, b, "y"))
            for a, b in self._pairs(variant)
        ]
        outer = Amount.NONE if self.outer is Amount.EVERY else self.outer
        return counted(outer, "x", None, some("y", link, any_of(*pairs)))

    def glosses(self, variant: WordVariant) -> tuple[str, ...]:
        return *Neighbours.glosses(self, variant), MODULO * variant.is_cyclic

    def machine(self, variant: WordVariant) -> Machine:
        return by_windows(variant, 2, frozenset(self._pairs(variant)).__contains__)

    def _pairs(self, variant: WordVariant) -> list[tuple[int, int]]:
        """A letter that is a number has that value. Otherwise its value is its place."""
        is_numeric = all(each.isdigit() for each in variant.symbols)
        values = list(
            enumerate(map(int, variant.symbols) if is_numeric else range(variant.letters))
        )
        return [(a, b) for (a, x), (b, y) in product(values, repeat=2) if self.counts(x, y)]
