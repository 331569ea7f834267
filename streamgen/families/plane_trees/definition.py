"""A definition about plane trees."""

from collections.abc import Sequence
from functools import cached_property
from math import prod
from typing import Any

from streamgen.families.plane_trees.quantities import Nodes
from streamgen.families.plane_trees.restrictions import (
    EDGES,
    INTERNAL,
    LEAVES,
    Height,
    Outdegrees,
    Root,
    TreeSpecies,
)
from streamgen.families.plane_trees.statistics import statistics_of
from streamgen.names.amounts import Amount
from streamgen.names.said import UncountableError
from streamgen.restrictions import score
from streamgen.restrictions.species import Restriction
from streamgen.restrictions.specified import Specified
from streamgen.rows import Row
from streamgen.seam.definition import Points
from streamgen.seam.statistics import Statistic

_MOST_MARKS = 300
TOLD_APART = 256
"""Mined sets of outdegrees, and their intersections, are told apart by the numbers below this."""


class PlaneTree(Specified):
    variant: TreeSpecies

    @cached_property
    def restrictions(self) -> list[Restriction[Any]]:
        """They are gone through once for each outdegree."""
        return super().restrictions

    @property
    def a0(self) -> int | None:
        """The single node has no edge, but whether it is a leaf is a matter of convention."""
        if self.variant.unit not in (EDGES, INTERNAL):
            return None
        fits = {
            all((k * _counts_lone_root(each)) in each.outer for each in self.restrictions)
            for k in (0, 1)
        }
        return None if len(fits) > 1 else int(all(fits))

    @property
    def statistics(self) -> Sequence[Statistic]:
        return statistics_of(self.variant)

    def row_at_zero(self, statistic: Statistic) -> Row | None:
        """The tree is a single node, so k is open if it depends on whether that is a leaf."""
        what, a0 = statistic.what, self.a0
        if not a0 or not isinstance(what, Nodes) or not what.of(0, 0):
            return super().row_at_zero(statistic)
        return None if what.degrees is Amount.NONE else [0, a0]

    @property
    def threshold(self) -> int:
        """Each restriction may need nodes of the first outdegree at which it alone has a say.

        Those nodes may hang from one more, and all others have the least outdegree that is allowed.
        """
        least = self._first_outdegree(Amount.ANY, False)
        total = least + self._first_outdegree(Amount.ANY, True)
        for place, each in enumerate(self.restrictions):
            others = self.with_parts(self.parts[:place] + self.parts[place + 1 :])
            if isinstance(each, Outdegrees):
                degree = others._first_outdegree(each.degrees, False)
                total += max(degree, least) * each.outer.span
            elif isinstance(each, Root):
                total += others._first_outdegree(~each.outer, True)
            else:
                total += least * each.span
        return total

    @property
    def points(self) -> Points:
        points = score.points(self.variant, self.layer, self.parts, 100)
        return points._replace(formula=score.FOR_AN_EQUATION)

    def allows(self, degree: int, is_root: bool) -> bool:
        """Whether a node may have this outdegree, in a tree that is large enough."""
        return degree in self.variant.degrees and not any(
            each.outer is Amount.NONE and each.counts(degree, is_root)
            if isinstance(each, Outdegrees)
            else is_root and isinstance(each, Root) and degree not in each.outer
            for each in self.restrictions
        )

    @property
    def widest(self) -> int | None:
        """A bound on the outdegrees, if there is one."""
        given = self.variant.degrees
        inner, root = ([given.start] if given.is_finite else [] for _ in range(2))
        for each in self.restrictions:
            if isinstance(each, Root) and each.outer.is_finite:
                root.append(each.outer.start)
            if not isinstance(each, Outdegrees) or each.outer is not Amount.NONE:
                continue
            if (left := ~each.degrees).is_finite:
                inner.append(left.start)
                root += [left.start] * (not each.skips_root)
        return max(min(inner), min(root)) if inner and root else None

    @cached_property
    def tallies(self) -> list[Outdegrees]:
        """The restrictions that take a counter, since they bar no outdegree."""
        own = (each for each in self.restrictions if isinstance(each, Outdegrees))
        return [each for each in own if each.outer not in (Amount.NONE, Amount.ANY)]

    def check(self) -> None:
        """Raise `UncountableError` if it is past a limit, or a size may have infinitely many."""
        if any(isinstance(each, Height) and not each.outer.bounds for each in self.restrictions):
            raise UncountableError('a height can be a number, a range, "at most" or "at least" one')
        if prod(each.outer.start + each.outer.period for each in self.tallies) > _MOST_MARKS:
            raise UncountableError(f"the amounts together can have at most {_MOST_MARKS} values")
        if reason := self.why_infinite:
            raise UncountableError(reason)

    @property
    def why_infinite(self) -> str:
        """It is empty where each size plainly has finitely many trees."""
        if self.variant.unit == LEAVES and self.allows(1, False):
            return 'trees with n leaves are infinitely many; add "with no node of outdegree 1"'
        if self.variant.unit == INTERNAL and self.widest is None:
            return "trees with n internal nodes are infinitely many; bound the outdegrees"
        return ""

    def _first_outdegree(self, among: Amount, is_root: bool) -> int:
        """The least of these that an internal node may have, or 1 if there is no small one."""
        return next((d for d in range(1, TOLD_APART) if d in among and self.allows(d, is_root)), 1)


def _counts_lone_root(restriction: Restriction[TreeSpecies]) -> bool:
    return isinstance(restriction, Outdegrees) and restriction.counts(0, True)
