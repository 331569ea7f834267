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
from streamgen.counting.compile.forms import collect
from streamgen.counting.graph.cells import CellGraph, tagged_choices
from streamgen.counting.methods.needs import Edges, fits, guard_bits, pack, packed_edges, total
from streamgen.counting.problem import Problem

Kind: TypeAlias = tuple[int, int]
"""Cell and packed needs."""
_Crowd: TypeAlias = frozenset[tuple[Kind, int]]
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
    __slots__ = ("by_lack", "crowd", "meeting", "moves", "needs", "singled", "values")

    needs: int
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
    kinds = [(cell, pack(needs)) for cell, needs in enumerate(graph.needs)]
    counter = CrowdCounter(packed_edges(graph), problem, arithmetic)
    return counter.values(graph, kinds, range(1, problem.terms + 1))


class CrowdCounter:
    """Counts the problem's elements, with these edges in place of its own."""

    def __init__(self, edges: Edges, problem: Problem, arithmetic: Arithmetic) -> None:
        self._mask, self._is_exact = arithmetic.mask, arithmetic == EXACT
        self._width = problem.terms.bit_length()
        self._guard = guard_bits(max(map(len, problem.graph.needs)))
        self._edges = edges
        self._equivalents: dict[Kind, Kind] = {}
        self._behaviours: dict[object, Kind] = {}
        self._kinds: list[Kind] = []
        self._codes: dict[Kind, int] = {}
        self._states: dict[tuple[_Crowd, int], _State] = {}
        self._powers: dict[tuple[Kind, Kind], list[_Outcomes]] = {}
        self._meetings: dict[tuple[Kind, _Crowd], _Meeting] = {}

    def values(self, graph: CellGraph, kinds: list[Kind], sizes: range) -> Iterator[int]:
        """The values at these sizes, where the graph gives only the tags and each kind's weight."""
        crowd = [(kind, weights[0]) for kind, weights in zip(kinds, graph.weights, strict=True)]
        starts = [
            (len(chosen), weight, self._start(crowd, [kinds[c] for c in chosen]))
            for chosen, weight in tagged_choices(graph, sizes[-1]).items()
        ]
        for n in sizes:
            parts = (comb(n, k) * w * self._value(state, n - k) for k, w, state in starts if k <= n)
            yield int(sum(parts))

    def _start(self, crowd: Iterable[tuple[Kind, int]], singled: Iterable[Kind]) -> _State:
        merged = collect((self._equivalent(*kind), weight) for kind, weight in crowd)
        codes = (self._code(self._equivalent(*kind)) for kind in singled)
        return self._state(frozenset(merged.items()), sum(codes))

    def forget_states(self) -> None:
        self._states.clear()
        self._meetings.clear()

    def _equivalent(self, cell: int, needs: int) -> Kind:
        """The first kind seen that has these needs, and the same links that are still open."""
        kind = cell, needs
        if kind not in self._equivalents:
            row = self._edges[cell]
            links = tuple([tuple([link for link in edge if fits(link[0], needs)]) for edge in row])
            self._equivalents[kind] = self._behaviours.setdefault((needs, links), kind)
        return self._equivalents[kind]

    def _state(self, crowd: _Crowd, singled: int) -> _State:
        key = crowd, singled
        if key not in self._states:
            self._states[key] = _State(crowd, singled)
        return self._states[key]

    def _code(self, kind: Kind) -> int:
        """The multiset of one element; empty if its remaining links are forced and serve nobody."""
        if kind not in self._codes:
            cell, needs = kind
            inert = not needs and all(
                [link for link in edge if not link[0]] == [(0, 0, 1)] for edge in self._edges[cell]
            )
            self._codes[kind] = 0 if inert else 1 << self._width * len(self._kinds)
            if not inert:
                self._kinds.append(kind)
        return self._codes[kind]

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
            for taken in range(min(m, total(state.needs)) + 1):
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
            state.needs = 1
            state.moves = [
                [],
                [(w, self._state(state.crowd, self._code(k))) for k, w in state.crowd],
            ]
            return
        counts = {}
        rest = state.singled
        while rest:
            index = (rest.bit_length() - 1) // self._width
            counts[self._kinds[index]], rest = divmod(rest, 1 << index * self._width)
        # Taking the least needy first keeps few elements singled out.
        x = min(counts, key=lambda kind: (total(kind[1]), kind))
        counts[x] -= 1
        state.needs = x[1]
        among: _Outcomes = {(0, 0): 1}
        for kind, count in counts.items():
            if count:
                among = self._multiply(among, self._power(x, kind, count), state.needs)
        state.by_lack = {}
        for (served, kinds), weight in among.items():
            state.by_lack.setdefault(state.needs - served, []).append((kinds, weight))
        state.meeting = self._meet(x, state.crowd)

    def _draw(self, state: _State, taken: int) -> _Moves:
        crowd, _, draws = state.meeting
        if taken == len(draws):
            draws.append(self._multiply(draws[-1], draws[1], state.needs))
        following = collect(
            [
                (kinds + more, weight * factor)
                for (served, kinds), weight in draws[taken].items()
                for more, factor in state.by_lack.get(served, ())
            ]
        )
        return [(weight, self._state(crowd, kinds)) for kinds, weight in following.items()]

    def _links(self, x: Kind, y: Kind) -> Iterator[tuple[int, Kind, int]]:
        """Each link that overfills no need: what it gives x, what becomes of y, and its weight."""
        for own, other, weight in self._edges[x[0]][y[0]]:
            if fits(own, x[1]) and fits(other, y[1]):
                yield own, self._equivalent(y[0], y[1] - other), weight

    def _power(self, x: Kind, y: Kind, count: int) -> _Outcomes:
        """The links from x to `count` elements of kind y."""
        if (x, y) not in self._powers:
            once = collect(((own, self._code(after)), w) for own, after, w in self._links(x, y))
            self._powers[x, y] = [{(0, 0): 1}, once]
        powers = self._powers[x, y]
        while len(powers) <= count:
            powers.append(self._multiply(powers[-1], powers[1], x[1]))
        return powers[count]

    def _meet(self, x: Kind, crowd: _Crowd) -> _Meeting:
        if (x, crowd) not in self._meetings:
            links = [
                (own, after, w * share) for y, share in crowd for own, after, w in self._links(x, y)
            ]
            passed = collect((after, w) for own, after, w in links if not own)
            if not self._is_exact:
                passed = collect((kind, mpz(w) & self._mask) for kind, w in passed.items())
            scale = gcd(*passed.values()) if self._is_exact else 1
            serving = collect(((own, self._code(after)), w) for own, after, w in links if own)
            rest = frozenset((kind, w // scale) for kind, w in passed.items())
            self._meetings[x, crowd] = _Meeting(rest, mpz(scale), [{(0, 0): 1}, serving])
        return self._meetings[x, crowd]

    def _multiply(self, left: _Outcomes, right: _Outcomes, needs: int) -> _Outcomes:
        guard = self._guard
        room = needs | guard
        return collect(
            [
                ((served + more, kinds + others), weight * factor & self._mask)
                for (served, kinds), weight in left.items()
                for (more, others), factor in right.items()
                if (room - served - more) & guard == guard
            ]
        )
