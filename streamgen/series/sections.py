"""The generating function of b(n) = a(times·n + plus)."""

from contextlib import suppress
from dataclasses import replace
from itertools import product
from typing import Any, NamedTuple

import sympy
from flint import fmpz_poly
from sympy import Expr
from sympy.core.function import AppliedUndef

from streamgen.series.algebraic import as_root, solved, usual_form
from streamgen.series.elimination import Algebraic, algebraic_of
from streamgen.series.expansion import counts, expansions
from streamgen.series.functions import FixedPoint, Series, X
from streamgen.series.printing import text_of, written
from streamgen.series.rings import IntractableError, by_monomial, ring_with

_MOST_TIMES = 60
_MOST_DROPPED = 12
"""The first terms that may be subtracted from a function, or the derivatives that may be taken."""
_MOST_LONGER = 400
"""The characters by which the text may grow."""
_SEEN = 16
"""The terms that suggest where a series' powers lie. That they lie there is then proved."""


class Sampled(NamedTuple):
    """The terms of a series at the sizes times·n + plus."""

    series: Series
    times: int
    plus: int

    def own(self) -> Series | None:
        return section(*self)

    @property
    def text(self) -> str:
        """A formula for a(n), which serves where the terms have no function of their own.

        >>> Sampled(Series(sympy.exp(X**2 / 2), is_exponential=True), 2, 0).text
        'a(n) = (2*n)! * [x^(2*n)] exp(x^2/2)'
        """
        size = self.times * sympy.Symbol("n") + self.plus
        function = text_of(self.series)
        if self.series.equations:
            function = f"A(x), where {function.replace(', where ', ' and ')}"
        elif self.series.value.is_Add:
            function = f"({function})"
        factor = f"{written(sympy.factorial(size))} * " * self.series.is_exponential
        return f"a(n) = {factor}[{written(X**size)}] {function}"


def section(series: Series, times: int, plus: int) -> Series | None:
    """Give the function of a(times·n + plus) from n = 0, or None if there is no readable one.

    The constant term is taken for a(0), and terms at negative sizes are 0.

    >>> text_of(section(Series(1 / sympy.sqrt(1 - 4 * X**2)), 2, -2))
    'x/sqrt(1 - 4*x)'
    """
    if (times, plus) == (1, 0):
        return series
    shift, rest = divmod(plus, times)
    if times > _MOST_TIMES or shift > _MOST_DROPPED or (series.is_exponential and times > 1):
        return None
    found = series
    try:
        for prime in sympy.factorint(times, multiple=True):
            found, rest = _every(found, prime, rest % prime), rest // prime
        found = (_differentiated if series.is_exponential else _shifted)(found, shift)
    except IntractableError:
        return None
    is_readable = len(text_of(found)) <= len(text_of(series)) + _MOST_LONGER
    return replace(found, method=series.method) if is_readable else None


def _shifted(series: Series, shift: int) -> Series:
    """Subtract the terms below x^`shift`, and divide by it."""
    head = counts(series, shift - 1) if shift > 0 else []
    value = series.value - sympy.Add(*(sympy.Rational(c) * X**n for n, c in enumerate(head)))
    moved = replace(series, value=value / X**shift)
    return (not _has_index(series) and solved(moved.value, moved.equations, "")) or moved


def _differentiated(series: Series, shift: int) -> Series:
    """The derivative of an exponential function counts a(n + 1), and its integral a(n - 1)."""
    value = series.value
    if shift == -1 and not value.has(sympy.Integral):
        return replace(series, value=sympy.Integral(value, X))
    if shift < 0 or series.equations or value.has(sympy.Product):
        raise IntractableError
    for _ in range(shift):
        value = sympy.powsimp(value.diff(X))
        if sympy.count_ops(value) > _MOST_LONGER:
            raise IntractableError
        value = sympy.factor_terms(sympy.together(value))
    forms = [value, sympy.factor_terms(value.replace(lambda e: e.is_Add, sympy.expand_mul))]
    algebraic = solved(value, (), "")
    if algebraic and not algebraic.equations:
        return replace(series, value=algebraic.value)
    return replace(series, value=min(forms, key=sympy.count_ops))


def _has_index(series: Series) -> bool:
    return any(each.has(sympy.Sum, sympy.Product) for each in series.expressions)


