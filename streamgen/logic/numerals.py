"""Decimal numerals of any length: `str` and `int` are quadratic and stop at 4,300 digits."""

from fractions import Fraction

from gmpy2 import mpz


def to_decimal(value: int | Fraction) -> str:
    """Write an integer in decimal, and any other rational as `numerator/denominator`."""
    numerator = str(mpz(value.numerator))
    return numerator if value.denominator == 1 else f"{numerator}/{mpz(value.denominator)}"


def from_decimal(text: str) -> int:
    """Read decimal digits with an optional sign.

    Raises:
        ValueError: The text is anything else.
    """
    digits = text[1:] if text.startswith(("+", "-")) else text
    if not (digits.isascii() and digits.isdigit()):
        raise ValueError(f"not a decimal integer: {text[:40]!r}")
    return int(mpz(text, 10))
