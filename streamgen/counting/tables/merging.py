"""Heaps that differ, but leave every element to come with the same weight.

A kind is *passive* if its links serve no need, so that all it does is multiply. The passive part of
a heap then matters only through one product for each role and relation on the horizon.
"""

from functools import cache, lru_cache

from streamgen.counting.tables.kinds import Heap, Horizon, Kind, Kinds
from streamgen.counting.tables.values import Value


class Merger:
    """For heaps of elements that come by size, so that none is replaced by a larger one."""

    def __init__(self, kinds: Kinds, horizon: Horizon) -> None:
        self._kinds, roles = kinds, range(len(kinds.roles.needs))
        self._meetings = [(role, each.relation) for each in horizon.meetings for role in roles]
        self._first = {(kinds.values.key(kinds.values.one),) * len(self._meetings): 0}
        self._factors = cache(self._factors_of)
        self._powers = lru_cache(1 << 12)(self._powers_of)
        self._standing_for = lru_cache(1 << 16)(self._first_like)

    def merged(self, heap: Heap) -> Heap:
        kinds = self._kinds
        passive = sum(k * kinds.heap(kind) for kind, k in kinds.unpack(heap) if self._factors(kind))
        return heap - passive + self._standing_for(passive) if passive else heap

    def _first_like(self, heap: Heap) -> Heap:
        values = self._kinds.values
        products, *others = (self._powers(*each) for each in self._kinds.unpack(heap))
        for powers in others:
            products = [a * b for a, b in zip(products, powers, strict=True)]
        return self._first.setdefault(tuple([values.key(values.cut(p)) for p in products]), heap)

    def _powers_of(self, kind: Kind, count: int) -> list[Value]:
        return [self._kinds.values.power(factor, count) for factor in self._factors(kind)]

    def _factors_of(self, kind: Kind) -> list[Value]:
        """None at all unless it is passive."""
        roles, zero = self._kinds.roles, self._kinds.values.one * 0
        bonds = [roles.bond(kind.role, 1, role, 1, relation) for role, relation in self._meetings]
        if any(kind.needs) or any(any(other) for b in bonds for own, other in b if not any(own)):
            return []
        return [sum((v for (own, _), v in bond.items() if not any(own)), zero) for bond in bonds]
