"""Expressions as quotients of FLINT's polynomials, which are far quicker than SymPy's."""

from collections.abc import Callable
from functools import reduce
from math import comb, prod
from typing import Any, NamedTuple

import sympy
from flint import fmpz_mpoly_ctx, fmpz_poly
from sympy import Expr

from streamgen.series.functions import X, term_of

_MOST_TERMS = 20_000


class IntractableError(ValueError):
    """The expression is of another kind than is needed, or the work would be too large."""


class Ratio(NamedTuple):
    """A quotient of polynomials with whole coefficients, in lowest terms."""

    above: Any
    below: Any

    @classmethod
    def of(cls, above: Any, below: Any) -> "Ratio":
        if max(len(above), len(below)) > _MOST_TERMS:
            raise IntractableError
        common = above.gcd(below)
        return cls(above / common, below / common)

    def __add__(self, other: "Ratio") -> "Ratio":  # type: ignore[override]
        above = self.above * other.below + other.above * self.below
        return Ratio.of(above, self.below * other.below)

    def __mul__(self, other: "Ratio") -> "Ratio":  # type: ignore[override]
        return Ratio.of(self.above * other.above, self.below * other.below)

    def __pow__(self, exponent: int) -> "Ratio":
        size = abs(exponent)
        if any(most_terms([(each, size)]) > _MOST_TERMS for each in self if each):
            raise IntractableError
        above, below = self if exponent >= 0 else self[::-1]
        return Ratio(above**size, below**size)


def ring_with(others: int) -> Any:
    """The polynomials in x, which is the last variable, and in so many others."""
    return fmpz_mpoly_ctx.get((*(f"u{at}" for at in range(others)), "x"), "lex")


def most_terms(powers: list[tuple[Any, int]]) -> int:
    """A bound on the number of terms in a product of powers of polynomials."""
    degrees = [[int(d) * power for d in each.degrees()] for each, power in powers]
    sparse = prod(comb(len(each) + power - 1, power) for each, power in powers)
    return min(sparse, prod(sum(each) + 1 for each in zip(*degrees, strict=True)))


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


def by_monomial(polynomial: Any) -> dict[tuple[int, ...], Any]:
    """The coefficient, a polynomial in x, of each monomial in the other variables."""
    found: dict[tuple[int, ...], Any] = {}
    for (*others, power), coefficient in polynomial.terms():
        if power > _MOST_TERMS:
            raise IntractableError
        found.setdefault(tuple(map(int, others)), fmpz_poly())[power] = coefficient
    return found


def coefficients_by(polynomial: Any, variable: int) -> list[Any]:
    """Give the coefficient, a polynomial in x, of each power of the one other variable in it."""
    parts = {powers[variable]: each for powers, each in by_monomial(polynomial).items()}
    return [parts.get(power, fmpz_poly()) for power in range(max(parts, default=0) + 1)]


def expression_of(polynomial: Any) -> Expr:
    """Turn a polynomial in x alone back into SymPy's."""
    return sympy.Add(*(int(c) * X**power for power, c in enumerate(polynomial.coeffs()) if c))


def as_rational(fraction: Any) -> Expr:
    """Turn a fraction of FLINT's into SymPy's."""
    return sympy.Rational(int(fraction.p), int(fraction.q))


def _written_out(expression: Expr) -> Expr:
    index, first, last = expression.limits[-1]
    if not (first.is_Integer and last.is_Integer) or last - first > _MOST_TERMS:
        raise IntractableError
    term = term_of(expression)
    join = sympy.Add if isinstance(expression, sympy.Sum) else sympy.Mul
    return join(*(term.subs(index, value) for value in range(first, last + 1)))
