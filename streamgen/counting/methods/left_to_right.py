"""The method "left to right": a transfer matrix that adds the elements of an order one by one.

A state is all that later elements can tell of the earlier ones. Most of those are in a bag. The
last few are within a step's reach, and on a circle the first few will be again, so those keep their
positions. On a circle a state also guesses when the end is near, and only right guesses count.

>>> list(series_left_to_right(Problem.example("permutation(p), forall x: p(x) != x + 1", 6)))
[1, 1, 3, 11, 53, 309]
"""

from collections.abc import Iterator
from functools import cache, lru_cache, partial
from typing import NamedTuple, TypeAlias

from streamgen.counting.compile.automata import ALWAYS, NEVER
from streamgen.counting.compile.signed_sums import collect
from streamgen.counting.compile.vocabulary import FAR, OrderedVocabulary
from streamgen.counting.problem import Problem
from streamgen.counting.tables import sparse
from streamgen.counting.tables.bags import (
    Bag,
    Bags,
    Context,
    Joint,
    Meeting,
    Merger,
    Outcomes,
    Profile,
)
from streamgen.counting.tables.stars import Allowed, Effect
from streamgen.counting.tables.transfer import advance
from streamgen.counting.tables.values import Value


class _Near(NamedTuple):
    ahead: int
    """The distance from this element to the one that is added next, or FAR."""
    position: int
    """Its position from 1, or FAR if no step round the circle reaches it."""
    profile: Profile


_Ways: TypeAlias = dict[tuple[Profile, Bag, tuple[_Near, ...]], Value]
"""Values by the new element's profile, and by those of the near elements that it has met."""


class _Fringe(NamedTuple):
    """The part of a state outside its bag."""

    near: tuple[_Near, ...] = ()
    placed: int = 0
    """The number of elements so far, up to the longest step round the circle."""
    left: int | None = None
    """The number still to come, once they are few enough to reach round it."""
    guided: int = ALWAYS
    """The state of the problem's guide."""


class _Entrance(NamedTuple):
    """A new element that has met the near ones, and has yet to meet the bag."""

    profile: Profile
    value: Value
    bag: Bag
    """The near elements that now join the bag."""
    fringe: _Fringe
    endings: dict[Profile, tuple[Bag, int] | None]
    """By the element's final profile, all that joins the bag, and the new fringe's number."""


State: TypeAlias = int
"""The bag, and in the low bits the number of the fringe."""
START: State = 0
_FRINGE_BITS = 30
_FRINGE = (1 << _FRINGE_BITS) - 1


