"""Expressions as quotients of polynomials in their atoms: x, unknowns, and operators.

FLINT does the algebra, since SymPy's own takes a hundred times as long.
"""

from collections.abc import Hashable, Iterator, Mapping
from functools import lru_cache, reduce
from itertools import product
from operator import sub
from typing import Any, TypeAlias

import sympy
from flint import fmpq, fmpq_mpoly_ctx
from sympy import Expr
from sympy.core.function import AppliedUndef

from streamgen.series.functions import X
from streamgen.series.polya.systems import Sets, UnwieldyError
from streamgen.series.polynomials import as_rational

_Quotient: TypeAlias = tuple[Any, Any]
_MOST_TERMS = 250
_EXP = sympy.exp(X)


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
    return field.written(*field.quotient(expression))


def solved_for(atom: Expr, zero: Expr) -> Expr | None:
    """Solve an equation that is linear in an atom, whatever may stand inside the other atoms."""
    field = _Field(zero)
    if atom not in field.atoms:
        return None
    (top, bottom), at = field.quotient(zero), field.atoms.index(atom)
    if top.degrees()[at] != 1 or bottom.degrees()[at]:
        return None
    return field.written(*_cancelled(-top.subs({at: 0}), top.derivative(at)))


def divides_by_x(expression: Expr) -> bool:
    """Whether its denominator may lack a constant term."""
    field = _Field(expression)
    bottom = field.quotient(expression)[1]
    values = [fmpq(int(isinstance(each, Sets))) for each in field.atoms]
    return not bottom(*values)


def over_walks(
    steps: Mapping[tuple[Hashable, Hashable], Expr], start: Hashable, ends: Mapping[Hashable, Expr]
) -> Expr:
    """Add up the products of the weights along all walks, by taking out one state after another.

    >>> over_walks({(0, 0): X, (0, 1): X, (1, 0): X}, 0, {0: sympy.S.One})
    1/(-x**2 - x + 1)
    """
    first, last = object(), object()
    weights = {(first, start): sympy.S.One, **steps, **{(at, last): e for at, e in ends.items()}}
    field = _Field(*weights.values())
    arcs = {pair: field.quotient(each) for pair, each in weights.items() if each != 0}
    zero = field.quotient(sympy.S.Zero)
    for state in reversed(dict.fromkeys(b for _, b in arcs if b is not last)):
        top, bottom = arcs.pop((state, state), zero)
        into = {a: arcs.pop((a, b)) for a, b in list(arcs) if b == state}
        out = {b: arcs.pop((a, b)) for a, b in list(arcs) if a == state}
        for a, b in product(into, out):
            through = _times(_times(into[a], (bottom, bottom - top)), out[b])
            arcs[a, b] = _plus(arcs.get((a, b), zero), through)
    return field.written(*arcs.get((first, last), zero))


