"""Expressions as quotients of FLINT's polynomials, which are far quicker than SymPy's."""

from collections.abc import Callable
from functools import reduce
from typing import Any

import sympy
from flint import fmpz_poly
from sympy import Expr

from streamgen.series.functions import X, term_of
from streamgen.series.rings import MOST_TERMS, IntractableError, Ratio, by_monomial, ring_with


def ratio_of(expression: Expr, ring: Any, other: Callable[[Expr], Ratio]) -> Ratio:
    """Do the arithmetic in an expression, and leave to `other` whatever is no arithmetic."""
    one = ring.constant(1)

    def of(part: Expr) -> Ratio:
        if part == X:
            return Ratio(ring.gens()[-1], one)
        if part.is_Rational:
            return Ratio(one * part.p, one * part.q)
        if part.is_Pow and part.exp.is_Integer:
            return of(part.base) ** int(part.exp)
        if part.is_Add or part.is_Mul:
            return reduce(Ratio.__add__ if part.is_Add else Ratio.__mul__, map(of, part.args))
        if isinstance(part, sympy.Sum | sympy.Product):
            return of(_written_out(part))
        return other(part)

    return of(expression)


def rational_function(expression: Expr) -> tuple[Any, Any]:
    """Give the numerator and the denominator, as polynomials in one variable.

    >>> from streamgen.series.functions import term_of, K
    >>> rational_function(sympy.Product(1 + X**K, (K, 1, 2)) / (1 + X))
    (x^2 + 1, 1)

    Raises:
        IntractableError: It is not written as a rational function of x.
    """

    def refuse(_: Expr) -> Ratio:
        raise IntractableError

    above, below = ratio_of(expression, ring_with(0), refuse)
    return by_monomial(above).get((), fmpz_poly()), by_monomial(below)[()]


def expression_of(polynomial: Any) -> Expr:
    """Turn a polynomial in x alone back into SymPy's."""
    return sympy.Add(*(int(c) * X**power for power, c in enumerate(polynomial.coeffs()) if c))


def as_rational(fraction: Any) -> Expr:
    """Turn a fraction of FLINT's into SymPy's."""
    return sympy.Rational(int(fraction.p), int(fraction.q))


def _written_out(expression: Expr) -> Expr:
    index, first, last = expression.limits[-1]
    if not (first.is_Integer and last.is_Integer) or last - first > MOST_TERMS:
        raise IntractableError
    term = term_of(expression)
    join = sympy.Add if isinstance(expression, sympy.Sum) else sympy.Mul
    return join(*(term.subs(index, value) for value in range(first, last + 1)))
