"""Divisors, and the two functions that sums over them need: Euler's φ and Möbius's μ."""

from functools import cache


@cache
def divisors(n: int) -> tuple[int, ...]:
    return tuple(d for d in range(1, n + 1) if n % d == 0)


@cache
def totient(n: int) -> int:
    """Euler's φ, whose values at the divisors of n add up to n.

    >>> [totient(n) for n in range(1, 9)]
    [1, 1, 2, 2, 4, 2, 6, 4]
    """
    return n - sum(map(totient, divisors(n)[:-1]))


@cache
def moebius(n: int) -> int:
    """Möbius's μ, whose values at the divisors of n add up to 0, unless n is 1.

    >>> [moebius(n) for n in range(1, 9)]
    [1, -1, -1, 0, -1, 1, -1, 0]
    """
    return (n == 1) - sum(map(moebius, divisors(n)[:-1]))
