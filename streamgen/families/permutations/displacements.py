"""Restrictions on the displacements p(i) - i."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass
from itertools import product
from typing import Self

from streamgen.families.permutations.demands import Demand, Demanding, Offsets, so_many
from streamgen.names.amounts import Amount, K
from streamgen.restrictions.codes import among
from streamgen.restrictions.species import Attribute, Noun, Species
from streamgen.seam.statistics import Statistic


@dataclass(frozen=True, slots=True)
class Displacements(Demanding):
    """So many places have their displacement between two bounds, and in none of the holes."""

    least: int = among(range(-16, 16))
    most: int = among(range(-16, 16))
    holes: int = among(range(256))
    """Bit k stands for `least` + 1 + k."""

    @classmethod
    def within(cls, outer: Amount, members: Collection[int]) -> Self:
        """Make it from a set that is not empty.

        >>> Displacements.within(Amount.EVERY, {-1, 1, 2})._said
        'p(i)-i is in {-1,1,2}'
        """
        inside = enumerate(range(min(members) + 1, max(members)))
        holes = sum(1 << bit for bit, each in inside if each not in members)
        return cls(outer, min(members), max(members), holes)

    @classmethod
    def listed(cls, variant: Species, most: int) -> Iterator[tuple[int, Self]]:
        """A set and its negative are those of inverse permutations, so the left reach is less."""
        for left, right in product(range(1, 5), range(1, 8)):
            if left <= right and (width := left + right) <= 8:
                plain = 2 if left == right <= 2 else 3 if width <= 6 else 4
                yield plain, cls(Amount.EVERY, -left, right, 0)
                for holes in range(1, 1 << width - 1):
                    yield max(3 + (width > 3), width - 2), cls(Amount.EVERY, -left, right, holes)
        for least, width in product(range(-2, 3), range(5)):
            for holes in range(1 << max(width - 1, 0)) if 2 * least + width >= 0 else ():
                cost = 2 + (width + (least > 0) + 1) // 2 + (least > 1)
                if width or least > 1:
                    yield cost, cls(Amount.NONE, least, least + width, holes)
                    for outer in Amount.SOME, Amount.ONE:
                        yield cost + 1, cls(outer, least, least + width, holes)

    @property
    def members(self) -> list[int]:
        everything = range(self.least, self.most + 1)
        return [each for each in everything if not 2 * self.holes >> each - self.least & 1]

    def demands(self) -> Iterator[Demand]:
        yield so_many(self.outer, "displacements", Offsets(frozenset(self.members)))

    def phrase(self, variant: Species) -> str:
        if self.outer is Amount.NONE:
            return f"p(i)-i is not in {self._set} for all i"
        if self.outer is Amount.EVERY:
            return f"{self._said} for all i"
        return f"the number of {self._indices.many} is {self.outer.as_size}"

    def attribute(self, variant: Species) -> Attribute | None:
        if self.outer in (Amount.EVERY, Amount.NONE):
            return None
        return Attribute("with", self._indices.counted(self.outer))

    def as_statistic(self, variant: Species | None = None) -> Statistic:
        what = Displacements(K, self.least, self.most, self.holes)
        reach = max(self.most, 0) - min(self.least, 0)
        return Statistic(self._indices.many, self._indices.one, what, span=reach)

    @property
    def span(self) -> int:
        """The places with such displacements can follow one another."""
        return max(self.most, 0) - min(self.least, 0) + self.outer.span

    @property
    def oddity(self) -> int:
        """A hole at 0 only bars fixed points."""
        gaps = self.most - self.least + 1 - len(self.members) - (0 not in self.members)
        return 120 * (gaps > 0) + 60 * (self.least != -self.most)

    @property
    def _indices(self) -> Noun:
        return Noun(f"index i such that {self._said}", f"indices i such that {self._said}")

    @property
    def _said(self) -> str:
        if self.holes or self.least == self.most:
            return f"p(i)-i is in {self._set}"
        if self.least == -self.most:
            return f"|p(i)-i| <= {self.most}"
        return f"{self.least} <= p(i)-i <= {self.most}"

    @property
    def _set(self) -> str:
        return f"{{{','.join(map(str, self.members))}}}"


@dataclass(frozen=True, slots=True)
class Reach(Displacements):
    """What `Displacements` comes to in an involution, where they go in opposite pairs."""

    @classmethod
    def listed(cls, variant: Species, most: int) -> Iterator[tuple[int, Self]]:
        for reach in range(2, 6):
            everything = set(range(-reach, reach + 1))
            yield 2 + (reach > 2), cls.within(Amount.EVERY, everything)
            if reach < 5:
                yield 3, cls.within(Amount.EVERY, everything - {0})
