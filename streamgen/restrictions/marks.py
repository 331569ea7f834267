"""Conditions on how many things an object has, as weights in its generating function.

If F(y) gives each such thing the weight y, then F(0) counts the objects with none, F(1) - F(0)
those with some, and (F(1) + F(-1))/2 those with an even number. Those with exactly j are the
coefficient of y^j, and the total number of the things is the coefficient of t in F(1 + t).
"""

from collections.abc import Callable, Collection, Hashable, Iterable, Iterator, Mapping
from itertools import product
from math import prod
from typing import NamedTuple, TypeAlias

import sympy
from sympy import Expr, Integer

from streamgen.names.amounts import Amount, Varying
from streamgen.names.aperiodic import Aperiodic
from streamgen.restrictions.size_sums import (
    NoFormError,
    exponential,
    ordinary,
    product_in,
    sum_in,
)
from streamgen.series.functions import K, X
from streamgen.series.tidying import in_lowest_terms

PARTS, UNITS = "parts", "units"
"""A part of size s has s units."""
U, SIZE = sympy.Dummy("u"), sympy.Dummy("s", integer=True, positive=True)
"""A term is in these. `U` stands for x^s, or for x^s/s! if the units are labelled."""
_T = sympy.Dummy("t")
_MOST_TERMS, _MOST_ORDER, _MOST_IN_FRACTIONS = 16, 12, 5


class Things(NamedTuple):
    """What is counted, such as the `PARTS` of odd size."""

    kind: Hashable
    sizes: Amount = Amount.SOME

    @property
    def is_scale_free(self) -> bool:
        """Whether there are as many of them after every part is multiplied by one number."""
        return self.sizes is Amount.SOME and self.kind != UNITS


ALL_PARTS = Things(PARTS)
Conditions: TypeAlias = dict[Things, Amount]


class Alike(NamedTuple):
    """Sizes that no weight tells apart, with the known sets that they lie in."""

    sizes: Amount
    within: frozenset[Amount]


_Term: TypeAlias = Callable[[Alike], Expr]


def joined(conditions: Iterable[tuple[Things, Amount]]) -> Conditions:
    """Give the one amount that each sort of things may number. "Every" counts the exceptions."""
    found: Conditions = {}
    for things, amount in conditions:
        if isinstance(amount, Varying):
            raise NoFormError("an amount depends on n")
        if amount is Amount.EVERY:
            amount = Amount.NONE
        found[things] = found.get(things, Amount.ANY) & amount
    return found


def sized(outer: Amount, sizes: Amount, kind: Hashable = PARTS) -> tuple[Things, Amount]:
    """The condition that so many parts, or their units, are of some sizes."""
    counted = ~sizes if outer is Amount.EVERY else sizes
    if outer in (Amount.EVERY, Amount.NONE, Amount.SOME) and kind == UNITS:
        kind = PARTS
    return Things(kind, positive(counted)), outer


def positive(sizes: Amount) -> Amount:
    return sizes if isinstance(sizes, Aperiodic) else sizes & Amount.SOME


def only_sizes(conditions: Conditions) -> Amount:
    """The sizes that are allowed, where the conditions do nothing but bar some."""
    allowed = Amount.SOME
    for things, amount in conditions.items():
        if things.kind != PARTS or amount is not Amount.NONE:
            raise NoFormError("these conditions do not go together")
        allowed &= ~things.sizes
    return allowed


