"""How fast a sequence grows: its rate, and its leading term where that can be found.

exact          proofs: `poles` of rational functions, `branches` of algebraic ones
estimates      from far terms: `extrapolation`, and Meinardus's formula for `products`
domains        where a function is analytic
forms          what all of these find; `numbers` has its constants, and `wording` its text
"""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

from flint import ctx, fmpq

from streamgen.series.expansion import NoSeriesError
from streamgen.series.functions import Series
from streamgen.series.growth.estimates import numerical_growth
from streamgen.series.growth.exact import exact_growth
from streamgen.series.growth.extrapolation import estimated_growth
from streamgen.series.growth.forms import BITS, Asymptotics, Coefficients, Form, is_borne_out
from streamgen.series.growth.wording import greatest_rate, rounded, text_of_growth
from streamgen.series.rings import IntractableError


@dataclass(frozen=True, slots=True)
class Growth:
    rate: str
    """The upper limit of |a(n)|^(1/n), or of |a(n)/n!|^(1/n), rounded to six decimals."""
    text: str
    proved: bool


def growth_of(
    series: Series | None, is_proved: bool, terms: Sequence[int | Fraction]
) -> Growth | None:
    """Find the growth from a generating function, or without one from the terms a(1), a(2), ….

    Give None unless all six decimals of the rate are known.

    >>> from streamgen.series.functions import X
    >>> growth_of(Series((1 - (1 - 4 * X) ** Fraction(1, 2)) / (2 * X)), True, [1, 2, 5])
    Growth(rate='4.000000', text='a(n) ~ 4^n/(sqrt(Pi)*n^(3/2))', proved=True)
    """
    with ctx.workprec(BITS):
        found, far = _analysed(series, terms)
        if not found or not (rate := rounded(greatest_rate(found))):
            return None
        if not is_borne_out(found, far):
            found = found._replace(forms=tuple(each and Form(each.rate) for each in found.forms))
        text = text_of_growth(found, far, bool(series and series.is_exponential))
    return Growth(rate, text, is_proved and found.is_rigorous)


def _analysed(
    series: Series | None, terms: Sequence[int | Fraction]
) -> tuple[Asymptotics | None, Coefficients]:
    if not series:
        counted = [fmpq(each.numerator, each.denominator) for each in (0, *terms)]
        return estimated_growth(counted), counted
    try:
        return exact_growth(series)
    except (IntractableError, NoSeriesError):
        return numerical_growth(series)
