"""Heaps that differ, but leave every element to come with the same weight.

A kind is *passive* if its links serve no need, so that all it does is multiply. The passive part of
a heap then matters only through one product for each role and relation on the horizon.
"""

from functools import cache, lru_cache

from streamgen.counting.tables.bags import Bag, Bags, Context, Profile
from streamgen.counting.tables.values import Value


class Merger:
    """For heaps of elements that come by size, so that none is replaced by a larger one."""

    def __init__(self, bags: Bags, context: Context) -> None:
        self._bags, stars = bags, range(len(bags.stars.degrees))
        self._meetings = [(star, each.between) for each in context.meetings for star in stars]
        self._first = {(bags.values.key(bags.values.one),) * len(self._meetings): 0}
        self._factors = cache(self._factors_of)
        self._powers = lru_cache(1 << 12)(self._powers_of)
        self._standing_for = lru_cache(1 << 16)(self._first_like)

    def merged(self, bag: Bag) -> Bag:
        bags = self._bags
        passive = sum(
            k * bags.single(profile) for profile, k in bags.unpack(bag) if self._factors(profile)
        )
        return bag - passive + self._standing_for(passive) if passive else bag

    def _first_like(self, bag: Bag) -> Bag:
        values = self._bags.values
        products, *others = (self._powers(*each) for each in self._bags.unpack(bag))
        for powers in others:
            products = [a * b for a, b in zip(products, powers, strict=True)]
        return self._first.setdefault(tuple([values.key(values.cut(p)) for p in products]), bag)

    def _powers_of(self, profile: Profile, count: int) -> list[Value]:
        return [self._bags.values.power(factor, count) for factor in self._factors(profile)]

    def _factors_of(self, profile: Profile) -> list[Value]:
        """None at all unless it is passive."""
        stars, zero = self._bags.stars, self._bags.values.one * 0
        pair_values = [
            stars.pair_values(profile.star, 1, star, 1, between) for star, between in self._meetings
        ]
        if any(profile.degrees) or any(
            any(other) for b in pair_values for own, other in b if not any(own)
        ):
            return []
        return [
            sum((v for (own, _), v in pair_values.items() if not any(own)), zero)
            for pair_values in pair_values
        ]
