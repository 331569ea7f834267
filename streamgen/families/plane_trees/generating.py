"""The generating functions of plane trees, from T = Σ w(d) T^d."""

from math import prod
from typing import TYPE_CHECKING

import sympy
from sympy import Expr

from streamgen.counting.ordered_trees.grammar import Summand, tree_grammar
from streamgen.counting.ordered_trees.rules import Rules
from streamgen.families.plane_trees.quantities import Nodes, Quantity, RootDegree
from streamgen.families.plane_trees.restrictions import (
    EDGES,
    INTERNAL,
    LEAVES,
    NODES,
    Height,
    Outdegrees,
    Root,
)
from streamgen.names.amounts import Amount
from streamgen.names.aperiodic import Aperiodic
from streamgen.restrictions.size_sums import or_none, ordinary
from streamgen.series.algebraic import solved
from streamgen.series.functions import FixedPoint, Series, X
from streamgen.series.grammars import series_of

if TYPE_CHECKING:
    from streamgen.families.plane_trees.counting import CountedPlaneTree

_METHOD = "the symbolic method"
_WIDEST = 128
"""The rules must end, or repeat, by this outdegree."""
_MOST_MARKS = 40
_T = sympy.Function("T")


def tree_series(trees: "CountedPlaneTree") -> Series | None:
    """Count the trees by their size."""
    rules = _lasting(trees, Amount.ANY)
    if trees.tallies or any(isinstance(each, Height) for each in trees.restrictions):
        return rules and series_of(tree_grammar(rules, Summand()), _METHOD)
    stated = _equation(trees)
    return (stated and rules and solved(stated.value, stated.equations, _METHOD)) or stated


def tree_total(trees: "CountedPlaneTree", what: Quantity) -> Series | None:
    """Add up a statistic over the trees of each size."""
    match what:
        case Nodes(degrees, depths) if not isinstance(depths, Aperiodic):
            summand = Summand(what.of, below=depths.after)
        case RootDegree():
            degrees, summand = Amount.ANY, Summand(of_child=lambda depth: not depth)
        case _:
            return None
    rules = _lasting(trees, degrees)
    return rules and series_of(tree_grammar(rules, summand), _METHOD, is_total=True)


def _lasting(trees: "CountedPlaneTree", told_apart: Amount) -> Rules | None:
    """The rules that hold at every size, if they are few."""
    rules = trees.rules(_WIDEST, told_apart)
    marks = prod(len(each.passes) for each in rules.counters)
    return rules if len(rules.nodes) <= _WIDEST and marks <= _MOST_MARKS else None


@or_none
def _equation(trees: "CountedPlaneTree") -> Series:
    """It has an endless sum if the outdegrees do not repeat. By edges, each child brings its x."""
    unit = trees.variant.unit

    def node(is_root: bool) -> Expr:
        leaf = int(trees.allows(0, is_root)) * X ** int(unit in (NODES, LEAVES))
        inner = ordinary(_outdegrees(trees, is_root), X * _T(X) if unit == EDGES else _T(X))
        return leaf + inner * X ** int(unit in (NODES, INTERNAL))

    root, other = node(True), node(False)
    return Series(_T(X) if root == other else root, (FixedPoint(_T, other),), method=_METHOD)


def _outdegrees(trees: "CountedPlaneTree", is_root: bool) -> Amount:
    """Those that a node may have. Every `Outdegrees` must be one that bars some."""
    allowed = trees.variant.degrees
    for each in trees.restrictions:
        if isinstance(each, Root) and is_root:
            allowed = each.outer & allowed
        elif isinstance(each, Outdegrees) and each.outer is Amount.NONE:
            allowed = allowed if is_root and each.skips_root else ~each.degrees & allowed
    return allowed
