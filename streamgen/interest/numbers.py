"""The points that a sequence earns by its terms."""

from collections.abc import Sequence
from functools import cache
from math import gcd
from typing import Any

_SMALL_ODD_PRIMES = 3 * 5 * 7 * 11 * 13 * 17 * 19 * 23 * 29 * 31
_PRIME = 2**61 - 1
_MOST_TERMS = 30
_STEEPEST = 4
"""No recurrence is sought in terms that gain more bits than this with each n, as most do."""


def recurrence(terms: Sequence[int]) -> int:
    """Reward a short recurrence with constant coefficients, if two spare terms confirm it.

    >>> recurrence([1, 1, 2, 3, 5, 8, 13, 21]), recurrence([1, 2, 6, 24, 120, 720, 5040, 40320])
    (160, 0)
    """
    first = terms[:_MOST_TERMS]
    if first[-1].bit_length() > _STEEPEST * len(first):
        return 0
    return 0 if (order := order_of(first)) is None else max(0, 190 - 15 * order)


def order_of(terms: Sequence[int]) -> int | None:
    """The order of their shortest recurrence modulo a prime, if two spare terms confirm it."""
    order = int(_polynomials().minpoly(list(terms)).degree())
    return order if 2 * order + 2 <= len(terms) else None


def is_dull(terms: Sequence[int]) -> bool:
    return len(set(terms)) < 5 or terms[-4] == terms[-3] == terms[-2] == terms[-1]


def growth(terms: Sequence[int]) -> int:
    """Few values, a constant end, a late start, dips and huge terms all lose points."""
    if is_dull(terms):
        return -600
    zeros = 0
    while not terms[zeros]:
        zeros += 1
    positive = [*filter(None, terms[zeros + 1 : 10])]
    dips = positive != sorted(positive)
    size = min(max(terms[:10]).bit_length(), 200)
    # A data line holds so many terms only if they grow like a polynomial.
    size += 40 * (len(terms) > 60)
    return 150 - 3 * size // 2 - 15 * min(zeros, 8) - 80 * dips + 40 * (terms[zeros] == 1)


def smoothness(terms: Sequence[int]) -> int:
    """Reward the share of the last two terms that small primes make up, beyond mere chance.

    >>> smoothness([40320, 362880]), smoothness([40343, 362897])
    (120, 0)
    """
    total = 0
    for term in terms[-2:]:
        if (size := term.bit_length()) > 8:
            rough, common = term // (term & -term), _SMALL_ODD_PRIMES
            while (common := gcd(rough, common)) > 1:
                # Squaring takes out a high power in a few rounds.
                rough, common = rough // common, common * common
            smooth = (term // rough).bit_length()
            total += 60 * (smooth - 6) // (size - 6) if smooth > 6 else 0
    return total


@cache
def _polynomials() -> Any:
    """Most readers of a store score nothing, and need not import flint."""
    from flint import fmpz_mod_poly_ctx

    return fmpz_mod_poly_ctx(_PRIME)
