"""Restrictions on a composition that is read part by part, each with its rule."""

from abc import abstractmethod
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any, ClassVar, Self

from streamgen.automata.parts import Rule
from streamgen.families.words.letters import statistic_of
from streamgen.families.words.steps import EITHER_WAY, EQUAL, RISE, Neighbours
from streamgen.names.amounts import Amount
from streamgen.names.aperiodic import FIBONACCI, PRIME, SQUARE, Aperiodic
from streamgen.restrictions.amounts import ANY_SIZE, CODED, OUTER
from streamgen.restrictions.codes import among
from streamgen.restrictions.leads import AT_LEAST_AS_MANY, is_lead, lead_in_words
from streamgen.restrictions.sets import SETS
from streamgen.restrictions.sizes import Sized, of_size, worded
from streamgen.restrictions.species import Attribute, Restriction, Species
from streamgen.seam.statistics import Statistic

LONE_PART = "a lone part is adjacent to itself"
_EXACTLY = [Amount.among([k]) for k in range(11)]
_AMOUNTS = dict.fromkeys([*CODED, *_EXACTLY, PRIME, SQUARE, FIBONACCI])
_SIZES = (ANY_SIZE, *SETS)
_FEW = {Amount.SOME: 1, Amount.ONE: 1, Amount.TWO: 2, Amount.EVEN: 2, Amount.ODD: 2}
"""The amounts that are mined for things other than all the parts, with their costs."""


def counting(amount: Amount, step: Callable[[int, int, int], tuple[int, int]], **more: Any) -> Rule:
    """Make the rule that a machine finds so many things."""

    def reduced(found: int) -> int | None:
        return None if is_finite and found >= amount.start else amount.reduced(found)

    is_finite = amount.is_finite
    return Rule(
        amount.__contains__, int if isinstance(amount, Aperiodic) else reduced, step, **more
    )


@dataclass(frozen=True, slots=True)
class OnParts(Restriction[Species]):
    @abstractmethod
    def rule(self) -> Rule: ...

    @property
    def minds_order(self) -> bool:
        return False

    @property
    def minds_ends(self) -> bool:
        """Whether it needs a first part, which a circle lacks."""
        return False

    @property
    def parts(self) -> int:
        """How many parts it takes for its amount to have had room to matter."""
        return self.outer.span - 2


