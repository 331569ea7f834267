"""The grammar of the paths with one axis that an automaton accepts, by first passages.

Long moves are cut into steps of one unit. Let P(v, w) count the paths from a place v off the axis
that first get nearer to the axis at the place w, and R(v) those from v to an end that never do. A
step from v to v' adds to P(v, w): 1 if it goes inward to w, P(v', w) if it is level, and
Σ P(v', m) P(m, w) if it goes outward. To R(v) it adds R(v') unless it goes inward, and
Σ P(v', m) R(m) too if it goes outward. Far from the axis the heights repeat, so the symbols are
finitely many.
"""

from collections.abc import Hashable, Iterator
from typing import NamedTuple, TypeAlias

from streamgen.automata.lattice import Lattice
from streamgen.automata.machines import Automaton
from streamgen.automata.walks import arcs_of
from streamgen.automata.weighted_walks import Weight
from streamgen.series.substitution import TooLargeError
from streamgen.series.systems import Grammar, Rule

_MOST_PLACES, _AMPLE_EFFORT = 600, 0.25
_UNWEIGHTED = Weight(None, lambda *_: (None, 0))


class Repeating(NamedTuple):
    """From this distance from the axis on, neither bands nor weight tell heights a period apart."""

    start: int
    period: int


_State: TypeAlias = tuple[int, Hashable, int]
"""The automaton's state, the weight's, and the part of a long move that is still to be made."""
_Place: TypeAlias = tuple[_State, int]
"""With a height."""
_Step: TypeAlias = tuple[int, _Place, int, int, int]
"""1 away from the axis, 0 along it, or -1 towards it; its target; a rule's size, found and ways."""
_Symbol: TypeAlias = tuple[_Place, _State | None]
"""A start, and where a passage P ends. The rest R of a path has no end."""


def path_grammar(
    automaton: Automaton, lattice: Lattice, repeating: Repeating, weight: Weight | None = None
) -> Grammar:
    """Its size is the length of a path, and a move is as deep as it starts far from the axis.

    These are the bridges with steps of 1 and -1:

    >>> from array import array
    >>> from streamgen.automata.lattice import Axis, Move
    >>> from streamgen.series.grammars import series_of
    >>> bridges = Lattice((Move(1, (1,)), Move(1, (-1,))), (Axis(None, 0),))
    >>> series_of(path_grammar(array("i", (1, 0, 0)).tobytes(), bridges, Repeating(0, 1)), "").value
    1/sqrt(1 - 4*x**2)
    """
    weight = weight or _UNWEIGHTED
    start = (0, weight.start, 0), 0
    passages = _Passages(automaton, lattice, repeating, weight)
    return Grammar((start, None), passages.rules_of, passages.limit)


class _Passages:
    def __init__(
        self, automaton: Automaton, lattice: Lattice, repeating: Repeating, weight: Weight
    ) -> None:
        self._lattice, self._weight, self._period = lattice, weight, repeating.period
        self._accepting, self._arcs = arcs_of(automaton, lattice)
        [(floor, end)] = lattice.axes
        steepest = max(abs(move.shift[0]) for move in lattice.moves)
        self._far = max(1, repeating.start, 1 + abs(floor or 0), 1 + abs(end or 0)) + steepest
        # Where it can, a passage leaves one unit of its length to the step that led to it. Then
        # P is often the same series as R, as in C = 1 + x^2 C^2.
        self._prepaid = all(m.shift[0] >= -1 if floor == 0 else steepest < 2 for m in lattice.moves)
        self._known_steps: dict[_Place, list[_Step]] = {}
        self._exits: dict[_Place, dict[_State, None]] = {}
        """The states in which a passage from a place can end, in a fixed order."""
        self._most_places: float = _MOST_PLACES

    def limit(self, effort: float) -> None:
        """The exits of many places take seconds to find, before there is a single rule."""
        self._most_places = _MOST_PLACES * min(1, effort / _AMPLE_EFFORT)

    def rules_of(self, symbol: _Symbol) -> Iterator[Rule]:
        place, end = symbol
        (number, memory, left), height = place
        is_end = (
            self._accepting[number] and not left and self._lattice.axes[0].end in (None, height)
        )
        if is_end and not end:
            yield Rule(found=self._weight.end(memory, (height,)))
        for outward, target, size, found, ways in self._steps(place):
            if outward < 0:
                if target[0] == end:
                    yield Rule((), size - self._prepaid, found, ways)
                continue
            if not outward or not end:
                yield Rule(((target, end),), size, found, ways, outward > 0)
            for middle in self._exits_from(target) if outward else ():
                back = middle, height
                if not end or end in self._exits_from(back):
                    parts = (target, middle), (back, end)
                    yield Rule(parts, size + self._prepaid, found, ways, True)

    def _exits_from(self, start: _Place) -> dict[_State, None]:
        """They are the least solution of the equations of P, over sets in place of series."""
        if start in self._exits:
            return self._exits[start]
        places, exits = [], self._exits

        def so_far(place: _Place) -> dict[_State, None]:
            if place not in exits:
                exits[place] = {}
                places.append(place)
            return exits[place]

        so_far(start)
        known = None
        while known != (known := sum([1 + len(exits[place]) for place in places])):
            for place in places:
                own = exits[place]
                for outward, target, _, _, _ in self._steps(place):
                    if outward < 0:
                        own[target[0]] = None
                    elif not outward:
                        own.update(so_far(target))
                    else:
                        for ends in [so_far((m, place[1])) for m in so_far(target)]:
                            own.update(ends)
        return exits[start]

    def _steps(self, place: _Place) -> list[_Step]:
        if (found := self._known_steps.get(place)) is None:
            if len(self._known_steps) > self._most_places:
                raise TooLargeError
            found = self._known_steps[place] = list(self._steps_from(place))
        return found

    def _steps_from(self, place: _Place) -> Iterator[_Step]:
        """A move is paid for, and read by the automaton, at its first step."""
        ((number, memory, left), height), lattice = place, self._lattice
        if left:
            yield self._step(place, 0, 0, 1)
            return
        floor = lattice.axes[0].floor
        for move, bands, target in self._arcs[number]:
            width, (shift,), ways = lattice.moves[move]
            if (floor is None or height + shift >= floor) and lattice.band(height + shift) in bands:
                after, found = self._weight.step(memory, move, (height + shift,))
                yield self._step(((target, after, shift), height), width, found, ways)

    def _step(self, place: _Place, size: int, found: int, ways: int) -> _Step:
        (number, memory, left), height = place
        rise = (left > 0) - (left < 0)
        to = height + rise
        outward = abs(to) - abs(height)
        if abs(to) == self._far + self._period:
            to -= rise * self._period
        return outward, ((number, memory, left - rise), to), size, found, ways
