"""Permutations by their ascents and descents, and by their consecutive patterns.

A permutation grows at its right end, by an entry of any rank among those so far. Its *window* is
its last entry, or its longest end that starts one of the patterns. All that the next entry does
depends on the gap of the window into which it falls, so a state needs only the window's ranks.
Each state adds its number to a range of ranks, which is done by differences and running sums.
The new entry makes an inversion with each of a higher rank.
"""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterator, Sequence
from functools import cache, partial
from itertools import accumulate, count
from typing import Any, NamedTuple, Protocol, TypeAlias

from streamgen.counting.permutations.quotas import (
    Counts,
    Permutation,
    Quota,
    Quotas,
    check_room,
    standardised,
)

_Level: TypeAlias = dict[tuple[int, Permutation], int]
"""The weight of each memory, by its number, with each list of the window's ranks."""


class Scanner(Protocol):
    """A machine that reads 1 for an ascent and 0 for a descent, and counts what it finds."""

    @property
    def start(self) -> Hashable: ...
    @property
    def step(self) -> Callable[[Any, int], tuple[Hashable, int]]: ...
    @property
    def end(self) -> Callable[[Any], int]: ...


class _Memory(NamedTuple):
    """A state without its ranks."""

    window: Permutation
    states: tuple[Hashable, ...]
    counts: Counts


class _Move(NamedTuple):
    gap: int
    to: int
    """The number of the next memory."""
    kept: list[int]
    """The entries that stay in the window, by their places from its least up."""
    shift: int


class ByRanks:
    """Each quota is for what a scanner finds, or for the occurrences of a consecutive pattern.

    Those on `inversions` are heeded by the terms, but not by the listing.

    >>> no_123 = ByRanks([], [(Quota.exactly(0), (0, 1, 2))])
    >>> [term for _, term in zip(range(7), no_123.terms())]
    [1, 2, 5, 17, 70, 349, 2017]
    """

    def __init__(
        self,
        scanners: Sequence[tuple[Quota, Scanner]],
        blocks: Sequence[tuple[Quota, Permutation]],
        inversions: Sequence[Quota] = (),
    ) -> None:
        self._quotas = Quotas([*(quota for quota, _ in (*scanners, *blocks)), *inversions])
        self._inversions = len(inversions)
        self._scanners, self._blocks = [each for _, each in scanners], [each for _, each in blocks]
        self._starts = {standardised(each[:k]) for each in self._blocks for k in range(len(each))}
        first = _Memory((0,), tuple(each.start for each in self._scanners), self._quotas.start)
        self._memories, self._numbers = [first], {first: 0}
        self._moves, self._can_end = cache(self._moves_from), cache(self._has_ending)
        self._ending, self._inverted = cache(self._last_shift), cache(self._with_inversions)

    def terms(self) -> Iterator[int]:
        level: _Level = {(0, (0,)): 1}
        for n in count(1):
            ends = ((ways, self._ending(memory)) for (memory, _), ways in level.items())
            yield sum(ways << shift if shift else ways for ways, shift in ends if shift is not None)
            changes: dict[tuple[int, Permutation], list[int]] = defaultdict(partial(_zeros, n + 2))
            for (memory, ranks), ways in level.items():
                edges = -1, *ranks, n
                for gap, to, kept, shift in self._moves(memory):
                    row = changes[to, tuple([ranks[at] for at in kept])]
                    weight = ways << shift if shift else ways
                    row[edges[gap] + 1] += weight
                    row[edges[gap + 1] + 1] -= weight
                check_room(len(changes), n + 1)
            level = {}
            for (memory, ranks), row in changes.items():
                for rank, ways in enumerate(accumulate(row)):
                    if ways:
                        at = bisect_left(ranks, rank)
                        level[memory, (*ranks[:at], rank, *[k + 1 for k in ranks[at:]])] = ways
                check_room(len(level), n + 1)
            if self._inversions:
                level = self._by_last_entry(level, n)

    def listing(self, n: int) -> Iterator[Permutation]:
        def extend(start: Permutation, memory: int) -> Iterator[Permutation]:
            if len(start) == n:
                yield start
                return
            edges = -1, *sorted(start[-len(self._memories[memory].window) :]), len(start)
            for gap, to, *_ in reversed(self._moves(memory)):
                if self._can_end(to, n - len(start) - 1):
                    for rank in range(edges[gap + 1], edges[gap], -1):
                        yield from extend((*[k + (k >= rank) for k in start], rank), to)

        return extend((0,), 0) if self._can_end(0, n - 1) else iter(())

    def _moves_from(self, number: int) -> list[_Move]:
        (window, states, counts), moves = self._memories[number], []
        for gap in range(len(window) + 1):
            longer = (*[each + (each >= gap) for each in window], gap)
            pairs = zip(self._scanners, states, strict=True)
            steps = [each.step(state, int(gap > window[-1])) for each, state in pairs]
            ends = [standardised(longer[at:]) for at in range(len(longer))]
            found = [*(each for _, each in steps), *(each in ends for each in self._blocks)]
            found += [0] * self._inversions
            if (more := self._quotas.added(counts, found)) is not None:
                following = next((each for each in ends if each in self._starts), (0,))
                memory = _Memory(following, tuple(state for state, _ in steps), more)
                kept = sorted(window[len(longer) - len(following) :])
                moves.append(_Move(gap, self._number(memory), kept, self._quotas.shift(found)))
        return moves

    def _number(self, memory: _Memory) -> int:
        if self._numbers.setdefault(memory, len(self._memories)) == len(self._memories):
            self._memories.append(memory)
        return self._numbers[memory]

    def _by_last_entry(self, level: _Level, n: int) -> _Level:
        """Count the inversions that the last entry makes with the n before it."""
        following: _Level = defaultdict(int)
        for (memory, ranks), ways in level.items():
            to, shift = self._inverted(memory, n - ranks[self._memories[memory].window[-1]])
            if to is not None:
                following[to, ranks] += ways << shift
        return following

    def _with_inversions(self, number: int, inversions: int) -> tuple[int | None, int]:
        memory = self._memories[number]
        found = [0] * (len(memory.counts) - self._inversions) + [inversions] * self._inversions
        if (more := self._quotas.added(memory.counts, found)) is None:
            return None, 0
        return self._number(memory._replace(counts=more)), self._quotas.shift(found)

    def _has_ending(self, number: int, left: int) -> bool:
        """Whether so many more entries can meet the quotas. No gap is ever too narrow for one."""
        if left:
            return any(self._can_end(move.to, left - 1) for move in self._moves(number))
        return self._ending(number) is not None

    def _last_shift(self, number: int) -> int | None:
        """The shift for what is found at the end, or None if the quotas are not met there."""
        _, states, counts = self._memories[number]
        found = [each.end(state) for each, state in zip(self._scanners, states, strict=True)]
        found += [0] * (len(counts) - len(found))
        total = self._quotas.added(counts, found)
        is_met = total is not None and self._quotas.are_met(total)
        return self._quotas.shift(found) if is_met else None


def _zeros(size: int) -> list[int]:
    return [0] * size
