"""Growth that is estimated from far terms of a function's expansion."""

from functools import partial
from math import isclose
from typing import Any

import sympy
from sympy import Expr

from streamgen.series.functions import Series, X
from streamgen.series.growth.domains import is_analytic_in_disc
from streamgen.series.growth.exact import coefficients_of, first_term
from streamgen.series.growth.extrapolation import estimated_growth, is_settled
from streamgen.series.growth.forms import Asymptotics, Form, exactly, is_borne_out
from streamgen.series.growth.products import product_growth, times_rational
from streamgen.series.growth.wording import greatest_rate, rounded
from streamgen.series.polynomials import rational_function
from streamgen.series.rings import IntractableError

_LENGTHS, _NESTED_LENGTHS = (100, 240, 480), (60,)
_FURTHEST_RULE = 100
_SMALLEST = 1e-12
"""Coefficients that stay above this are taken not to shrink geometrically."""


def numerical_growth(series: Series) -> tuple[Asymptotics | None, list[Any]]:
    """Give the growth and the coefficients that it rests on. Expand further only if need be."""
    if not series.equations and (found_first := _of_first_term(series.value)):
        return found_first
    sides = series.expressions
    lengths = _NESTED_LENGTHS if any(map(_is_nested, sides)) else _LENGTHS
    # Terms say nothing of a rule that sets in after them, such as a ban on parts of 150.
    needed = 4 * max(map(_reach, sides))
    is_in_disc = not series.equations and is_analytic_in_disc(series.value)
    if is_in_disc and _may_be_polynomial(series.value):
        return None, []
    found, far = None, []
    for length in sorted({max(each, needed) for each in lengths}):
        if needed > min(4 * _FURTHEST_RULE, 2 * lengths[-1]):
            break
        far = coefficients_of(series, length)
        for attempt in (partial(product_growth, far), partial(_of_leading_product, series, length)):
            if (found := attempt()) and is_borne_out(found, far):
                return found, far
        found = estimated_growth(far)
        # The longest expansion is too slow to spend on more digits of the constant.
        has_rate = found and length > lengths[0] and rounded(greatest_rate(found))
        if has_rate or (found and is_settled(found)) or (is_in_disc and not found):
            break
    if is_in_disc and not (found and all(each.scale for each in found.forms if each)):
        far = far or coefficients_of(series, lengths[0])
        are_large = [abs(float(each)) > _SMALLEST for each in far[len(far) // 2 :]]
        found = Asymptotics((Form(exactly(1)),), False, is_limsup=not all(are_large))
        return found if any(are_large) else None, far
    return found, far


def _of_first_term(value: Expr) -> tuple[Asymptotics, list[Any]] | None:
    """Necklaces grow as the first term of their sum does, which is far quicker to expand."""
    total = value.as_coeff_Add()[1]
    if not (isinstance(total, sympy.Sum) and _is_nested(total)):
        return None
    try:
        first, _ = first_term(total)
    except IntractableError:
        return None
    found, far = numerical_growth(Series(first))
    if not found or not all(
        f and f.rate.ball > greatest_rate(found).ball.sqrt() for f in found.forms
    ):
        return None
    return found, far


def _of_leading_product(series: Series, length: int) -> Asymptotics | None:
    """In a sum of rational multiples of products, the product that grows fastest decides."""
    if series.equations or not is_analytic_in_disc(series.value):
        return None
    multiples: dict[Expr, Expr] = {}
    for term in sympy.Add.make_args(series.value):
        multiple, product = term.as_independent(sympy.Product, as_Add=False)
        multiples[product] = multiples.get(product, 0) + multiple
    candidates = []
    for product, multiple in multiples.items():
        try:
            quotient = rational_function(multiple)
        except IntractableError:
            return None
        if product != 1:
            if not (found := product_growth(coefficients_of(Series(product), length))):
                return None
            form = next(each for each in found.forms if each)
            assert form.stretch
            candidates.append((float(form.stretch.ball), len(found.forms), form, quotient))
    candidates.sort(key=lambda each: -each[0])
    if not candidates or (len(candidates) > 1 and isclose(candidates[0][0], candidates[1][0])):
        return None
    _, period, form, quotient = candidates[0]
    return Asymptotics((times_rational(form, *quotient),), False) if period == 1 else None


def _may_be_polynomial(value: Expr) -> bool:
    """A long finite product may end far past any expansion, even if its factors are quotients."""
    ends = (limit[2] for each in value.atoms(sympy.Sum, sympy.Product) for limit in each.limits)
    are_whole = (each.exp.is_Integer or each.base == X for each in value.atoms(sympy.Pow))
    return sympy.oo not in ends and all(are_whole) and not value.has(sympy.exp, sympy.log)


def _is_nested(expression: Expr) -> bool:
    """A sum within a sum takes the square of the steps to expand."""
    outer = expression.atoms(sympy.Sum, sympy.Product)
    return any(len(e.limits) > 1 or e.function.has(sympy.Sum, sympy.Product) for e in outer)


def _reach(expression: Expr) -> int:
    """The largest whole number in an exponent or in the limits of a sum."""
    places = [each.exp for each in expression.atoms(sympy.Pow)]
    places += [limit for e in expression.atoms(sympy.Sum, sympy.Product) for limit in e.limits]
    return max((abs(int(n)) for each in places for n in each.atoms(sympy.Integer)), default=0)
