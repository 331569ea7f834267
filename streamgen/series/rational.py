"""Quotients of polynomials in x, in the form in which they are usually written."""

import sympy
from sympy import Expr

from streamgen.series.functions import X

_MOST_FACTORED = 40


def quotient(above: Expr, below: Expr) -> Expr:
    """Cancel and factor, so that each factor starts with a positive term.

    >>> quotient(2 * X + 2 * X**2, X**2 - 1)
    -2*x/(1 - x)
    """
    top, bottom = sympy.Poly(above, X).cancel(sympy.Poly(below, X), include=True)
    (scale, factors), (divisor, divisors) = _factored(top), _factored(bottom)
    parts = [*factors, *(1 / each for each in divisors)]
    # SymPy would multiply a number into a single sum.
    if len(parts) == 1 and parts[0].is_Add and abs(scale / divisor) != 1:
        return sympy.Mul(scale / divisor, parts[0], evaluate=False)
    return sympy.Mul(scale / divisor, *parts)


def _factored(polynomial: sympy.Poly) -> tuple[Expr, list[Expr]]:
    """A long one is split only into powers, such as (1 - x)^70, and only if that is shorter."""
    if polynomial.degree() <= _MOST_FACTORED:
        scale, factors = polynomial.factor_list()
    else:
        (power,), rest = polynomial.terms_gcd()
        scale, repeated = rest.sqf_list()
        factors = [(sympy.Poly(X), power), *repeated]
        if len(rest.terms()) <= sum(len(each.terms()) for each, _ in repeated):
            scale, factors = sympy.S.One, [factors[0], (rest, 1)]
    parts = []
    for factor, power in factors:
        sign = sympy.sign(factor.coeffs()[-1])
        scale *= sign**power
        parts.append((sign * factor).as_expr() ** power)
    return scale, parts