@dataclass(frozen=True, slots=True)
class Sizes(OnParts):
    """So many parts are of some sizes."""

    outer: Amount = among(_AMOUNTS)
    size: Amount = among(_SIZES)

    @classmethod
    def listed(cls, variant: Species, most: int) -> Iterator[tuple[int, Self]]:
        for size, cost in SETS.items():
            yield from ((cost, cls(*each)) for each in worded(Amount.EVERY, size))
        for size in Amount.ONE, Amount.TWO, Amount.ODD, Amount.EVEN, PRIME, SQUARE:
            yield from ((2 + cost, cls(outer, size)) for outer, cost in _FEW.items())
        numbers = {each: 1 + k // 3 for k, each in enumerate(_EXACTLY) if k > 1}
        numbers |= {Amount.compared("<=", k): k for k in (2, 3, 4)} | {Amount.compared(">=", 2): 2}
        numbers |= {Amount.EVEN: 1, Amount.ODD: 1, PRIME: 3, SQUARE: 3, FIBONACCI: 4}
        yield from ((cost, cls(outer, ANY_SIZE)) for outer, cost in numbers.items())

    @property
    def is_periodic(self) -> bool:
        return not isinstance(self.outer, Aperiodic) and not isinstance(self.size, Aperiodic)

    def phrase(self, variant: Species) -> str:
        return Sized(self.outer, self.size).phrase()

    def attribute(self, variant: Species) -> Attribute | None:
        return Sized(self.outer, self.size).attribute()

    def as_statistic(self, variant: Species) -> Statistic:
        return statistic_of(self, variant, of_size(self.size), self.size.span)

    def rule(self) -> Rule:
        counts = Sized(self.outer, self.size).counts
        return counting(self.outer, lambda _, before, part: (0, counts(part)))


@dataclass(frozen=True, slots=True)
class Adjacent(Neighbours, OnParts):
    things: ClassVar[str] = "adjacent parts"

    @classmethod
    def listed(cls, variant: Species, most: int) -> Iterator[tuple[int, Self]]:
        """Reversal turns rises into falls, so only rises are numbered."""
        found = [(1, Amount.NONE, EQUAL), (2, Amount.EVERY, Amount.ODD)]
        found += [(2 + OUTER[each], each, EQUAL) for each in (Amount.SOME, *_EXACTLY[1:4])]
        for k in range(1, 5):
            exactly, at_most = _EXACTLY[k], Amount.compared("<=", k)
            found += [(1 + k, Amount.EVERY, at_most), (1 + k, Amount.EVERY, ~at_most)]
            found += [(2 + k, Amount.NONE, exactly), (1 + k, Amount.EVERY, exactly)]
        found += [(4, Amount.EVERY, Amount.among([1, 2]))]
        yield from ((cost, cls.worded(outer, EITHER_WAY, each)) for cost, outer, each in found)
        for outer in Amount.SOME, Amount.EVEN, Amount.ODD, *_EXACTLY[1:5], Amount.compared("<=", 1):
            yield 3 + OUTER[outer], cls(outer, RISE, Amount.SOME)

    @property
    def minds_order(self) -> bool:
        return True

    @property
    def parts(self) -> int:
        return (self.outer.span - 1) * (2 if self.way else 1)

    def glosses(self, variant: Any) -> tuple[str, ...]:
        return *Neighbours.glosses(self, variant), LONE_PART * variant.is_cyclic

    def rule(self) -> Rule:
        def step(_: int, before: int, part: int) -> tuple[int, int]:
            return 0, before and self.counts(before, part)

        return counting(self.outer, step, looks_back=True)


@dataclass(frozen=True, slots=True)
class Special(OnParts):
    """The first, last, largest or smallest part is of some sizes. The amount is "at least one".

    With the amount k, that part is k.
    """

    which: int
    size: Amount = among(_SIZES)
    NAMES: ClassVar[tuple[str, ...]] = "first part", "last part", "largest part", "smallest part"

    @classmethod
    def listed(cls, variant: Species, most: int) -> Iterator[tuple[int, Self]]:
        """Reversal turns the last part into the first."""
        for size in Amount.ONE, Amount.TWO, Amount.ODD, Amount.EVEN:
            yield 3, cls(Amount.SOME, 0, size)
        for which in 2, 3:
            yield from ((3, cls(Amount.SOME, which, size)) for size in (Amount.ODD, Amount.EVEN))

    @property
    def minds_order(self) -> bool:
        return self.which < 2

    @property
    def minds_ends(self) -> bool:
        return self.which < 2

    def phrase(self, variant: Species) -> str:
        return f"the {self.NAMES[self.which]} is {self.size.as_size}"

    def as_statistic(self, variant: Species) -> Statistic:
        return Statistic(self.NAMES[self.which], what=Special(Amount.SOME, self.which, ANY_SIZE))

    def rule(self) -> Rule:
        size, pick = self.size, max if self.which == 2 else min
        if self.which == 0:
            return counting(self.outer, lambda on, _, p: (1, not on and p in size), modes=2)
        if self.which == 1:
            return counting(self.outer, lambda _, before, p: (p in size, 0), end=int, modes=2)
        return counting(
            self.outer,
            lambda so_far, _, p: (pick(so_far or p, p), 0),
            end=size.__contains__,
            modes=None,
        )


@dataclass(frozen=True, slots=True)
class More(OnParts):
    """The parts of some sizes outnumber those of others by `outer`, which may be 0."""

    outer: Amount = among(_AMOUNTS)
    these: Amount = among(_SIZES)
    those: Amount = among(_SIZES)

    @classmethod
    def of(cls, lead: Amount, *sizes: Amount) -> Self:
        """Where the numbers are equal, the sizes go by their wording."""
        return cls(
            lead, *(sorted(sizes, key=lambda e: e.as_size) if lead is Amount.NONE else sizes)
        )

    @classmethod
    def listed(cls, variant: Species, most: int) -> Iterator[tuple[int, Self]]:
        leads = {Amount.SOME: 1, AT_LEAST_AS_MANY: 1} | {
            _EXACTLY[k]: 1 + k // 2 for k in range(1, 7)
        }
        for cost, pair in (3, (Amount.ODD, Amount.EVEN)), (4, (Amount.ONE, Amount.TWO)):
            yield cost, cls.of(Amount.NONE, *pair)
            for lead, more in leads.items():
                yield from ((cost + more, cls(lead, *each)) for each in (pair, pair[::-1]))

    def phrase(self, variant: Species) -> str:
        return f"there are {self.attribute(variant).text}"

    def attribute(self, variant: Species) -> Attribute:
        these, those = of_size(self.these), of_size(self.those).many
        return Attribute("with", lead_in_words(self.outer, these, those))

    def rule(self) -> Rule:
        def step(_: int, before: int, part: int) -> tuple[int, int]:
            return 0, (part in self.these) - (part in self.those)

        return Rule(lambda difference: is_lead(self.outer, difference), int, step)
