"""Expressions of sympy as text that it reads back, in the order in which people write them."""

from sympy import Expr, total_degree
from sympy.printing.str import StrPrinter


class _Rising(StrPrinter):  # type: ignore[misc]
    def _as_ordered_terms(self, expression: Expr, order: object = None) -> list[Expr]:
        """Polynomials rise, and otherwise a constant or a negative term goes last."""
        terms: list[Expr] = expression.as_ordered_terms()
        if expression.is_polynomial():
            return sorted(terms, key=total_degree)
        return sorted(terms, key=lambda term: (term.is_number, term.could_extract_minus_sign()))


def written(expression: Expr) -> str:
    return str(expression).replace("**", "^")


def rising(expression: Expr) -> str:
    return str(_Rising().doprint(expression)).replace("**", "^")
