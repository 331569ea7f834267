"""Kinds of cycles, heaps of them, and the links that join two heaps.

A *kind* is a role, a length and what the role still needs. A *heap* is a multiset of kinds, packed
into an integer. A *horizon* is all that a heap may yet meet. Kinds that nothing on the horizon
tells apart are twins, and one stands for them all. A kind with a need that nothing there serves is
dead, and one that nothing there notices drops out of the heap. That is why a sentence about
neighbours alone ends up with plain power series.
"""

from collections.abc import Hashable, Sequence
from functools import cache, lru_cache
from operator import le, sub
from typing import NamedTuple, TypeAlias, TypeVar

from streamgen.counting.compile.forms import collect
from streamgen.counting.problem import Problem
from streamgen.counting.tables import sparse
from streamgen.counting.tables.roles import Counts, Relation, Roles
from streamgen.counting.tables.values import Value

Heap: TypeAlias = int
Table: TypeAlias = dict[Heap, Value]
Outcomes: TypeAlias = dict["Kind", Table]
"""By what has become of one cycle, and then of those that it has met."""
_REMEMBERED = 1 << 17
_T = TypeVar("_T")


class Kind(NamedTuple):
    role: int
    length: int
    needs: Counts
    is_root: bool = False


class Meeting(NamedTuple):
    """Cycles of any of these lengths, under one relation."""

    relation: Relation
    lengths: Sequence[int] = (1,)


class Joint(NamedTuple):
    """How two heaps are linked, as seen from the first. Two roots have a relation of their own."""

    relation: Relation
    roots: Relation | None = None


class Kinds:
    def __init__(self, problem: Problem) -> None:
        self.roles = Roles(problem)
        self.values = self.roles.values
        self._width = problem.terms.bit_length()
        self._kinds: list[Kind] = []
        self._names: dict[Hashable, int] = {}
        self.heap = cache(self._heap)
        self.horizon = cache(self._horizon)
        self.unpack = lru_cache(_REMEMBERED)(self._unpack)
        self.meet = cache(self._meet)
        self.behaviour = cache(self._behaviour)
        self.factor = lru_cache(_REMEMBERED)(self._plain_power)
        self._plain_links = lru_cache(_REMEMBERED)(self._plain_links_of)
        self._power = cache(self._power_of)
        self.swept = lru_cache(_REMEMBERED)(self._sweep)

    def read(self, value: Value, n: int) -> int:
        """The count that a value for n elements holds."""
        return int(self.values.divide(self.values.read(value, n), self.roles.scale**n))

    def cycles(self, length: int, inside: Relation, is_root: bool = False) -> dict[Kind, Value]:
        """Every cycle of one length, with the links within it."""
        return {
            Kind(role, length, tuple(map(sub, needs, served)), is_root): value
            for role, needs in enumerate(self.roles.needs)
            for served, value in self.roles.cycle(role, length, inside).items()
            if value
        }

    def _sweep(self, x: Kind, heap: Heap, joint: Joint, horizon: "Horizon | None") -> Outcomes:
        """Link x to all of a heap, which then has that horizon, if it is to meet no more of x's."""
        if not heap:
            return {x: {0: self.values.one}}
        # Many heaps differ only in their first kind, and share the rest of the work.
        index = ((heap & -heap).bit_length() - 1) // self._width
        y, count = self._kinds[index], heap >> index * self._width & (1 << self._width) - 1
        relation = joint.roots if joint.roots and x.is_root and y.is_root else joint.relation
        earlier = self.swept(x, heap - (count << index * self._width), joint, horizon)
        return self._go_on(earlier, y, count, relation, horizon)

    def _go_on(
        self, earlier: Outcomes, y: Kind, count: int, relation: Relation, horizon: "Horizon | None"
    ) -> Outcomes:
        """Link what has become of a cycle to so many more of one kind."""
        outcomes: Outcomes = {}
        for before, met in earlier.items():
            for after, more in self._power(before, y, count, relation, horizon).items():
                sparse.add_product(outcomes.setdefault(after, {}), met, more)
        return self._trimmed(outcomes)

    def _trimmed(self, tables: dict[_T, Table]) -> dict[_T, Table]:
        trimmed = self.values.trimmed
        return {key: left for key, table in tables.items() if (left := trimmed(table))}

    def join(self, one: Heap, other: Heap, joint: Joint, near: "Horizon", far: "Horizon") -> Table:
        """Link two heaps in every way. The first then has the horizon `near`, the other `far`."""
        cut, waiting = self.values.cut, []
        value, done = self.values.one, 0
        for x, count in self.unpack(one):
            factor = None if x.is_root else self.factor(x, count, other, joint.relation)
            if factor is None:
                waiting += [x] * count
            elif (twin := near.heap(x)) is None or not factor:
                return {}
            else:
                value, done = cut(value * factor), done + count * twin
        if not waiting:
            rest = far.project(other)
            return {} if rest is None else {done + rest: value}
        states = {done: {other: value}}
        for position, x in enumerate(waiting, 1):
            horizon = far if position == len(waiting) else None
            following: dict[Heap, Table] = {}
            for done, table in states.items():
                for heap, value in table.items():
                    for after, met in self.swept(x, heap, joint, horizon).items():
                        if (twin := near.heap(after)) is not None:
                            sparse.add_multiple(following.setdefault(done + twin, {}), met, value)
            states = self._trimmed(following)
        joined: Table = {}
        for done, table in states.items():
            sparse.add_product(joined, {done: 1}, table)
        return sparse.without_zeros(joined)

    def _plain_power(self, x: Kind, count: int, heap: Heap, relation: Relation) -> Value | None:
        """The value of the links from so many x to a heap, if they change nobody."""
        if count > 1:
            value = self.factor(x, 1, heap, relation)
            return value and self.values.power(value, count)
        value = self.values.one
        for y, number in self.unpack(heap):
            if (power := self._plain_links(x, y, number, relation)) is None:
                return None
            value *= power
        return self.values.cut(value)

    def _plain_links_of(self, x: Kind, y: Kind, count: int, relation: Relation) -> Value | None:
        ways = self.meet(x, y, relation)
        if any(way[:2] != (x, y) for way in ways):
            return None
        return self.values.power(ways[0][2], count) if ways else 0

    def _power_of(
        self, x: Kind, y: Kind, count: int, relation: Relation, horizon: "Horizon | None"
    ) -> Outcomes:
        if count > 1:
            fewer: Outcomes = {}
            # In order, so that no call is deep.
            for each in range(1, count):
                fewer = self._power(x, y, each, relation, horizon)
            return self._go_on(fewer, y, 1, relation, horizon)
        outcomes: Outcomes = {}
        for after, other, factor in self.meet(x, y, relation):
            if (twin := (horizon or self).heap(other)) is not None:
                sparse.add_multiple(outcomes.setdefault(after, {}), {twin: factor}, 1)
        return self._trimmed(outcomes)

    def _meet(self, x: Kind, y: Kind, relation: Relation) -> list[tuple[Kind, Kind, Value]]:
        bond = self.roles.bond(x.role, x.length, y.role, y.length, relation)
        ways = collect(
            ((_served(x, own), _served(y, other)), value)
            for (own, other), value in bond.items()
            if _fits(own, x) and _fits(other, y)
        )
        return [(a, b, value) for (a, b), value in ways.items()]

    def _behaviour(self, x: Kind, relation: Relation, length: int, role: int) -> tuple[int, int]:
        """A name for what x and such a cycle do to each other, or 0; and x's needs served."""
        open_ = [need for need, count in enumerate(x.needs) if count]
        ways = collect(
            ((tuple([own[need] for need in open_]), other), value)
            for (own, other), value in self.roles.bond(
                x.role, x.length, role, length, relation
            ).items()
            if _fits(own, x)
        )
        served = sum(1 << s for s in range(len(open_)) if any(own[s] for own, _ in ways))
        if list(ways.values()) == [1] and not any(any(own + other) for own, other in ways):
            return 0, 0
        listed = frozenset((key, self.values.key(value)) for key, value in ways.items())
        return self._names.setdefault(listed, len(self._names) + 1), served

    def greatest_need(self, heap: Heap) -> int:
        return max((k for kind, _ in self.unpack(heap) for k in kind.needs), default=0)

    def _horizon(self, *meetings: Meeting, roots: tuple[Meeting, ...] = ()) -> "Horizon":
        return Horizon(self, meetings, roots)

    def _heap(self, kind: Kind) -> Heap:
        self._kinds.append(kind)
        return 1 << self._width * (len(self._kinds) - 1)

    def _unpack(self, heap: Heap) -> list[tuple[Kind, int]]:
        counts = []
        while heap:
            index = (heap.bit_length() - 1) // self._width
            count = heap >> index * self._width
            heap -= count << index * self._width
            counts.append((self._kinds[index], count))
        return counts


