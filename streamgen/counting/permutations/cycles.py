"""Permutations by the lengths of their cycles.

The cycle of the least element has some length k, and there are (n-1)!/(n-k)! ways to fill it. So
a(n) = Σ (n-1)!/(n-k)! a(n-k), which is the exponential formula A' = C'A. Here a(n) is a vector,
with a number for each list of counts. Of the (k-1)! cycles on k elements, as many have j excedances
as permutations of k - 1 have j increasing runs.
"""

from collections import Counter
from collections.abc import Callable, Container, Iterable, Iterator, Sequence
from functools import cache
from itertools import count, permutations
from math import factorial
from typing import TypeAlias

from streamgen.counting.permutations.quotas import (
    Counts,
    Permutation,
    Quota,
    Quotas,
    check_room,
    merged,
)

CycleRules: TypeAlias = Sequence[tuple[Quota, Callable[[int, int], int]]]
"""Each says how many of its things a cycle has, by the cycle's length and its excedances."""


def by_cycles_and_excedances(rules: CycleRules) -> Iterator[int]:
    """Count under rules that may tell apart the cycles of one length.

    Single cycles with two excedances:

    >>> rules = [(Quota.exactly(1), lambda *_: 1), (Quota.exactly(2), lambda _, up: up)]
    >>> [term for _, term in zip(range(7), by_cycles_and_excedances(rules))]
    [0, 0, 1, 4, 11, 26, 57]
    """

    def cycles() -> Iterator[list[tuple[list[int], int]]]:
        row = [1]
        for k in count(1):
            yield [([found(k, j) for _, found in rules], ways) for j, ways in enumerate(row)]
            row = [0, *(j * [*row, 0][j] + (k + 1 - j) * row[j - 1] for j in range(1, k + 1))]

    return _sets_of(Quotas(quota for quota, _ in rules), cycles())


def _sets_of(
    quotas: Quotas, cycles: Iterable[Iterable[tuple[Sequence[int], int]]]
) -> Iterator[int]:
    """For each length from 1 on, `cycles` has what one may find, each with its number of ways."""
    rows: list[dict[Counts, int]] = [{quotas.start: 1}]
    weights, added = list[dict[Counts, int]](), cache(quotas.added)
    for n, longest in enumerate(cycles, 1):
        weights.append(merged(quotas, longest))
        row, companions = Counter[Counts](), 1
        for length, kinds in enumerate(weights, 1):
            for found, weight in kinds.items():
                fillings = companions * weight
                for counts, ways in rows[n - length].items():
                    if (more := added(counts, found)) is not None:
                        row[more] += fillings * ways
            companions = companions * (n - length) // length
        check_room(len(row), n)
        rows.append(row)
        yield sum(ways for counts, ways in row.items() if quotas.are_met(counts))


class ByCycles:
    """Each quota is for the cycles whose lengths are in a set.

    The derangements:

    >>> derangements = ByCycles([(Quota.exactly(0), {1})])
    >>> [term for _, term in zip(range(6), derangements.terms())], list(derangements.listing(3))
    ([0, 1, 2, 9, 44, 265], [(1, 2, 0), (2, 0, 1)])
    """

    def __init__(self, rules: Sequence[tuple[Quota, Container[int]]]) -> None:
        self._quotas = Quotas(quota for quota, _ in rules)
        self._found = cache(lambda length: tuple(length in lengths for _, lengths in rules))
        self._added = cache(self._quotas.added)
        self._can_end = cache(self._has_ending)

    def terms(self) -> Iterator[int]:
        cycles = ([(self._found(length), factorial(length - 1))] for length in count(1))
        return _sets_of(self._quotas, cycles)

    def listing(self, n: int) -> Iterator[Permutation]:
        images = [0] * n

        def fill(left: list[int], counts: Counts) -> Iterator[Permutation]:
            if not left:
                yield tuple(images)
            for length, more in self._next_cycles(len(left), counts):
                for others in permutations(left[1:], length - 1):
                    for element, image in zip((left[0], *others), (*others, left[0]), strict=True):
                        images[element] = image
                    yield from fill([each for each in left[1:] if each not in others], more)

        return fill(list(range(n)), self._quotas.start)

    def _next_cycles(self, left: int, counts: Counts) -> Iterator[tuple[int, Counts]]:
        for length in range(1, left + 1):
            more = self._added(counts, self._found(length))
            if more is not None and self._can_end(left - length, more):
                yield length, more

    def _has_ending(self, left: int, counts: Counts) -> bool:
        return any(self._next_cycles(left, counts)) if left else self._quotas.are_met(counts)
