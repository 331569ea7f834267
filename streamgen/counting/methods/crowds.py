"""The value of a cell graph with needs, by removing one element at a time.

An element's *kind* is its cell and what it still needs. Removing x fixes its links to everyone
else. All but a few of those links serve none of x's needs, so they treat their other ends alike.
Those elements stay in the *crowd*: m elements, each the same signed sum of kinds. The few that
serve x are *singled out*, and are removed first. A state is (crowd, multiset of singled-out
kinds), and holds its value for each m, so that all n share their work.
"""

from collections.abc import Iterable, Iterator
from math import comb, gcd
from typing import NamedTuple, TypeAlias

from gmpy2 import mpz

from streamgen.counting.arithmetic import EXACT, Arithmetic
from streamgen.counting.compile.signed_sums import collect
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


def series_by_crowds(problem: Problem, arithmetic: Arithmetic) -> Iterator[int]:
    graph = problem.graph
    profiles = [(cell, pack(degrees)) for cell, degrees in enumerate(graph.degrees)]
    counter = CrowdCounter(packed_edges(graph), problem, arithmetic)
    return counter.values(graph, profiles, range(1, problem.terms + 1))


class CrowdCounter:
    """Counts the problem's elements, with these edges in place of its own."""

    def __init__(self, edges: Edges, problem: Problem, arithmetic: Arithmetic) -> None:
        self._mask, self._is_exact = arithmetic.mask, arithmetic == EXACT
        self._width = problem.terms.bit_length()
        self._guard = guard_bits(max(map(len, problem.graph.degrees)))
        self._edges = edges
        self._equivalents: dict[Profile, Profile] = {}
        self._behaviours: dict[object, Profile] = {}
        self._profiles: list[Profile] = []
        self._codes: dict[Profile, int] = {}
        self._states: dict[tuple[_Crowd, int], _State] = {}
        self._powers: dict[tuple[Profile, Profile], list[_Outcomes]] = {}
        self._meetings: dict[tuple[Profile, _Crowd], _Meeting] = {}

    def values(self, graph: CellGraph, profiles: list[Profile], sizes: range) -> Iterator[int]:
        """The values at these sizes, where the graph gives only the tags and each kind's weight."""
        crowd = [
            (profile, weights[0]) for profile, weights in zip(profiles, graph.weights, strict=True)
        ]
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
        self._states.clear()
        self._meetings.clear()

    def _equivalent(self, cell: int, degrees: int) -> Profile:
        """The first kind seen that has these needs, and the same links that are still open."""
        profile = cell, degrees
        if profile not in self._equivalents:
            row = self._edges[cell]
            monomials = tuple(
                [
                    tuple([monomial for monomial in edge if fits(monomial[0], degrees)])
                    for edge in row
                ]
            )
            self._equivalents[profile] = self._behaviours.setdefault((degrees, monomials), profile)
        return self._equivalents[profile]

    def _state(self, crowd: _Crowd, singled: int) -> _State:
        key = crowd, singled
        if key not in self._states:
            self._states[key] = _State(crowd, singled)
        return self._states[key]

    def _code(self, profile: Profile) -> int:
        """The multiset of one element; empty if its remaining links are forced and serve nobody."""
        if profile not in self._codes:
            cell, degrees = profile
            inert = not degrees and all(
                [monomial for monomial in edge if not monomial[0]] == [(0, 0, 1)]
                for edge in self._edges[cell]
            )
            self._codes[profile] = 0 if inert else 1 << self._width * len(self._profiles)
            if not inert:
                self._profiles.append(profile)
        return self._codes[profile]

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
            state.degrees = 1
            state.moves = [
                [],
                [(w, self._state(state.crowd, self._code(k))) for k, w in state.crowd],
            ]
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

    def _meet(self, x: Profile, crowd: _Crowd) -> _Meeting:
        if (x, crowd) not in self._meetings:
            monomials = [
                (own, after, w * factor)
                for y, factor in crowd
                for own, after, w in self._monomials(x, y)
            ]
            passed = collect((after, w) for own, after, w in monomials if not own)
            if not self._is_exact:
                passed = collect((profile, mpz(w) & self._mask) for profile, w in passed.items())
            scale = gcd(*passed.values()) if self._is_exact else 1
            witnessing = collect(
                ((own, self._code(after)), w) for own, after, w in monomials if own
            )
            rest = frozenset((profile, w // scale) for profile, w in passed.items())
            self._meetings[x, crowd] = _Meeting(rest, mpz(scale), [{(0, 0): 1}, witnessing])
        return self._meetings[x, crowd]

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
