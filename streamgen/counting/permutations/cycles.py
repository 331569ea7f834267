"""Permutations by the lengths of their cycles.

The cycle of the least element has some length k, and there are (n-1)!/(n-k)! ways to fill it. So
a(n) = Σ (n-1)!/(n-k)! a(n-k), which is the exponential formula A' = C'A. Here a(n) is a vector,
with a number for each list of counts.
"""

from collections import Counter
from collections.abc import Container, Iterator, Sequence
from functools import cache
from itertools import count, permutations

from streamgen.counting.permutations.quotas import Counts, Permutation, Quota, Quotas, check_room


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
        start = self._quotas.start
        rows: list[dict[Counts, int]] = [{start: 1}]
        for n in count(1):
            row, fillings = Counter[Counts](), 1
            for length in range(1, n + 1):
                if self._added(start, found := self._found(length)) is not None:
                    for counts, ways in rows[n - length].items():
                        if (more := self._added(counts, found)) is not None:
                            row[more] += fillings * ways
                fillings *= n - length
            check_room(len(row), n)
            rows.append(row)
            yield sum(ways for counts, ways in row.items() if self._quotas.are_met(counts))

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
