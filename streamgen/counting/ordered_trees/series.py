"""Ordered trees by the symbolic method (Flajolet and Sedgewick, *Analytic Combinatorics*, I.5).

A tree is a node with a sequence of trees below it, so T = Σ w(d) T^d, where w(d) is the weight of
a node of outdegree d: z to its size, times its marks. Newton's method solves that. The trees of
height at most h obey T(h) = Σ w(d) T(h - 1)^d.
"""

from collections.abc import Callable, Iterator
from functools import cache
from math import isqrt
from typing import NamedTuple, TypeAlias

from flint import fmpz_poly

from streamgen.counting.ordered_trees.rules import Marks, Rules
from streamgen.series.newton import precisions

_Series: TypeAlias = dict[Marks, fmpz_poly]
"""For each value of the counters, a series in z."""
_FIRST_REACH = 48
_LONG_POLYNOMIAL = 24


class Weight(NamedTuple):
    """A statistic that is a sum over the nodes. It must repeat with the period of the rules."""

    of: Callable[[int, int], int]
    """What a node adds, by its outdegree and its depth."""
    reads_depth: bool = False
    """Otherwise it tells only the root from the other nodes."""


_UNWEIGHTED = Weight(lambda *_: 0)


def count_trees(rules_up_to: Callable[[int], Rules], size: int) -> Iterator[int]:
    """Yield the numbers of trees of size 0, 1, …, `size`, given the rules that hold up to any.

    Unary-binary trees, by their nodes:

    >>> from streamgen.counting.ordered_trees.rules import Node
    >>> nodes = (Node(1),) * 3
    >>> list(count_trees(lambda _: Rules(nodes, nodes), 7))
    [0, 1, 1, 2, 4, 9, 21, 51]
    """
    done = 0
    for reach in reaches(_FIRST_REACH, size):
        yield from Solver(rules_up_to(reach)).counts(reach + 1)[done:]
        done = reach + 1


def reaches(first: int, last: int) -> Iterator[int]:
    """Yield sizes that double until the last, so that the first terms cost little."""
    while first < last:
        yield first
        first *= 2
    yield last