class Marks(NamedTuple):
    """One choice of weights, and the powers of their symbols whose coefficient is wanted."""

    weights: Mapping[Things, Expr]
    orders: Mapping[Expr, int]
    sets: tuple[Amount, ...] = ()
    """Others that a term tells apart."""

    @property
    def is_total(self) -> bool:
        return _T in self.orders

    @property
    def exact(self) -> list[int]:
        """The positive numbers of things that are asked for."""
        return [order for symbol, order in self.orders.items() if symbol is not _T]

    def weight(self, kind: Hashable, alike: Alike | None = None) -> Expr:
        own = ((things, w) for things, w in self.weights.items() if things.kind == kind)
        return sympy.Mul(*(w for things, w in own if not alike or things.sizes in alike.within))

    def part(self, alike: Alike) -> Expr:
        """The weight of one part, with those of its units."""
        own, unit = self.weight(PARTS, alike), self.weight(UNITS, alike)
        if self._is_single(alike):
            return own * unit ** min(alike.sizes.members)
        if (plain := self.at_zero(unit)) == 0:
            return Integer(0)
        return own * plain ** (1 if Amount.ODD in alike.within else 2) * (unit / plain) ** SIZE

    def copied(self, copies: Expr) -> "Marks":
        """The weights of so many copies of each thing."""
        powers = {things: w**copies if w else w for things, w in self.weights.items()}
        return self._replace(weights=powers)

    def at_zero(self, expression: Expr) -> Expr:
        return expression.xreplace(dict.fromkeys(self.orders, Integer(0)))

    def coefficient(self, expression: Expr, orders: Iterable[int] | None = None) -> Expr:
        for symbol, order in zip(self.orders, orders or self.orders.values(), strict=True):
            # A higher derivative in one step is "simplified", which turns 1 - x into -1 + x.
            for _ in range(order):
                expression = expression.diff(symbol)
            expression = expression.xreplace({symbol: Integer(0)}) / sympy.factorial(order)
        return expression

    def total(self, term: _Term, at: Expr = X, is_labelled: bool = False, index: Expr = K) -> Expr:
        """Add up a term over all sizes, as a polynomial in the symbols."""
        terms = [(alike.sizes, term(alike)) for alike in self._classes()]
        is_polynomial = all(each.is_polynomial(*self.orders) for _, each in terms if self.orders)
        if not is_polynomial and sum(self.orders.values()) > _MOST_IN_FRACTIONS:
            raise NoFormError("the formula would be too long")
        found = []
        for orders in product(*(range(order + 1) for order in self.orders.values())):
            own = [(sizes, self.coefficient(each, orders)) for sizes, each in terms]
            sums = (_summed(*each, at, is_labelled, index) for each in self._merged(own, 0))
            found.append(sympy.Add(*sums) * prod(map(pow, self.orders, orders)))
        return sympy.Add(*found)

    def product(self, factor: _Term, is_labelled: bool = False) -> Expr:
        """Multiply a factor f over all sizes. That is Product f(0) times exp(Sum log(f/f(0)))."""
        factors = [(alike, factor(alike)) for alike in self._classes()]
        marked = [alike for alike, each in factors if each.has(*self.orders)]
        if len(marked) == 1 and self._is_single(marked[0]):
            own, size = factor(marked[0]), Integer(min(marked[0].sizes.members))
            plain = self._plain_product(factors, is_labelled)
            return plain * _of_size(own / self.at_zero(own), X, is_labelled)(size)

        def logarithm(alike: Alike) -> Expr:
            base, exponent = factor(alike).as_base_exp()
            return exponent * (sympy.log(base) - sympy.log(self.at_zero(base)))

        plain = self._plain_product(factors, is_labelled)
        return plain * sympy.exp(self.total(logarithm, X, is_labelled))

    def _plain_product(self, factors: list[tuple[Alike, Expr]], is_labelled: bool) -> Expr:
        plain = self._merged([(alike.sizes, self.at_zero(each)) for alike, each in factors], 1)
        return sympy.Mul(*(product_in(sizes, _of_size(e, X, is_labelled)) for sizes, e in plain))

    @property
    def _allowed(self) -> Amount:
        barred = (things for things, w in self.weights.items() if things.kind == PARTS and w == 0)
        return only_sizes(dict.fromkeys(barred, Amount.NONE))

    @staticmethod
    def _is_single(alike: Alike) -> bool:
        return alike.sizes.is_finite and len(alike.sizes.members) == 1

    def _classes(self) -> list[Alike]:
        """A weight y for each unit leaves only small sizes, and a weight -1 tells the parity."""
        sets = [*self.sets]
        for things, weight in self.weights.items():
            sets += [things.sizes] * (things.kind != PARTS or weight != 0)
            if things.kind == UNITS and self.at_zero(weight) == 0:
                sets += [Amount.among([s + 1]) for s in range(sum(self.orders.values()))]
            sets += [Amount.ODD] * (things.kind == UNITS and self.at_zero(weight) == -1)
        return _split(self._allowed, dict.fromkeys(sets))

    def _merged(self, terms: list[tuple[Amount, Expr]], nothing: int) -> list[tuple[Amount, Expr]]:
        """Leave out the terms that do nothing, and join the rest if all are equal."""
        terms = [(sizes, _simplified(each)) for sizes, each in terms]
        if len({each for _, each in terms}) == 1:
            terms = [(self._allowed, terms[0][1])]
        return [(sizes, each) for sizes, each in terms if each != nothing]


