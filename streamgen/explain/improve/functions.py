"""Conjectured generating functions with roots or exponentials. Only these need SymPy."""

from typing import Any

import sympy
from flint import fmpq, fmpq_poly
from sympy import Expr

from streamgen.counting.recurrence.deriving import recurrence_of
from streamgen.explain.improve.claims import Expansion, Induction, by_recurrence
from streamgen.explain.improve.counted import Counted
from streamgen.explain.improve.forms import Form, past_roots
from streamgen.oeis.conjectures import Conjecture
from streamgen.oeis.expressions import VARIABLES, FormulaError, Node
from streamgen.series.algebraic import solved
from streamgen.series.expansion import NoSeriesError, counts
from streamgen.series.functions import Series, X

_OPERATIONS = {
    "sum": sympy.Add,
    "product": sympy.Mul,
    "power": sympy.Pow,
    "negative": lambda part: -part,
    "inverse": lambda part: 1 / part,
}


class Function(Expansion):
    def __init__(self, conjecture: Conjecture, terms: Counted) -> None:
        super().__init__(conjecture, terms)
        is_exponential = conjecture.frame.kind == "exponential"
        self._series = Series(_built(conjecture.sides[0]), is_exponential=is_exponential)
        if self._series.value.has(sympy.zoo, sympy.nan, sympy.I):
            raise FormulaError("it is no power series")
        # This refuses a pole or an irrational coefficient, before any recurrence is sought.
        self.coefficients(2)

    def coefficients(self, count: int) -> list[Any]:
        try:
            return [fmpq(*each.as_integer_ratio()) for each in counts(self._series, count)[:count]]
        except NoSeriesError as error:
            raise FormulaError(str(error)) from None

    def induction(self) -> Induction | None:
        return self._as_own() or self._by_its_recurrence()

    def _as_own(self) -> Induction | None:
        laws = self.terms.laws
        if not laws or not laws.is_series_proved or not (own := laws.series) or self.terms.shift:
            return None
        if own.is_exponential != self._series.is_exponential:
            return None
        difference = own.value - self._series.value
        if difference.has(sympy.Sum, sympy.Product, sympy.Integral):
            return None
        if own.equations:
            if not (found := solved(difference, own.equations, "")) or found.equations:
                return None
            difference = found.value
        rest = sympy.cancel(sympy.expand(difference.rewrite(sympy.exp)))
        if rest.atoms(sympy.Function) or not rest.is_polynomial(X):
            return None
        reason, method = self.terms.derivation
        same = "The conjecture is the same function" + ", but for a polynomial" * (rest != 0)
        return Induction(1 + int(sympy.degree(rest or 1, X)), 1, f"{reason} {same}.", method)

    def _by_its_recurrence(self) -> Induction | None:
        """The terms obey the recurrence of its coefficients, so the first ones decide."""
        if not (fit := recurrence_of(self._series)):
            return None
        factors = [fmpq_poly(list(each)) for each in fit.polynomials]
        form = Form({(-i, fmpq(1)): each for i, each in enumerate(factors) if each})
        if not (found := by_recurrence(form, self.terms)):
            return None
        first = max(found.first, fit.start, past_roots(factors[0]) or 0)
        other = f"The coefficients of the conjecture satisfy a recurrence of order {fit.order}."
        reason = f"{other} {found.reason} So the terms satisfy it too."
        return Induction(first, max(fit.order, 1), reason, found.method)


def _built(node: Node) -> Expr:
    if node.kind == "number":
        return sympy.Integer(node.value)
    if node.kind in VARIABLES:
        return X
    parts = list(map(_built, node.parts))
    if node.kind == "power" and not parts[1].is_Rational:
        return sympy.exp(parts[1] * sympy.log(parts[0]))
    return (_OPERATIONS.get(node.kind) or getattr(sympy, node.kind))(*parts)
