"""How many terms PARI must work with. A division by a multiple of x^v loses v of them, or 2v."""

from collections.abc import Mapping, Sequence

import sympy
from sympy import Expr
from sympy.core.function import AppliedUndef

from streamgen.series.expansion import NoSeriesError, counts, expansions
from streamgen.series.functions import Equation, FixedPoint, Series, X

_POLE, _REACHES = 8, (12, 80)
_WEIGHT = 1009


def is_exact(expression: Expr) -> bool:
    """Tell whether PARI holds it as a quotient of polynomials, and not as a power series."""
    if not expression.has(X) or expression.as_base_exp()[0] == X:
        return True
    if expression.is_Pow:
        return bool(expression.exp.is_Integer) and is_exact(expression.base)
    return bool(expression.is_Add or expression.is_Mul) and all(map(is_exact, expression.args))


def loss(expression: Expr, equations: tuple[Equation, ...], least: Mapping[Expr, Expr]) -> int:
    """Bound the terms that are lost. Each index is taken at its `least` value.

    >>> loss((1 - sympy.sqrt(1 - 4 * X)) / (2 * X), (), {})
    1
    """
    if expression == X or not expression.has(X) or isinstance(expression, AppliedUndef):
        return 0
    if isinstance(expression, sympy.Sum | sympy.Product):
        for index, first, _ in reversed(expression.limits):
            least = {**least, index: first.xreplace(least)}
        return loss(expression.function, equations, least)
    if expression.is_Add or expression.is_Mul:
        parts = [loss(each, equations, least) for each in expression.args]
        return max(parts) if expression.is_Add else sum(parts)
    inner = loss(expression.args[0], equations, least)
    if not expression.is_Pow:
        return inner
    base, power = expression.base, expression.exp.subs(least).doit()
    if power.is_Integer and power >= 0:
        return inner * int(power)
    lowest = abs(valuation(base.subs(least), equations))
    return inner + int(sympy.ceiling(lowest * (abs(power) + int(not is_exact(base)))))


def valuation(expression: Expr, equations: tuple[Equation, ...]) -> int:
    """Give the lowest power of x in it."""
    needed = equations if expression.atoms(AppliedUndef) else ()
    for reach in _REACHES:
        terms = counts(Series(X**_POLE * expression, needed), reach)
        if any(terms):
            return next(n for n, term in enumerate(terms) if term) - _POLE
    raise NoSeriesError("it divides by 0")


def constants_of(equations: tuple[Equation, ...]) -> dict[Expr, Expr]:
    """Give U(0) for each unknown."""
    unknowns = [each.unknown for each in equations]
    found = expansions([unknown(X) for unknown in unknowns], equations, 1)
    return {u(0): sympy.Rational(str(own[0])) for u, own in zip(unknowns, found, strict=True)}


def gains_a_term(order: Sequence[FixedPoint], equations: tuple[Equation, ...]) -> bool:
    """Tell whether each round through the equations, in this order, settles another term of all.

    It does unless a right side's term at x^3 depends on that of an unknown whose turn is yet to
    come. That dependence is the derivative at x = 0, so it is the same for every later term.
    """
    for at, (_, right) in enumerate(order):
        moved = right
        for power, (unknown, _) in enumerate(order[at:], 1):
            moves = {u: u + _WEIGHT**power * u.args[0] ** 3 for u in right.atoms(unknown)}
            moved = moved.xreplace(moves)
        if any(counts(Series(moved - right, equations), 3)):
            return False
    return True
