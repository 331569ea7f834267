"""Generating functions, made term by term so that one may be defined through itself.

A coefficient has a number for each vector of `Counts`, and the vectors add when structures are put
together. Labelled series are exponential, and hold the numbers of structures themselves. With a
statistic, a number is a polynomial.
"""

from collections.abc import Callable, Iterable
from functools import cache, lru_cache
from math import comb
from typing import TypeAlias

from streamgen.counting.local import lazy
from streamgen.counting.marking import Number, in_copies
from streamgen.divisors import divisors

Counts: TypeAlias = tuple[int, ...]
Terms: TypeAlias = Iterable[tuple[Counts | None, Number]]
"""The parts of a coefficient. Those whose counts are None are dropped."""
Series: TypeAlias = lazy.Series
gathered = lazy.gathered


class Algebra:
    """Operations on series. `reduce` caps a sum of counts, or gives None if no model has it."""

    def __init__(self, zero: Counts, reduce: Callable[..., Counts | None], is_unlabelled: bool):
        self.zero, self.is_unlabelled = zero, is_unlabelled
        self.add = cache(lambda a, b: reduce(tuple(map(int.__add__, a, b))))
        self.times = cache(lambda a, k: reduce(tuple([k * value for value in a])))

    def product(self, a: Series, b: Series, n: int, last: int) -> Terms:
        """Give coefficient n of a · b, from the coefficients 1 to `last` of a."""
        factors = None if self.is_unlabelled else _binomials(n)
        return lazy.convolved(a, b, n, last, self.add, factors) if last > 0 else ()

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
    return [comb(n, k) for k in range(n + 1)]
