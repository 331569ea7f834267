"""Giving a generating function the constant term that its sequence has."""

from dataclasses import replace

import sympy

from streamgen.series.expansion import counts
from streamgen.series.functions import Root, Series, X, Y
from streamgen.series.rational import quotient


def with_constant(series: Series, constant: int) -> Series:
    """Add what is lacking.

    >>> with_constant(Series(X / (1 - X)), 1).value
    1/(1 - x)
    """
    if not (more := sympy.Rational(constant - counts(series, 0)[0])):
        return series
    match series.equations:
        case () if series.value.is_rational_function(X):
            fraction = sympy.fraction(sympy.together(series.value + more))
            return replace(series, value=quotient(*fraction))
        case (Root(unknown, polynomial, start),) if series.value == unknown(X):
            moved = sympy.expand(polynomial.subs(Y, Y - more))
            return replace(series, equations=(Root(unknown, moved, (constant, *start[1:])),))
    return replace(series, value=series.value + more)
