"""The minimal polynomial of an algebraic series, by resultants.

Every polynomial here is exactly 0 at the true series. A resultant of two such is another, and so
is one of its irreducible factors. A factor is ruled out by a term that is not 0 in its expansion,
so when only one is left, that one is proved to vanish.
"""

from typing import Any, NamedTuple

from flint import fmpq_poly

from streamgen.series.rings import (
    IntractableError,
    by_monomial,
    coefficients_by,
    most_terms,
    primitive,
)

_FEW_TERMS, _MOST_TERMS = 60, 1500
_MOST_WORK = 2_000_000
"""A bound on a resultant's terms times its matrix's rows. FLINT cannot be interrupted."""


class TooFewTermsError(Exception):
    """The terms at hand do not tell which factor vanishes."""


class Point(NamedTuple):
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
        if not factors:
            raise IntractableError
        if len(factors) > 1:
            factors = [each for each in factors if not self.value(each)]
        if len(factors) != 1:
            raise TooFewTermsError
        return factors[0]


def eliminated(system: list[Any], point: Point, most_work: int = _MOST_WORK) -> Any:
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
        if work > most_work:
            raise IntractableError
        system = [
            point.vanishing_factor(pivot.resultant(each, at)) if each.degrees()[at] else each
            for each in system
            if each not in (pivot, -pivot)
        ]
    return found[0]


def plainly_eliminated(system: list[Any]) -> list[Any] | None:
    """Give the coefficients of an equation of the value, if one small resultant is enough.

    The first polynomial is linear in the value, and irreducible. The equation is irreducible too,
    or else a quadratic with two different roots.
    """
    if len(system) == 1:
        return coefficients_by(system[0], 0)
    if system[2:] or any(each.degrees()[1] > 3 or len(each) > _FEW_TERMS for each in system):
        return None
    resultant = system[0].resultant(system[1], 1)
    match primitive(coefficients_by(resultant, 0)):
        case [c, b, a] if b * b != 4 * a * c:
            return [c, b, a]
    factors = [each for each, _ in resultant.factor()[1] if each.degrees()[0]]
    return coefficients_by(factors[0], 0) if len(factors) == 1 else None


def _is_plane(polynomial: Any) -> bool:
    return not any(polynomial.degrees()[1:-1])


def _work(first: Any, second: Any, at: int) -> int:
    m, n = int(first.degrees()[at]), int(second.degrees()[at])
    return most_terms([(first, n), (second, m)]) * (m + n)