def _every(series: Series, step: int, rest: int) -> Series:
    """The function of a(step·n + rest), for a prime step and a rest below it."""
    with suppress(IntractableError):
        return _Rewriter(series, step).section(rest)
    whole = algebraic_of(series)
    if len(whole.coefficients) == 2:
        return _of_quotient(-whole.coefficients[0], whole.coefficients[1], step, rest)
    first, *later = counts(series, _SEEN + step)
    if len(rests := {n % step for n, c in enumerate(later, 1) if c}) == 1:
        with suppress(IntractableError):
            (own,) = rests
            value = (series.value - sympy.Rational(first) * bool(own)) / X**own
            found = _deflated(replace(series, value=value), step)
            return found if own == rest else Series(sympy.Rational(first) * (not rest))
    if step > 2:
        raise IntractableError
    # The even and the odd terms are those of F(x) + F(-x) and of F(x) - F(-x).
    mirrored = Algebraic(
        [each(fmpz_poly([0, -1])) for each in whole.coefficients],
        [c * (-1) ** n for n, c in enumerate(whole.start)],
    )
    u, v = sympy.symbols("U V", cls=sympy.Function)
    half = (u(X) + (-1) ** rest * v(X)) / (2 * X**rest)
    return _deflated(Series(half, (as_root(whole, u), as_root(mirrored, v))), step)


def _of_quotient(above: Any, below: Any, step: int, rest: int) -> Series:
    """Q(x) divides N(x^step), where the roots of N are those of Q to the power `step`."""
    if below.degree() > _MOST_LONGER:
        raise IntractableError
    ring = ring_with(1)
    u, x = ring.gens()
    in_u = ring.from_dict({(n, 0): c for n, c in enumerate(below.coeffs())})
    norm = by_monomial(in_u.resultant(u**step - x, 0))[(0,)]
    kept = fmpz_poly((above * norm.inflate(step) / below).coeffs()[rest::step])
    return usual_form(Algebraic([-kept, norm], []))


def _deflated(series: Series, step: int) -> Series:
    """Put x for x^`step`.

    If the equation and the start have no other powers, then F(ζx) has the same of both, for a root
    of unity ζ. So it is F(x), which therefore has no other powers.
    """
    coefficients, start = algebraic_of(series)
    lists = [start, *(each.coeffs() for each in coefficients)]
    if any(c for each in lists for n, c in enumerate(each) if n % step):
        raise IntractableError
    return usual_form(Algebraic([fmpz_poly(each[::step]) for each in lists[1:]], start[::step]))


class _Rewriter:
    """Writes an expression as x^r·g(x^step) with r < step, where that is plain from its form."""

    def __init__(self, series: Series, step: int) -> None:
        self._series, self._step = series, step
        unknowns = [each.unknown(X) for each in series.equations]
        self._rests = {
            unknown.func: next((n % step for n, c in enumerate(terms.coeffs()) if c), 0)
            for unknown, terms in zip(
                unknowns, expansions(unknowns, series.equations, _SEEN), strict=True
            )
        }

    def section(self, rest: int) -> Series:
        equations = []
        for each in self._series.equations:
            if not isinstance(each, FixedPoint):
                raise IntractableError
            right = self._with_rest(each.right, self._rests[each.unknown])
            equations.append(FixedPoint(each.unknown, right))
        terms = map(self._split, sympy.Add.make_args(self._series.value))
        value = sympy.Add(*(term for own, term in terms if own == rest))
        return Series(value, tuple(equations) if value.has(AppliedUndef) else ())

    def _with_rest(self, expression: Expr, rest: int) -> Expr:
        own, rewritten = self._split(expression)
        if own != rest:
            raise IntractableError
        return rewritten

    def _split(self, part: Expr) -> tuple[int, Expr]:
        """Give r and g(x)."""
        if not part.has(X):
            return 0, part
        base, exponent = part.as_base_exp()
        if base == X:
            return self._times_power(exponent, sympy.S.One)
        if isinstance(part, AppliedUndef):
            return self._times_power(self._rests[part.func] * part.args[0].as_base_exp()[1], part)
        if part.is_Mul:
            rests, factors = zip(*map(self._split, part.args), strict=True)
            return self._times_power(sympy.Integer(sum(rests)), sympy.Mul(*factors))
        rest, inner = self._split(part.args[0])
        if part.is_Add:
            return rest, sympy.Add(inner, *(self._with_rest(e, rest) for e in part.args[1:]))
        if part.is_Pow and (exponent.is_integer or not rest):
            return self._times_power(rest * exponent, inner**exponent)
        if isinstance(part, sympy.Integral) or (rest and not isinstance(part, sympy.Sum)):
            raise IntractableError
        return rest, part.func(inner, *part.args[1:])

    def _times_power(self, exponent: Expr, factor: Expr) -> tuple[int, Expr]:
        """A polynomial of degree d has one remainder everywhere if it has so at 0, …, d."""
        indexes = list(exponent.free_symbols)
        if not exponent.is_polynomial(*indexes):
            raise IntractableError
        grid = product(*(range(sympy.degree(exponent, each) + 1) for each in indexes))
        rests = {exponent.subs(zip(indexes, at, strict=True)) % self._step for at in grid}
        rest = rests.pop()
        if rests or not rest.is_Integer:
            raise IntractableError
        return int(rest), factor * X ** ((exponent - rest) / self._step)
