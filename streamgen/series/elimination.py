"""The minimal polynomial of an algebraic series, by resultants.

Every polynomial here is exactly 0 at the true series. A resultant of two such is another, and so
is one of its irreducible factors. A factor is ruled out by a term that is not 0 in its expansion,
so when only one is left, that one is proved to vanish.
"""

from contextlib import suppress
from typing import Any, NamedTuple

import sympy
from flint import fmpq_poly
from sympy import Expr

from streamgen.series.expansion import NoSeriesError, expansions
from streamgen.series.functions import ELEMENTARY, FixedPoint, Series, X, Y
from streamgen.series.polynomials import (
    IntractableError,
    Ratio,
    by_monomial,
    coefficients_by,
    most_terms,
    ratio_of,
    ring_with,
)

_PRECISIONS = (12, 36, 108)
_MOST_TERMS = 1500
_MOST_WORK = 2_000_000
"""A bound on a resultant's terms times its matrix's rows. FLINT cannot be interrupted."""


class Algebraic(NamedTuple):
    """The series y that starts so, and at which the sum of `coefficients[i]`(x)·y^i is 0."""

    coefficients: list[Any]
    start: list[Any]
    """More terms than the power of x that divides the derivative by y: no other root has them."""


class _TooFewTermsError(Exception):
    pass


def algebraic_of(series: Series) -> Algebraic:
    """Give its irreducible equation.

    >>> algebraic_of(Series(1 / sympy.sqrt(1 - 4 * X)))
    Algebraic(coefficients=[1, 0, 4*x + (-1)], start=[1])

    Raises:
        IntractableError: It is not written as an algebraic function, or it is too large.
    """
    unknowns, system = _system(series)
    for precision in _PRECISIONS:
        with suppress(_TooFewTermsError, NoSeriesError):
            point = _Point(expansions(unknowns, series.equations, precision), precision)
            polynomial = _eliminated(system, point)
            coefficients = coefficients_by(polynomial, 0)
            if slope := point.value(polynomial.derivative(0)):
                lowest = next(at for at, c in enumerate(slope.coeffs()) if c)
                return Algebraic(coefficients, [point.series[0][n] for n in range(lowest + 1)])
    raise IntractableError


class _Point(NamedTuple):
    """The first terms of what each variable but x stands for."""

    series: list[Any]
    precision: int

    def value(self, polynomial: Any) -> Any:
        total = fmpq_poly()
        for powers, coefficient in by_monomial(polynomial).items():
            term = fmpq_poly(coefficient)
            for each, power in zip(self.series, powers, strict=True):
                if power:
                    term = term.mul_low(each.pow_trunc(power, self.precision), self.precision)
            total += term
        return total.truncate(self.precision)

    def vanishing_factor(self, polynomial: Any) -> Any:
        if len(polynomial) > _MOST_TERMS:
            raise IntractableError
        factors = [each for each, _ in polynomial.factor()[1] if any(each.degrees()[:-1])]
        if len(factors) > 1:
            factors = [each for each in factors if not self.value(each)]
        if len(factors) != 1:
            raise _TooFewTermsError
        return factors[0]


def _system(series: Series) -> tuple[list[Expr], list[Any]]:
    """Give a variable and a polynomial to the value, to each unknown, and to each radical."""
    sides = series.expressions
    if any(f.func.__name__ in ELEMENTARY for each in sides for f in each.atoms(sympy.Function)):
        raise IntractableError
    powers = {p for each in sides for p in each.atoms(sympy.Pow) if p.exp.is_Rational}
    radicals = {sympy.root(p.base, p.exp.q): (p.base, p.exp.q) for p in powers if p.exp.q > 1}
    named = [*(each.unknown(X) for each in series.equations), *sorted(radicals, key=str)]
    ring = ring_with(len(named) + 1)
    value, *others = (Ratio(each, ring.constant(1)) for each in ring.gens()[:-1])
    variables: dict[Expr, Ratio] = dict(zip(named, others, strict=True))

    def variable(part: Expr) -> Ratio:
        power = 1
        if part.is_Pow and part.exp.is_Rational:
            part, power = sympy.root(part.base, part.exp.q), int(part.exp.p)
        if part not in variables:
            raise IntractableError
        return variables[part] ** power

    def equation(left: Ratio, right: Expr) -> Any:
        above, below = ratio_of(right, ring, variable)
        return left.above * below - above * left.below

    system = [equation(value, series.value)]
    for each in series.equations:
        unknown = each.unknown(X)
        if isinstance(each, FixedPoint):
            system.append(equation(variables[unknown], each.right))
        else:
            system.append(ratio_of(each.polynomial.subs(Y, unknown), ring, variable).above)
    system += [equation(variables[root] ** q, base) for root, (base, q) in radicals.items()]
    return [series.value, *named], system


def _eliminated(system: list[Any], point: _Point) -> Any:
    """Take out one variable after another, the cheapest first, until only the value is left."""
    system = [point.vanishing_factor(each) for each in system if each]
    while not (found := [each for each in system if each.degrees()[0] and _is_plane(each)]):
        steps = [
            (sum(_work(pivot, each, at) for each in having if each is not pivot), at, pivot)
            for at in range(1, len(point.series))
            if (having := [each for each in system if each.degrees()[at]])
            for pivot in [min(having, key=lambda each: (each.degrees()[at], len(each)))]
        ]
        if not steps:
            raise IntractableError
        work, at, pivot = min(steps, key=lambda step: step[:2])
        if work > _MOST_WORK:
            raise IntractableError
        system = [
            point.vanishing_factor(pivot.resultant(each, at)) if each.degrees()[at] else each
            for each in system
            if each not in (pivot, -pivot)
        ]
    return found[0]


def _is_plane(polynomial: Any) -> bool:
    return not any(polynomial.degrees()[1:-1])


def _work(first: Any, second: Any, at: int) -> int:
    m, n = int(first.degrees()[at]), int(second.degrees()[at])
    return most_terms([(first, n), (second, m)]) * (m + n)
