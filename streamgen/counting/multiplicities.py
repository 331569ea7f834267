"""Conditions on a multiset of sizes, as automata that read how often each size occurs.

The partition 4+2+2 of 8 is read as the multiplicities 0, 0, 0, 0, 1, 0, 2, 0 of the sizes 8, …, 1.
`products.py` counts what an automaton accepts, and `exponentials.py` does so for labelled elements.
"""

from collections.abc import Callable, Hashable, Iterator, Sequence
from itertools import repeat
from math import lcm
from operator import call
from typing import Any, NamedTuple, TypeAlias

from streamgen.errors import InputError

State: TypeAlias = tuple[Hashable, ...]
Move: TypeAlias = tuple[int, int, State]
"""A multiplicity m, a period p and a state. Unless p is 0, m + p, m + 2p, … lead there too."""
MOST_STATES = 20_000
_FEW_MOVES = 48
_FEW_TIMES = 12
"""While the moves are few, those that repeat by this multiplicity are all found at once."""


class Tracker(NamedTuple):
    """The automaton of one condition."""

    start: Hashable
    sort: Callable[[Any], Hashable]
    """All that the condition needs to know of a size or an `Item`, such as whether it is odd."""
    step: Callable[[Any, Any, int], Hashable]
    """From a state, a sort and a multiplicity to the next state. None is a failure for good."""
    accepts: Callable[[Any], bool]
    settles: tuple[int, int] | None = (1, 1)
    """From which positive multiplicity on, and with which period, the steps repeat, if they do."""
    sorts_settle: tuple[int, int] | None = None
    """The same for the sorts of the sizes, if that is known."""


class Automaton:
    """Several trackers that run side by side. Its moves are found as they are needed."""

    def __init__(self, trackers: Sequence[Tracker]) -> None:
        self.start: State = tuple(each.start for each in trackers)
        self._trackers, self._steps = trackers, [each.step for each in trackers]
        self.known: dict[tuple[State, State, int], list[Move]] = {}
        """The moves, by state, sorts and the multiplicity at which they end, or else 0."""
        settling = [each.settles for each in trackers if each.settles]
        self._settled = max((start for start, _ in settling), default=1)
        is_periodic = len(settling) == len(trackers)
        self._period = lcm(*(period for _, period in settling)) if is_periodic else 0

    def sorts(self, size: "int | Item") -> State:
        return tuple([each.sort(size) for each in self._trackers])

    def sorts_up_to(self, n: int) -> list[State]:
        """Those of the sizes 1, …, n."""
        settling = [each.sorts_settle or (n + 1, 1) for each in self._trackers]
        start = max((start for start, _ in settling), default=1)
        sizes = range(1, min(start + lcm(*(period for _, period in settling)), n + 1))
        columns = [map(each.sort, sizes) for each in self._trackers]
        sorts: list[State] = list(zip(*columns, strict=True)) if columns else [()]
        period = sorts[start - 1 :]
        return (sorts + period * (n // len(period)) if period else sorts)[:n]

    @property
    def is_small(self) -> bool:
        """Whether it has needed few moves so far, and each state's moves repeat."""
        return bool(self._period) and len(self.known) <= _FEW_MOVES

    def accepts(self, state: State) -> bool:
        return all(each.accepts(own) for each, own in zip(self._trackers, state, strict=True))

    def step(self, state: State, sorts: State, times: int) -> State | None:
        after = tuple(map(call, self._steps, state, sorts, repeat(times)))
        return None if None in after else after

    def moves(self, state: State, sorts: State, most: int) -> list[Move]:
        """List the moves in order of multiplicity. They cover at least those up to `most`."""
        end, period = (1 << most.bit_length()), 0
        affordable = max(end, _FEW_TIMES) if len(self.known) < _FEW_MOVES else end
        if self._period and affordable >= self._settled + self._period:
            end, period = self._settled + self._period, self._period
        if (found := self.known.get(key := (state, sorts, 0 if period else end))) is None:
            if len(self.known) > 10 * MOST_STATES:
                self.known.clear()
            steps = ((times, self.step(state, sorts, times)) for times in range(end))
            found = self.known[key] = [
                (times, period * (times >= self._settled), after)
                for times, after in steps
                if after is not None
            ]
        return found

    def steps(self, state: State, sorts: State, most: int) -> Iterator[tuple[int, State]]:
        """Yield each multiplicity up to `most` that is allowed, with the state after it."""
        for first, period, after in self.moves(state, sorts, most):
            for times in range(first, most + 1, period or most + 1):
                yield times, after


class Item(NamedTuple):
    """One kind of part or block of a size, where a statistic may tell the kinds apart."""

    size: int
    kind: int = 0
    ways: int = 1
    """In how many ways labelled elements can be made into one."""
    power: int = 0
    """What each adds to the statistic. It is at most the size."""
    is_last: bool = True
    """Whether it is the last of its size to be read."""


class Marked(NamedTuple):
    """Multisets of items with a statistic: the sum of their powers, or the value of their state."""

    automaton: Automaton
    items: Callable[[int], Sequence[Item]]
    """Those of a size, in the order in which they are read."""
    value: Callable[[State], int]
    takes_any_order: bool = False
    """Whether the automaton may be given the items one by one, in any order."""


def check_states(states: int, n: int, most: int = MOST_STATES) -> None:
    """Raise `InputError` if a count has more states than it may keep."""
    if states > most:
        raise InputError(
            f"up to size {n}, these conditions need over {most:,} states; "
            "ask for fewer terms, or leave out a condition"
        )


def accepted(automaton: Automaton, sizes: Sequence[int], n: int) -> Iterator[tuple[int, ...]]:
    """List the accepted multisets with the sum n, as places in `sizes`, without dead ends.

    A pass forwards finds the states, and a pass backwards the sums that each can still add.

    >>> sizes = [4, 3, 2, 1]
    >>> [[sizes[at] for at in each] for each in accepted(Automaton([]), sizes, 4)]
    [[4], [3, 1], [2, 2], [2, 1, 1], [1, 1, 1, 1]]
    """
    sorts = list(map(automaton.sorts, sizes))
    levels = [{automaton.start: n}]
    for size, sort in zip(sizes, sorts, strict=True):
        room: dict[State, int] = {}
        for state, left in levels[-1].items():
            for times, after in automaton.steps(state, sort, left // size):
                room[after] = max(room.get(after, 0), left - times * size)
        check_states(len(room), n)
        levels.append(room)
    sums: list[dict[State, int]] = [{} for _ in levels]
    sums[-1] = {state: int(automaton.accepts(state)) for state in levels[-1]}
    for at in reversed(range(len(sizes))):
        for state, left in levels[at].items():
            bits = 0
            for times, after in automaton.steps(state, sorts[at], left // sizes[at]):
                bits |= sums[at + 1][after] << times * sizes[at]
            sums[at][state] = bits & (2 << left) - 1

    def completions(first: int, state: State, left: int) -> Iterator[tuple[int, ...]]:
        if not left:
            yield ()
            return
        for at in range(first, len(sizes)):
            size, steps = sizes[at], dict(automaton.steps(state, sorts[at], left // sizes[at]))
            for times in sorted(filter(None, steps), reverse=True):
                if sums[at + 1][steps[times]] >> left - times * size & 1:
                    for rest in completions(at + 1, steps[times], left - times * size):
                        yield (at,) * times + rest
            if 0 not in steps:
                return
            state = steps[0]

    return completions(0, automaton.start, n) if sums[0][automaton.start] >> n else iter(())
