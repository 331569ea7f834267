"""Restrictions on plane trees: on the outdegrees of their nodes, on the root, and on the height."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import product
from typing import Self

from streamgen.families.plane_trees.quantities import Deepest, Nodes, RootDegree
from streamgen.names.amounts import Amount
from streamgen.names.aperiodic import Aperiodic
from streamgen.restrictions.amounts import measured
from streamgen.restrictions.codes import among
from streamgen.restrictions.heights import BOUNDS
from streamgen.restrictions.sets import SETS
from streamgen.restrictions.species import Attribute, Noun, Restriction, Species
from streamgen.seam.statistics import Statistic

NODES, EDGES, LEAVES, INTERNAL = "nodes", "edges", "leaves", "internal nodes"
_TALLIES = {Amount.EVEN: 2, Amount.ODD: 2, Amount.ONE: 3, Amount.TWO: 3}
_TALLIES |= {Amount.compared("=", k): 4 for k in (3, 4, 5)}
_TALLIES |= {Amount.SOME: 4, Amount.compared("<=", 1): 4, Amount.compared("<=", 2): 4}
_DEGREES = {Amount.NONE: 0, **{each & Amount.SOME: cost for each, cost in SETS.items()}}
"""The sets of outdegrees that are mined. That of 0 alone stands for the leaves."""


@dataclass(frozen=True, slots=True, eq=False)
class TreeSpecies(Species):
    unit: str
    """What the size counts."""
    degrees: Amount = Amount.ANY
    """The outdegrees that its adjective allows, as "unary-binary" does."""


@dataclass(frozen=True, slots=True)
class Outdegrees(Restriction[TreeSpecies]):
    """So many nodes have one of these outdegrees."""

    degrees: Amount = among(_DEGREES)
    skips_root: int = 0

    @classmethod
    def listed(cls, variant: TreeSpecies, most: int) -> Iterator[tuple[int, Self]]:
        for (degrees, cost), skips_root in product(_DEGREES.items(), (0, 1)):
            if degrees is Amount.NONE:
                if variant.unit == EDGES and not skips_root:
                    yield from ((own, cls(outer, degrees)) for outer, own in _TALLIES.items())
                continue
            if variant.unit == INTERNAL:
                continue
            # A dearer set has an arbitrary number in it, and seldom goes well with anything else.
            yield min(2 * cost, cost + 3) + 2 * skips_root, cls(Amount.NONE, degrees, skips_root)
            if cost == 1 and not skips_root and not isinstance(degrees, Aperiodic):
                yield from ((2 + own, cls(outer, degrees)) for outer, own in _TALLIES.items())

    def counts(self, degree: int, is_root: bool) -> bool:
        return degree in self.degrees and not (is_root and self.skips_root)

    def phrase(self, variant: TreeSpecies) -> str:
        if allowed := self._allowed:
            nodes = f"{'non-root ' * self.skips_root}{'internal ' * (0 not in allowed)}node"
            return f"every {nodes} has {measured('outdegree', allowed)}"
        verb = "is" if self.outer.is_singular else "are"
        return f"there {verb} {self.outer.before(self.noun.of(self.outer))}"

    def attribute(self, variant: TreeSpecies) -> Attribute | None:
        return None if self._allowed else Attribute("with", self.noun.counted(self.outer))

    def as_statistic(self, variant: TreeSpecies) -> Statistic:
        is_edge = self.degrees is Amount.ANY and self.skips_root
        one, many = Noun("edge", EDGES) if is_edge else self.noun
        nodes = Nodes(self.degrees, Amount.SOME if self.skips_root else Amount.ANY)
        return Statistic(many, one, nodes, span=self.degrees.span)

    @property
    def _allowed(self) -> Amount | None:
        """The outdegrees that every node has, if that reads better than those that none has."""
        barred = self.degrees.of_positive
        if self.outer is not Amount.NONE or barred.is_finite or barred is Amount.ANY:
            return None
        return allowed if (allowed := (~barred).of_positive).as_size else None

    @property
    def noun(self) -> Noun:
        which, degrees = "non-root " * self.skips_root, self.degrees
        if degrees is Amount.NONE:
            return Noun(f"{which}leaf", f"{which}leaves")
        if 0 not in degrees:
            degrees = degrees.of_positive
            which += "internal " * (0 in degrees)
        more = "" if degrees is Amount.ANY else f" of {measured('outdegree', degrees)}"
        return Noun(f"{which}node{more}", f"{which}nodes{more}")


@dataclass(frozen=True, slots=True)
class Root(Restriction[TreeSpecies]):
    """The root's degree is `outer`."""

    outer: Amount = among(SETS)

    @classmethod
    def listed(cls, variant: TreeSpecies, most: int) -> Iterator[tuple[int, Self]]:
        plain = (each for each in SETS.items() if not isinstance(each[0], Aperiodic))
        return ((1 + 2 * cost, cls(each)) for each, cost in plain if variant.unit != INTERNAL)

    def phrase(self, variant: TreeSpecies) -> str:
        return f"the root has {measured('degree', self.outer)}"

    def as_statistic(self, variant: TreeSpecies) -> Statistic:
        return Statistic("root degree", what=RootDegree())


@dataclass(frozen=True, slots=True)
class Height(Restriction[TreeSpecies]):
    """The most edges from the root down to a leaf are `outer`."""

    outer: Amount = among(BOUNDS)

    @classmethod
    def listed(cls, variant: TreeSpecies, most: int) -> Iterator[tuple[int, Self]]:
        return ((cost, cls(each)) for each, cost in BOUNDS.items())

    def phrase(self, variant: TreeSpecies) -> str:
        return f"the height is {self.outer.as_size}"

    def as_statistic(self, variant: TreeSpecies) -> Statistic:
        return Statistic("height", what=Deepest())
