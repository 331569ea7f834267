"""The exponential and Euler transforms and their inverses, on terms from n = 1.

If c(n) counts connected objects, they count the sets of those: labelled, and unlabelled.

>>> exp_transform([1, 1, 1, 1, 1]), euler_transform([1, 1, 1, 1, 1])
([1, 2, 5, 15, 52], [1, 2, 3, 5, 7])
>>> log_transform([1, 2, 5, 15, 52]), inverse_euler_transform([1, 2, 3, 5, 7])
([1, 1, 1, 1, 1], [1, 1, 1, 1, 1])
"""

from collections.abc import Sequence
from functools import lru_cache
from math import comb
from operator import mul


def exp_transform(c: Sequence[int]) -> list[int]:
    """Return b with b(0) = 1 and b(n) = Σ C(n - 1, k - 1)·c(k)·b(n - k) over k = 1 … n."""
    sets = [1]
    for n in range(1, len(c) + 1):
        sets.append(sum(map(mul, map(mul, _binomials(n - 1), c), reversed(sets))))
    return sets[1:]


def log_transform(sets: Sequence[int]) -> list[int]:
    c: list[int] = []
    for n, term in enumerate(sets, 1):
        c.append(term - sum(map(mul, map(mul, _binomials(n - 1), c), sets[n - 2 :: -1])))
    return c


def euler_transform(c: Sequence[int]) -> list[int]:
    """Return b with n·b(n) = Σ s(k)·b(n - k), where s(k) = Σ d·c(d) over d | k."""
    s = [k * term + _over_divisors(c, k) for k, term in enumerate(c, 1)]
    sets = [1]
    for n in range(1, len(c) + 1):
        sets.append(sum(map(mul, s, reversed(sets))) // n)
    return sets[1:]


def inverse_euler_transform(sets: Sequence[int]) -> list[int]:
    s: list[int] = []
    c: list[int] = []
    for n, term in enumerate(sets, 1):
        s.append(n * term - sum(map(mul, s, sets[n - 2 :: -1])))
        c.append((s[-1] - _over_divisors(c, n)) // n)
    return c


def _over_divisors(c: Sequence[int], n: int) -> int:
    """Return Σ d·c(d) over the divisors d < n of n."""
    return sum([d * c[d - 1] for d in _proper_divisors(n)])


@lru_cache(maxsize=512)
def _proper_divisors(n: int) -> list[int]:
    return [d for d in range(1, n) if n % d == 0]


@lru_cache(maxsize=512)
def _binomials(n: int) -> list[int]:
    return [comb(n, k) for k in range(n + 1)]
