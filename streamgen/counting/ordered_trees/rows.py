"""Ordered trees by their size and a statistic. Each function yields the rows for size 0, 1, ….

A sum over the nodes is marked by a weight in the equation of the trees. A maximum is k in the trees
that have at most k, less those that have at most k - 1.
"""

from collections.abc import Callable, Iterable, Iterator
from itertools import islice, pairwise
from typing import TypeAlias

from streamgen.counting.ordered_trees.rules import Rules
from streamgen.counting.ordered_trees.series import Solver, Weight, reaches
from streamgen.errors import InputError
from streamgen.rows import unpacked

_RulesUpTo: TypeAlias = Callable[[int], Rules]
_Rows: TypeAlias = list[list[int]]
_FIRST_REACH = 16
_MOST_BYTES = 1 << 24
"""For one series. Multiplying two takes many times as much."""


def rows_by_weight(rules_up_to: _RulesUpTo, weight: Weight, size: int) -> Iterator[list[int]]:
    """Count by a sum over the nodes. These are the unary-binary trees, by nodes and leaves:

    >>> from streamgen.counting.ordered_trees.rules import Node
    >>> nodes, leaves = (Node(1),) * 3, Weight(lambda degree, _: degree == 0)
    >>> list(rows_by_weight(lambda _: Rules(nodes, nodes), leaves, 5))
    [[], [0, 1], [0, 1], [0, 1, 1], [0, 1, 3], [0, 1, 6, 2]]

    Raises:
        InputError: The next rows would take too much memory.
    """

    def rows(rules: Rules, terms: int) -> _Rows:
        width = max(Solver(rules).counts(terms)).bit_length() // 8 + 1
        # This takes a tree to have as many nodes as its size, each with the weight of a deep leaf.
        if width * terms**2 * max(1, weight.of(0, terms)) > _MOST_BYTES:
            raise InputError(f"the rows up to size {terms - 1} would take too much memory")
        return [unpacked(each, width) for each in Solver(rules, weight, 8 * width).counts(terms)]

    return _in_stages(rules_up_to, rows, size)


def rows_by_height(rules_up_to: _RulesUpTo, size: int) -> Iterator[list[int]]:
    """Count by the height. One pass of the equation for each level gives all the bounds."""

    def rows(rules: Rules, terms: int) -> _Rows:
        levels = terms if rules.highest is None else min(terms, rules.highest + 1)
        found = _differences(islice(Solver(rules).by_height(terms), levels), terms)
        return [[count * (k >= rules.lowest) for k, count in enumerate(row)] for row in found]

    return _in_stages(rules_up_to, rows, size)


def rows_by_width(rules_up_to: _RulesUpTo, size: int) -> Iterator[list[int]]:
    """Count by the largest outdegree. The rules must list every outdegree, and have no period."""

    def rows(rules: Rules, terms: int) -> _Rows:
        narrower = (
            rules._replace(nodes=rules.nodes[: k + 1], roots=rules.roots[: k + 1])
            for k in range(len(rules.nodes))
        )
        return _differences((Solver(each).counts(terms) for each in narrower), terms)

    return _in_stages(rules_up_to, rows, size)


def _in_stages(
    rules_up_to: _RulesUpTo, rows: Callable[[Rules, int], _Rows], size: int
) -> Iterator[list[int]]:
    done = 0
    for reach in reaches(_FIRST_REACH, size):
        yield from rows(rules_up_to(reach), reach + 1)[done:]
        done = reach + 1


def _differences(bounded: Iterable[list[int]], terms: int) -> _Rows:
    """From the counts of each size under the bounds 0, 1, …, to the rows."""
    by_size = zip([0] * terms, *bounded, strict=True)
    return [[more - fewer for fewer, more in pairwise(counts)] for counts in by_size]
