"""Growth that is proved: of rational, algebraic and entire functions, and of their products."""

from dataclasses import replace
from typing import Any

import sympy
from flint import fmpq_poly
from sympy import Expr

from streamgen.series.elimination import algebraic_of
from streamgen.series.expansion import expansions
from streamgen.series.functions import Series, X
from streamgen.series.growth.branches import algebraic_growth
from streamgen.series.growth.domains import is_entire
from streamgen.series.growth.forms import Asymptotics, Form, ball_of, exactly
from streamgen.series.growth.poles import expanded, rational_growth
from streamgen.series.polynomials import IntractableError, rational_function

_RATIONAL_TERMS, _TERMS = 600, 200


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
    match [each for each in sympy.Add.make_args(series.value) if not is_entire(each)]:
        case [term] if term.is_Mul and not term.has(sympy.Sum, sympy.Integral):
            entire, rest = sympy.sift(term.args, is_entire, binary=True)
            found, _ = _algebraic(replace(series, value=sympy.Mul(*rest)))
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
    if not below[0]:
        raise IntractableError
    length = _RATIONAL_TERMS + 2 * (above.degree() + below.degree())
    return rational_growth(above, below), expanded(above, below, length)


def _times(entire: Expr, found: Asymptotics) -> Asymptotics:
    """Multiply by an entire E. By Bender's lemma, a singularity r is just weighted by E(r).

    With forms c_0 and c_1 for even and odd n, r has (c_0 + c_1)/2 and -r has (c_0 - c_1)/2.
    """
    forms = [each for each in found.forms if each]
    is_known = all(each.rate.exact and each.scale and each.scale.exact for each in forms)
    if not is_known or len(found.forms) > 2 or len({(f.rate.exact, f.power) for f in forms}) != 1:
        raise IntractableError
    even, odd = (f.scale.exact if f and f.scale else 0 for f in (found.forms * 2)[:2])
    radius = 1 / forms[0].rate.exact
    right, left = (entire.subs(X, s * radius) * (even + s * odd) / 2 for s in (1, -1))
    scales = [right + left, right - left] if left else [right]
    if not all(abs(ball_of(each)) > 1e-60 for each in scales):
        raise IntractableError
    scaled = (forms[0]._replace(scale=exactly(each)) for each in scales)
    return Asymptotics(tuple(scaled), is_rigorous=True)
