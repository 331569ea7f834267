"""A recurrence and its generating function, as the OEIS writes them."""

import sympy
from sympy import Expr
from sympy.printing.str import StrPrinter

from streamgen.counting.formula.exponential import X
from streamgen.counting.recurrence.fitting import Fit, Terms

_N = sympy.Symbol("n")
_MOST_FACTORED = 40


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
    above, below = (_product(each) for each in quotient_of(fit, terms))
    if below == ["1"]:
        return "*".join(above)
    return "*".join(above) + (f"/({'*'.join(below)})" if below[1:] else f"/{below[0]}")


def _product(polynomial: Expr) -> list[str]:
    """Write a polynomial's factors, each in rising powers and with a positive first term."""
    content, factors = 1, [(polynomial, 1)]
    if polynomial.is_number:
        return [str(polynomial)]
    if sympy.degree(polynomial, X) <= _MOST_FACTORED:
        content, factors = sympy.factor_list(polynomial)
    parts = []
    for factor, power in sorted(factors, key=lambda each: each[0].is_Add):
        if sympy.Poly(factor, X).coeffs()[-1] < 0:
            factor, content = -factor, content * (-1) ** power
        shown = f"({rising(factor)})" if factor.is_Add else rising(factor)
        parts.append(shown if power == 1 else f"{shown}^{power}")
    if content == -1:
        return [f"-{parts[0]}", *parts[1:]]
    return [str(content)] * (content != 1) + parts


def _polynomials(fit: Fit) -> list[Expr]:
    return [sympy.factor(sympy.Poly(each[::-1], _N).as_expr()) for each in fit.polynomials]


class _Rising(StrPrinter):  # type: ignore[misc]
    def _as_ordered_terms(self, expression: Expr, order: object = None) -> list[Expr]:
        """Polynomials rise, and otherwise a constant or a negative term goes last."""
        terms: list[Expr] = expression.as_ordered_terms()
        if expression.is_polynomial():
            return sorted(terms, key=sympy.total_degree)
        return sorted(terms, key=lambda term: (term.is_number, term.could_extract_minus_sign()))


def _written(expression: Expr) -> str:
    return str(expression).replace("**", "^")


def rising(expression: Expr) -> str:
    return str(_Rising().doprint(expression)).replace("**", "^")
