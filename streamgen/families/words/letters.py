"""What all families of words share: their variants' own fields, and letters as formulas.

The letter 0 has no predicate. Each other letter has one, so a letter is an element's colour.
"""

from abc import ABC, abstractmethod
from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Any, Self

from streamgen.automata.machines import Machine
from streamgen.automata.orbits import Orbits
from streamgen.automata.transfer import Balance
from streamgen.logic.syntax import Atom, Formula, Not, Step
from streamgen.names.amounts import Amount
from streamgen.restrictions.formulas import all_of
from streamgen.restrictions.species import Noun, Restriction
from streamgen.restrictions.variant import Variant
from streamgen.seam.statistics import Statistic

MODULO = "positions are taken modulo the length"


@dataclass(frozen=True, slots=True, eq=False)
class WordVariant(Variant):
    letters: int = 2
    symbols: tuple[str, ...] = ("0", "1")
    """How each letter is written."""
    is_cyclic: bool = False
    balance: Balance | None = None
    given: tuple["Regular", ...] = ()
    """What `base` says of a word, besides its balance."""
    orbits: Orbits | None = None
    """The symmetries, unless there are none or only those of a necklace."""
    repeats: int | None = None
    """The number of an older variant with the same objects, which takes other restrictions."""

    def written(self, word: Iterable[int]) -> str:
        return "".join(self.symbols[letter] for letter in word)


class Finder(ABC):
    """It finds a number in each word. A statistic of words has one as its `what`."""

    __slots__ = ()

    @abstractmethod
    def machine(self, variant: WordVariant) -> Machine: ...

    @property
    def is_finite(self) -> bool:
        """Whether its machine has finitely many states."""
        return True

    def of_copies(self, found: int, copies: int) -> int:
        """What it finds in so many copies of a word round a circle, given what it finds in one."""
        return found * copies


@dataclass(frozen=True, slots=True)
class Regular(Restriction[WordVariant], Finder):
    """A restriction that a finite automaton can check, at least `within` any one length.

    Its machine counts what it asks so many of, or under "every" the exceptions.
    """

    def in_copies(self, copies: int) -> Self:
        """What a word on a circle must obey, for so many copies of it to obey this."""
        return replace(self, outer=self.outer.in_copies(copies))

    def with_its_machine(self) -> Self:
        """One restriction that stands for all those with the same machine."""
        return self if self.outer is Amount.EVERY else replace(self, outer=Amount.NONE)

    def within(self, length: int) -> "Regular":
        """A restriction with finitely many states that says the same of words up to a length."""
        return self


def letter_among(colours: tuple[str, ...], letter: int, at: str) -> Formula:
    if letter:
        return Atom(colours[letter - 1], (at,))
    return all_of(*(Not(Atom(name, (at,))) for name in colours))


def is_letter(variant: Variant, letter: int, at: str) -> Formula:
    return letter_among(variant.colours, letter, at)


def apart(start: str, end: str, offset: int, is_cyclic: bool) -> Formula:
    """Say that `end` is so many places after `start`, or before it."""
    ends = (end, start) if offset > 0 else (start, end)
    return Step(*ends, abs(offset), is_cyclic)


def statistic_of(counted: Restriction[Any], variant: Any, things: Noun, span: int) -> Statistic:
    """The number of the things that a restriction asks so many of, with its glosses."""
    # Under "no" or "every", some restrictions count other things, or need fewer glosses.
    counted = replace(counted, outer=Amount.TWO)
    gloss = "; ".join(dict.fromkeys(filter(None, counted.glosses(variant))))
    return Statistic(things.many, things.one, counted, gloss=gloss, span=span)
