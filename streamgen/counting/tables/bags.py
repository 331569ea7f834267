"""Bags (multisets) of elements that still lack witnesses, and the ways to join two bags.

A *profile* is a star type, a cycle length, and the witnesses still lacking. A bag of profiles is
packed into an integer, and a *table* has a value for each bag. A `Context` is all that a bag may
yet be joined to. Profiles that it cannot tell apart merge, one that it cannot complete is dead, and
one that it ignores drops out. So a sentence about neighbours alone ends up with plain power series.
"""

from collections.abc import Hashable, Sequence
from functools import cache, lru_cache
from operator import le, sub
from typing import NamedTuple, TypeAlias, TypeVar

from streamgen.counting.compile.signed_sums import collect
from streamgen.counting.problem import Problem
from streamgen.counting.tables import sparse
from streamgen.counting.tables.stars import Allowed, Counts, StarTypes
from streamgen.counting.tables.values import Value

Bag: TypeAlias = int
Table: TypeAlias = dict[Bag, Value]
Outcomes: TypeAlias = dict["Profile", Table]
"""Values by the new profile of one cycle, and then by the new bag of those that it has met."""
_REMEMBERED = 1 << 17
_T = TypeVar("_T")


class Profile(NamedTuple):
    star: int
    length: int
    degrees: Counts
    is_root: bool = False


class Meeting(NamedTuple):
    """Cycles of any of these lengths that a bag may yet be joined to, by these 2-tables."""

    between: Allowed
    lengths: Sequence[int] = (1,)


class Joint(NamedTuple):
    """The 2-tables that may join two bags, as seen from the first. Two roots may have others."""

    between: Allowed
    roots: Allowed | None = None


