"""The value of a cell graph with needs, by removing one element at a time.

An element's *kind* is its cell and what it still needs. Removing x fixes its links to everyone
else. All but a few of those links serve none of x's needs, so they treat their other ends alike.
Those elements stay in the *crowd*: m elements, each the same signed sum of kinds. The few that
serve x are *singled out*, and are removed first. A state is (crowd, multiset of singled-out
kinds), and holds its value for each m, so that all n share their work.
"""

from collections.abc import Iterable, Iterator
from functools import cache
from math import comb, gcd
from typing import NamedTuple, TypeAlias

from gmpy2 import mpz

from streamgen.counting.compile.signed_sums import collect
from streamgen.counting.compile.weighting import EXACT
from streamgen.counting.graph.cells import CellGraph, marked_choices
from streamgen.counting.methods.degrees import Edges, fits, guard_bits, pack, packed_edges, total
from streamgen.counting.problem import Problem

Profile: TypeAlias = tuple[int, int]
"""Cell and packed needs."""
_Crowd: TypeAlias = frozenset[tuple[Profile, int]]
_Outcomes: TypeAlias = dict[tuple[int, int], int]
"""The weight of each (packed needs of x served, packed multiset of kinds at the other ends)."""
_Moves: TypeAlias = list[tuple[int, "_State"]]


class _Meeting(NamedTuple):
    """What removing an element does to a crowd."""

    crowd: _Crowd
    scale: int
    """The factor common to the new crowd's kinds, taken out so that more crowds are equal."""
    draws: list[_Outcomes]
    """The links to 0, 1, … of its elements that serve the removed one, as far as yet needed."""


class _State:
    __slots__ = ("by_lack", "crowd", "degrees", "meeting", "moves", "singled", "values")

    degrees: int
    """Of the element to be removed."""
    by_lack: dict[int, list[tuple[int, int]]]
    """Its links to the singled-out, as (kinds, weight), by what the crowd must still give it."""
    meeting: _Meeting

    def __init__(self, crowd: _Crowd, singled: int) -> None:
        self.crowd = crowd
        self.singled = singled
        self.values: dict[int, int] = {} if singled else {0: mpz(1)}
        # For 0, 1, … elements drawn from the crowd, the weighted states that follow.
        self.moves: list[_Moves] = []


def series_by_crowds(problem: Problem) -> Iterator[int]:
    graph = problem.graph
    profiles = [(cell, pack(degrees)) for cell, degrees in enumerate(graph.degrees)]
    counter = CrowdCounter(packed_edges(graph), problem)
    return counter.values(graph, profiles, range(1, problem.terms + 1))