class Solver:
    """The weights repeat with a period p, so Σ w(d) T^d is a polynomial P(T) over 1 - T^p.

    With a `weight`, each count is a polynomial in y, and is given by its value at y = 2^`bits`.
    """

    def __init__(self, rules: Rules, weight: Weight = _UNWEIGHTED, bits: int = 0) -> None:
        self._rules, self._weight, self._bits = rules, weight, bits
        self._together = cache(rules.together)
        self._one: _Series = {rules.unmarked: fmpz_poly([1])}

    def counts(self, terms: int) -> list[int]:
        """Count the trees of size 0, 1, …. None that is small enough is as high as `terms`."""
        lowest, highest = min(self._rules.lowest, terms), self._rules.highest
        found = self._up_to(terms if highest is None else min(highest, terms), terms)
        if lowest:
            found = _sum(found, self._up_to(lowest - 1, terms), -1)
        return self._accepted(found, terms)

    def by_height(self, terms: int) -> Iterator[list[int]]:
        """Yield the `counts` of the trees of height at most 0, 1, …, whatever the rules' bounds."""
        inner, root = self._numerator(1), self._numerator(0)
        lower: _Series = {}
        while True:
            yield self._accepted(self._summed(root, lower, terms), terms)
            lower = self._summed(inner, lower, terms)

    def _up_to(self, height: int, terms: int) -> _Series:
        """The trees of at most this height. A root has its own weights."""
        inner = self._numerator(1)
        lower: _Series = {}
        if self._weight.reads_depth:
            for depth in range(height, 0, -1):
                # Each ancestor but the root adds to the size, itself or by another child.
                lower = self._summed(self._numerator(depth), lower, terms - depth + 1)
        elif height < terms:
            for _ in range(height):
                lower = self._summed(inner, lower, terms)
        else:
            lower = self._solved(inner, terms)
        return self._summed(self._numerator(0), lower, terms)

    def _accepted(self, found: _Series, terms: int) -> list[int]:
        accepts = self._rules.accepts
        total = sum((each for marks, each in found.items() if accepts(marks)), fmpz_poly())
        return [int(total[k]) for k in range(terms)]

    def _numerator(self, depth: int) -> list[_Series]:
        """The coefficients of P for the nodes at a depth, which are w(d) - w(d - p)."""
        weights: list[_Series] = []
        for degree, node in enumerate(self._rules.nodes if depth else self._rules.roots):
            factor = 1 << self._bits * self._weight.of(degree, depth)
            weights.append({node.marks: fmpz_poly([0] * node.size + [factor])} if node else {})
        period = self._rules.period or len(weights)
        earlier: list[_Series] = [{}] * period + weights
        return [_sum(own, before, -1) for own, before in zip(weights, earlier, strict=False)]

    def _summed(self, numerator: list[_Series], trees: _Series, terms: int) -> _Series:
        value = self._value(numerator, trees, terms)
        if not (period := self._rules.period):
            return value
        below = self._value(
            [self._one, *[{}] * (period - 1), _sum({}, self._one, -1)], trees, terms
        )
        return self._product(value, self._inverse(below, terms), terms)

    def _solved(self, numerator: list[_Series], terms: int) -> _Series:
        """Solve G(T) = T (1 - T^p) - P(T) = 0. Each round doubles the terms that are right."""
        period = self._rules.period
        equation = [_sum({}, each, -1) for each in [*numerator, {}, {}]]
        equation[1] = _sum(equation[1], self._one)
        if period:
            equation[period + 1] = _sum(equation[period + 1], self._one, -1)
        slope = [_sum({}, each, d) for d, each in enumerate(equation)][1:]
        trees = self._product(numerator[0], self._one, 1)
        for known in precisions(terms):
            # G(T) vanishes in the terms that are right, so the slope needs only half as many.
            step = self._inverse(self._value(slope, trees, known // 2), known // 2)
            trees = _sum(trees, self._product(self._value(equation, trees, known), step, known), -1)
        return trees

    def _value(self, polynomial: list[_Series], at: _Series, terms: int) -> _Series:
        """Horner's rule in a power of the series, with blocks of the lower powers as coefficients.

        So the degree d takes about 2√d long products (Paterson and Stockmeyer). If z divides the
        series, its dth power leaves d fewer terms to matter.
        """
        lost = not any(each[0] for each in at.values())
        length = min(len(polynomial), terms) if lost else len(polynomial)
        block = isqrt(length // 3) if length >= _LONG_POLYNOMIAL else 1
        powers = [self._one, at]
        while len(powers) <= block:
            powers.append(self._product(powers[-1], at, terms))
        value: _Series = {}
        for first in reversed(range(0, length, block)):
            left = terms - lost * first
            value = self._product(value, powers[block], left)
            for d, own in enumerate(polynomial[first : min(first + block, length)]):
                if own:
                    value = _sum(value, self._product(own, powers[d], left) if d else own)
        return value

    def _inverse(self, series: _Series, terms: int) -> _Series:
        """Its constant term is 1, without marks."""
        inverse = self._one
        for known in precisions(terms):
            error = _sum(self._one, self._product(series, inverse, known), -1)
            inverse = _sum(inverse, self._product(inverse, error, known))
        return inverse

    def _product(self, these: _Series, those: _Series, terms: int) -> _Series:
        found: _Series = {}
        for own, one in these.items():
            for theirs, other in those.items():
                marks = self._together(own, theirs)
                if marks is not None and (term := one.mul_low(other, terms)):
                    found[marks] = found[marks] + term if marks in found else term
        return found


def _sum(these: _Series, those: _Series, times: int = 1) -> _Series:
    """Add a multiple of those to these."""
    found = dict(these)
    for marks, each in those.items():
        term = each if times == 1 else times * each
        found[marks] = found[marks] + term if marks in found else term
    return {marks: each for marks, each in found.items() if each}
