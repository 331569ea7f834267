"""The transforms that count sets of components, on terms from n = 1.

>>> exp_transform([1, 1, 1, 1, 1]), euler_transform([1, 1, 1, 1, 1])
([1, 2, 5, 15, 52], [1, 2, 3, 5, 7])
>>> log_transform([1, 2, 5, 15, 52]), inverse_euler_transform([1, 2, 3, 5, 7])
([1, 1, 1, 1, 1], [1, 1, 1, 1, 1])
"""

from collections.abc import Sequence
from math import comb


def exp_transform(c: Sequence[int]) -> list[int]:
    """The labelled sets of components, of which c(n) have n elements."""
    sets = [1]
    for n in range(1, len(c) + 1):
        sets.append(sum(comb(n - 1, k) * c[k] * sets[n - 1 - k] for k in range(n)))
    return sets[1:]


def log_transform(sets: Sequence[int]) -> list[int]:
    c: list[int] = []
    for n, term in enumerate(sets, 1):
        c.append(term - sum(comb(n - 1, k) * c[k] * sets[n - 2 - k] for k in range(n - 1)))
    return c


def euler_transform(c: Sequence[int]) -> list[int]:
    """The multisets of components: n·b(n) = Σ s(k)·b(n - k), where s(k) = Σ d·c(d) over d | k."""
    s = [sum(d * c[d - 1] for d in range(1, k + 1) if k % d == 0) for k in range(1, len(c) + 1)]
    sets = [1]
    for n in range(1, len(c) + 1):
        sets.append(sum(s[k] * sets[n - 1 - k] for k in range(n)) // n)
    return sets[1:]


def inverse_euler_transform(sets: Sequence[int]) -> list[int]:
    s: list[int] = []
    c: list[int] = []
    for n, term in enumerate(sets, 1):
        s.append(n * term - sum(s[k] * sets[n - 2 - k] for k in range(n - 1)))
        c.append((s[-1] - sum(d * c[d - 1] for d in range(1, n) if n % d == 0)) // n)
    return c