class CrowdCounter:
    """Counts the problem's elements, with these edges in place of its own."""

    def __init__(self, edges: Edges, problem: Problem) -> None:
        self._mask, self._is_exact = problem.arithmetic.mask, problem.arithmetic == EXACT
        self._width = problem.terms.bit_length()
        self._guard = guard_bits(max(map(len, problem.graph.degrees)))
        self._edges = edges
        self._behaviours: dict[object, Profile] = {}
        self._profiles: list[Profile] = []
        self._powers: dict[tuple[Profile, Profile], list[_Outcomes]] = {}
        self._equivalent, self._code = cache(self._first_like), cache(self._new_code)
        self._state, self._meet = cache(_State), cache(self._meeting)

    def values(self, graph: CellGraph, profiles: list[Profile], sizes: range) -> Iterator[int]:
        """The values at these sizes, where the graph gives only the tags and each kind's weight."""
        crowd = [(each, weights[0]) for each, weights in zip(profiles, graph.weights, strict=True)]
        starts = [
            (len(chosen), weight, self._start(crowd, [profiles[c] for c in chosen]))
            for chosen, weight in marked_choices(graph, sizes[-1]).items()
        ]
        for n in sizes:
            parts = (comb(n, k) * w * self._value(state, n - k) for k, w, state in starts if k <= n)
            yield int(sum(parts))

    def _start(self, crowd: Iterable[tuple[Profile, int]], singled: Iterable[Profile]) -> _State:
        merged = collect((self._equivalent(*profile), weight) for profile, weight in crowd)
        codes = (self._code(self._equivalent(*profile)) for profile in singled)
        return self._state(frozenset(merged.items()), sum(codes))

    def forget_states(self) -> None:
        self._state.cache_clear()
        self._meet.cache_clear()

    def _first_like(self, cell: int, degrees: int) -> Profile:
        """Give the first profile seen that lacks these degrees and has the same edges left."""
        row = tuple([tuple([m for m in edge if fits(m[0], degrees)]) for edge in self._edges[cell]])
        return self._behaviours.setdefault((degrees, row), (cell, degrees))

    def _new_code(self, profile: Profile) -> int:
        """Pack the multiset of one element. It is empty if the element affects no count."""
        cell, degrees = profile
        edges = ([m for m in edge if not m[0]] for edge in self._edges[cell])
        if not degrees and all(edge == [(0, 0, 1)] for edge in edges):
            return 0
        self._profiles.append(profile)
        return 1 << self._width * (len(self._profiles) - 1)

    def _value(self, start: _State, size: int) -> int:
        # An explicit stack: the depth is the number of elements.
        stack = [(start, size)]
        while stack:
            state, m = stack[-1]
            if m in state.values:
                stack.pop()
                continue
            if not state.moves:
                self._open(state)
            waiting = len(stack)
            value = 0
            for taken in range(min(m, total(state.degrees)) + 1):
                if taken == len(state.moves):
                    state.moves.append(self._draw(state, taken))
                following = state.moves[taken]
                if not following:
                    continue
                rest = m - taken
                try:
                    part = sum([weight * after.values[rest] for weight, after in following])
                except KeyError:
                    stack += [(after, rest) for _, after in following if rest not in after.values]
                else:
                    if state.singled:
                        part *= comb(m, taken) * state.meeting.scale**rest
                    value += part
            if len(stack) == waiting:
                state.values[m] = mpz(value) & self._mask
        return start.values[size]

    def _open(self, state: _State) -> None:
        """Choose the element to remove, and link it to the others that are singled out."""
        if not state.singled:
            # There is none, so the one move is to single out the crowd's first element.
            first = [(w, self._state(state.crowd, self._code(each))) for each, w in state.crowd]
            state.degrees, state.moves = 1, [[], first]
            return
        counts = {}
        rest = state.singled
        while rest:
            index = (rest.bit_length() - 1) // self._width
            counts[self._profiles[index]], rest = divmod(rest, 1 << index * self._width)
        # Taking the least needy first keeps few elements singled out.
        x = min(counts, key=lambda profile: (total(profile[1]), profile))
        counts[x] -= 1
        state.degrees = x[1]
        among: _Outcomes = {(0, 0): 1}
        for profile, count in counts.items():
            if count:
                among = self._multiply(among, self._power(x, profile, count), state.degrees)
        state.by_lack = {}
        for (witnessed, profiles), weight in among.items():
            state.by_lack.setdefault(state.degrees - witnessed, []).append((profiles, weight))
        state.meeting = self._meet(x, state.crowd)

    def _draw(self, state: _State, taken: int) -> _Moves:
        crowd, _, draws = state.meeting
        if taken == len(draws):
            draws.append(self._multiply(draws[-1], draws[1], state.degrees))
        following = collect(
            [
                (profiles + more, weight * factor)
                for (witnessed, profiles), weight in draws[taken].items()
                for more, factor in state.by_lack.get(witnessed, ())
            ]
        )
        return [(weight, self._state(crowd, profiles)) for profiles, weight in following.items()]

    def _monomials(self, x: Profile, y: Profile) -> Iterator[tuple[int, Profile, int]]:
        """Each link that overfills no need: what it gives x, what becomes of y, and its weight."""
        for own, other, weight in self._edges[x[0]][y[0]]:
            if fits(own, x[1]) and fits(other, y[1]):
                yield own, self._equivalent(y[0], y[1] - other), weight

    def _power(self, x: Profile, y: Profile, count: int) -> _Outcomes:
        """The links from x to `count` elements of kind y."""
        if (x, y) not in self._powers:
            once = collect(((own, self._code(after)), w) for own, after, w in self._monomials(x, y))
            self._powers[x, y] = [{(0, 0): 1}, once]
        powers = self._powers[x, y]
        while len(powers) <= count:
            powers.append(self._multiply(powers[-1], powers[1], x[1]))
        return powers[count]

    def _meeting(self, x: Profile, crowd: _Crowd) -> _Meeting:
        ways = [(own, after, w * c) for y, c in crowd for own, after, w in self._monomials(x, y)]
        passed = collect((after, w) for own, after, w in ways if not own)
        if not self._is_exact:
            passed = collect((profile, mpz(w) & self._mask) for profile, w in passed.items())
        scale = gcd(*passed.values()) if self._is_exact else 1
        witnesses = collect(((own, self._code(after)), w) for own, after, w in ways if own)
        rest = frozenset((profile, w // scale) for profile, w in passed.items())
        return _Meeting(rest, mpz(scale), [{(0, 0): 1}, witnesses])

    def _multiply(self, left: _Outcomes, right: _Outcomes, degrees: int) -> _Outcomes:
        guard = self._guard
        room = degrees | guard
        return collect(
            [
                ((witnessed + more, profiles + others), weight * factor & self._mask)
                for (witnessed, profiles), weight in left.items()
                for (more, others), factor in right.items()
                if (room - witnessed - more) & guard == guard
            ]
        )
