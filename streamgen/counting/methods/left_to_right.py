"""Counting under an order: place the elements one after another.

A *state* is all that the elements so far mean to those to come. Most are in a heap. The last few
are still within a step's reach, and on a circle the first few will be again, so those keep their
places. On a circle a state also says when the end is near: the count for n is of the runs that said
so rightly.
"""

from collections.abc import Iterator
from functools import cache, lru_cache, partial
from typing import NamedTuple, TypeAlias

from streamgen.counting.arithmetic import Arithmetic
from streamgen.counting.compile.forms import collect
from streamgen.counting.compile.places import FAR, OrderedVocabulary
from streamgen.counting.problem import Problem
from streamgen.counting.tables import sparse
from streamgen.counting.tables.kinds import Heap, Horizon, Joint, Kind, Kinds, Meeting, Outcomes
from streamgen.counting.tables.merging import Merger
from streamgen.counting.tables.roles import Relation
from streamgen.counting.tables.values import Value


class _Near(NamedTuple):
    ahead: int
    """How far it is to the next element, or FAR."""
    position: int
    """From 1, or FAR."""
    kind: Kind


_Ways: TypeAlias = dict[tuple[Kind, Heap, tuple[_Near, ...]], Value]
"""By what has become of a new element, and of the near ones that it has met."""


class _Fringe(NamedTuple):
    """All of a state but its heap."""

    near: tuple[_Near, ...] = ()
    placed: int = 0
    """The number of elements so far, up to the longest step round the circle."""
    left: int | None = None
    """The number still to come, once they are few enough to reach round it."""


class _Entrance(NamedTuple):
    """A new element that has met the near ones, and has yet to meet the heap."""

    kind: Kind
    value: Value
    heap: Heap
    """Those of the near ones that join it."""
    fringe: _Fringe
    endings: dict[Kind, tuple[Heap, int] | None]
    """By what then becomes of the element: all that joins the heap, and the fringe's number."""


State: TypeAlias = int
"""The heap, and in the low bits the number of the fringe."""
START: State = 0
_FRINGE_BITS = 30
_FRINGE = (1 << _FRINGE_BITS) - 1


