"""Ordered trees by the symbolic method (Flajolet and Sedgewick, *Analytic Combinatorics*, I.5).

A tree is a node with a sequence of trees below it, so T = Σ w(d) T^d, where w(d) is the weight of
a node of outdegree d: z to its size, times its marks. Newton's method solves that. The trees of
height at most h obey T(h) = Σ w(d) T(h - 1)^d.
"""

from collections.abc import Callable, Iterator, Sequence
from functools import cache
from itertools import islice
from typing import TypeAlias

from flint import fmpz_poly

from streamgen.counting.ordered_trees.rules import Marks, Node, Rules

_Series: TypeAlias = dict[Marks, fmpz_poly]
"""For each value of the counters, a series in z."""
_FIRST_REACH = 48


def count_trees(rules_up_to: Callable[[int], Rules], size: int) -> Iterator[int]:
    """Yield the numbers of trees of size 0, 1, …, `size`, given the rules that hold up to any.

    Unary-binary trees, by their nodes:

    >>> nodes = (Node(1),) * 3
    >>> list(count_trees(lambda _: Rules(nodes, nodes), 7))
    [0, 1, 1, 2, 4, 9, 21, 51]
    """
    done, reach = 0, _FIRST_REACH
    while done <= size:
        rules = rules_up_to(reach := min(reach, size))
        found = _Solver(rules).trees(reach + 1)
        total = sum((each for marks, each in found.items() if rules.accepts(marks)), fmpz_poly())
        yield from islice((int(total[k]) for k in range(reach + 1)), done, None)
        done, reach = reach + 1, 2 * reach


class _Solver:
    """The weights repeat with a period p, so Σ w(d) T^d is a polynomial P(T) over 1 - T^p."""

    def __init__(self, rules: Rules) -> None:
        self._rules = rules
        self._together = cache(rules.together)
        self._one: _Series = {rules.unmarked: fmpz_poly([1])}

    def trees(self, terms: int) -> _Series:
        """A root has its own weights, and subtrees that are lower by one."""
        rules = self._rules
        inner, root = self._numerator(rules.nodes), self._numerator(rules.roots)
        # No tree that is small enough is as high as `terms`.
        lowest, highest = min(rules.lowest, terms), rules.highest
        is_bounded = highest is not None and highest < terms
        # At place h are the subtrees of height below h.
        lower: list[_Series] = [{}]
        for _ in range(highest or 0 if is_bounded else lowest - 1):
            lower.append(self._summed(inner, lower[-1], terms))
        found = self._summed(root, lower[-1] if is_bounded else self._solved(inner, terms), terms)
        return _sum(found, self._summed(root, lower[lowest - 1], terms), -1) if lowest else found

    def _numerator(self, nodes: Sequence[Node | None]) -> list[_Series]:
        """The coefficients of P, which are w(d) - w(d - p)."""
        weights = [{n.marks: fmpz_poly([0] * n.size + [1])} if n else {} for n in nodes]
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
        for known in _precisions(terms):
            # G(T) vanishes in the terms that are right, so the slope needs only half as many.
            step = self._inverse(self._value(slope, trees, known // 2), known // 2)
            trees = _sum(trees, self._product(self._value(equation, trees, known), step, known), -1)
        return trees

    def _value(self, polynomial: list[_Series], at: _Series, terms: int) -> _Series:
        """Horner's rule. If z divides the series, its dth power leaves d fewer terms to matter."""
        lost = not any(each[0] for each in at.values())
        value: _Series = {}
        for d in reversed(range(min(len(polynomial), terms) if lost else len(polynomial))):
            value = self._product(value, at, terms - lost * d)
            value = _sum(value, polynomial[d]) if polynomial[d] else value
        return value

    def _inverse(self, series: _Series, terms: int) -> _Series:
        """Its constant term is 1, without marks."""
        inverse = self._one
        for known in _precisions(terms):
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


def _precisions(terms: int) -> list[int]:
    return [*_precisions(-(-terms // 2)), terms] if terms > 1 else []