class Steps:
    """The moves from state to state."""

    def __init__(self, problem: Problem) -> None:
        assert isinstance(problem.vocabulary, OrderedVocabulary)
        self._vocabulary = problem.vocabulary
        self.bags = bags = Bags(problem)
        self._round = self._vocabulary.longest_round
        self._context = cache(self._context_of)
        self._far = self._context(FAR, FAR, None)
        self._merger = Merger(bags, self._far)
        self._cap = 1 + bags.stars.max_degree
        self._is_forced = cache(self._has_forced_pairs)
        self._back = Joint(self._between(FAR, FAR, 1))
        self._keep = cache(self._keep_of)
        self._guide = guide = problem.guide
        first = _Fringe(guided=guide.automaton.start if guide else ALWAYS)
        self._fringes, self._numbers = [first], {first: 0}
        self._entrances = lru_cache(1 << 14)(self._entrances_to)
        self._room_near = cache(self._room_for_fringe)
        self._may_end = cache(self._is_fringe_final)
        self._max_degree = lru_cache(1 << 14)(bags.max_degree)
        self._with_far = lru_cache(1 << 14)(self._meet_far)
        self._witnesses = cache(self._witnesses_of)
        self._capped = lru_cache(1 << 16)(self._cap_bag)
        self._elements = bags.cycles(1, Allowed(bags.stars.all_two_tables))

    def following(self, state: State, is_last: bool = False) -> dict[State, Value]:
        """Give the states after one more element. If it `is_last`, only final ones are wanted."""
        bag, moves = state >> _FRINGE_BITS, dict[State, Value]()
        for entrance in self._entrances(state & _FRINGE, is_last):
            profile, value, _, fringe, endings = entrance
            for after, met in self._with_far(profile, bag, fringe.left == 0).items():
                if after not in endings:
                    endings[after] = self._ending(entrance, after, state & _FRINGE)
                if ending := endings[after]:
                    sparse.add_moved(moves, met, value, ending[0], self._capped, ending[1])
        return sparse.without_zeros(moves)

    def is_finite(self) -> bool:
        return all(map(self._is_forced, range(len(self.bags.stars.degrees))))

    def room_needed(self, state: State) -> int:
        """Give a lower bound on the number of elements that must follow."""
        return max(self._max_degree(state >> _FRINGE_BITS), self._room_near(state & _FRINGE))

    def is_final(self, state: State) -> bool:
        bag = state >> _FRINGE_BITS
        return self._may_end(state & _FRINGE) and self.bags.context().project(bag) is not None

    def _room_for_fringe(self, number: int) -> int:
        near, _, left, _ = self._fringes[number]
        return max([left or 0, *(k for each in near for k in each.profile.degrees)])

    def _is_fringe_final(self, number: int) -> bool:
        near, _, left, guided = self._fringes[number]
        if self._guide and not self._guide.automaton.is_final(guided):
            return False
        is_witnessed = all(self.bags.context().single(each.profile) is not None for each in near)
        return is_witnessed and (left == 0 or not self._round)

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
            _Entrance(x, value, bag, _Fringe(near, placed, left, guided), {})
            for left in lefts
            for guided, elements in self._elements_after(old.guided).items()
            for (x, bag, near), value in self._meet_near(elements, old.near, left).items()
        ]

    def _elements_after(self, guided: int) -> dict[int, dict[Profile, Value]]:
        """Sort the elements that the guide allows next by the state to which they lead it."""
        if not self._guide:
            return {guided: self._elements}
        found: dict[int, dict[Profile, Value]] = {}
        for x, value in self._elements.items():
            to = self._guide.following(guided, self._vocabulary, self.bags.stars.cells[x.star])
            if to != NEVER:
                found.setdefault(to, {})[x] = value
        return found

    def _ending(self, entrance: _Entrance, after: Profile, number: int) -> tuple[Bag, int] | None:
        earlier, fringe = self._fringes[number].placed, entrance.fringe
        position = earlier + 1 if earlier < self._round else FAR
        if not (kept := self._keep(after, 1, position, fringe.left)):
            return None
        fringe = fringe._replace(near=fringe.near + kept[1])
        if self._numbers.setdefault(fringe, len(self._fringes)) == len(self._fringes):
            self._fringes.append(fringe)
        return entrance.bag + kept[0], self._numbers[fringe]

    def _meet_near(
        self, elements: dict[Profile, Value], others: tuple[_Near, ...], left: int | None
    ) -> _Ways:
        ways: _Ways = {(x, 0, ()): value for x, value in elements.items()}
        for ahead, at, y in others:
            back = self._between(ahead, at + left if at and left is not None else FAR, 1)
            ways = collect(
                ((after, bag + kept[0], near + kept[1]), self.bags.values.cut(value * factor))
                for (x, bag, near), value in ways.items()
                for after, met, factor in self.bags.meet(x, y, back)
                if (kept := self._keep(met, ahead + 1 if ahead else FAR, at, left))
            )
        return ways

    def _meet_far(self, x: Profile, bag: Bag, is_last: bool) -> Outcomes:
        value = self.bags.factor(x, 1, bag, self._back.between)
        context = self.bags.context() if is_last else self._far
        if value is None:
            return self.bags.swept(x, bag, self._back, context)
        rest = context.project(bag) if is_last else bag
        return {x: {rest: value}} if value and rest is not None else {}

    def _keep_of(
        self, profile: Profile, ahead: int, position: int, left: int | None
    ) -> tuple[Bag, tuple[_Near, ...]] | None:
        """File an element in the bag or in the fringe. Give None if it cannot get its witnesses."""
        ahead = ahead if ahead <= self._vocabulary.longest else FAR
        first, matters = self._context(ahead, position, left).representative(profile)
        if first is None or not matters:
            return None if first is None else (0, ())
        if ahead or position:
            return 0, (_Near(ahead, position, first),)
        bag = self._far.single(first)
        return None if bag is None else (bag, ())

    def _context_of(self, ahead: int, position: int, left: int | None) -> Context:
        aparts = range(ahead, self._vocabulary.longest + 1) if ahead else ()
        rounds = range(position, self._round + 1) if position else ()
        pairs = [(apart, round_) for apart in (FAR, *aparts) for round_ in (FAR, *rounds)]
        if left == 0 or (left and (ahead or position)):
            pairs = [
                (ahead and ahead + k, position and position + left - 1 - k) for k in range(left)
            ]
        return self.bags.context(*map(Meeting, sorted({self._between(*pair) for pair in pairs})))

    def _between(self, apart: int, round_: int, is_backward: int = 0) -> Allowed:
        order_type = self._vocabulary.order_type(apart, round_) | is_backward
        return Allowed(self.bags.stars.all_two_tables, order_type)

    def _far_effects(self, star: int) -> list[list[Effect]]:
        stars, (two_tables, order_type, *_) = self.bags.stars, self._between(FAR, FAR)
        return [stars.effects(star, y, two_tables, order_type) for y in range(len(stars.degrees))]

    def _has_forced_pairs(self, star: int) -> bool:
        """Tell whether a star type has at most one 2-table, of weight 1, with any far element."""
        found = self._far_effects(star)
        return all(len(ways) < 2 and all(w.number == w.weight == 1 for w in ways) for ways in found)

    def _witnesses_of(self, profile: Profile) -> list[tuple[tuple[int, ...], int]]:
        """List the open requirements whose witnesses are fixed by star type: which, how many."""
        effects = self._far_effects(profile.star) if any(profile.degrees) else []
        return [
            (tuple(map(sum, witnessed)), count)
            for s, count in enumerate(profile.degrees)
            for witnessed in [[{effect.own[s] for effect in found} for found in effects]]
            if count and all(len(each) < 2 for each in witnessed)
        ]

    def _cap_bag(self, bag: Bag) -> State | None:
        """Cap the count of elements with forced pairs: past every degree, only residues matter.

        Give None if two requirements with the same witnesses ask for different numbers of them.
        """
        cap, turn = self._cap, self.bags.stars.turn
        wanted: dict[tuple[int, ...], int] = {}
        for profile, count in self.bags.unpack(bag):
            if any(wanted.setdefault(who, k) != k for who, k in self._witnesses(profile)):
                return None
            if count >= cap + turn and self._is_forced(profile.star):
                bag -= (count - cap) // turn * turn * self.bags.single(profile)
        return self._merger.merged(bag) << _FRINGE_BITS


def series_left_to_right(problem: Problem) -> Iterator[int]:
    steps = Steps(problem)
    following, is_final = lru_cache(1 << 16)(steps.following), lru_cache(1 << 16)(steps.is_final)
    needed = lru_cache(1 << 16)(steps.room_needed)
    table = {START: steps.bags.values.one}
    for n in range(1, problem.terms + 1):
        room = problem.terms - n
        moves = following if room else partial(steps.following, is_last=True)
        table = advance(table, moves, steps.bags.values)
        table = {state: value for state, value in table.items() if needed(state) <= room}
        yield steps.bags.read(sum(value for state, value in table.items() if is_final(state)), n)
