"""Growth that is proved: of rational, algebraic and entire functions, and some built from them."""

from typing import Any

import sympy
from flint import arb, fmpq_poly
from sympy import Expr

from streamgen.series.elimination import algebraic_of
from streamgen.series.expansion import expansions
from streamgen.series.functions import Series, X
from streamgen.series.growth.branches import algebraic_growth
from streamgen.series.growth.domains import is_entire, is_slow, powers_of_x
from streamgen.series.growth.forms import Asymptotics, Form, ball_of, exactly
from streamgen.series.growth.poles import expanded, rational_growth
from streamgen.series.polynomials import rational_function
from streamgen.series.rings import IntractableError

_RATIONAL_TERMS, _TERMS = 600, 200
_HIGHEST_DEGREE = 1000
"""FLINT would take seconds to factor a larger denominator, and cannot be interrupted."""


def exact_growth(series: Series) -> tuple[Asymptotics, list[Any]]:
    """Give the growth, and far coefficients to check it against.

    Raises:
        IntractableError: The function is of another kind, or too large.
    """
    try:
        return _algebraic(series)
    except IntractableError:
        if series.equations:
            raise
    if is_entire(series.value):
        return Asymptotics((Form(exactly(0)),), is_rigorous=True), []
    if series.value.has(sympy.log, sympy.Sum):
        return _of_cycles(series), coefficients_of(series, _TERMS // 2)
    match [each for each in sympy.Add.make_args(series.value) if not is_entire(each)]:
        case [term] if term.is_Mul and not term.has(sympy.Integral):
            entire, rest = sympy.sift(term.args, is_entire, binary=True)
            found, _ = _algebraic(Series(sympy.Mul(*rest)))
            return _times(sympy.Mul(*entire), found), coefficients_of(series, _TERMS)
    raise IntractableError


def coefficients_of(series: Series, length: int) -> list[Any]:
    (found,) = expansions([series.value], series.equations, length)
    return [found[n] for n in range(length)]


def _algebraic(series: Series) -> tuple[Asymptotics, list[Any]]:
    try:
        above, below = map(fmpq_poly, rational_function(series.value))
    except IntractableError:
        by_power, start = algebraic_of(series)
        if len(by_power) > 2:
            far = coefficients_of(series, _TERMS + 3 * len(start))
            return algebraic_growth(by_power, far), far
        above, below = fmpq_poly(-by_power[0]), fmpq_poly(by_power[1])
    if not below[0] or below.degree() > _HIGHEST_DEGREE:
        raise IntractableError
    length = _RATIONAL_TERMS + 2 * (above.degree() + below.degree())
    return rational_growth(above, below), expanded(above, below, length)


def _of_cycles(series: Series) -> Asymptotics:
    """Analyse logarithms by their derivative, also in sums Sum_{k>=1} w(k)*g(x^k) as for necklaces.

    If w is bounded by a polynomial and g has a rate d, the terms after the first have a rate of
    at most sqrt(d) or 1. So if what is left grows faster for all n, only the first term counts.
    """
    parts, lesser = [], [arb(1)] if series.value.has(sympy.Sum) else []
    for part in sympy.Add.make_args(series.value):
        scale, rest = part.as_coeff_Mul()
        if isinstance(rest, sympy.Sum):
            rest, inner = first_term(rest)
            lesser += [each.rate.ball.sqrt() for each in _by_derivative(inner).forms if each]
        parts.append(scale * rest)
    found = _by_derivative(sympy.Add(*parts))
    if not all(each and each.rate.ball > rate for each in found.forms for rate in lesser):
        raise IntractableError
    return found


def first_term(total: Expr) -> tuple[Expr, Expr]:
    """Give w(1)*g(x) and g(x) of a sum Sum_{k>=1} w(k)*g(x^k).

    Raises:
        IntractableError: It is another kind of sum, or no polynomial bounds w.
    """
    (index, *ends), *others = total.limits
    weight, term = total.function.as_independent(X, as_Add=False)
    exponents = {each: each.as_base_exp()[1] / index for each in powers_of_x(term)}
    inner = term.xreplace({each: X**exponent for each, exponent in exponents.items()})
    if others or ends != [1, sympy.oo] or not is_slow(weight) or inner.has(index):
        raise IntractableError
    return weight.subs(index, 1) * inner, inner


def _by_derivative(value: Expr) -> Asymptotics:
    """The coefficients of x*f' are n*a(n)."""
    if value.has(sympy.Sum, sympy.Product):
        raise IntractableError
    found, _ = _algebraic(Series(X * value.diff(X)))
    return found._replace(forms=tuple(f and f._replace(power=f.power - 1) for f in found.forms))


def _times(entire: Expr, found: Asymptotics) -> Asymptotics:
    """Multiply by an entire E. By Bender's lemma, a singularity r is just weighted by E(r).

    With forms c_0 and c_1 for even and odd n, r has (c_0 + c_1)/2 and -r has (c_0 - c_1)/2.
    """
    forms = [each for each in found.forms if each]
    is_known = all(each.rate.exact and each.scale and each.scale.exact for each in forms)
    if not is_known or len(found.forms) > 2 or len({(f.rate.exact, f.power) for f in forms}) != 1:
        raise IntractableError
    own: list[Expr] = [f.scale.exact if f and f.scale else 0 for f in found.forms]
    even, odd, radius = own[0], own[-1], sympy.Pow(forms[0].rate.exact, -1)
    right, left = (entire.subs(X, s * radius) * (even + s * odd) / 2 for s in (1, -1))
    scales = [right + left, right - left] if left else [right]
    if not all(abs(ball_of(each)) > 1e-60 for each in scales):
        raise IntractableError
    scaled = (forms[0]._replace(scale=exactly(each)) for each in scales)
    return Asymptotics(tuple(scaled), is_rigorous=True)
