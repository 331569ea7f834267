"""Algebraic numbers: a root of a polynomial as an interval, and in radicals if it is quadratic."""

from typing import Any, NamedTuple

import sympy
from flint import arb_poly, fmpq_poly
from sympy import Expr

from streamgen.series.growth.forms import Constant, ball_of


class Zero(NamedTuple):
    """A complex zero of a polynomial, with the irreducible factor that has it."""

    place: Any
    factor: Any
    multiplicity: int

    @property
    def is_positive(self) -> bool:
        """FLINT gives a real root with no imaginary part at all."""
        return bool(self.place.imag.is_zero() and self.place.real > 0)

    def quotient(self, above: Any, below: Any) -> Constant:
        """Evaluate a quotient of polynomials at a real zero.

        >>> zero = zeros(fmpq_poly([1, -1, -1]))[0]
        >>> zero.quotient(fmpq_poly([1]), fmpq_poly([0, 1])).exact
        1/2 + sqrt(5)/2
        """
        ball = arb_poly(above)(self.place.real) / arb_poly(below)(self.place.real)
        if self.factor.degree() > 2:
            return Constant(ball)
        reduced = above * (below % self.factor).xgcd(self.factor)[1] % self.factor
        return Constant(ball, sympy.expand(_number(reduced[0]) + _number(reduced[1]) * self.exact))

    @property
    def exact(self) -> Expr:
        c, b, a = (_number(self.factor[n]) for n in range(3))
        roots = [(s * sympy.sqrt(b * b - 4 * a * c) - b) / (2 * a) for s in (1, -1) if a]
        return next((r for r in roots if ball_of(r).overlaps(self.place.real)), not a and -c / b)

    @property
    def reciprocal(self) -> Constant:
        return self.quotient(fmpq_poly([1]), fmpq_poly([0, 1]))


def zeros(polynomial: Any) -> list[Zero]:
    """Isolate the zeros other than 0, the nearest first."""
    found = [
        Zero(place, factor, multiplicity)
        for factor, multiplicity in fmpq_poly(polynomial).factor()[1]
        if factor[0]
        for place, _ in factor.numer().complex_roots()
    ]
    return sorted(found, key=lambda zero: float(abs(zero.place)))


def _number(fraction: Any) -> Expr:
    return sympy.Rational(int(fraction.p), int(fraction.q))
