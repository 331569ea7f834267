"""The recurrence that follows from a generating function."""

from collections import defaultdict
from contextlib import suppress
from math import prod
from typing import Any

import sympy
from flint import fmpz_poly
from sympy import Expr

from streamgen.counting.recurrence.differential import differential_equation
from streamgen.counting.recurrence.fitting import Fit, Terms, guess, normal
from streamgen.counting.recurrence.operators import (
    Counter,
    Operator,
    delayed,
    extended,
    follows,
    operator_of,
)
from streamgen.series.expansion import counts
from streamgen.series.functions import Series, X
from streamgen.series.polynomials import ratio_of, rational_function
from streamgen.series.rings import (
    IntractableError,
    Ratio,
    by_monomial,
    past_roots,
    primitive,
    relation,
    ring_with,
)
from streamgen.series.sections import Sampled

_MOST_DIGITS = 3000
"""In a recurrence whose coefficients are not constants."""
_LONGER = 3
_MOST_START = 200
_MOST_STATED = 16
_GUESSED_FROM = 100
_MOST_GUESSED_ORDER = 12
_N = fmpz_poly([0, 1])


def recurrence_of(series: Series) -> Fit | None:
    """Give one that is proved for all n from its `start`, which uses no term before a(1).

    From there on, the coefficient of a(n) is not 0.

    >>> recurrence_of(Series(1 / (1 - X - X**2)))
    Fit(polynomials=((1,), (-1,), (-1,)), start=3)
    >>> recurrence_of(Series((1 - sympy.sqrt(1 - 4 * X)) / (2 * X)))
    Fit(polynomials=((1, 1), (2, -4)), start=2)
    """
    with suppress(IntractableError):
        return (_of_exponentials if series.is_exponential else _of_quotient)(series.value)
    with suppress(IntractableError):
        fit = _of_equation(*differential_equation(series), series.is_exponential)
        return _shortened(fit, lambda last: counts(series, last)[1:])
    return None


