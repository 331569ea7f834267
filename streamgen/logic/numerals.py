"""Decimal numerals of any length: `str` and `int` are quadratic and stop at 4,300 digits.

GMP takes longer to import than an easy count takes, so it is left for the long ones.
"""

from collections.abc import Sequence
from fractions import Fraction
from typing import Any

_SHORT_DIGITS, _SHORT_BITS = 300, 1000


def to_decimal(value: int | Fraction) -> str:
    """Write an integer in decimal, and any other rational as `numerator/denominator`."""
    if value.denominator != 1:
        return f"{to_decimal(value.numerator)}/{to_decimal(value.denominator)}"
    if (whole := value.numerator).bit_length() <= _SHORT_BITS:
        return str(whole)
    from gmpy2 import mpz

    return str(mpz(whole))


def from_decimal(text: str) -> int:
    """Read decimal digits with an optional sign.

    Raises:
        ValueError: The text is anything else.
    """
    digits = text[1:] if text.startswith(("+", "-")) else text
    if not (digits.isascii() and digits.isdigit()):
        raise ValueError(f"not a decimal integer: {text[:40]!r}")
    if len(digits) <= _SHORT_DIGITS:
        return int(text)
    from gmpy2 import mpz

    return int(mpz(text, 10))


def as_fields(counted: Sequence[Any], is_triangle: bool) -> dict[str, Any]:
    """Write the JSON's `terms`. A triangle has `rows` too, and its terms are those in one list.

    >>> as_fields([(0, 1), (0, 1, 1)], is_triangle=True)
    {'terms': ['0', '1', '0', '1', '1'], 'rows': [['0', '1'], ['0', '1', '1']]}
    """
    if not is_triangle:
        return {"terms": list(map(to_decimal, counted))}
    rows = [list(map(to_decimal, row)) for row in counted]
    return {"terms": [each for row in rows for each in row], "rows": rows}
