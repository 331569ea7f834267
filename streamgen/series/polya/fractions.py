"""Expressions as quotients of polynomials in their atoms: x, unknowns, and operators.

FLINT does the algebra, since SymPy's own takes a hundred times as long.
"""

from collections.abc import Iterator
from functools import lru_cache, reduce
from typing import Any, TypeAlias

import sympy
from flint import fmpq, fmpq_mpoly_ctx
from sympy import Expr
from sympy.core.function import AppliedUndef

from streamgen.series.functions import X
from streamgen.series.polya.systems import Sets, UnwieldyError

_Quotient: TypeAlias = tuple[Any, Any]
_MOST_TERMS = 250


@lru_cache(1 << 12)
def size_of(expression: Expr) -> int:
    """About how many symbols it takes to write."""
    if expression.is_Atom:
        return 1 + (expression.is_Rational and not expression.is_Integer)
    own = 0 if expression.is_Mul or isinstance(expression, AppliedUndef) else 1
    return own + 3 * isinstance(expression, Sets) + sum(map(size_of, expression.args))


@lru_cache(1 << 12)
def shortest(expression: Expr) -> Expr:
    """Cancel, and then factor or collect, whichever is shorter. Equal quotients get one form.

    >>> T = sympy.Function("T")(X)
    >>> shortest(X * Sets(T) - X**3 * Sets(T) + T - T * (1 - X) / (1 - X))
    x*(1 - x**2)*Sets(T(x))
    """
    field = _Field(expression)
    return field.written(*field.quotient(expression), 2)


def solved_for(atom: Expr, zero: Expr) -> Expr | None:
    """Solve an equation that is linear in an atom, whatever may stand inside the other atoms."""
    field = _Field(zero)
    if atom not in field.atoms:
        return None
    (top, bottom), at = field.quotient(zero), field.atoms.index(atom)
    if top.degrees()[at] != 1 or bottom.degrees()[at]:
        return None
    return field.written(*_cancelled(-top.subs({at: 0}), top.derivative(at)), 2)


def divides_by_x(expression: Expr) -> bool:
    """Whether its denominator may lack a constant term."""
    field = _Field(expression)
    bottom = field.quotient(expression)[1]
    values = [fmpq(int(isinstance(each, Sets))) for each in field.atoms]
    return not bottom(*values)


class _Field:
    def __init__(self, expression: Expr) -> None:
        self.atoms = [X, *sorted(set(_atoms(expression)) - {X}, key=str)]
        self._ring = fmpq_mpoly_ctx.get(("v", len(self.atoms)), "lex")
        self._generators = dict(zip(self.atoms, self._ring.gens(), strict=True))
        self._ranks = [0 if e == X else 1 if isinstance(e, AppliedUndef) else 2 for e in self.atoms]

    def quotient(self, expression: Expr) -> _Quotient:
        one = self._ring.constant(1)
        if expression.is_Rational:
            return one * fmpq(expression.p, expression.q), one
        if expression in self._generators:
            return self._generators[expression], one
        if expression.is_Pow:
            top, bottom = self.quotient(expression.base)[:: 1 if expression.exp > 0 else -1]
            return _cancelled(top ** int(abs(expression.exp)), bottom ** int(abs(expression.exp)))
        parts = map(self.quotient, expression.args)
        if expression.is_Mul:
            return reduce(lambda a, b: _cancelled(a[0] * b[0], a[1] * b[1]), parts)
        return reduce(lambda a, b: _cancelled(a[0] * b[1] + a[1] * b[0], a[1] * b[1]), parts)

    def written(self, top: Any, bottom: Any, rank: int) -> Expr:
        """Atoms of a higher `rank` are no longer in the numerator, but for a common factor."""
        if top.is_zero():
            return sympy.S.Zero
        factored = self._factored(top, rank) / self._factored(bottom, 2)
        collected = self._collected(top, bottom, rank) if rank else factored
        # A sum of exponentials is not put over one of them.
        has_sets = any(
            d and isinstance(e, Sets) for e, d in zip(self.atoms, bottom.degrees(), strict=True)
        )
        return collected if has_sets and len(bottom) == 1 else min(factored, collected, key=size_of)

    def _factored(self, polynomial: Any, rank: int) -> Expr:
        """Factors in x alone stay together where that is shorter."""
        scale, factors = polynomial.factor()
        parts, in_x, apart = [], self._ring.constant(1), sympy.S.One
        for factor, power in factors:
            sign = 1 if min(factor.terms(), key=lambda term: sum(term[0]))[1] > 0 else -1
            scale *= sign**power
            part = self._collected(sign * factor, self._ring.constant(1), rank) ** power
            if len(factor) > 1 and not any(factor.degrees()[1:]):
                in_x, apart = in_x * (sign * factor) ** power, apart * part
            else:
                parts.append(part)
        parts.append(min(apart, self._collected(in_x, None, 0), key=size_of))
        return sympy.Mul(_rational(scale), *parts)

    def _collected(self, top: Any, bottom: Any, rank: int) -> Expr:
        """Write a sum over the products of the atoms of one rank."""
        if not rank:
            return sympy.Add(*(_rational(c) * self._monomial(powers) for powers, c in top.terms()))
        groups: dict[tuple[int, ...], dict[tuple[int, ...], Any]] = {}
        for powers, number in top.terms():
            own = tuple(p * (r == rank) for p, r in zip(powers, self._ranks, strict=True))
            groups.setdefault(own, {})[tuple(p - q for p, q in zip(powers, own, strict=True))] = (
                number
            )
        return sympy.Add(
            *(
                self._monomial(own)
                * self.written(*_cancelled(self._ring.from_dict(terms), bottom), rank - 1)
                for own, terms in groups.items()
            )
        )

    def _monomial(self, powers: tuple[int, ...]) -> Expr:
        return sympy.Mul(*(e ** int(p) for e, p in zip(self.atoms, powers, strict=True) if p))


def _atoms(expression: Expr) -> Iterator[Expr]:
    if expression.is_Add or expression.is_Mul or (expression.is_Pow and expression.exp.is_Integer):
        for each in expression.args:
            yield from _atoms(each)
    elif not expression.is_Rational:
        yield expression


def _cancelled(top: Any, bottom: Any) -> _Quotient:
    if len(top) + len(bottom) > _MOST_TERMS:
        raise UnwieldyError
    common = top.gcd(bottom)
    return top / common, bottom / common


def _rational(number: Any) -> Expr:
    return sympy.Rational(int(number.p), int(number.q))
