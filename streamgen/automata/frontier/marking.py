"""The sweep that marks a strip graph under a rule, one vertex at a time.

A step guesses the role of a new vertex, decides its edges to earlier ones, and forgets those that
have had all their edges. The frontier also holds the hubs, and in a ring a *ghost* of each vertex
of the last column. The first column is joined to the ghosts, and at the end each is merged with
the vertex that it stood for.

Where connection matters, a state also says which vertices of the frontier are joined so far.
"""

from collections.abc import Iterator
from functools import partial
from itertools import product
from typing import NamedTuple, TypeAlias

from streamgen.automata.frontier.rules import OUTSIDE, Rule, Statuses
from streamgen.automata.frontier.strips import Strip
from streamgen.automata.frontier.sweep import Move, Sweep

_Parts: TypeAlias = tuple[int, ...]
"""For each place, a number for its component, or 0 if it is in none. Empty if that is of no use."""
_State: TypeAlias = tuple[tuple[int, ...], _Parts, bool]
"""The statuses, the parts, and whether the one component that is allowed has been finished."""


class _Plan(NamedTuple):
    """One step, in terms of places in the frontier. The new vertex has the last."""

    edges: list[tuple[int, int | None]]
    """The place of each far end, and that of its ghost."""
    kept: list[int]
    forgotten: list[int]


def marking_sweep(strip: Strip, rule: Rule) -> Sweep:
    """A step's letter is the vertex's mark, with a bit set of its chosen `neighbours_before`.

    The start's letter is the marks of the hubs. Marked vertices and chosen edges weigh 1.

    The independent sets of a cycle:

    >>> from streamgen.automata.frontier.lumping import lumped
    >>> from streamgen.automata.frontier.rules import Demand, Role
    >>> from streamgen.automata.frontier.sweep import tabulate
    >>> rule = Rule((Role(0), Role(1, (Demand([1], 0, 0),))))
    >>> list(lumped(tabulate(marking_sweep(Strip(1, ((0, 0, 1),), (0,)), rule))).totals(6))
    [1, 1, 3, 4, 7, 11, 18]
    """
    marker = _Marker(strip, rule)
    steps = [partial(marker.step, marker.plan(row)) for row in range(strip.rows)]
    return Sweep(marker.starts(), steps, marker.accepts)


