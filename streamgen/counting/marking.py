"""Numbers of structures as polynomials in y, whose exponent is a statistic.

An engine that adds and multiplies takes them in place of integers. An integer is a constant one.
"""

from collections.abc import Iterable
from typing import Any, TypeAlias

Number: TypeAlias = Any
"""An `int`, or an `fmpz_poly`."""


def polynomial(row: Iterable[int]) -> Number:
    from flint import fmpz_poly

    return fmpz_poly(list(row))


def y_to_the(exponent: int) -> Number:
    return polynomial([0] * exponent + [1])


def row_of(number: Number) -> list[int]:
    return [number] if isinstance(number, int) else list(map(int, number.coeffs()))


def in_copies(number: Number, copies: int) -> Number:
    """Put y^copies for y, as so many copies of a structure have that multiple of its statistic.

    >>> row_of(in_copies(polynomial([5, 7]), 3)), in_copies(5, 3)
    ([5, 0, 0, 7], 5)
    """
    return number if isinstance(number, int) else number.inflate(copies)