class Bags:
    """Packs, unpacks and joins the bags of one problem."""

    def __init__(self, problem: Problem) -> None:
        self.stars = StarTypes(problem)
        self.values = self.stars.values
        self._width = problem.terms.bit_length()
        self._profiles: list[Profile] = []
        self._names: dict[Hashable, int] = {}
        self.single = cache(self._single)
        self.context = cache(self._context)
        self.unpack = lru_cache(_REMEMBERED)(self._unpack)
        self.meet = cache(self._meet)
        self.behaviour = cache(self._behaviour)
        self.factor = lru_cache(_REMEMBERED)(self._plain_power)
        self._plain_pairs = lru_cache(_REMEMBERED)(self._plain_pairs_of)
        self._power = cache(self._power_of)
        self.swept = lru_cache(_REMEMBERED)(self._sweep)

    def read(self, value: Value, n: int) -> int:
        """Give the count that a value for n elements holds."""
        return int(self.values.divide(self.values.read(value, n), self.stars.scale**n))

    def cycles(self, length: int, inside: Allowed, is_root: bool = False) -> dict[Profile, Value]:
        """Weigh every cycle of one length, with the 2-tables within it, by its profile."""
        return {
            Profile(star, length, tuple(map(sub, degrees, witnessed)), is_root): value
            for star, degrees in enumerate(self.stars.degrees)
            for witnessed, value in self.stars.cycle(star, length, inside).items()
            if value
        }

    def _sweep(self, x: Profile, bag: Bag, joint: Joint, context: "Context | None") -> Outcomes:
        """Join x to all of a bag, and then project the bag to the context, if one is given."""
        if not bag:
            return {x: {0: self.values.one}}
        # Many bags differ only in their first profile, and share the rest of the work.
        index = ((bag & -bag).bit_length() - 1) // self._width
        y, count = self._profiles[index], bag >> index * self._width & (1 << self._width) - 1
        between = joint.roots if joint.roots and x.is_root and y.is_root else joint.between
        earlier = self.swept(x, bag - (count << index * self._width), joint, context)
        return self._go_on(earlier, y, count, between, context)

    def _go_on(
        self, earlier: Outcomes, y: Profile, count: int, between: Allowed, context: "Context | None"
    ) -> Outcomes:
        """Extend the outcomes of one cycle by joining it to `count` more of profile y."""
        outcomes: Outcomes = {}
        for before, met in earlier.items():
            for after, more in self._power(before, y, count, between, context).items():
                sparse.add_product(outcomes.setdefault(after, {}), met, more)
        return self._trimmed(outcomes)

    def _trimmed(self, tables: dict[_T, Table]) -> dict[_T, Table]:
        trimmed = self.values.trimmed
        return {key: left for key, table in tables.items() if (left := trimmed(table))}

    def join(self, one: Bag, other: Bag, joint: Joint, near: "Context", far: "Context") -> Table:
        """Join two bags in every way, and project the first to `near` and the other to `far`."""
        cut, waiting = self.values.cut, []
        value, done = self.values.one, 0
        for x, count in self.unpack(one):
            factor = None if x.is_root else self.factor(x, count, other, joint.between)
            if factor is None:
                waiting += [x] * count
            elif (single := near.single(x)) is None or not factor:
                return {}
            else:
                value, done = cut(value * factor), done + count * single
        if not waiting:
            rest = far.project(other)
            return {} if rest is None else {done + rest: value}
        states = {done: {other: value}}
        for position, x in enumerate(waiting, 1):
            context = far if position == len(waiting) else None
            following: dict[Bag, Table] = {}
            for done, table in states.items():
                for bag, value in table.items():
                    for after, met in self.swept(x, bag, joint, context).items():
                        if (added := near.single(after)) is not None:
                            sparse.add_multiple(following.setdefault(done + added, {}), met, value)
            states = self._trimmed(following)
        joined: Table = {}
        for done, table in states.items():
            sparse.add_product(joined, {done: 1}, table)
        return sparse.without_zeros(joined)

    def _plain_power(self, x: Profile, count: int, bag: Bag, between: Allowed) -> Value | None:
        """Weigh the pairs between `count` of x and a bag, or give None if a profile may change."""
        if count > 1:
            value = self.factor(x, 1, bag, between)
            return value and self.values.power(value, count)
        value = self.values.one
        for y, number in self.unpack(bag):
            if (power := self._plain_pairs(x, y, number, between)) is None:
                return None
            value *= power
        return self.values.cut(value)

    def _plain_pairs_of(self, x: Profile, y: Profile, count: int, between: Allowed) -> Value | None:
        ways = self.meet(x, y, between)
        if any(way[:2] != (x, y) for way in ways):
            return None
        return self.values.power(ways[0][2], count) if ways else 0

    def _power_of(
        self, x: Profile, y: Profile, count: int, between: Allowed, context: "Context | None"
    ) -> Outcomes:
        if count > 1:
            fewer: Outcomes = {}
            # In order, so that no call is deep.
            for each in range(1, count):
                fewer = self._power(x, y, each, between, context)
            return self._go_on(fewer, y, 1, between, context)
        outcomes: Outcomes = {}
        for after, other, factor in self.meet(x, y, between):
            if (single := (context or self).single(other)) is not None:
                sparse.add_multiple(outcomes.setdefault(after, {}), {single: factor}, 1)
        return self._trimmed(outcomes)

    def _meet(
        self, x: Profile, y: Profile, between: Allowed
    ) -> list[tuple[Profile, Profile, Value]]:
        pair_values = self.stars.pair_values(x.star, x.length, y.star, y.length, between)
        ways = collect(
            ((_with_witnesses(x, own), _with_witnesses(y, other)), value)
            for (own, other), value in pair_values.items()
            if _fits(own, x) and _fits(other, y)
        )
        return [(a, b, value) for (a, b), value in ways.items()]

    def _behaviour(self, x: Profile, between: Allowed, length: int, star: int) -> tuple[int, int]:
        """Number what x and such a cycle do to each other (0: nothing), and what x can gain."""
        open_ = [s for s, count in enumerate(x.degrees) if count]
        pairs = self.stars.pair_values(x.star, x.length, star, length, between).items()
        ways = collect(((tuple([a[s] for s in open_]), b), v) for (a, b), v in pairs if _fits(a, x))
        witnessed = sum(1 << s for s in range(len(open_)) if any(own[s] for own, _ in ways))
        if list(ways.values()) == [1] and not any(any(own + other) for own, other in ways):
            return 0, 0
        listed = frozenset((key, self.values.key(value)) for key, value in ways.items())
        return self._names.setdefault(listed, len(self._names) + 1), witnessed

    def max_degree(self, bag: Bag) -> int:
        return max((k for profile, _ in self.unpack(bag) for k in profile.degrees), default=0)

    def _context(self, *meetings: Meeting, roots: tuple[Meeting, ...] = ()) -> "Context":
        return Context(self, meetings, roots)

    def _single(self, profile: Profile) -> Bag:
        self._profiles.append(profile)
        return 1 << self._width * (len(self._profiles) - 1)

    def _unpack(self, bag: Bag) -> list[tuple[Profile, int]]:
        counts = []
        while bag:
            index = (bag.bit_length() - 1) // self._width
            count = bag >> index * self._width
            bag -= count << index * self._width
            counts.append((self._profiles[index], count))
        return counts


