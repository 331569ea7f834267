"""Taking a mark y out of a system: by a value for it, by a coefficient, or by the derivative at 1.

Each way gives an unknown a counterpart, whose equation comes from treating its own the same way.
"""

from collections.abc import Callable, Hashable, Sequence
from functools import cache

import sympy
from sympy import Expr, S
from sympy.core.function import AppliedUndef, UndefinedFunction

from streamgen.divisors import divisors, totient
from streamgen.series.functions import K
from streamgen.series.polya.fractions import size_of
from streamgen.series.polya.systems import (
    Copies,
    Cycles,
    Sets,
    System,
    UnwieldyError,
    periodic_sum,
)

_MOST_TAKEN, _MOST_SIZE = 12, 2500


class Mark:
    def __init__(self, system: System) -> None:
        self.y, self._system = system.mark(), system
        self._counterparts: dict[tuple[UndefinedFunction, Hashable], UndefinedFunction] = {}
        self._at, self._term = cache(self._find_at), cache(self._short_term)

    def among(self, series: Expr, passing: Sequence[bool], period: int) -> Expr:
        """Keep the structures whose number of marks passes. The last `period` verdicts repeat.

        >>> from streamgen.series.functions import X
        >>> mark = Mark(System(False))
        >>> mark.among(Sets(mark.y * X), [False, False, True, False], 1)
        x**2*Sets(0)/2
        """

        def terms(last: int) -> list[Expr]:
            if last > _MOST_TAKEN:
                raise UnwieldyError
            return [self._term(series, n) for n in range(last + 1)]

        weights = [sympy.Integer(int(each)) for each in passing]
        return periodic_sum(weights, period, terms, lambda sign: self._at(series, sign))

    def total(self, series: Expr) -> Expr:
        """Count the marks in all structures. It must be the last mark to be taken out."""
        if series == self.y:
            return S.One
        if isinstance(series, AppliedUndef):
            return _power(series) * self._counterpart(series, "total", self.total)
        if not series.has(self.y, AppliedUndef):
            return S.Zero
        if series.is_Add:
            return sympy.Add(*map(self.total, series.args))
        if series.is_Mul:
            first, rest = series.as_two_terms()
            return self.total(first) * self._at(rest, 1) + self._at(first, 1) * self.total(rest)
        inner, slope = self._at(series.args[0], 1), self.total(series.args[0])
        if series.is_Pow:
            return series.exp * inner ** (series.exp - 1) * slope
        if isinstance(series, Sets):
            return Sets(inner) * Copies(slope, 1)
        return Copies(-slope / inner, sympy.totient(K))

    def _find_at(self, series: Expr, sign: int) -> Expr:
        """An even number of copies sees y = -1 as y = 1."""
        if isinstance(series, AppliedUndef):
            own = sign ** _power(series)
            return self._counterpart(series, ("at", own), lambda right: self._at(right, own))
        if series.is_Atom or not series.has(self.y, AppliedUndef):
            return sympy.Integer(sign) if series == self.y else series
        parts = [self._at(each, sign) for each in series.args]
        if sign < 0 and self._system.is_unlabelled:
            if isinstance(series, Cycles):
                raise UnwieldyError
            if isinstance(series, Sets):
                parts[0] += self._system.copies(self._at(series.args[0], 1) - parts[0], 2) / 2
        return series.func(*parts)

    def _short_term(self, series: Expr, n: int) -> Expr:
        if size_of(term := self._find_term(series, n)) > _MOST_SIZE:
            raise UnwieldyError
        return term

    def _find_term(self, series: Expr, n: int) -> Expr:
        """Give the coefficient of y^n."""
        if not series.has(self.y, AppliedUndef):
            return S.Zero if n else series
        if series.as_base_exp()[0] == self.y:
            return sympy.Integer(int(series.as_base_exp()[1] == n))
        if isinstance(series, AppliedUndef):
            own, rest = divmod(n, _power(series))
            return S.Zero if rest else self._counterpart(series, own, lambda e: self._term(e, own))
        if series.is_Add:
            return sympy.Add(*(self._term(each, n) for each in series.args))
        if not n:
            return series.func(*(self._term(each, 0) for each in series.args))
        if series.is_Mul:
            first, rest = series.as_two_terms()
            return self._of_product(first, rest, n)
        inner = series.args[0]
        if series.is_Pow and series.exp > 0:
            return self._of_product(inner, inner ** (series.exp - 1), n)
        if series.is_Pow:
            lower = (
                self._term(inner**-series.exp, n - k) * self._term(series, k) for k in range(n)
            )
            return -sympy.Add(*lower) * self._term(series, 0)
        copies = self._system.copies
        if isinstance(series, Sets):
            powers = [
                sympy.Add(*(d * copies(self._term(inner, d), k // d) for d in divisors(k)))
                for k in range(1, n + 1)
            ]
            return self._term(series, 0) * self._system.exponential(powers)[n]
        logs = (totient(k) * copies(self._of_log(inner, n // k), k) for k in divisors(n))
        return -sympy.Add(*logs) / n

    def _of_product(self, one: Expr, other: Expr, n: int) -> Expr:
        firsts = ((k, self._term(one, k)) for k in range(n + 1))
        return sympy.Add(*(first * self._term(other, n - k) for k, first in firsts if first != 0))

    def _of_log(self, series: Expr, n: int) -> Expr:
        """Give the coefficient of y^n in y f'/f, which is n times that in log f."""
        terms = (k * self._term(series, k) * self._term(1 / series, n - k) for k in range(1, n + 1))
        return sympy.Add(*terms)

    def _counterpart(self, applied: Expr, way: Hashable, treat: Callable[[Expr], Expr]) -> Expr:
        key, equations = (applied.func, way), self._system.equations
        if key not in self._counterparts:
            self._counterparts[key] = unknown = self._system.unknown()
            equations[unknown] = treat(equations[applied.func])
        return self._counterparts[key](*applied.args)


def _power(applied: Expr) -> int:
    return int(applied.args[0].as_base_exp()[1])
