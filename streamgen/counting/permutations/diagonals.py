"""Permutations by their displacements p(i) - i, as rooks on a few diagonals of a board.

Rooks are placed row by row. A state has, as bits, the taken columns among those that the diagonals
cross in the next row. At first these are the columns left of the board. The first n rows make an
n X n board if no column right of it is taken.
"""

from collections import Counter
from collections.abc import Collection, Container, Iterator, Sequence
from functools import cache
from itertools import count
from math import factorial
from typing import TypeAlias

from streamgen.counting.permutations.quotas import Counts, Quota, Quotas, check_room

Rules: TypeAlias = Sequence[tuple[Quota, Container[int]]]
"""Each quota is for the places whose displacements are in a set."""


def within_band(
    allowed: Collection[int], rules: Rules, inversions: Sequence[Quota]
) -> Iterator[int]:
    """Count those with only the allowed displacements. The terms obey a linear recurrence.

    >>> [term for _, term in zip(range(7), within_band([-1, 0, 1], [], []))]
    [1, 2, 3, 5, 8, 13, 21]
    """
    least, quotas = min([0, *allowed]), Quotas([*(quota for quota, _ in rules), *inversions])

    @cache
    def added(counts: Counts, displacement: int, passed: int) -> tuple[Counts | None, int]:
        found = [*(displacement in each for _, each in rules), *[passed] * len(inversions)]
        return quotas.added(counts, found), quotas.shift(found)

    start = (1 << -least) - 1
    level = Counter({(start, quotas.start): 1})
    for n in count(1):
        before, level = level, Counter()
        for (taken, counts), ways in before.items():
            # The column that leaves the band must be taken by now.
            for each in allowed if taken & 1 else {least}.intersection(allowed):
                if not (right := taken >> each - least) & 1:
                    more, shift = added(counts, each, right.bit_count())
                    if more is not None:
                        level[(taken | 1 << each - least) >> 1, more] += ways << shift
            check_room(len(level), n)
        yield sum(w for (taken, c), w in level.items() if taken == start and quotas.are_met(c))


def involutions_within_band(allowed: Collection[int], rules: Rules) -> Iterator[int]:
    """The same for involutions. A state has the places from here on that are paired already.

    >>> [term for _, term in zip(range(7), involutions_within_band(range(-2, 3), []))]
    [1, 2, 4, 8, 15, 29, 56]
    """
    quotas = Quotas(quota for quota, _ in rules)
    steps = {
        step: [sum(each in among for each in {step, -step}) for _, among in rules]
        for step in allowed
        if step >= 0 and -step in allowed
    }
    shifts = {step: quotas.shift(found) for step, found in steps.items()}
    level = Counter({(0, quotas.start): 1})
    for n in count(1):
        before, level = level, Counter()
        for (paired, counts), ways in before.items():
            if paired & 1:
                level[paired >> 1, counts] += ways
                continue
            for step, found in steps.items():
                if not paired >> step & 1 and (more := quotas.added(counts, found)) is not None:
                    level[(paired | 1 << step) >> 1, more] += ways << shifts[step]
            check_room(len(level), n)
        yield sum(w for (paired, c), w in level.items() if not paired and quotas.are_met(c))


def by_hits(diagonals: Collection[int], rules: Rules) -> Iterator[int]:
    """Count all permutations under rules that speak only of these diagonals.

    If a rook there has the weight x, write it as 1 + (x - 1). So the sum of all weights is
    Σ r(k) (n-k)!, where r(k) is for k rooks on the diagonals, of weight x - 1 each (Kaplansky and
    Riordan). Those with p(i) other than i and i + 1:

    >>> [term for _, term in zip(range(7), by_hits([0, 1], [(Quota.exactly(0), {0, 1})]))]
    [0, 0, 1, 3, 16, 96, 675]
    """
    least, quotas = min([0, *diagonals]), Quotas(quota for quota, _ in rules)
    added = cache(lambda counts, step: quotas.added(counts, [step in each for _, each in rules]))
    shifts = {step: quotas.shift([step in each for _, each in rules]) for step in diagonals}
    level = Counter({((1 << -least) - 1, 0, quotas.start): 1})
    for n in count(1):
        before, level = level, Counter()
        for (taken, rooks, counts), ways in before.items():
            level[taken >> 1, rooks, counts] += ways
            for each in diagonals:
                if not taken >> each - least & 1:
                    following = (taken | 1 << each - least) >> 1
                    level[following, rooks + 1, counts] -= ways
                    if (more := added(counts, each)) is not None:
                        level[following, rooks + 1, more] += ways << shifts[each]
            check_room(len(level), n)
        yield sum(
            ways * factorial(n - rooks)
            for (taken, rooks, counts), ways in level.items()
            if not taken >> -least and quotas.are_met(counts)
        )
