"""A linear differential equation, with polynomial coefficients, for a generating function.

Each part that is no arithmetic, such as exp(x²) or an algebraic series, becomes a variable with a
known derivative. A linear relation over Z[x] among 1, F, F', F'', … as functions of these variables
holds of the series too, whether or not the variables are independent.
"""

from dataclasses import replace
from functools import reduce
from operator import mod
from typing import Any

import sympy
from sympy import Expr
from sympy.core.function import AppliedUndef

from streamgen.series.elimination import algebraic_of
from streamgen.series.functions import ELEMENTARY, Series, X
from streamgen.series.polynomials import ratio_of
from streamgen.series.rings import IntractableError, Ratio, by_monomial, relation, ring_with

_MOST_ORDER = 9
_MOST_DEGREE = 12
_MOST_VARIABLES = 8
_MOST_TERMS = 4000


def differential_equation(series: Series) -> tuple[Any, list[Any]]:
    """Give polynomials q and p₀, p₁, … with q + p₀F + p₁F' + … = 0.

    >>> differential_equation(Series(sympy.exp(X**2) - 1))
    ((-2)*x, [(-2)*x, 1])

    Raises:
        IntractableError: There is none of a low order, or it would be slow to find.
    """
    field = _Field(series)
    derivatives = [field.one, field.value]
    while not (found := relation(field.vectors(derivatives))):
        if len(derivatives) > _MOST_ORDER + 1:
            raise IntractableError
        derivatives.append(field.derivative(derivatives[-1]))
    return found[0], found[1:]


class _Field:
    """The rational functions of x and of the variables that a series needs."""

    def __init__(self, series: Series) -> None:
        self._series, self._ring = series, ring_with(_MOST_VARIABLES)
        self.one = self._whole(self._ring.constant(1))
        self._variables: dict[Expr, Ratio] = {}
        self._slopes = {_MOST_VARIABLES: self.one}
        self._moduli: list[Any] = []
        self.value = self._algebraic(series.value) or self._of(series.value)

    def derivative(self, function: Ratio) -> Ratio:
        """The chain rule, and the rule for quotients."""
        above, below = function
        parts = (
            self._whole(above.derivative(at) * below - above * below.derivative(at)) * slope
            for at, slope in self._slopes.items()
        )
        return reduce(Ratio.__add__, parts) * Ratio(self.one.above, below**2)

    def vectors(self, functions: list[Ratio]) -> list[dict[tuple[int, ...], Any]]:
        """Multiply all by a common denominator, and give the coefficients of their monomials."""
        common = reduce(lambda a, b: a * (b / a.gcd(b)), (each.below for each in functions))
        wholes = [above * (common / below) for above, below in functions]
        if sum(map(len, wholes)) > _MOST_TERMS:
            raise IntractableError
        return [by_monomial(reduce(mod, self._moduli, each)) for each in wholes]

    def _algebraic(self, part: Expr) -> Ratio | None:
        """The variable is z = c·y, for the highest coefficient c, so that its equation is monic."""
        try:
            coefficients, _ = algebraic_of(replace(self._series, value=part))
        except IntractableError:
            return None
        if len(coefficients) - 1 > _MOST_DEGREE:
            raise IntractableError
        at, x = self._next_index(), self._ring.gens()[-1]
        *lower, highest = (sum(c * x**n for n, c in enumerate(e.coeffs())) for e in coefficients)
        z, degree = self._ring.gen(at), len(lower)
        terms = (each * highest ** (degree - 1 - n) * z**n for n, each in enumerate(lower))
        self._moduli.append(monic := z**degree + sum(terms))
        self._slopes[at] = Ratio.of(-monic.derivative(_MOST_VARIABLES), monic.derivative(at))
        self._variables[part] = Ratio(z, highest)
        return self._variables[part]

    def _of(self, expression: Expr) -> Ratio:
        return ratio_of(expression, self._ring, self._other)

    def _other(self, part: Expr) -> Ratio:
        if part.is_Pow and part.exp.is_Rational:
            whole, rest = divmod(int(part.exp.p), int(part.exp.q))
            root = self._variable(sympy.root(part.base, part.exp.q))
            return self._of(part.base) ** whole * root**rest
        if isinstance(part, sympy.exp):
            terms = (each.as_coeff_Mul() for each in sympy.Add.make_args(part.exp))
            powers = (self._variable(sympy.exp(term / c.q)) ** int(c.p) for c, term in terms)
            return reduce(Ratio.__mul__, powers)
        if isinstance(part, sympy.Integral | AppliedUndef) or part.func.__name__ in ELEMENTARY:
            return self._variable(part)
        raise IntractableError

    def _variable(self, part: Expr) -> Ratio:
        if part not in self._variables and not self._algebraic(part):
            if isinstance(part, AppliedUndef):
                raise IntractableError
            at = self._next_index()
            self._variables[part] = self._whole(self._ring.gen(at))
            self._slopes[at] = self._of(part.diff(X))
        return self._variables[part]

    def _next_index(self) -> int:
        if len(self._variables) == _MOST_VARIABLES:
            raise IntractableError
        return len(self._variables)

    def _whole(self, polynomial: Any) -> Ratio:
        return Ratio(polynomial, self._ring.constant(1))
