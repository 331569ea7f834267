"""Meinardus's formula, for a series that is Product_{k>=1} 1/(1 - x^k)^e(k) with periodic e(k).

Let D(s) = Sum e(k)/k^s, and let B be Pi^2/6 times the mean of e(k). Then
a(n) ~ exp(D'(0)) * B^(1/4 - D(0)/2) * n^(D(0)/2 - 3/4) * exp(2*sqrt(B*n)) / sqrt(4*Pi).
The exponents are read off the coefficients, so this is an estimate.
"""

from typing import Any

import sympy
from flint import acb, arb, fmpq, fmpq_poly

from streamgen.series.growth.forms import (
    Asymptotics,
    Coefficients,
    Constant,
    Form,
    ball_of,
    exactly,
    on_all_n,
    support_of,
)
from streamgen.series.growth.numbers import Zero, recognised
from streamgen.series.growth.poles import expanded
from streamgen.series.polynomials import as_rational


def product_growth(coefficients: Coefficients) -> Asymptotics | None:
    """Try it with 1 for its constant term, and then as a monomial times a product.

    >>> form, = product_growth([fmpq(int(sympy.partition(n))) for n in range(40)]).forms
    >>> form.scale.exact, form.power, form.stretch.exact
    (sqrt(3)/12, -1, sqrt(6)*pi/3)
    """
    period, remainder = support_of(coefficients)
    section = coefficients[remainder::period]
    lowest = next((n for n, each in enumerate(section) if each), 0)
    for terms in ([fmpq(1), *section[1:]], section[lowest:]):
        if terms[0] and (form := _meinardus(_exponents(terms))) and form.scale:
            form = on_all_n(form, period, remainder)
            form = form._replace(scale=form.scale and recognised(form.scale.ball * terms[0]))
            forms = (form if each == remainder else None for each in range(period))
            return Asymptotics(tuple(forms), is_rigorous=False)
    return None


def times_rational(form: Form, above: Any, below: Any) -> Form:
    """A factor that is ~ c*(1 - x)^m at 1 is taken at the saddle point, 1 - x = sqrt(B/n)."""
    assert form.scale and form.stretch
    one = Zero(acb(1), fmpq_poly([1, -1]), 1)
    (high, top), (low, bottom) = one.divided_out(above), one.divided_out(below)
    scale = form.scale.ball * top(1) / bottom(1) * (form.stretch.ball / 2) ** (high - low)
    return form._replace(power=form.power - sympy.Rational(high - low, 2), scale=recognised(scale))


def _exponents(terms: Coefficients) -> list[Any]:
    """Give e(1), e(2), …. The coefficient of x^n in x*f'/f is Sum_{k|n} k*e(k)."""
    series = fmpq_poly(list(terms))
    sums = [0, *expanded(series.derivative(), series, len(terms) - 1)]
    for k in range(1, len(sums)):
        for multiple in range(2 * k, len(sums), k):
            sums[multiple] -= sums[k]
    return [each / k for k, each in enumerate(sums) if k]


def _meinardus(exponents: list[Any]) -> Form | None:
    """A remainder j modulo m adds zeta(s, j/m)/m^s to D(s), and an exception k adds 1/k^s."""
    late = exponents[(start := len(exponents) // 3) :]
    m = next((m for m in range(1, len(late) // 2) if late[m:] == late[:-m]), None)
    if not m or sum(late[:m]) <= 0:
        return None
    value, slope = fmpq(0), arb(0)
    for k in range(1, start + m + 1):
        regular = late[(k - 1 - start) % m]
        value += (exception := exponents[k - 1] - regular)
        slope -= exception * arb(k).log()
        if k <= m:
            value += regular * (zeta := fmpq(1, 2) - fmpq(k, m))
            gamma = arb(fmpq(k, m)).gamma() / (2 * arb.pi()).sqrt()
            slope += regular * (gamma.log() - zeta * arb(m).log())
    b = as_rational(sum(late[:m]) / m) * sympy.pi**2 / 6
    scale = slope.exp() * ball_of(b) ** arb((1 - 2 * value) / 4) / (4 * arb.pi()).sqrt()
    power = as_rational((2 * value - 3) / 4)
    return Form(exactly(1), power, Constant(scale), exactly(2 * sympy.sqrt(b)))
