"""A recurrence and its generating function, as the OEIS writes them."""

import sympy
from sympy import Expr

from streamgen.counting.recurrence.fitting import Fit, Terms
from streamgen.series.functions import X
from streamgen.series.printing import written
from streamgen.series.rational import quotient

_N = sympy.Symbol("n")


def coefficients_of(fit: Fit) -> tuple[str, ...]:
    return tuple(map(str, _polynomials(fit)))


def equation_of(fit: Fit) -> str:
    def times(factor: Expr, back: int) -> str:
        term = f"a(n-{back})" if back else "a(n)"
        shown = f"({_written(factor)})" if factor.is_Add else _written(factor)
        return term if factor == 1 else f"{shown}*{term}"

    first, *others = _polynomials(fit)
    right = ""
    for back, factor in enumerate(others, 1):
        if factor != 0:
            is_negative = sympy.LC(factor, _N) < 0
            right += f" + {times(-factor, back)}" if is_negative else f" - {times(factor, back)}"
    right = right[3:] if right.startswith(" +") else f"-{right[3:]}" if right else "0"
    return f"{times(first, 0)} = {right} for n >= {fit.start}"


def quotient_of(fit: Fit, terms: Terms) -> tuple[Expr, Expr]:
    """The numerator and denominator of the sum of a(n)·xⁿ from n = 1, for constant coefficients."""
    below = [each[0] for each in fit.polynomials]
    above = [sum(c * terms[n - 1 - i] for i, c in enumerate(below[:n])) for n in range(fit.start)]
    return sympy.Poly(above[::-1], X).as_expr(), sympy.Poly(below[::-1], X).as_expr()


def generating_function_of(fit: Fit, terms: Terms) -> str:
    return written(quotient(*quotient_of(fit, terms)))


def _polynomials(fit: Fit) -> list[Expr]:
    return [sympy.factor(sympy.Poly(each[::-1], _N).as_expr()) for each in fit.polynomials]


def _written(expression: Expr) -> str:
    return str(expression).replace("**", "^")
