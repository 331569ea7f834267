"""The method "crowds": any cell graph with degree requirements, one element at a time.

Removing a vertex of a 2-regular graph changes its two neighbours, and leaves all the others alike.
In general, the few witnesses of the removed element are singled out, and are removed next. The rest
stay in the *crowd*: m elements, each the same signed sum of profiles. A state is a crowd and a
multiset of singled-out profiles. It holds its value for each m, so all n share their work.

>>> list(series_by_crowds(Problem.example("graph(B) & (V x E=2 y B(x, y))", 7)))
[0, 0, 1, 3, 12, 70, 465]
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
"""An element's cell, and the packed numbers of witnesses that it still lacks."""
_Crowd: TypeAlias = frozenset[tuple[Profile, int]]
_Outcomes: TypeAlias = dict[tuple[int, int], int]
"""Weights by the witnesses that x gets, and the packed multiset of the others' new profiles."""
_Moves: TypeAlias = list[tuple[int, "_State"]]


class _Meeting(NamedTuple):
    """What removing an element does to a crowd."""

    crowd: _Crowd
    scale: int
    """The factor common to the new crowd's weights, taken out so that more crowds are equal."""
    draws: list[_Outcomes]
    """The outcomes of taking 0, 1, … witnesses from the crowd, as far as they were asked for."""


class _State:
    __slots__ = ("by_lack", "crowd", "degrees", "meeting", "moves", "singled", "values")

    degrees: int
    """The witnesses that the element to be removed still lacks."""
    by_lack: dict[int, list[tuple[int, int]]]
    """Its outcomes with the singled-out, as (profiles, weight), by what it then still lacks."""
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
    """Counts a problem with the given edges in place of those of its graph."""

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
        """Yield the values at these sizes. The graph gives only the marks and profiles' weights."""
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
        """Choose the element to remove, and pair it with the others that are singled out."""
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
        # Taking first the one that lacks the fewest witnesses keeps few elements singled out.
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
        """Yield each way to pair x with y: x's new witnesses, y's new profile, and the weight."""
        for own, other, weight in self._edges[x[0]][y[0]]:
            if fits(own, x[1]) and fits(other, y[1]):
                yield own, self._equivalent(y[0], y[1] - other), weight

    def _power(self, x: Profile, y: Profile, count: int) -> _Outcomes:
        """Give the outcomes of pairing x with `count` elements of profile y."""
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
