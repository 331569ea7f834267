"""The rarer sets of numbers that a name may ask for, such as the semiprimes, with their words."""

from collections.abc import Callable
from itertools import count
from math import comb, factorial, gcd, isqrt
from typing import NamedTuple


class NumberSet(NamedTuple):
    has: Callable[[int], bool]
    adjective: str
    """The one word that can stand before "part", if there is one."""
    plural: str
    one: str
    """The phrases that are read for one member, with or without a noun after them."""
    many: str = ""
    """Those for several, unless they are only the former with "numbers"."""


def _exponents(k: int) -> list[int]:
    """List the exponents of the primes in k.

    >>> _exponents(360), _exponents(1)
    ([3, 2, 1], [])
    """
    found = []
    for divisor in range(2, isqrt(k) + 1):
        exponent = 0
        while k % divisor == 0:
            k, exponent = k // divisor, exponent + 1
        found += [exponent] * bool(exponent)
    return found + [1] * (k > 1)


def _values(term: Callable[[int], int]) -> Callable[[int], bool]:
    """The test for the terms of a sequence that never falls."""
    return lambda k: k == next(each for each in map(term, count()) if each >= k)


def _pell(n: int) -> int:
    return sum(comb(n, 2 * j + 1) << j for j in range(n))


def _plain(word: str, has: Callable[[int], bool]) -> tuple[str, NumberSet]:
    said = f"a {word} number" if word.istitle() else word
    return said, NumberSet(has, word, f"{word} numbers", word.lower())


def _noun(noun: str, has: Callable[[int], bool], remark: str = "") -> tuple[str, NumberSet]:
    """Where usage differs, the noun is known only with a remark."""
    plain = remark.replace("(", "").replace(")", "")
    return f"a {noun}{remark}", NumberSet(
        has,
        "",
        f"{noun}s{remark}",
        noun + plain,
        f"{noun}(s| parts){plain}" if remark else f"{noun}s",
    )


NUMBER_SETS = dict(
    [
        _plain("pentagonal", _values(lambda n: n * (3 * n - 1) // 2)),
        _plain("hexagonal", _values(lambda n: n * (2 * n - 1))),
        _plain("tetrahedral", _values(lambda n: comb(n + 2, 3))),
        _plain("Catalan", _values(lambda n: comb(2 * n, n) // (n + 1))),
        _plain("Pell", _values(_pell)),
        _plain("Jacobsthal", _values(lambda n: (2**n + 1) // 3)),
        _noun("factorial", _values(factorial)),
        _noun("fourth power", _values(lambda n: n**4)),
        _noun("semiprime", lambda k: sum(_exponents(k)) == 2),
        _noun("perfect power", lambda k: k > 0 and gcd(*_exponents(k)) != 1),
        _noun("decimal palindrome", lambda k: str(k) == str(k)[::-1]),
        _noun("prime power", lambda k: k > 0 and len(_exponents(k)) < 2, " (including 1)"),
        _noun("prime power", lambda k: len(_exponents(k)) == 1, " (not including 1)"),
    ]
)
"""Each is under what follows "is"."""
