"""A rule of an array, and the rules about how often and in which order its values appear."""

from abc import abstractmethod
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from streamgen.families.grids.arrays.checks import Check, Earlier, Window
from streamgen.names.amounts import Amount, listed
from streamgen.restrictions.species import Attribute, Restriction


@dataclass(frozen=True, slots=True)
class Rule(Restriction[Any]):
    """Its `outer` amount is the number of faults that its checks may find between them."""

    @abstractmethod
    def checks(self, values: int) -> Iterable[Check]: ...

    @property
    @abstractmethod
    def words(self) -> str:
        """What follows "with"."""

    @property
    def mentioned(self) -> Iterable[int]:
        """The values that it speaks of, which the array must have."""
        return ()

    @property
    def needs_a_cell(self) -> bool:
        """Whether it is a matter of convention if an array without cells obeys it."""
        return False

    @property
    def reach(self) -> int:
        """How many rows or columns it takes to break it once."""
        return 2

    @property
    def span(self) -> int:
        return self.reach + self.outer.span - 2

    def attribute(self, variant: Any) -> Attribute:
        return Attribute("with", self.words)

    def phrase(self, variant: Any) -> str:
        return f"the array has {self.words}"


@dataclass(frozen=True, slots=True)
class Holding(Rule):
    """So many cells have one value."""

    value: int

    def checks(self, values: int) -> list[Check]:
        return [Window(((0, 0),), (self.value,).__eq__)]

    @property
    def words(self) -> str:
        return self.outer.before(f"{self.value}'s" if self._is_plural else str(self.value))

    @property
    def mentioned(self) -> list[int]:
        return [self.value]

    @property
    def _is_plural(self) -> bool:
        return self.outer is Amount.NONE or not self.outer.is_singular


@dataclass(frozen=True, slots=True)
class Corner(Rule):
    value: int

    def checks(self, values: int) -> list[Check]:
        return [Earlier(self.value, [x for x in range(values) if x != self.value])]

    @property
    def words(self) -> str:
        return f"upper left element {self.value}"

    @property
    def mentioned(self) -> list[int]:
        return [self.value]

    @property
    def needs_a_cell(self) -> bool:
        return True


@dataclass(frozen=True, slots=True)
class Introduced(Rule):
    """No value appears before all the lower ones have."""

    def checks(self, values: int) -> list[Check]:
        return [Earlier(0, range(1, values)), *(Earlier(x, [x + 1]) for x in range(1, values - 1))]

    @property
    def words(self) -> str:
        return "new values introduced in row major order"


@dataclass(frozen=True, slots=True)
class Before(Rule):
    """None of the `later` values appears before the `first` has."""

    first: int
    later: tuple[int, ...]

    def checks(self, values: int) -> list[Check]:
        return [Earlier(self.first, self.later)]

    @property
    def words(self) -> str:
        return f"{self.first} appearing before {listed(self.later)} in row major order"

    @property
    def mentioned(self) -> list[int]:
        return [self.first, *self.later]


ZERO_FIRST = Corner(Amount.NONE, 0)


def introduced(values: int) -> Rule:
    return Introduced(Amount.NONE) if values > 2 else ZERO_FIRST
