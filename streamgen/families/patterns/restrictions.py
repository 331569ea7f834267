"""Restrictions on the patterns in a permutation. A pattern is a permutation of 0, …, k - 1."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import permutations
from typing import Self

from streamgen.families.permutations.demands import Demand, Demanding, Permutation
from streamgen.names.amounts import Amount, K
from streamgen.restrictions.codes import among
from streamgen.restrictions.species import Attribute, Noun, Species
from streamgen.seam.statistics import Statistic

_MINED = tuple(each for length in (3, 4, 5) for each in permutations(range(length)))
_JOINTS = {Amount.NONE: "avoiding", Amount.SOME: "containing"}


def written(pattern: Permutation) -> str:
    """Write a pattern from 1 on. With ten entries or more it needs commas.

    >>> written((0, 2, 1)), written(tuple(range(10)))
    ('132', '[1,2,3,4,5,6,7,8,9,10]')
    """
    entries = [str(each + 1) for each in pattern]
    return "".join(entries) if len(entries) < 10 else f"[{','.join(entries)}]"


@dataclass(frozen=True, slots=True)
class _OnPattern(Demanding):
    pattern: Permutation = among(_MINED)

    @property
    def span(self) -> int:
        return len(self.pattern) * max(self.outer.span - 1, 1)


@dataclass(frozen=True, slots=True)
class Classical(_OnPattern):
    """No subsequence, or some, is in the order of the pattern."""

    @classmethod
    def listed(cls, variant: Species, most: int) -> Iterator[tuple[int, Self]]:
        return (({3: 1, 4: 2, 5: 5}[len(each)], cls(Amount.NONE, each)) for each in _MINED)

    def demands(self) -> Iterator[Demand]:
        yield Demand(self.outer, "patterns", self.pattern)

    def phrase(self, variant: Species) -> str:
        verb = "occurs" if self.outer is Amount.SOME else "does not occur"
        return f"the pattern {written(self.pattern)} {verb}"

    def attribute(self, variant: Species) -> Attribute:
        """A bare "containing 21" is not read, since an amount may be meant."""
        is_like_amount = self.outer is Amount.SOME and len(self.pattern) == 2
        return Attribute(
            _JOINTS[self.outer], "the pattern " * is_like_amount + written(self.pattern)
        )


@dataclass(frozen=True, slots=True)
class Consecutive(_OnPattern):
    """So many blocks of adjacent entries are in the order of the pattern."""

    @classmethod
    def listed(cls, variant: Species, most: int) -> Iterator[tuple[int, Self]]:
        for pattern in _MINED:
            cost = {3: 2, 4: 4, 5: 9}[len(pattern)]
            yield cost, cls(Amount.NONE, pattern)
            for times in (1, 2) if len(pattern) < 5 else ():
                yield cost + 2 + times, cls(Amount.among([times]), pattern)

    def demands(self) -> Iterator[Demand]:
        yield Demand(self.outer, "blocks", self.pattern)

    def phrase(self, variant: Species) -> str:
        return f"the number of occurrences of {self._noun} is {self.outer.as_size}"

    def attribute(self, variant: Species) -> Attribute:
        if joint := _JOINTS.get(self.outer):
            return Attribute(joint, self._noun)
        return Attribute("with", self._occurrences.counted(self.outer))

    def as_statistic(self, variant: Species | None = None) -> Statistic:
        one, many = self._occurrences
        return Statistic(many, one, Consecutive(K, self.pattern), span=len(self.pattern))

    @property
    def _occurrences(self) -> Noun:
        return Noun(f"occurrence of {self._noun}", f"occurrences of {self._noun}")

    @property
    def _noun(self) -> str:
        return f"the consecutive pattern {written(self.pattern)}"
