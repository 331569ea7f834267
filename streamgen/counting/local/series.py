"""Generating functions, made term by term so that one may be defined through itself.

A coefficient has a number for each vector of `Counts`, and the vectors add when structures are put
together. Labelled series are exponential, and hold the numbers of structures themselves. With a
statistic, a number is a polynomial.
"""

from collections.abc import Callable, Iterable
from functools import cache, lru_cache
from math import comb
from operator import mul
from typing import TypeAlias

from streamgen.counting.marking import Number, in_copies
from streamgen.divisors import divisors

Counts: TypeAlias = tuple[int, ...]
Terms: TypeAlias = Iterable[tuple[Counts | None, Number]]
"""The parts of a coefficient. Those whose counts are None are dropped."""


class Series:
    def __init__(self, make: Callable[[int], Terms]) -> None:
        self._make = make
        self._rows: list[dict[Counts, int]] = []
        self.columns: dict[Counts, list[int]] = {}

    def __getitem__(self, n: int) -> dict[Counts, int]:
        while (size := len(self._rows)) <= n:
            row = gathered(self._make(size))
            for counts in row.keys() - self.columns.keys():
                self.columns[counts] = [0] * size
            for counts, column in self.columns.items():
                column.append(row.get(counts, 0))
            self._rows.append(row)
        return self._rows[n]


def gathered(terms: Terms, divisor: int = 1) -> dict[Counts, int]:
    row: dict[Counts, int] = {}
    for counts, number in terms:
        if number and counts is not None:
            row[counts] = row.get(counts, 0) + number
    return {counts: number // divisor for counts, number in row.items() if number}


class Algebra:
    """Operations on series. `reduce` caps a sum of counts, or gives None if no model has it."""

    def __init__(self, zero: Counts, reduce: Callable[..., Counts | None], is_unlabelled: bool):
        self.zero, self.is_unlabelled = zero, is_unlabelled
        self.add = cache(lambda a, b: reduce(tuple(map(int.__add__, a, b))))
        self.times = cache(lambda a, k: reduce(tuple([k * value for value in a])))

    def product(self, a: Series, b: Series, n: int, last: int) -> Terms:
        """Give coefficient n of a · b, from the coefficients 1 to `last` of a."""
        if last < 1:
            return ()
        a[last], b[n - 1]
        rights = [(counts, column[n - last : n][::-1]) for counts, column in b.columns.items()]
        found, add = [], self.add
        for one, column in a.columns.items():
            left = column[1 : last + 1]
            if not self.is_unlabelled:
                left = list(map(mul, left, _binomials(n)))
            for other, right in rights:
                if (counts := add(one, other)) is not None:
                    found.append((counts, sum(map(mul, left, right))))
        return found

    def repeated(self, series: Series, n: int, weight: Callable[[int], int]) -> Terms:
        """Σ weight(d) · (d copies of a structure on n / d elements). Labelled ones have d = 1."""
        return [
            (self.times(counts, d), weight(d) * in_copies(number, d))
            for d in (divisors(n) if self.is_unlabelled else (1,))
            for counts, number in series[n // d].items()
        ]

    def sets(self, parts: Series) -> Series:
        """n·F(n) = Σ B(k)·F(n − k), where B(k) = Σ (k/d) · (d copies of a part of size k/d)."""
        pointed = Series(lambda k: self.repeated(parts, k, lambda d: k // d) if k else ())

        def make(n: int) -> Terms:
            return gathered(self.product(pointed, sets, n, n), n).items() if n else [(self.zero, 1)]

        sets = Series(make)
        return sets

    def parts(self, sets: Series) -> Series:
        """Invert `sets`: solve its recurrence for B(n), and take away the copies of smaller parts.

        >>> algebra, partitions = Algebra((), tuple, is_unlabelled=True), [1, 1, 2, 3, 5]
        >>> algebra.parts(Series(lambda n: [((), partitions[n])]))[4]
        {(): 1}
        """

        def point(n: int) -> Terms:
            yield from ((counts, n * k) for counts, k in sets[n].items())
            yield from ((counts, -k) for counts, k in self.product(pointed, sets, n, n - 1))

        def make(n: int) -> Terms:
            copies = [
                (self.times(counts, d), -(n // d) * in_copies(number, d))
                for d in (divisors(n) if self.is_unlabelled else ())
                for counts, number in (parts[n // d].items() if d > 1 else ())
            ]
            return gathered([*pointed[n].items(), *copies], n).items()

        pointed, parts = Series(point), Series(lambda n: make(n) if n else ())
        return parts


@lru_cache(256)
def _binomials(n: int) -> list[int]:
    return [comb(n, k) for k in range(1, n + 1)]
