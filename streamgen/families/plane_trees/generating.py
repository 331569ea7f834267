"""The generating functions of plane trees, from T = Σ w(d) T^d."""

from typing import TYPE_CHECKING

import sympy
from sympy import Expr

from streamgen.counting.ordered_trees.grammar import Summand, tree_grammar
from streamgen.families.plane_trees.quantities import Depths, Nodes, Quantity, RootDegree
from streamgen.families.plane_trees.restrictions import (
    EDGES,
    INTERNAL,
    LEAVES,
    NODES,
    Outdegrees,
    Root,
)
from streamgen.names.amounts import Amount
from streamgen.names.aperiodic import Aperiodic
from streamgen.restrictions.size_sums import or_none, ordinary, sum_in
from streamgen.series.functions import FixedPoint, Series, X
from streamgen.series.grammars import of_one_parity, series_of, shortest, total
from streamgen.series.systems import signed

if TYPE_CHECKING:
    from streamgen.families.plane_trees.counting import CountedPlaneTree

_METHOD = "the symbolic method"
_MOST_LEVELS = 12
_T = sympy.Function("T")


def tree_series(trees: "CountedPlaneTree") -> Series | None:
    """Count the trees by their size."""
    grammar, parity = trees.grammar(), trees.parity
    whole = series_of(grammar, _METHOD) if grammar else None
    if whole and not whole.equations and not parity and shortest([whole]):
        return whole
    other = _by_parity(trees, parity) if parity else _stated(trees)
    return shortest([whole, other]) or whole


def tree_total(trees: "CountedPlaneTree", what: Quantity) -> Series | None:
    """Add up a statistic over the trees of each size."""
    match what:
        case Nodes(degrees, depths) if not isinstance(depths, Aperiodic):
            summand = Summand(what.of, below=depths.after)
        case Depths(degrees):
            summand = Summand(Nodes(degrees).of)
        case RootDegree():
            degrees, summand = Amount.ANY, Summand(of_child=lambda depth: not depth)
        case _:
            return None
    if not (rules := trees.lasting_rules(degrees)):
        return None
    return series_of(total(tree_grammar(rules, summand), isinstance(what, Depths)), _METHOD)


def _by_parity(trees: "CountedPlaneTree", parity: Outdegrees) -> Series | None:
    others = trees.without(parity)
    if marked := others.grammar(parity):
        halves = series_of(marked, _METHOD), series_of(signed(marked), _METHOD)
    elif parity.degrees is Amount.NONE and not parity.skips_root:
        halves = _stated(others), _stated(others, leaf_weight=-1)
    else:
        return None
    return of_one_parity(*halves, 1 in parity.outer)


@or_none
def _stated(trees: "CountedPlaneTree", leaf_weight: int = 1) -> Series | None:
    """State the equation as it is, or once for each height up to a bound.

    It has an endless sum if the outdegrees do not repeat. By edges, each child brings its x.
    """
    unit, (lowest, highest) = trees.variant.unit, trees.heights

    def node(child: Expr | None, is_root: bool = False) -> Expr:
        leaf = leaf_weight * trees.allows(0, is_root) * X ** int(unit in (NODES, LEAVES))
        if child is None:
            return leaf
        degrees = _outdegrees(trees, is_root)
        if unit == INTERNAL:
            # A leaf has size 0, so the sum must not be written over 1 - T.
            return leaf + X * sum_in(degrees, lambda degree: child**degree)
        inner = ordinary(degrees, child * X ** int(unit == EDGES))
        return leaf + inner * X ** int(unit == NODES)

    levels = max(lowest - 1, highest or 0)
    if trees.tallies or levels > _MOST_LEVELS or (highest is not None and highest < lowest):
        return None
    # For each bound on the height, the subtrees that a root can have.
    below, equations = [None, node(None)], []
    for height in range(1, levels):
        equations.append(FixedPoint(sympy.Function(f"T{height}"), node(below[-1])))
        below.append(equations[-1].unknown(X))
    if highest is None:
        equations.append(FixedPoint(_T, node(_T(X))))
    root = node(_T(X) if highest is None else below[highest], True)
    value = _T(X) if highest is None and root == equations[-1].right else root
    value -= node(below[lowest - 1], True) if lowest else 0
    return Series(value, tuple(equations), method=_METHOD)


def _outdegrees(trees: "CountedPlaneTree", is_root: bool) -> Amount:
    """Those that an internal node may have. Whether 0 is among them means nothing."""
    allowed = trees.variant.degrees
    for each in trees.restrictions:
        if isinstance(each, Root) and is_root:
            allowed = each.outer & allowed
        elif isinstance(each, Outdegrees) and each.outer is Amount.NONE:
            is_exempt = is_root and each.skips_root
            allowed = allowed if is_exempt else ~each.degrees.of_positive & allowed
    return allowed
