"""What a set of vertices, a set of edges or a colouring asks of each vertex of a graph.

Each vertex plays one *role*, and a role makes *demands* on the numbers of its neighbours in some
roles. An object must fix all the roles, or it would be counted twice. In a maximal matching, a
vertex is either matched, with one chosen edge, or free, with none and with no free neighbour.
"""

from collections.abc import Collection
from itertools import product
from typing import NamedTuple

OUTSIDE = -1
"""In place of a status: there is no such vertex."""


class Demand(NamedTuple):
    roles: Collection[int]
    least: int
    most: int | None
    is_along_chosen: bool = False
    """Only the neighbours at the far end of a chosen edge count."""


class Role(NamedTuple):
    mark: int
    """Its colour, or 1 for a vertex of the set."""
    demands: tuple[Demand, ...] = ()


class Rule(NamedTuple):
    roles: tuple[Role, ...]
    chooses_edges: bool = False
    is_connected: bool = False
    """The marked vertices induce one component, or the chosen edges join all the vertices."""
    is_acyclic: bool = False


class Statuses:
    """A vertex's role with what it has counted so far for each demand, as one small number."""

    def __init__(self, rule: Rule) -> None:
        self._rule = rule
        self._listed = [
            (place, counts)
            for place, role in enumerate(rule.roles)
            for counts in product(*(range((d.most or d.least) + 1) for d in role.demands))
        ]
        self._numbers = {each: number for number, each in enumerate(self._listed)}
        self._joined: dict[tuple[int, int], list[tuple[bool, int, int]]] = {}
        self.fresh = [number for (_, counts), number in self._numbers.items() if not any(counts)]
        self.marks = [rule.roles[role].mark for role, _ in self._listed]
        self.is_met = [
            all(k >= each.least for k, each in zip(counts, rule.roles[role].demands, strict=True))
            for role, counts in self._listed
        ]

    def joined(self, one: int, other: int) -> list[tuple[bool, int, int]]:
        """List what an edge can do to its ends: whether it is chosen, and their new statuses."""
        if (found := self._joined.get((one, other))) is None:
            found = self._joined[one, other] = [
                (is_chosen, first, second)
                for is_chosen in (False, True)[: 1 + self._rule.chooses_edges]
                if (first := self._meeting(one, other, is_chosen)) is not None
                and (second := self._meeting(other, one, is_chosen)) is not None
            ]
        return found

    def merged(self, one: int, other: int) -> int | None:
        """The status of a vertex whose edges were counted in two parts, if it can have one."""
        role, counts = self._listed[other]
        return self._raised(one, counts) if role == self._listed[one][0] else None

    def _meeting(self, own: int, other: int, is_chosen: bool) -> int | None:
        demands, role = self._rule.roles[self._listed[own][0]].demands, self._listed[other][0]
        more = (role in each.roles and is_chosen >= each.is_along_chosen for each in demands)
        return self._raised(own, tuple(more))

    def _raised(self, status: int, more: tuple[int, ...]) -> int | None:
        role, counts = self._listed[status]
        raised = tuple(
            k + added if demand.most is not None else min(k + added, demand.least)
            for k, added, demand in zip(counts, more, self._rule.roles[role].demands, strict=True)
        )
        return self._numbers.get((role, raised))
