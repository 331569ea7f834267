"""Estimating growth from the last coefficients, by Richardson's extrapolation.

We solve log a(n) = n*log(d) + p*log(n) + log(c) + b_1/n + b_2/n^2 + … at as many n as there are
unknowns, or the same with powers of sqrt(n). A result's error is taken to be ten times the most
by which it moves with more corrections, and with the last term, seventh or third left out.
"""

from contextlib import suppress
from fractions import Fraction
from itertools import product
from typing import Any, NamedTuple

import sympy
from flint import arb, arb_mat, ctx

from streamgen.series.growth.forms import (
    BITS,
    Asymptotics,
    Coefficients,
    Constant,
    Form,
    ball_of,
    on_all_n,
    support_of,
)
from streamgen.series.growth.numbers import recognised

_FEWEST_TERMS = 14
_PERIODS = (1, 2, 3, 4, 6)
_CORRECTIONS = (0, 3, 6, 10, 16)
_SAFETY = 10
_ROUGH, _FINE, _AMPLE = 1e-4, 1e-11, 1e-24
"""Relative errors: the worst that is worth telling, one that shows in no digit, and enough."""
_FLOOR = 1e-40


class _Model(NamedTuple):
    roots: int
    """The corrections are powers of this root of 1/n."""
    corrections: int
    is_stretched: bool = False
    """There is also a term in sqrt(n), as for partitions."""


def estimated_growth(coefficients: Coefficients) -> Asymptotics | None:
    """Try all the terms as one sequence, and then by the remainder of n.

    >>> from math import comb
    >>> form, = estimated_growth([comb(3 * n, n) for n in range(80)]).forms
    >>> form.scale.exact, form.rate.exact, form.power
    (sqrt(3)/(2*sqrt(pi)), 27/4, -1/2)
    """
    best = None
    for period in (support_of(coefficients)[0] * each for each in _PERIODS):
        with ctx.workprec(BITS):
            found = _by_remainder(coefficients, period)
        if found and (not best or _doubt(found) < _doubt(best) / 100):
            best = found
        if best and is_settled(best):
            break
    return best


def is_settled(found: Asymptotics) -> bool:
    """Tell whether more terms could add nothing to what is printed."""
    return _doubt(found) < _FINE


def _doubt(found: Asymptotics) -> float:
    return max(
        _error(f.scale.ball) if f.scale else 1e6 * _error(f.rate.ball) + _ROUGH
        for f in found.forms
        if f
    )


def _error(ball: Any) -> float:
    return float(ball.rad() / abs(ball.mid()))


def _by_remainder(coefficients: Coefficients, period: int) -> Asymptotics | None:
    forms: list[Form | None] = []
    for remainder in range(period):
        section = coefficients[remainder::period]
        if len(section) < _FEWEST_TERMS:
            return None
        form = None
        if any(section[len(section) // 3 :]) and not (form := _form(section)):
            return None
        forms.append(form and _named(on_all_n(form, period, remainder)))
    return Asymptotics(tuple(forms), is_rigorous=False) if any(forms) else None


def _named(form: Form) -> Form:
    return form._replace(
        rate=recognised(form.rate.ball), scale=form.scale and recognised(form.scale.ball)
    )


def _form(terms: Coefficients) -> Form | None:
    sign = 1 if terms[-1] > 0 else -1
    first = max(n for n, each in enumerate(terms) if not n or sign * each <= 0) + 1
    if first > len(terms) // 3:
        return None
    logs = {n: arb(sign * terms[n]).log() for n in range(first, len(terms))}
    rate, power, _ = _best(logs, None, 1)
    simple = Fraction(float(power)).limit_denominator(12) if power.rad() < 10 * _ROUGH else None
    if simple is not None and power.overlaps(ball_of(exponent := sympy.Rational(simple))):
        finer, _, scale = _best(logs, ball_of(exponent), 2)
        if scale.rad() < 10 * _ROUGH and finer.overlaps(rate) and finer.rad() < _ROUGH:
            return Form(Constant(finer.exp()), exponent, Constant(sign * scale.exp()))
    rate = _best(logs, None, 0)[0]
    return Form(Constant(rate.exp())) if rate.rad() < _ROUGH else None


def _best(logs: dict[int, Any], power: Any, wanted: int) -> list[Any]:
    """Give log(d), p and log(c), by the model under which the one `wanted` is steadiest."""
    models = [_Model(*each) for each in product((1, 2), _CORRECTIONS) if each != (2, 0)]
    models += [_Model(2, each, is_stretched=True) for each in _CORRECTIONS[2:] if not wanted]
    best, last = [arb(0, 1e9)] * 3, max(logs)
    for model in models:
        finer = model._replace(corrections=model.corrections + 2)
        ends = (last - 1, last * 6 // 7, last * 2 // 3)
        trials = [(model, last), (finer, last), *((model, end) for end in ends)]
        with suppress(KeyError, ZeroDivisionError):  # Too few terms for so many corrections.
            fits = zip(*(_fit(logs, power, *each) for each in trials), strict=True)
            found = [
                own + arb(0, _SAFETY * max(abs(own - e).mid() for e in others) + _FLOOR)
                for own, *others in fits
            ]
            best = min(best, found, key=lambda each: each[wanted].rad())
        if best[wanted].rad() < _AMPLE:
            break
    return best


def _fit(logs: dict[int, Any], power: Any, model: _Model, last: int) -> list[Any]:
    """Points that lie apart magnify less whatever the model leaves out."""
    size = 2 + (power is None) + model.is_stretched + model.corrections
    stride = max(1, last // (3 * size)) | 1
    rows: list[Any] = []
    values = []
    for n in range(last, last - size * stride, -stride):
        values.append([logs[n] - (power or 0) * arb(n).log()])
        small = (arb(last) / n).root(model.roots)
        row = [n, 1, *[arb(n).log()] * (power is None), *[1 / small] * model.is_stretched]
        rows.append(row + [small**k for k in range(1, model.corrections + 1)])
    rate, scale, *rest = arb_mat(rows).solve(arb_mat(values), algorithm="approx").entries()
    return [rate.mid(), rest[0].mid() if power is None else power, scale.mid()]
