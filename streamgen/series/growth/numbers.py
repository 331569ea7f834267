"""The constants of a growth: zeros of polynomials, and closed forms for intervals."""

from fractions import Fraction
from itertools import product
from typing import Any, NamedTuple

import sympy
from flint import arb, arb_poly, fmpq_poly
from sympy import Expr

from streamgen.series.growth.forms import Constant, ball_of
from streamgen.series.polynomials import as_rational
from streamgen.series.rings import IntractableError

_HIGHEST_DEGREE = 300
_BASES = (sympy.sqrt(sympy.pi), sympy.exp(sympy.Rational(1, 4)), sympy.log(2))
_POWERS = sorted(product(range(-4, 7), range(-8, 9), range(-2, 1)), key=lambda p: sum(map(abs, p)))
_CHANCE, _LEAST_KNOWN, _LARGEST_DENOMINATOR = 1e-8, 1e-12, 10**6


class Zero(NamedTuple):
    """A complex zero of a polynomial, with the irreducible factor that has it."""

    place: Any
    factor: Any
    multiplicity: int

    @property
    def is_positive(self) -> bool:
        """FLINT gives a real root with no imaginary part at all."""
        return bool(self.place.imag.is_zero() and self.place.real > 0)

    @property
    def slope(self) -> Any:
        """The polynomial -x*g'(x). Near its zero r, the factor g is this times 1 - x/r."""
        return fmpq_poly([0, -1]) * self.factor.derivative()

    def divided_out(self, polynomial: Any) -> tuple[int, Any]:
        """Give how often the factor divides a polynomial, and what is left."""
        order, rest = 0, fmpq_poly(polynomial)
        while not rest % self.factor:
            order, rest = order + 1, rest // self.factor
        return order, rest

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
        return Constant(
            ball, sympy.expand(as_rational(reduced[0]) + as_rational(reduced[1]) * self.exact)
        )

    @property
    def exact(self) -> Expr:
        c, b, a = (as_rational(self.factor[n]) for n in range(3))
        roots = [(s * sympy.sqrt(b * b - 4 * a * c) - b) / (2 * a) for s in (1, -1) if a]
        return next((r for r in roots if ball_of(r).overlaps(self.place.real)), not a and -c / b)

    @property
    def reciprocal(self) -> Constant:
        return self.quotient(fmpq_poly([1]), fmpq_poly([0, 1]))


def zeros(polynomial: Any) -> list[Zero]:
    """Isolate the zeros other than 0, the nearest first.

    Raises:
        IntractableError: That would take long, and FLINT cannot be interrupted.
    """
    factors: list[Any] = [each for each in fmpq_poly(polynomial).factor()[1] if each[0][0]]
    if any(factor.degree() > _HIGHEST_DEGREE for factor, _ in factors):
        raise IntractableError
    found = [
        Zero(place, factor, multiplicity)
        for factor, multiplicity in factors
        for place, _ in factor.numer().complex_roots()
    ]
    return sorted(found, key=lambda zero: float(abs(zero.place)))


def recognised(ball: Any) -> Constant:
    """Guess a closed form: a root of a fraction, times powers of Pi, e and log(2).

    A guess must use up so few of the known digits that chance can hardly account for it.

    >>> recognised(arb(2).sqrt() / arb.pi()).exact, recognised(arb(1.5, 1e-6)).exact
    (sqrt(2)/pi, None)
    """
    error = max(float(ball.rad() / abs(ball.mid())), 1e-45)
    logs: Any = (arb.pi().log() / 2, arb(1) / 4, arb(2).log().log())
    for tried, (powers, root) in enumerate(product(_POWERS, (1, 2, 4)), 1):
        if error > _LEAST_KNOWN or (most := _CHANCE / (error * tried)) < 1:
            break
        factor: Any = sum(p * each for p, each in zip(powers, logs, strict=True))
        rest = (abs(ball) / factor.exp()) ** root
        mantissa, exponent = map(int, rest.mid().man_exp())
        near = (mantissa * Fraction(2) ** exponent).limit_denominator(_LARGEST_DENOMINATOR)
        if 0 < near.numerator * near.denominator < most and rest.overlaps(
            arb(near.numerator) / near.denominator
        ):
            factors = (base**power for base, power in zip(_BASES, powers, strict=True))
            size = sympy.root(sympy.Rational(near), root) * sympy.Mul(*factors)
            return Constant(ball, size if ball > 0 else -size)
    return Constant(ball)
