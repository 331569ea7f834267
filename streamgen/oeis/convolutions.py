"""The exponential and Euler transforms and their inverses, on terms from n = 1.

If c(n) counts connected objects, they count the sets of those: labelled, and unlabelled.

>>> exp_transform([1, 1, 1, 1, 1]), euler_transform([1, 1, 1, 1, 1])
([1, 2, 5, 15, 52], [1, 2, 3, 5, 7])
>>> log_transform([1, 2, 5, 15, 52]), inverse_euler_transform([1, 2, 3, 5, 7])
([1, 1, 1, 1, 1], [1, 1, 1, 1, 1])
"""

from collections.abc import Sequence
from math import comb


def exp_transform(c: Sequence[int]) -> list[int]:
    """Return b with b(0) = 1 and b(n) = Σ C(n - 1, k - 1)·c(k)·b(n - k) over k = 1 … n."""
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
    """Return b with n·b(n) = Σ s(k)·b(n - k), where s(k) = Σ d·c(d) over d | k."""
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
