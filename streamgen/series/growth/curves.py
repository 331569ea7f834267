"""Reading a generating function as polynomials of FLINT's."""

from functools import reduce
from typing import Any

from flint import fmpq, fmpq_poly
from sympy import Expr

from streamgen.series.functions import X


def as_quotient(expression: Expr) -> tuple[Any, Any] | None:
    """Give the numerator and denominator of a rational function, in lowest terms."""
    one = fmpq_poly([1])
    if expression.is_Rational:
        return one * fmpq(expression.p, expression.q), one
    if expression == X:
        return fmpq_poly([0, 1]), one
    if expression.is_Pow and expression.exp.is_Integer:
        base, power = as_quotient(expression.base), int(expression.exp)
        above, below = base[:: 1 if power > 0 else -1] if base else (one, one)
        return base and (above ** abs(power), below ** abs(power))
    if not (expression.is_Add or expression.is_Mul):
        return None
    parts = [part for each in expression.args if (part := as_quotient(each))]

    def joined(left: tuple[Any, Any], right: tuple[Any, Any]) -> tuple[Any, Any]:
        (a, b), (c, d) = left, right
        above, below = a * d + b * c if expression.is_Add else a * c, b * d
        return above // (common := above.gcd(below)), below // common

    return reduce(joined, parts) if len(parts) == len(expression.args) else None
