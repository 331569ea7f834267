"""How fast a sequence grows: its rate, and its leading term where that can be found."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

from flint import ctx

from streamgen.series.functions import Series
from streamgen.series.growth.curves import as_quotient
from streamgen.series.growth.forms import BITS, Form, is_borne_out
from streamgen.series.growth.poles import expanded, rational_growth
from streamgen.series.growth.wording import greatest_rate, rounded, text_of_growth


@dataclass(frozen=True, slots=True)
class Growth:
    rate: str
    """The upper limit of |a(n)|^(1/n), or of |a(n)/n!|^(1/n), rounded to six decimals."""
    text: str
    proved: bool


def growth_of(
    series: Series | None, is_proved: bool, terms: Sequence[int | Fraction]
) -> Growth | None:
    """Find the growth from a generating function, or else from the terms a(1), a(2), …."""
    if not series or not (quotient := as_quotient(series.value)):
        return None
    with ctx.workprec(BITS):
        found, far = rational_growth(*quotient), expanded(*quotient, 1000)
        if not is_borne_out(found, far):
            found = found._replace(forms=tuple(f and Form(f.rate) for f in found.forms))
        rate = rounded(greatest_rate(found))
        text = text_of_growth(found, far, series.is_exponential)
    return Growth(rate, text, is_proved and found.is_rigorous) if rate else None