class _Field:
    def __init__(self, *expressions: Expr) -> None:
        self.atoms = [X, *sorted({each for e in expressions for each in _atoms(e)} - {X}, key=str)]
        self._ring = fmpq_mpoly_ctx.get(("v", len(self.atoms)), "lex")
        self._one = self._ring.constant(1)
        self._generators = dict(zip(self.atoms, self._ring.gens(), strict=True))
        self._ranks = [0 if e == X else 1 if isinstance(e, AppliedUndef) else 2 for e in self.atoms]

    def quotient(self, expression: Expr) -> _Quotient:
        one = self._one
        if expression.is_Rational:
            return one * fmpq(expression.p, expression.q), one
        if expression in self._generators:
            return self._generators[expression], one
        if isinstance(expression, sympy.exp):
            return _cancelled(*self._power(expression.exp / X, _EXP))
        if expression.is_Pow:
            return _cancelled(*self._power(expression.exp, expression.base))
        parts = map(self.quotient, expression.args)
        return reduce(_times if expression.is_Mul else _plus, parts)

    def _power(self, exponent: Expr, base: Expr) -> _Quotient:
        top, bottom = self.quotient(base)[:: 1 if exponent > 0 else -1]
        return top ** int(abs(exponent)), bottom ** int(abs(exponent))

    def written(self, top: Any, bottom: Any, rank: int = 2, times: Expr = sympy.S.One) -> Expr:
        """The numerator has no atoms of a higher `rank`. The result is multiplied by `times`."""
        if top.is_zero():
            return sympy.S.Zero
        (above, factors), (below, divisors) = self._factored(top, rank), self._factored(bottom, 2)
        scale = above / below
        for side in factors, divisors:
            sums = [at for at, each in enumerate(side) if _may_turn(each)]
            if scale < 0 and sums:
                scale, side[sums[0]] = -scale, -side[sums[0]]
        factored = sympy.Mul(as_rational(scale), times, *factors, *(1 / each for each in divisors))
        if not rank:
            return factored
        collected = self._collected(top, bottom, rank, times)
        # A sum of exponentials is not put over one of them.
        is_over_sets = len(bottom) == 1 and any(each.has(Sets) for each in divisors)
        return collected if is_over_sets else min(factored, collected, key=size_of)

    def _factored(self, polynomial: Any, rank: int) -> tuple[Any, list[Expr]]:
        """Give a number and factors. Those in x alone stay together where that is shorter."""
        scale, factors = polynomial.factor()
        parts, in_x, apart = [], self._one, sympy.S.One
        for factor, power in factors:
            sign = 1 if min(factor.terms(), key=lambda term: sum(term[0]))[1] > 0 else -1
            scale *= sign**power
            is_in_x = not any(factor.degrees()[1:])
            part = self._collected(sign * factor, self._one, 0 if is_in_x else rank) ** power
            if is_in_x and len(factor) > 1:
                in_x, apart = in_x * (sign * factor) ** power, apart * part
            else:
                parts.append(part)
        return scale, [*parts, min(apart, self._collected(in_x, self._one, 0), key=size_of)]

    def _collected(self, top: Any, bottom: Any, rank: int, times: Expr = sympy.S.One) -> Expr:
        """Write a sum over the products of the atoms of one rank."""
        if not rank:
            return sympy.Add(
                *(as_rational(c) * self._monomial(powers) for powers, c in top.terms())
            )
        groups: dict[tuple[int, ...], dict[tuple[int, ...], Any]] = {}
        for powers, number in top.terms():
            own = tuple(p * (r == rank) for p, r in zip(powers, self._ranks, strict=True))
            groups.setdefault(own, {})[tuple(map(sub, powers, own))] = number
        parts = {own: _cancelled(self._ring.from_dict(e), bottom) for own, e in groups.items()}
        if len(parts) == 1:
            [(own, part)] = parts.items()
            return self.written(*part, rank - 1, times * self._monomial(own))
        terms = (self.written(*part, rank - 1, self._monomial(own)) for own, part in parts.items())
        return times * sympy.Add(*terms)

    def _monomial(self, powers: tuple[int, ...]) -> Expr:
        return sympy.Mul(*(e ** int(p) for e, p in zip(self.atoms, powers, strict=True) if p))


def _atoms(expression: Expr) -> Iterator[Expr]:
    if expression.is_Add or expression.is_Mul or (expression.is_Pow and expression.exp.is_Integer):
        for each in expression.args:
            yield from _atoms(each)
    elif isinstance(expression, sympy.exp) and (expression.exp / X).is_Integer:
        yield _EXP
    elif not expression.is_Rational:
        yield expression


def _may_turn(factor: Expr) -> bool:
    """Whether it is a difference that reads as well the other way. One in x alone starts with 1."""
    is_difference = factor.is_Add and any(each.could_extract_minus_sign() for each in factor.args)
    return is_difference and set(_atoms(factor)) != {X}


def _times(a: _Quotient, b: _Quotient) -> _Quotient:
    return _cancelled(a[0] * b[0], a[1] * b[1])


def _plus(a: _Quotient, b: _Quotient) -> _Quotient:
    return _cancelled(a[0] * b[1] + a[1] * b[0], a[1] * b[1])


def _cancelled(top: Any, bottom: Any) -> _Quotient:
    if len(top) + len(bottom) > _MOST_TERMS:
        raise UnwieldyError
    common = top.gcd(bottom)
    return top / common, bottom / common
