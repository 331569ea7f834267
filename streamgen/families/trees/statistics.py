"""The usual statistics of trees and forests."""

from streamgen.families.graphs.components import is_in_one_piece
from streamgen.families.graphs.edges import measure_of_edges
from streamgen.families.graphs.statistics import (
    colours,
    components,
    edges,
    greatest,
    linked,
    meeting,
)
from streamgen.families.trees.height import BY_HEIGHT
from streamgen.names.amounts import Amount
from streamgen.restrictions.formulas import all_of, arc, negated, some
from streamgen.restrictions.variant import Variant
from streamgen.restrictions.witnesses import Witnesses
from streamgen.seam.statistics import Statistic

_ROOT_DEGREE = Statistic(
    "root degree",
    what=Witnesses(some("y", arc("x", "y"), negated(some("x", arc("y", "x"))))),
    cost=1,
    synonyms=(
        "degree of the root",
        "root of degree",
        "root has degree",
        "root outdegree",
        "outdegree of the root",
    ),
)
_ISOLATED = Statistic(
    "isolated nodes",
    "isolated node",
    Witnesses(all_of(negated(some("y", arc("x", "y"))), negated(some("y", arc("y", "x"))))),
    1,
    synonyms=("isolated vertices", "isolated vertex"),
)


def of_trees(variant: Variant) -> list[Statistic]:
    """A single tree has n - 1 edges, so only their total is of use."""
    own = _free(variant) if variant.drawing.is_undirected else _rooted(variant)
    return [
        meeting(variant, "leaf", 1, "endpoints", "leaf nodes"),
        *own,
        meeting(variant, "non-leaf node", 3, "internal nodes", "internal node"),
        *[Statistic("edges", "edge", measure_of_edges(variant))] * is_in_one_piece(variant),
        *colours(variant),
    ]


def _free(variant: Variant) -> list[Statistic]:
    of_forests = [
        *components(variant, "trees", "tree"),
        edges(variant),
        linked(variant, 0, Amount.NONE, 1, "nodes of degree 0"),
    ]
    return [
        *([] if is_in_one_piece(variant) else of_forests),
        meeting(variant, "node of degree 2", 2),
        linked(variant, 0, Amount.among([3]), 3),
        greatest("degree", 3),
    ]


def _rooted(variant: Variant) -> list[Statistic]:
    trees = "trees", "tree", "rooted trees", "rooted tree", "components", "connected components"
    of_forests = [
        meeting(variant, "root", 1, *trees),
        edges(variant, "edges", "edge", cost=2),
        _ISOLATED,
    ]
    return [
        BY_HEIGHT,
        *([_ROOT_DEGREE] if is_in_one_piece(variant) else of_forests),
        linked(variant, 0, Amount.ONE, 2, "nodes of outdegree 1", "unary nodes"),
        linked(variant, 0, Amount.TWO, 3, "nodes of outdegree 2"),
        greatest("outdegree", 3),
    ]
