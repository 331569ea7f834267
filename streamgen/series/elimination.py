"""The irreducible equation of a series that is written as an algebraic function."""

from contextlib import suppress
from typing import Any, NamedTuple

import sympy
from sympy import Expr

from streamgen.series.expansion import NoSeriesError, expansions
from streamgen.series.functions import ELEMENTARY, FixedPoint, Series, X, Y
from streamgen.series.polynomials import ratio_of
from streamgen.series.resultants import Point, TooFewTermsError, eliminated
from streamgen.series.rings import IntractableError, Ratio, coefficients_by, ring_with

_PRECISIONS = (12, 36, 108)


class Algebraic(NamedTuple):
    """The series y that starts so, and at which the sum of `coefficients[i]`(x)·y^i is 0."""

    coefficients: list[Any]
    start: list[Any]
    """More terms than the power of x that divides the derivative by y: no other root has them."""


def algebraic_of(series: Series) -> Algebraic:
    """Give its irreducible equation.

    >>> algebraic_of(Series(1 / sympy.sqrt(1 - 4 * X)))
    Algebraic(coefficients=[1, 0, 4*x + (-1)], start=[1])

    Raises:
        IntractableError: It is not written as an algebraic function, or it is too large.
    """
    unknowns, system = _system(series)
    for precision in _PRECISIONS:
        with suppress(TooFewTermsError, NoSeriesError):
            point = Point(expansions(unknowns, series.equations, precision), precision)
            polynomial = eliminated(system, point)
            coefficients = coefficients_by(polynomial, 0)
            if slope := point.value(polynomial.derivative(0)):
                lowest = next(at for at, c in enumerate(slope.coeffs()) if c)
                return Algebraic(coefficients, [point.series[0][n] for n in range(lowest + 1)])
    raise IntractableError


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
