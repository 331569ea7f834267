"""Permutations as Motzkin paths, by their inversions, excedances, components and cycles.

Draw an arch from each i to p(i), and read the elements from 1 up. At *height* h, so many arches
lead forth over the next gap, and as many lead back. With q for an inversion, and [h] for
1 + q + … + q^(h-1), the next element is one of these (Biane; Foata and Zeilberger):

    a fixed point                          q^(2h)
    a new pair of arches, to height h + 1  1
    on the way forth, or on the way back   q^h [h] each
    the end of a pair, to height h - 1     q^(2h-1) [h]^2, or in an involution q^(2h-1) [h] at q^2

A component ends at height 0. Of the h^2 ways to end a pair, h close a cycle.
"""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from functools import cache
from itertools import count
from typing import NamedTuple

from streamgen.counting.permutations.quotas import Counts, Quota, Quotas, check_room


class Step(NamedTuple):
    """What one element adds."""

    sign: int
    """That of its displacement."""
    inversions: int = 0
    closes_cycle: bool = False
    ends_component: bool = False


def by_arches(
    rules: Sequence[tuple[Quota, Callable[[Step], int]]], are_involutions: bool, by_cycles: bool
) -> Iterator[int]:
    """The steps tell of cycles if it is `by_cycles`, and otherwise of inversions, never of both.

    Derangements with four inversions:

    >>> none_fixed = Quota.exactly(0), lambda step: step.sign == 0
    >>> four = Quota.exactly(4), lambda step: step.inversions
    >>> [term for _, term in zip(range(8), by_arches([none_fixed, four], False, False))]
    [0, 0, 0, 1, 8, 12, 6, 1]
    """
    quotas = Quotas(quota for quota, _ in rules)
    added = cache(quotas.added)

    @cache
    def moves(height: int) -> list[tuple[int, Counts, int, int]]:
        steps = Counter[tuple[int, Counts]]()
        for to, step, ways in _steps(height, are_involutions, by_cycles):
            own = step._replace(ends_component=not to)
            steps[to, tuple(found(own) for _, found in rules)] += ways
        return [(to, found, ways, quotas.shift(found)) for (to, found), ways in steps.items()]

    level = Counter({(0, quotas.start): 1})
    for n in count(1):
        before, level = level, Counter()
        for (height, counts), weight in before.items():
            for to, found, ways, shift in moves(height):
                if (more := added(counts, found)) is not None:
                    level[to, more] += ways * weight << shift
            check_room(len(level), n)
        yield sum(w for (height, c), w in level.items() if not height and quotas.are_met(c))


def _steps(h: int, are_involutions: bool, by_cycles: bool) -> Iterator[tuple[int, Step, int]]:
    """Yield the next height, the step, and its number of ways."""
    yield h, Step(0, 2 * h, closes_cycle=True), 1
    yield h + 1, Step(1), 1
    for j in range(h):
        if are_involutions:
            yield h - 1, Step(-1, 2 * h - 1 + 2 * j, closes_cycle=True), 1
        else:
            yield from ((h, Step(sign, h + j), 1) for sign in (-1, 1))
    if h and not are_involutions:
        if by_cycles:
            yield h - 1, Step(-1, closes_cycle=True), h
            yield h - 1, Step(-1), h * (h - 1)
        else:
            for j in range(2 * h - 1):
                yield h - 1, Step(-1, 2 * h - 1 + j), h - abs(h - 1 - j)