class Context:
    """All that a bag may yet be joined to. A bag may be projected only to a smaller context."""

    def __init__(self, bags: Bags, meetings: tuple[Meeting, ...], roots: tuple[Meeting, ...]):
        """Roots may also meet `roots`. If there are none, they cease to be roots."""
        self._bags, self.meetings, self._roots = bags, meetings, roots
        self._representatives: dict[Hashable, Profile] = {}
        self.representative = cache(self._representative)
        self.single = cache(self._single)
        self.project = lru_cache(_REMEMBERED)(self._project)

    def _representative(self, profile: Profile) -> tuple[Profile | None, bool]:
        """Give the first equivalent profile, or None if it is dead, and whether it matters."""
        bags, everyone = self._bags, range(len(self._bags.stars.degrees))
        if profile.is_root and not self._roots:
            return self.representative(profile._replace(is_root=False))
        degrees, witnessed = tuple(filter(None, profile.degrees)), 0
        names: list[tuple[int, ...]] = []
        for between, lengths in self.meetings + self._roots * profile.is_root:
            found = [
                bags.behaviour(profile, between, length, star)
                for length in (() if bags.stars.is_idle(profile.star, between) else lengths)
                for star in everyone
            ]
            for _, bits in found:
                witnessed |= bits
            names.append(tuple([name for name, _ in found]) if any(map(any, found)) else ())
        if witnessed != (1 << len(degrees)) - 1:
            return None, True
        key = degrees, tuple(names), profile.length * profile.is_root
        return self._representatives.setdefault(key, profile), profile.is_root or any(names)

    def _single(self, profile: Profile) -> Bag | None:
        first, matters = self.representative(profile)
        return None if first is None else self._bags.single(first) if matters else 0

    def _project(self, bag: Bag) -> Bag | None:
        total = 0
        for profile, count in self._bags.unpack(bag):
            if (single := self.single(profile)) is None:
                return None
            total += count * single
        return total


def _fits(witnessed: Counts, profile: Profile) -> bool:
    return all(map(le, witnessed, profile.degrees))


def _with_witnesses(x: Profile, witnessed: Counts) -> Profile:
    return x._replace(degrees=tuple(map(sub, x.degrees, witnessed))) if x.degrees else x


class Merger:
    """Merges bags that differ, but give every later element the same weight.

    A profile is passive if it neither gains nor gives witnesses, so that all it does is multiply.
    The passive part of a bag matters only through one product for each star type and meeting. Bags
    must come in order of size, so that none is replaced by a larger one.
    """

    def __init__(self, bags: Bags, context: Context) -> None:
        self._bags, stars = bags, range(len(bags.stars.degrees))
        self._meetings = [(star, each.between) for each in context.meetings for star in stars]
        self._first = {(bags.values.key(bags.values.one),) * len(self._meetings): 0}
        self._factors = cache(self._factors_of)
        self._powers = lru_cache(1 << 12)(self._powers_of)
        self._standing_for = lru_cache(1 << 16)(self._first_like)

    def merged(self, bag: Bag) -> Bag:
        bags = self._bags
        passive = sum(k * bags.single(x) for x, k in bags.unpack(bag) if self._factors(x))
        return bag - passive + self._standing_for(passive) if passive else bag

    def _first_like(self, bag: Bag) -> Bag:
        values = self._bags.values
        products, *others = (self._powers(*each) for each in self._bags.unpack(bag))
        for powers in others:
            products = [a * b for a, b in zip(products, powers, strict=True)]
        return self._first.setdefault(tuple([values.key(values.cut(p)) for p in products]), bag)

    def _powers_of(self, profile: Profile, count: int) -> list[Value]:
        return [self._bags.values.power(factor, count) for factor in self._factors(profile)]

    def _factors_of(self, x: Profile) -> list[Value]:
        """Give the factor that x contributes to each later element, or [] if it is not passive."""
        stars, zero = self._bags.stars, self._bags.values.one * 0
        pairs = [stars.pair_values(x.star, 1, star, 1, between) for star, between in self._meetings]
        if any(x.degrees) or any(any(other) for p in pairs for own, other in p if not any(own)):
            return []
        return [sum((v for (own, _), v in pair.items() if not any(own)), zero) for pair in pairs]
