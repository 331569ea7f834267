"""The growth of the coefficients of a rational function, by interval arithmetic.

If f = N/(g^m * h) has one nearest pole r, a zero of g, then
a(n) ~ N(r)/((-r*g'(r))^m * h(r)) * n^(m-1)/((m-1)! * r^n).
Several nearest poles r*w with w^p = 1 become one in each of the sections a(p*m + j).
"""

from fractions import Fraction
from math import factorial, lcm, pi
from typing import Any

import sympy
from flint import fmpq_poly, fmpq_series

from streamgen.series.expansion import precision
from streamgen.series.growth.forms import Asymptotics, Constant, Form, on_all_n
from streamgen.series.growth.numbers import Zero, zeros

_LONGEST_PERIOD, _MOST_SECTIONED = 60, 4000
"""Limits on the period, and on it times the degree. Past them only the upper limit is given."""


def rational_growth(above: Any, below: Any) -> Asymptotics:
    """Analyse a quotient of FLINT's polynomials.

    >>> form, = rational_growth(fmpq_poly([0, 1]), fmpq_poly([1, -2]) ** 2).forms
    >>> form.scale.exact, form.rate.exact, form.power
    (1/2, 2, 1)
    """
    period = 1
    while period == 1 or period <= min(_LONGEST_PERIOD, _MOST_SECTIONED // below.degree()):
        forms: list[Form | None] = []
        for remainder, (top, bottom) in enumerate(_sections(above, below, period)):
            poles = _nearest(bottom)
            if len(poles) > 1 or not all(each.is_positive for each in poles):
                period *= _period(poles)
                break
            forms.append(on_all_n(_form(top, bottom, *poles), period, remainder) if poles else None)
        else:
            return Asymptotics(tuple(forms), is_rigorous=True)
    nearest = _nearest(below // above.gcd(below))
    radius = abs(nearest[0].place)
    for each in nearest:
        radius = radius.union(abs(each.place))
    is_one = all(each.factor.numer().is_cyclotomic() for each in nearest)
    rate = Constant(1 / radius, sympy.S.One if is_one else None)
    return Asymptotics((Form(rate),), is_rigorous=True, is_limsup=True)


def expanded(above: Any, below: Any, length: int) -> list[Any]:
    with precision(length):
        series = fmpq_series(above) / fmpq_series(below)
    return [series[n] for n in range(length)]


def _nearest(below: Any) -> list[Zero]:
    """The poles that may be nearest. Of roots of unity, only those of the highest order matter."""
    poles = zeros(below)
    poles = [each for each in poles if not abs(each.place) > abs(poles[0].place)]
    if all(each.factor.numer().is_cyclotomic() for each in poles):
        return [e for e in poles if e.multiplicity == max(each.multiplicity for each in poles)]
    return poles


def _period(poles: list[Zero]) -> int:
    """Guess a power that makes them all positive. A wrong guess only costs time."""
    turns = (Fraction(float(each.place.mid().arg()) / (2 * pi)) for each in poles)
    period = lcm(*(each.limit_denominator(10**4).denominator for each in turns))
    return period if period > 1 else _LONGEST_PERIOD + 1


def _sections(above: Any, below: Any, period: int) -> list[tuple[Any, Any]]:
    """Give each section in lowest terms. Its poles are among the `period`th powers of ours."""
    tops, bottom = [above], below
    if period > 1:
        degree = below.degree()
        with precision(degree * period + 1):
            logarithm = fmpq_series(below / below[0]).log()
        with precision(degree + 1):
            sums = fmpq_series([period * logarithm[period * n] for n in range(degree + 1)])
            bottom = fmpq_poly(sums.exp().coeffs())
        whole = (above * bottom(fmpq_poly([0, 1]) ** period) // below).coeffs()
        tops = [fmpq_poly(whole[remainder::period]) for remainder in range(period)]
    return [(top // (common := top.gcd(bottom)), bottom // common) for top in tops]


def _form(above: Any, below: Any, pole: Zero) -> Form:
    order = pole.multiplicity
    rest = below // pole.factor**order * pole.slope**order * factorial(order - 1)
    return Form(pole.reciprocal, sympy.Integer(order - 1), pole.quotient(above, rest))