class Horizon:
    """Get one from `Kinds.horizon`. A heap may move on only to a horizon with less on it."""

    def __init__(self, kinds: Kinds, meetings: tuple[Meeting, ...], roots: tuple[Meeting, ...]):
        """Roots may also meet `roots`. If there are none, they cease to be roots."""
        self._kinds, self.meetings, self._roots = kinds, meetings, roots
        self._twins: dict[Hashable, Kind] = {}
        self.twin = cache(self._twin)
        self.heap = cache(self._heap)
        self.project = lru_cache(_REMEMBERED)(self._project)

    def _twin(self, kind: Kind) -> tuple[Kind | None, bool]:
        """The kind that stands for this one, None if it is dead; and whether it matters at all."""
        kinds, everyone = self._kinds, range(len(self._kinds.roles.needs))
        if kind.is_root and not self._roots:
            return self.twin(kind._replace(is_root=False))
        needs, served = tuple(filter(None, kind.needs)), 0
        names: list[tuple[int, ...]] = []
        for relation, lengths in self.meetings + self._roots * kind.is_root:
            found = [
                kinds.behaviour(kind, relation, length, role)
                for length in (() if kinds.roles.is_idle(kind.role, relation) else lengths)
                for role in everyone
            ]
            for _, bits in found:
                served |= bits
            names.append(tuple([name for name, _ in found]) if any(map(any, found)) else ())
        if served != (1 << len(needs)) - 1:
            return None, True
        likeness = needs, tuple(names), kind.length * kind.is_root
        return self._twins.setdefault(likeness, kind), kind.is_root or any(names)

    def _heap(self, kind: Kind) -> Heap | None:
        twin, matters = self.twin(kind)
        return None if twin is None else self._kinds.heap(twin) if matters else 0

    def _project(self, heap: Heap) -> Heap | None:
        total = 0
        for kind, count in self._kinds.unpack(heap):
            if (twin := self.heap(kind)) is None:
                return None
            total += count * twin
        return total


def _fits(served: Counts, kind: Kind) -> bool:
    return all(map(le, served, kind.needs))


def _served(kind: Kind, served: Counts) -> Kind:
    return kind._replace(needs=tuple(map(sub, kind.needs, served))) if kind.needs else kind
