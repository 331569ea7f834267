from fractions import Fraction

import pytest

from streamgen.logic.numerals import from_decimal, to_decimal


@pytest.mark.parametrize("digits", [1, 639, 641, 4301, 20_000])
def test_any_length(digits):
    assert to_decimal(1 - 10**digits) == "-" + "9" * digits
    assert from_decimal("-" + "9" * digits) == 1 - 10**digits
    assert to_decimal(Fraction(3, 10**digits)) == "3/1" + "0" * digits


@pytest.mark.parametrize("text", ["", "-", "1 2", "0x10", "1_000", "1.0", "²"])
def test_only_decimal_integers(text):
    with pytest.raises(ValueError, match="not a decimal integer"):
        from_decimal(text)
