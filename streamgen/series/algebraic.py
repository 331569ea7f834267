"""Algebraic series in their usual forms: a quotient, a formula with one root, or one equation."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from math import prod
from typing import Any

import sympy
from flint import fmpq_poly, fmpz_poly
from sympy import Expr
from sympy.core.function import UndefinedFunction

from streamgen.series.elimination import Algebraic, algebraic_of
from streamgen.series.functions import Equation, FixedPoint, Root, Series, X, Y
from streamgen.series.polynomials import expression_of
from streamgen.series.printing import A, text_of
from streamgen.series.rational import quotient
from streamgen.series.rings import IntractableError

_MOST_TERMS = 90
"""An equation with more cannot be read."""


def solved(value: Expr, equations: Iterable[Equation], method: str) -> Series | None:
    """Eliminate the unknowns of a rational system. Give None if the result is too large to read.

    >>> T = sympy.Function("T")
    >>> text_of(solved(T(X), [FixedPoint(T, 1 / (1 - X * T(X)))], "the first return"))
    '(1 - sqrt(1 - 4*x))/(2*x)'
    >>> text_of(solved(T(X), [FixedPoint(T, 1 / (1 - X * T(X) ** 2))], "the first return"))
    'A(x) = 1 + x*A(x)^3'
    """
    given = Series(value, tuple(equations), method=method)
    try:
        found = usual_form(algebraic_of(given))
    except IntractableError:
        return None
    if found.equations and len(given.equations) == 1:
        found = _shortest([found, given])
    return replace(found, method=method)


def usual_form(algebraic: Algebraic) -> Series:
    """Solve an equation of degree 1 or 2, and state any other.

    Raises:
        IntractableError: It is too large to read.
    """
    coefficients = algebraic.coefficients
    if len(coefficients) == 2:
        return Series(_quotient(-coefficients[0], coefficients[1]))
    if sum(bool(c) for each in coefficients for c in each.coeffs()) > _MOST_TERMS:
        raise IntractableError
    if len(coefficients) == 3:
        return _shortest(map(Series, _with_square_root(algebraic)))
    at_zero = [each[0] for each in coefficients]
    if abs(at_zero[1]) == 1 and not any(at_zero[2:]):
        moved = [-at_zero[1] * each + (power == 1) for power, each in enumerate(coefficients)]
        return Series(A(X), (FixedPoint(A, _polynomial(moved, A(X))),))
    return Series(A(X), (as_root(algebraic, A),))


def as_root(algebraic: Algebraic, unknown: UndefinedFunction) -> Root:
    coefficients, start = algebraic
    if any(each.q != 1 for each in start):
        raise IntractableError
    sign = _sign(next(each for each in coefficients if each))
    polynomial = _polynomial([sign * each for each in coefficients], Y).expand()
    return Root(unknown, polynomial, tuple(int(each.p) for each in start))


def _with_square_root(algebraic: Algebraic) -> Iterator[Expr]:
    """The root of a·y² + b·y + c is (-b + s·√r)/(2a), where s²·r = b² - 4ac and r is squarefree."""
    (c, b, a), start = algebraic
    factors = (b * b - 4 * a * c).factor()[1]
    r = prod((each for each, power in factors if power % 2), start=fmpz_poly(1))
    # The discriminant is the square of the series 2ay + b, which starts with the same sign as s.
    r *= _sign(r) if abs(r[0]).is_square() else r[0]
    s = (fmpq_poly(b * b - 4 * a * c) / r).sqrt()
    s *= _sign(s) * _sign(2 * a * fmpq_poly(start) + b)
    parts = [-b * s.denom(), s.numer(), 2 * a * s.denom()]
    common = parts[0].gcd(parts[1]).gcd(parts[2])
    p, q, below = (each / (common * _sign(common) * _sign(a)) for each in parts)
    root = sympy.sqrt(expression_of(r))
    if p:
        above, scale = expression_of(p) + _over(q, 1, root), _quotient(1, below)
        # SymPy would multiply a number into the sum.
        yield sympy.Mul(scale, above, evaluate=scale == 1 or scale.has(X))
    else:
        yield _over(q, below, root)
    if not below % r:
        yield _quotient(p, below) + _over(q * r, below, 1 / root)


def _quotient(above: Any, below: Any) -> Expr:
    return quotient(*(expression_of(fmpz_poly(each)) for each in (above, below)))


def _over(above: Any, below: Any, factor: Expr) -> Expr:
    """A quotient times a factor, with its sign in front."""
    sign = _sign(above)
    return sympy.Mul(sign, _quotient(sign * above, below), factor)


def _polynomial(coefficients: list[Any], y: Expr) -> Expr:
    first, *others = coefficients
    terms = (_over(each, 1, y**power) for power, each in enumerate(others, 1) if each)
    return sympy.Add(expression_of(first), *terms)


def _sign(polynomial: Any) -> int:
    """The sign of its lowest term."""
    return 1 if next(c for c in polynomial.coeffs() if c) > 0 else -1


def _shortest(forms: Iterable[Series]) -> Series:
    return min(forms, key=lambda each: len(text_of(each)))