class Steps:
    """The moves from state to state."""

    def __init__(self, problem: Problem) -> None:
        assert isinstance(problem.vocabulary, OrderedVocabulary)
        self._vocabulary = problem.vocabulary
        self.kinds = kinds = Kinds(problem)
        self._round = self._vocabulary.longest_round
        self._horizon = cache(self._horizon_of)
        self._far = self._horizon(FAR, FAR, None)
        self._merger = Merger(kinds, self._far)
        self._cap = 1 + kinds.roles.greatest_need
        self.is_forced = cache(self._is_forced)
        self._back = Joint(self._relation(FAR, FAR, 1))
        self._keep = cache(self._keep_of)
        self._fringes, self._numbers = [_Fringe()], {_Fringe(): 0}
        self._entrances = lru_cache(1 << 14)(self._entrances_to)
        self._room_near = cache(self._room_for_fringe)
        self._may_end = cache(self._is_fringe_final)
        self._greatest_need = lru_cache(1 << 14)(kinds.greatest_need)
        self._with_far = lru_cache(1 << 14)(self._meet_far)
        self._servers = cache(self._servers_of)
        self._capped = lru_cache(1 << 16)(self._cap_heap)
        self._elements = kinds.cycles(1, Relation(kinds.roles.every_link))

    def following(self, state: State, is_last: bool = False) -> dict[State, Value]:
        """The states after one more element. If it `is_last`, only the final ones are wanted."""
        heap, moves = state >> _FRINGE_BITS, dict[State, Value]()
        for entrance in self._entrances(state & _FRINGE, is_last):
            kind, value, _, fringe, endings = entrance
            for after, met in self._with_far(kind, heap, fringe.left == 0).items():
                if after not in endings:
                    endings[after] = self._ending(entrance, after, state & _FRINGE)
                if ending := endings[after]:
                    sparse.add_moved(moves, met, value, ending[0], self._capped, ending[1])
        return sparse.without_zeros(moves)

    def room_needed(self, state: State) -> int:
        """At least so many elements must follow."""
        return max(self._greatest_need(state >> _FRINGE_BITS), self._room_near(state & _FRINGE))

    def is_final(self, state: State) -> bool:
        heap = state >> _FRINGE_BITS
        return self._may_end(state & _FRINGE) and self.kinds.horizon().project(heap) is not None

    def _room_for_fringe(self, number: int) -> int:
        near, _, left = self._fringes[number]
        return max([left or 0, *(k for each in near for k in each.kind.needs)])

    def _is_fringe_final(self, number: int) -> bool:
        near, _, left = self._fringes[number]
        is_served = all(self.kinds.horizon().heap(each.kind) is not None for each in near)
        return is_served and (left == 0 or not self._round)

    def _entrances_to(self, number: int, is_last: bool) -> list[_Entrance]:
        old = self._fringes[number]
        if old.left is not None:
            lefts: list[int | None] = [old.left - 1] if old.left else []
        else:
            lefts = [None, *range(self._round - 1 if old.placed else 0, self._round)]
        if is_last:
            lefts = [0] if 0 in lefts or not self._round else []
        placed = min(old.placed + 1, self._round)
        return [
            _Entrance(x, value, heap, _Fringe(near, placed, left), {})
            for left in lefts
            for (x, heap, near), value in self._meet_near(old.near, left).items()
        ]

    def _ending(self, entrance: _Entrance, after: Kind, number: int) -> tuple[Heap, int] | None:
        earlier, fringe = self._fringes[number].placed, entrance.fringe
        position = earlier + 1 if earlier < self._round else FAR
        if not (kept := self._keep(after, 1, position, fringe.left)):
            return None
        fringe = fringe._replace(near=fringe.near + kept[1])
        if self._numbers.setdefault(fringe, len(self._fringes)) == len(self._fringes):
            self._fringes.append(fringe)
        return entrance.heap + kept[0], self._numbers[fringe]

    def _meet_near(self, others: tuple[_Near, ...], left: int | None) -> _Ways:
        ways: _Ways = {(x, 0, ()): value for x, value in self._elements.items()}
        for ahead, at, y in others:
            back = self._relation(ahead, at + left if at and left is not None else FAR, 1)
            ways = collect(
                ((after, heap + kept[0], near + kept[1]), self.kinds.values.cut(value * factor))
                for (x, heap, near), value in ways.items()
                for after, met, factor in self.kinds.meet(x, y, back)
                if (kept := self._keep(met, ahead + 1 if ahead else FAR, at, left))
            )
        return ways

    def _meet_far(self, x: Kind, heap: Heap, is_last: bool) -> Outcomes:
        value = self.kinds.factor(x, 1, heap, self._back.relation)
        horizon = self.kinds.horizon() if is_last else self._far
        if value is None:
            return self.kinds.swept(x, heap, self._back, horizon)
        rest = horizon.project(heap) if is_last else heap
        return {x: {rest: value}} if value and rest is not None else {}

    def _keep_of(
        self, kind: Kind, ahead: int, position: int, left: int | None
    ) -> tuple[Heap, tuple[_Near, ...]] | None:
        """An element as part of the heap, or in its place. None if its needs cannot be met."""
        ahead = ahead if ahead <= self._vocabulary.longest else FAR
        twin, matters = self._horizon(ahead, position, left).twin(kind)
        if twin is None or not matters:
            return None if twin is None else (0, ())
        if ahead or position:
            return 0, (_Near(ahead, position, twin),)
        heap = self._far.heap(twin)
        return None if heap is None else (heap, ())

    def _horizon_of(self, ahead: int, position: int, left: int | None) -> Horizon:
        aparts = range(ahead, self._vocabulary.longest + 1) if ahead else ()
        rounds = range(position, self._round + 1) if position else ()
        pairs = [(apart, round_) for apart in (FAR, *aparts) for round_ in (FAR, *rounds)]
        if left == 0 or (left and (ahead or position)):
            pairs = [
                (ahead and ahead + k, position and position + left - 1 - k) for k in range(left)
            ]
        return self.kinds.horizon(*map(Meeting, sorted({self._relation(*pair) for pair in pairs})))

    def _relation(self, apart: int, round_: int, is_backward: int = 0) -> Relation:
        place = self._vocabulary.place(apart, round_) | is_backward
        return Relation(self.kinds.roles.every_link, place)

    def _is_forced(self, role: int) -> bool:
        """Whether it has at most one link, of weight 1, to any element far ahead."""
        roles, far = self.kinds.roles, self._relation(FAR, FAR)
        found = (
            roles.links(role, other, far.links, far.place) for other in range(len(roles.needs))
        )
        return all(len(ways) < 2 and all(w.number == w.weight == 1 for w in ways) for ways in found)

    def _servers_of(self, kind: Kind) -> list[tuple[tuple[int, ...], int]]:
        """The open needs that each role serves always or never: which do, and the count."""
        roles, far = self.kinds.roles, self._relation(FAR, FAR)
        others = range(len(roles.needs)) if any(kind.needs) else ()
        links = [roles.links(kind.role, other, far.links, far.place) for other in others]
        return [
            (tuple(map(sum, served)), count)
            for need, count in enumerate(kind.needs)
            for served in [[{link.own[need] for link in found} for found in links]]
            if count and all(len(each) < 2 for each in served)
        ]

    def _cap_heap(self, heap: Heap) -> State | None:
        """Elements with forced links fare alike. Past every need, only their residue matters.

        None if two needs with the same servers ask for different numbers of them.
        """
        cap, turn = self._cap, self.kinds.roles.turn
        wanted: dict[tuple[int, ...], int] = {}
        for kind, count in self.kinds.unpack(heap):
            if any(wanted.setdefault(servers, k) != k for servers, k in self._servers(kind)):
                return None
            if count >= cap + turn and self.is_forced(kind.role):
                heap -= (count - cap) // turn * turn * self.kinds.heap(kind)
        return self._merger.merged(heap) << _FRINGE_BITS


def series_left_to_right(problem: Problem, _: Arithmetic) -> Iterator[int]:
    steps = Steps(problem)
    following, is_final = lru_cache(1 << 16)(steps.following), lru_cache(1 << 16)(steps.is_final)
    values, needed = steps.kinds.values, lru_cache(1 << 16)(steps.room_needed)
    table = {START: values.one}
    for n in range(1, problem.terms + 1):
        room = problem.terms - n
        table = values.advance(table, following if room else partial(steps.following, is_last=True))
        table = {state: value for state, value in table.items() if needed(state) <= room}
        yield steps.kinds.read(sum(value for state, value in table.items() if is_final(state)), n)