def by_marks(
    conditions: Conditions, totalled: Things | None, count: Callable[[Marks], Expr]
) -> Expr:
    """Add up what `count` gives, which is the `coefficient` of its function under some marks.

    Compositions with an odd number of parts:

    >>> rows = lambda marks: marks.coefficient(1 / (1 - marks.total(lambda e: marks.part(e) * U)))
    >>> sympy.factor(by_marks({ALL_PARTS: Amount.ODD}, None, rows))
    x*(x - 1)/(2*x - 1)
    """
    choices = [list(_pieces(amount)) for amount in conditions.values()]
    if prod(map(len, choices)) > _MOST_TERMS:
        raise NoFormError("the formula would be too long")
    terms = []
    for pieces in product(*choices):
        weights = {things: piece.weight for things, piece in zip(conditions, pieces, strict=True)}
        orders = {piece.weight: piece.order for piece in pieces if piece.order}
        if totalled:
            orders[_T] = 1
            weights[totalled] = weights.get(totalled, 1) * (1 + _T)
        marks = Marks({things: w for things, w in weights.items() if w != 1}, orders)
        terms.append(prod(piece.times for piece in pieces) * count(marks))
    return sympy.Add(*terms)


class _Piece(NamedTuple):
    times: Expr
    weight: Expr
    order: int = 0


def _pieces(amount: Amount) -> Iterator[_Piece]:
    """Write the test for a number m as a + b (-1)^m, with a few exceptions."""
    if isinstance(amount, Aperiodic) or amount.period > 2 or amount.start > _MOST_ORDER + 1:
        raise NoFormError("the amount has no short formula")
    late = [int(2 * amount.start + parity in amount) for parity in (0, 1)]
    for sign in 1, -1:
        if times := sympy.Rational(late[0] + sign * late[1], 2):
            yield _Piece(times, Integer(sign))
    for m in range(amount.start):
        if times := Integer((m in amount) - late[m % 2]):
            yield _Piece(times, sympy.Dummy("y") if m else Integer(0), m)


def _split(sizes: Amount, sets: Collection[Amount]) -> list[Alike]:
    classes = [Alike(sizes, frozenset())]
    for each in sets:
        inside = [
            Alike(own & each if each is not Amount.SOME else own, at | {each})
            for own, at in classes
        ]
        outside = [Alike(own & ~each, at) for own, at in classes]
        classes = [own for own in inside + outside if own.sizes is not Amount.EMPTY]
    return [own for own in classes if own.sizes is not Amount.EMPTY]


def _simplified(term: Expr) -> Expr:
    is_mixed = term.has(SIZE) and term.is_rational_function(U, SIZE)
    return in_lowest_terms(sympy.factor(term) if is_mixed else term, U)


def _of_size(term: Expr, at: Expr, is_labelled: bool) -> Callable[[Expr], Expr]:
    return lambda s: term.xreplace({U: at**s / (sympy.factorial(s) if is_labelled else 1), SIZE: s})


def _summed(sizes: Amount, term: Expr, at: Expr, is_labelled: bool, index: Expr) -> Expr:
    """A polynomial in u has a closed sum, and a factor s is the operator x d/dx."""
    scale, rest = term.as_independent(U, SIZE, as_Add=False)
    if is_labelled and rest == U:
        return scale * exponential(sizes, at, index=index)
    if not isinstance(sizes, Aperiodic) and rest == SIZE * U:
        plain = (exponential if is_labelled else ordinary)(sizes, X, index=index)
        if not plain.has(sympy.Sum):
            return scale * in_lowest_terms(X * plain.diff(X), X).xreplace({X: at})
    is_closed = rest.as_base_exp()[0] == U or not isinstance(sizes, Aperiodic)
    if not is_labelled and is_closed and rest.free_symbols == {U} and rest.is_polynomial(U):
        powers = sympy.Poly(rest, U).terms()
        return scale * sum(c * ordinary(sizes, at**m, index=index) for (m,), c in powers)
    return scale * sum_in(sizes, _of_size(rest, at, is_labelled), index=index)
