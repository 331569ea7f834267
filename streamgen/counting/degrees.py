"""The series of a cell graph with needs, by removing one element at a time.

An element's *kind* is its cell and what it still needs. Removing x fixes its links to everyone
else. All but a few of those links serve none of x's needs, so they treat their other ends alike.
Those elements stay in the *crowd*: m elements, each the same signed sum of kinds. The few that
serve x are *singled out*, and are removed first. A state is (crowd, multiset of singled-out
kinds), and holds its value for each m, so that all n share their work.
"""

from collections.abc import Iterator
from math import comb, gcd
from typing import NamedTuple, TypeAlias

from gmpy2 import mpz

from streamgen.counting.forms import collect
from streamgen.counting.graphs import CellGraph, tagged_choices

# Needs are packed in an integer, one field each, with room for a sum of two and a guard bit.
_FIELD = 10
_Kind: TypeAlias = tuple[int, int]
"""Cell and packed needs."""
_Crowd: TypeAlias = frozenset[tuple[_Kind, int]]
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


def series_by_elements(graph: CellGraph, terms: int, mask: int = -1) -> Iterator[int]:
    """Yield the graph's value for n = 1..terms, right in the bits of `mask`."""
    counter = _Counter(graph, terms, mask)
    kinds = [(cell, _pack(needs)) for cell, needs in enumerate(graph.needs)]
    crowd = frozenset((kind, w[0]) for kind, w in zip(kinds, graph.weights, strict=True) if w[0])
    starts = [
        (len(chosen), weight, counter.state(crowd, sum(counter.code(kinds[c]) for c in chosen)))
        for chosen, weight in tagged_choices(graph, terms).items()
    ]
    for n in range(1, terms + 1):
        yield int(
            sum(
                comb(n, size) * weight * counter.value(state, n - size)
                for size, weight, state in starts
                if size <= n
            )
        )


class _Counter:
    def __init__(self, graph: CellGraph, terms: int, mask: int) -> None:
        self._mask = mask
        self._width = terms.bit_length()
        self._guard = _pack((1 << _FIELD - 1,) * max(map(len, graph.needs)))
        self._edges = [
            [[(_spread(own), _spread(other), w) for (own, other), w in edge] for edge in row]
            for row in graph.edges
        ]
        self._kinds: list[_Kind] = []
        self._codes: dict[_Kind, int] = {}
        self._states: dict[tuple[_Crowd, int], _State] = {}
        self._powers: dict[tuple[_Kind, _Kind], list[_Outcomes]] = {}
        self._meetings: dict[tuple[_Kind, _Crowd], _Meeting] = {}

    def state(self, crowd: _Crowd, singled: int) -> _State:
        key = crowd, singled
        if key not in self._states:
            self._states[key] = _State(crowd, singled)
        return self._states[key]

    def code(self, kind: _Kind) -> int:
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

    def value(self, start: _State, size: int) -> int:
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
            total = 0
            for taken in range(min(m, _total(state.needs)) + 1):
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
                    total += part
            if len(stack) == waiting:
                state.values[m] = mpz(total) & self._mask
        return start.values[size]

    def _open(self, state: _State) -> None:
        """Choose the element to remove, and link it to the others that are singled out."""
        if not state.singled:
            # There is none, so the one move is to single out the crowd's first element.
            state.needs = 1
            state.moves = [[], [(w, self.state(state.crowd, self.code(k))) for k, w in state.crowd]]
            return
        counts = {}
        rest = state.singled
        while rest:
            index = (rest.bit_length() - 1) // self._width
            counts[self._kinds[index]], rest = divmod(rest, 1 << index * self._width)
        # Taking the least needy first keeps few elements singled out.
        x = min(counts, key=lambda kind: (_total(kind[1]), kind))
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
        return [(weight, self.state(crowd, kinds)) for kinds, weight in following.items()]

    def _links(self, x: _Kind, y: _Kind) -> Iterator[tuple[int, _Kind, int]]:
        """Each link that overfills no need: what it gives x, what becomes of y, and its weight."""
        for own, other, weight in self._edges[x[0]][y[0]]:
            if self._fits(own, x[1]) and self._fits(other, y[1]):
                yield own, (y[0], y[1] - other), weight

    def _power(self, x: _Kind, y: _Kind, count: int) -> _Outcomes:
        """The links from x to `count` elements of kind y."""
        if (x, y) not in self._powers:
            once = collect(((own, self.code(after)), w) for own, after, w in self._links(x, y))
            self._powers[x, y] = [{(0, 0): 1}, once]
        powers = self._powers[x, y]
        while len(powers) <= count:
            powers.append(self._multiply(powers[-1], powers[1], x[1]))
        return powers[count]

    def _meet(self, x: _Kind, crowd: _Crowd) -> _Meeting:
        if (x, crowd) not in self._meetings:
            links = [
                (own, after, w * share) for y, share in crowd for own, after, w in self._links(x, y)
            ]
            passed = collect((after, w) for own, after, w in links if not own)
            if self._mask != -1:
                passed = collect((kind, mpz(w) & self._mask) for kind, w in passed.items())
            scale = gcd(*passed.values()) if self._mask == -1 else 1
            serving = collect(((own, self.code(after)), w) for own, after, w in links if own)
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

    def _fits(self, served: int, needs: int) -> bool:
        return ((needs | self._guard) - served) & self._guard == self._guard


def _pack(needs: tuple[int, ...]) -> int:
    return sum(count << _FIELD * i for i, count in enumerate(needs))


def _spread(bits: int) -> int:
    return _pack(tuple(bits >> i & 1 for i in range(bits.bit_length())))


def _total(needs: int) -> int:
    """The sum of the fields, as the digit sum of a number is its residue."""
    return needs % ((1 << _FIELD) - 1)
