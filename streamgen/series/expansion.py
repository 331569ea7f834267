"""The exact coefficients of a generating function."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from fractions import Fraction
from functools import reduce
from math import factorial
from typing import Any, NamedTuple, TypeAlias

import sympy
from flint import ctx, fmpq, fmpq_poly, fmpq_series
from sympy import Expr
from sympy.core.function import AppliedUndef

from streamgen.series.functions import ELEMENTARY, Equation, FixedPoint, Root, Series, X, Y, term_of

_MARGINS = (4, 16, 64)
"""Terms to work with beyond those asked for, since a division by a power of x loses some."""
_Indexes: TypeAlias = Mapping[Expr, Expr]


class NoSeriesError(ValueError):
    """The expression is no power series with rational coefficients."""


class _Laurent(NamedTuple):
    """x^`shift` times a power series, which knows how many of its terms are right."""

    shift: int
    series: Any

    def __add__(self, other: "_Laurent") -> "_Laurent":  # type: ignore[override]
        shift = min(self.shift, other.shift)
        return _Laurent(shift, self.at(shift) + other.at(shift))

    def __mul__(self, other: "_Laurent") -> "_Laurent":  # type: ignore[override]
        return _Laurent(self.shift + other.shift, self.series * other.series)

    def at(self, shift: int = 0) -> Any:
        """The power series that x^`shift` is multiplied by."""
        if shift == self.shift and self.series.prec <= ctx.cap:
            return self.series
        move, terms = min(self.shift - shift, ctx.cap), self.series.coeffs()
        if any(terms[: max(0, -move)]):
            raise NoSeriesError("it has a pole at 0")
        moved = [0] * move + terms[max(0, -move) :]
        return fmpq_series(moved, prec=max(0, min(self.series.prec + move, ctx.cap)))

    @property
    def lowest(self) -> int:
        """The highest power of x that is known to divide it."""
        return int(
            self.shift + (self.series.valuation() if self.series.coeffs() else self.series.prec)
        )

    def power(self, exponent: Expr) -> "_Laurent":
        if exponent.is_Integer and exponent >= ctx.cap and self.lowest > 0:
            return _Laurent(self.lowest * int(exponent), fmpq_series([], prec=0))
        if exponent.is_Integer and exponent >= 0:
            return _Laurent(self.shift * int(exponent), self.series ** int(exponent))
        if not self.series.coeffs():
            raise NoSeriesError("it divides by 0")
        unit = self.at(self.lowest)
        shift, scale = self.lowest * exponent, sympy.Rational(str(unit[0])) ** exponent
        if not (shift.is_Integer and scale.is_Rational):
            raise NoSeriesError("a root in it is no power series")
        if exponent.is_Integer:
            return _Laurent(int(shift), unit.inv() ** int(-exponent))
        raised = ((unit / unit[0]).log() * _fraction(exponent)).exp()
        return _Laurent(int(shift), raised * _fraction(scale))


def counts(series: Series, last: int) -> list[Fraction]:
    """Give a(0), …, a(`last`).

    >>> from streamgen.series.functions import term_of, K, product_over
    >>> list(map(int, counts(Series(product_over(K, 1, 1 / (1 - X**K))), 7)))
    [1, 1, 2, 3, 5, 7, 11, 15]

    Raises:
        NoSeriesError: It cannot be expanded.
    """
    (found,) = expansions([series.value], series.equations, last + 1)
    plain = (Fraction(int(found[n].p), int(found[n].q)) for n in range(last + 1))
    return [c * factorial(n * series.is_exponential) for n, c in enumerate(plain)]


def expansions(values: list[Expr], equations: tuple[Equation, ...], terms: int) -> list[Any]:
    """Give so many terms of each of several expressions in the same unknowns, as polynomials."""
    for margin in _MARGINS:
        with precision(terms + margin):
            expander = _Expander(equations)
            found = [expander.of(each, {}).at() for each in values]
        if all(each.prec >= terms for each in found):
            return [fmpq_poly(each.coeffs()[:terms]) for each in found]
    raise NoSeriesError("too many of its terms cancel")


@contextmanager
def precision(terms: int) -> Iterator[None]:
    before, ctx.cap = ctx.cap, terms
    try:
        yield
    finally:
        ctx.cap = before


class _Expander:
    def __init__(self, equations: tuple[Equation, ...]) -> None:
        self._known = {each.unknown: fmpq_series([]) for each in equations}
        self._known |= {e.unknown: _root(e) for e in equations if isinstance(e, Root)}
        self._iterate([each for each in equations if isinstance(each, FixedPoint)])

    def of(self, expression: Expr, indexes: _Indexes) -> _Laurent:
        if not expression.has(X):
            return _Laurent(0, fmpq_series([_fraction(_number(expression, indexes))]))
        base, exponent = expression.as_base_exp()
        if base == X and (power := _number(exponent, indexes)).is_Integer:
            return _Laurent(int(power), fmpq_series([1]))
        if isinstance(expression, sympy.Sum | sympy.Product):
            return self._over(expression, indexes)
        if indexes and expression.has(sympy.factorial) and expression.is_Mul:
            # Far along a sum of x^(2^k)/(2^k)!, the factorial is of no use, and out of reach.
            scale, rest = expression.as_independent(X)
            if scale != 1:
                own = self.of(rest, indexes)
                is_far = own.lowest >= ctx.cap
                return (
                    _Laurent(own.lowest, fmpq_series([], prec=0))
                    if is_far
                    else own * self.of(scale, indexes)
                )
        if expression.is_Add or expression.is_Mul:
            parts = (self.of(each, indexes) for each in expression.args)
            return reduce(_Laurent.__add__ if expression.is_Add else _Laurent.__mul__, parts)
        inner = self.of(expression.args[0], indexes)
        if expression.is_Pow:
            return inner.power(_number(expression.exp, indexes))
        if isinstance(expression, AppliedUndef):
            return _Laurent(0, _inflated(self._known[expression.func], inner.shift))
        if isinstance(expression, sympy.Integral):
            return _Laurent(0, inner.at().integral())
        if (name := expression.func.__name__) not in ELEMENTARY:
            raise NoSeriesError(f"{name} is not known")
        if inner.at()[0] != (name == "log"):
            raise NoSeriesError(f"{expression} has an irrational constant term")
        return _Laurent(0, getattr(inner.at(), name)())

    def _over(self, expression: Expr, indexes: _Indexes) -> _Laurent:
        index, first, last = expression.limits[-1]
        term = term_of(expression)
        end = ctx.cap + 1 if last is sympy.oo else int(_number(last, indexes))
        values = map(sympy.Integer, range(int(_number(first, indexes)), end + 1))
        parts = (self.of(term, {**indexes, index: value}) for value in values)
        if isinstance(expression, sympy.Sum):
            return reduce(_Laurent.__add__, parts, _Laurent(0, fmpq_series([])))
        return reduce(_Laurent.__mul__, parts, _Laurent(0, fmpq_series([1])))

    def _iterate(self, equations: list[FixedPoint]) -> None:
        """A round settles another term of some unknown, so early rounds need few terms.

        Later, Newton's method nearly doubles the terms, and the rounds only confirm them.
        """
        can_leap = not any(right.has(sympy.Integral) for _, right in equations)
        reach = 0
        while equations and reach < ctx.cap:
            settled = reach - 4
            reach = min(ctx.cap, max(reach + 4, 2 * settled * can_leap))
            with precision(reach):
                if reach > settled + 8:
                    self._leap(equations, settled)
                for _ in range((reach + 2) * len(equations)):
                    if not self._round(equations):
                        break
                else:
                    raise NoSeriesError("its equations do not settle")

    def _leap(self, equations: list[FixedPoint], settled: int) -> None:
        """Solve (1 - F'(y))·step = F(y) - y. As y has m terms, F(y + x^m) - F(y) is x^m·F'(y)."""

        def value(right: Expr) -> Any:
            return fmpq_poly(self.of(right, {}).at().coeffs())

        start = {u: fmpq_poly(self._known[u].coeffs()[:settled]) for u, _ in equations}
        self._known |= {u: fmpq_series(y) for u, y in start.items()}
        rows = []
        for own, right in equations:
            plain, row = value(right), []
            for unknown, y in start.items():
                self._known[unknown] = fmpq_series(y + fmpq_poly([1]).left_shift(settled))
                change = value(right) - plain if right.has(unknown) else fmpq_poly()
                row.append(int(unknown == own) - fmpq_series(change.right_shift(settled)))
                self._known[unknown] = fmpq_series(y)
            rows.append([*row, fmpq_series(plain - start[own])])
        for at, pivot in enumerate(rows):
            if not pivot[at][0]:
                return
            pivot[:] = [each / pivot[at] for each in pivot]
            for row in rows[:at] + rows[at + 1 :]:
                row[:] = [each - row[at] * other for each, other in zip(row, pivot, strict=True)]
        for (unknown, y), row in zip(start.items(), rows, strict=True):
            self._known[unknown] = fmpq_series(y) + row[-1]

    def _round(self, equations: list[FixedPoint]) -> bool:
        """Put each right side for its unknown, and tell whether any changed."""
        has_changed = False
        for unknown, right in equations:
            terms = self.of(right, {}).at().coeffs()
            has_changed |= terms != self._known[unknown].coeffs()
            self._known[unknown] = fmpq_series(terms, prec=ctx.cap)
        return has_changed


def _inflated(series: Any, power: int) -> Any:
    """Put x^`power` for x."""
    terms = [0 if n % power else series[n // power] for n in range(ctx.cap)]
    return fmpq_series(terms, prec=min(ctx.cap, series.prec * power))


def _root(root: Root) -> Any:
    """Newton's method. Dividing by a derivative that starts at x^k costs 2k terms."""
    by_power = sympy.Poly(root.polynomial, Y).all_coeffs()
    polynomial = [fmpq_poly(list(map(_fraction, _rising(each)))) for each in by_power]
    wanted, y = ctx.cap, fmpq_poly(list(root.start))
    with precision(wanted + 2 * len(root.start)):
        for _ in range(wanted + 2):
            value = slope = fmpq_series([])
            for each in map(fmpq_series, polynomial):
                value, slope = value * fmpq_series(y) + each, slope * fmpq_series(y) + value
            if not 0 <= slope.valuation() < len(root.start):
                break
            step = (_Laurent(0, value) * _Laurent(0, slope).power(sympy.S.NegativeOne)).at()
            if not any(terms := step.coeffs()[:wanted]):
                return fmpq_series(y, prec=wanted)
            y -= fmpq_poly(terms)
    raise NoSeriesError("its first terms do not single out a root")


def _rising(polynomial: Expr) -> list[Expr]:
    return list(sympy.Poly(polynomial, X).all_coeffs()[::-1])


def _number(expression: Expr, indexes: _Indexes) -> Expr:
    value = expression.subs(indexes).doit() if expression.has(sympy.Sum) else expression
    value = sympy.sympify(value.xreplace(indexes))
    if not value.is_Rational:
        raise NoSeriesError(f"{expression} is not a rational number")
    return value


def _fraction(number: Expr) -> Any:
    return fmpq(number.p, number.q)