def recurrence_at(sampled: Sampled) -> Fit | None:
    """The same for the terms at some sizes, which need have no function of their own.

    A recurrence of order r is stated at (times - 1)·r + 1 successive sizes. Some combination of
    these has none of the (times - 1)·r terms at the sizes that are left out.

    >>> recurrence_at(Sampled(Series(sympy.exp(X**2 / 2), is_exponential=True), 2, 0))
    Fit(polynomials=((1,), (1, -2)), start=2)
    """
    series, times, plus = sampled
    if not (whole := recurrence_of(series)) or abs(plus) > _MOST_START:
        return None

    def count(last: int) -> Terms:
        terms = extended(whole, lambda most: counts(series, most)[1:], times * last + plus)
        padded = [*[0] * abs(plus), counts(series, 0)[0], *terms]
        return padded[abs(plus) + plus + times :: times]

    most = min((times - 1) * whole.order, _MOST_STATED)
    stated = [delayed(operator_of(whole), steps) for steps in range(most + 1)]
    with suppress(IntractableError):
        factors = relation([{i: p for i, p in enumerate(each) if i % times} for each in stated])
        operator = [fmpz_poly()] * len(stated[-1])
        for factor, each in zip(factors or (), stated, strict=False):
            for back, polynomial in enumerate(each):
                operator[back] += factor * polynomial
        if operator[0]:
            at_sizes = [each(times * _N + plus) for each in operator[::times]]
            start = -((plus - whole.start - most) // times)
            return _shortened(_reduced(at_sizes, start), count)
    return None


def _of_quotient(value: Expr) -> Fit:
    """A quotient P/Q has Q's coefficients, from past the degree of P."""
    above, below = rational_function(value)
    return _with_constants(below, above.degree())


def _of_exponentials(value: Expr) -> Fit:
    """The terms of p(x)·exp(r·x) have an ordinary function whose denominator is (1 - r·x)^(d + 1).

    Here d is the degree of p. If r is 0, the function is a polynomial of that degree.
    """
    value = value.rewrite([sympy.sinh, sympy.cosh], sympy.exp)
    parts = list(value.atoms(sympy.exp))
    rates, ring = [each.exp / X for each in parts], ring_with(len(parts))

    def variable(part: Expr) -> Ratio:
        if part not in parts or not rates[parts.index(part)].is_Rational:
            raise IntractableError
        return Ratio(ring.gen(parts.index(part)), ring.constant(1))

    above, below = ratio_of(value, ring, variable)
    if not below.is_constant():
        raise IntractableError
    by_rate: dict[Expr, Any] = defaultdict(fmpz_poly)
    for powers, factor in by_monomial(above).items():
        by_rate[sympy.Add(*(k * r for k, r in zip(powers, rates, strict=True) if k))] += factor
    factors = (fmpz_poly([r.q, -r.p]) ** (each.degree() + 1) for r, each in by_rate.items())
    denominator = prod(factors, start=fmpz_poly(1))
    return _with_constants(denominator, denominator.degree() + by_rate[sympy.S.Zero].degree())


def _with_constants(below: Any, top: int) -> Fit:
    fit = normal([[int(each)] for each in below.coeffs()])
    return fit._replace(start=max(top, fit.order) + 1)


def _of_equation(free: Any, factors: list[Any], is_exponential: bool) -> Fit:
    """Compare the coefficients of x^m, at an m past the degree of the `free` polynomial.

    That of x^j·F⁽ⁱ⁾ is a(m - j + i) times i falling factors from m - j + i. If F is exponential,
    that of x^m/m! is the same term times j falling factors from m.
    """
    terms = [(i, j, c) for i, each in enumerate(factors) for j, c in enumerate(each.coeffs()) if c]
    ahead, behind = max(i - j for i, j, _ in terms), min(i - j for i, j, _ in terms)
    if max(ahead - behind, factors[-1].degree()) > _MOST_START:
        raise IntractableError
    m, operator = _N - ahead, [fmpz_poly()] * (ahead - behind + 1)
    for i, j, c in terms:
        top, length = (m, j) if is_exponential else (m - j + i, i)
        operator[ahead - i + j] += prod((top - k for k in range(length)), start=fmpz_poly(c))
    return _reduced(operator, free.degree() + ahead + 1)


def _reduced(operator: Operator, start: int) -> Fit:
    """Divide by any common factor, and start where the first polynomial is 0 no more."""
    fit = normal([[int(c) for c in each.coeffs()] or [0] for each in primitive(operator)])
    return fit._replace(start=max(start, fit.order + 1, past_roots(operator[0])))


def _shortened(fit: Fit, count: Counter) -> Fit:
    """Guess one of a lower order from the terms, and take it if it follows."""
    if fit.start > _MOST_START:
        raise IntractableError
    terms = extended(fit, count, max(fit.start, _GUESSED_FROM))
    best = _reduced(operator_of(fit), fit.checked(terms).start)
    while best.order > 1 and not best.is_constant:
        most_order = min(best.order - 1, _MOST_GUESSED_ORDER)
        if not (guessed := guess(terms[:_GUESSED_FROM], most_order=most_order)):
            break
        shorter = _reduced(operator_of(guessed), 1)
        # A lower order has a higher degree, and may be far longer to write.
        is_long = not shorter.is_constant and _digits(shorter) > _LONGER * _digits(fit)
        start = None if is_long else follows(fit, shorter, count)
        if not start or max(start, shorter.start) > _MOST_START:
            break
        best = shorter._replace(start=max(start, shorter.start))
    if not best.is_constant and _digits(best) > _MOST_DIGITS:
        raise IntractableError
    return best


def _digits(fit: Fit) -> int:
    return sum(c.bit_length() // 3 + 1 for each in fit.polynomials for c in each if c)
