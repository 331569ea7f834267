"""What every kind of analysis finds: the leading term of the coefficients of a function."""

from collections.abc import Sequence
from math import gcd
from typing import Any, NamedTuple, TypeAlias

import sympy
from flint import arb
from sympy import Expr

BITS = 320
Coefficients: TypeAlias = Sequence[Any]
"""Those of x^0, x^1, …, as FLINT's fractions."""


class Constant(NamedTuple):
    """A real number: an interval around it, and a closed form if one is known."""

    ball: Any
    exact: Expr | None = None


class Form(NamedTuple):
    """`scale` * `rate`^n * n^`power` * exp(`stretch` * sqrt(n)), or with no scale just a rate."""

    rate: Constant
    power: Expr = sympy.S.Zero
    scale: Constant | None = None
    stretch: Constant | None = None

    def at(self, n: int) -> Any:
        assert self.scale
        stretched = (self.stretch.ball * arb(n).sqrt()).exp() if self.stretch else 1
        return self.scale.ball * self.rate.ball**n * arb(n) ** ball_of(self.power) * stretched


class Asymptotics(NamedTuple):
    forms: tuple[Form | None, ...]
    """One for each remainder of n by their number. None says that these terms end in zeros."""
    is_rigorous: bool
    is_limsup: bool = False
    """The one form has only an upper limit for its rate."""


def ball_of(number: Expr) -> Any:
    """Enclose a closed form. SymPy evaluates it to more digits than the interval claims."""
    if number.is_Rational:
        return arb(number.p) / number.q
    return arb(str(number.evalf(90))) * arb(1, 1e-80)


def exactly(number: Expr) -> Constant:
    return Constant(ball_of(sympy.S(number)), sympy.S(number))


def support_of(coefficients: Coefficients) -> tuple[int, int]:
    """Give the greatest p, and the j, such that late terms are 0 unless n == j (mod p)."""
    places = [n for n, each in enumerate(coefficients) if each and 3 * n >= len(coefficients)]
    period = gcd(*(each - places[0] for each in places)) or 1
    return period, places[0] % period if places else 0


def on_all_n(form: Form, period: int, remainder: int) -> Form:
    """Turn a form in m, for the terms at n = period*m + remainder, into one in n."""
    root = sympy.Rational(1, period)
    rate, scale = form.rate, form.scale
    rate = Constant(rate.ball.root(period), rate.exact and rate.exact**root)
    if scale:
        ball = scale.ball / rate.ball**remainder * ball_of(root**form.power)
        exact = scale.exact and rate.exact and scale.exact / rate.exact**remainder
        scale = Constant(ball, exact and exact * root**form.power)
    stretch = form.stretch and form.stretch.exact and exactly(form.stretch.exact * sympy.sqrt(root))
    return Form(rate, form.power, scale, stretch)


def is_borne_out(asymptotics: Asymptotics, coefficients: Coefficients) -> bool:
    """Tell whether the last coefficients are close to their forms, or clearly closing in."""
    period, last = len(asymptotics.forms), len(coefficients) - 1

    def error(end: int) -> float:
        window = range(end, max(end - max(period, 12), end // 2), -1)
        pairs = ((n, asymptotics.forms[n % period]) for n in window)
        ratios = [float(coefficients[n] / f.at(n)) for n, f in pairs if f and f.scale]
        return max((abs(r - 1) / min(r, 1) if r > 0 else float("inf") for r in ratios), default=0)

    return error(last) < max(0.01, 0.8 * error(last // 2))