class _Marker:
    def __init__(self, strip: Strip, rule: Rule) -> None:
        self._strip, self._rule, self._statuses = strip, rule, Statuses(rule)
        self._has_parts = rule.is_connected or rule.is_acyclic
        self._ghosts = [row for _, row in self._waiting(0)] if strip.closing else []
        self._fixed = strip.hubs + len(self._ghosts)

    def plan(self, row: int) -> _Plan:
        strip, fixed = self._strip, self._fixed
        present, later = [*self._waiting(row), (0, row)], self._waiting(row + 1)
        edges = [
            (fixed + present.index((back, u)), self._ghost(u) if back and strip.closing else None)
            for u, v, back in strip.edges
            if v == row
        ]
        edges += [(hub, None) for hub in range(strip.hubs) if row == 0]
        kept = [*range(fixed), *(fixed + present.index(each) for each in later)]
        return _Plan(edges, kept, [at for at in range(fixed + len(present)) if at not in kept])

    def starts(self) -> Iterator[Move]:
        outside = (OUTSIDE,) * len(self._waiting(0))
        for guessed in product(self._statuses.fresh, repeat=self._fixed):
            statuses = guessed + outside
            parts = tuple(at * self._is_member(each) for at, each in enumerate(statuses, 1))
            marks = [self._statuses.marks[each] for each in guessed[: self._strip.hubs]]
            yield marks, sum(map(bool, marks)), (statuses, parts * self._has_parts, False)

    def step(self, plan: _Plan, state: _State) -> Iterator[Move]:
        old, old_parts, was_finished = state
        table = self._statuses
        for new in table.fresh:
            if self._has_parts and was_finished and self._is_member(new):
                continue
            parts = (*old_parts, -self._is_member(new)) if self._has_parts else ()
            mark, ways = table.marks[new], [(0, [*old, new], parts)]
            for bit, (at, ghost) in enumerate(plan.edges):
                if (far := ghost if old[at] == OUTSIDE else at) is not None:
                    ways = [each for way in ways for each in self._with_edge(way, far, 1 << bit)]
            for chosen, statuses, parts in ways:
                for at in plan.forgotten:
                    if statuses[at] != OUTSIDE and not table.is_met[statuses[at]]:
                        break
                else:
                    rest = self._without(plan, parts, was_finished) if parts else ((), False)
                    if rest:
                        kept = tuple([statuses[at] for at in plan.kept])
                        yield (mark, chosen), bool(mark) + chosen.bit_count(), (kept, *rest)

    def accepts(self, state: _State) -> bool:
        statuses, parts, is_finished = list(state[0]), state[1], state[2]
        ghosts, hubs = self._ghosts, self._strip.hubs
        if ghosts and statuses[-1] == OUTSIDE:
            # Without any column only the hubs are left, and one guess of the ghosts stands for all.
            if set(statuses[hubs : self._fixed]) != {self._statuses.fresh[0]}:
                return False
            statuses, parts, ghosts = statuses[:hubs], parts[:hubs], []
        for row in ghosts:
            ghost, own = self._ghost(row), self._fixed + ghosts.index(self._strip.closing[row])
            merged = self._statuses.merged(statuses[own], statuses[ghost])
            linked = self._linked(parts, ghost, own) if parts and parts[own] else parts
            if merged is None or linked is None:
                return False
            statuses[own], statuses[ghost], parts = merged, OUTSIDE, linked
        if self._rule.is_connected and len(set(parts) - {0}) + is_finished != 1:
            return False
        return all(each == OUTSIDE or self._statuses.is_met[each] for each in statuses)

    def _waiting(self, row: int) -> list[tuple[int, int]]:
        """List the vertices that lack an edge before a row's step, by columns back and by row."""
        found = {
            (age, u)
            for u, v, back in self._strip.edges
            for age in range(back + 1)
            if (age or u < row) and (age < back or v >= row)
        }
        return sorted(found, key=lambda each: (-each[0], each[1]))

    def _ghost(self, row: int) -> int:
        return self._strip.hubs + self._ghosts.index(row)

    def _is_member(self, status: int) -> bool:
        return status != OUTSIDE and (self._rule.chooses_edges or self._statuses.marks[status] > 0)

    def _with_edge(
        self, way: tuple[int, list[int], _Parts], far: int, bit: int
    ) -> Iterator[tuple[int, list[int], _Parts]]:
        chosen, statuses, parts = way
        for is_chosen, first, second in self._statuses.joined(statuses[far], statuses[-1]):
            joins = parts and (is_chosen if self._rule.chooses_edges else parts[far] and parts[-1])
            if (linked := self._linked(parts, far, -1) if joins else parts) is not None:
                changed = statuses.copy()
                changed[far], changed[-1] = first, second
                yield chosen | bit * is_chosen, changed, linked

    def _linked(self, parts: _Parts, one: int, other: int) -> _Parts | None:
        kept, lost = parts[one], parts[other]
        if kept == lost:
            return None if self._rule.is_acyclic else parts
        return tuple([kept if each == lost else each for each in parts])

    def _without(self, plan: _Plan, parts: _Parts, is_finished: bool) -> tuple[_Parts, bool] | None:
        """Forget some vertices. A component that leaves the frontier must be the only one."""
        numbers = {0: 0}
        kept = tuple([numbers.setdefault(parts[at], len(numbers)) for at in plan.kept])
        if not self._rule.is_connected or all(parts[at] in numbers for at in plan.forgotten):
            return kept, is_finished
        return (kept, True) if len(set(parts) - {0}) == 1 else None
