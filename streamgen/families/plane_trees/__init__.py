"""Plane trees: rooted trees in which the children of each node are ordered."""

from collections.abc import Mapping
from typing import ClassVar

from streamgen.families.plane_trees.definition import PlaneTree
from streamgen.families.plane_trees.restrictions import (
    EDGES,
    INTERNAL,
    LEAVES,
    Height,
    Outdegrees,
    Root,
    TreeSpecies,
)
from streamgen.names.amounts import Amount
from streamgen.restrictions.family import RestrictedFamily

SERIES_REDUCED, UNARY_BINARY = ~Amount.ONE, Amount.compared("<=", 2)
_ADJECTIVES = {
    Amount.ANY: "",
    SERIES_REDUCED: "series-reduced ",
    UNARY_BINARY: "unary-binary ",
    Amount.among([0, 2]): "full binary ",
    Amount.among([0, 3]): "full ternary ",
}


def species(unit: str, degrees: Amount = Amount.ANY, cost: int = 0) -> TreeSpecies:
    """The outdegrees are those of an adjective: besides the ones above, 0 and one other."""
    adjective = _ADJECTIVES.get(degrees, f"full {degrees.start - 1}-ary ")
    objects = f"{adjective}ordered rooted trees with n {unit},"
    return TreeSpecies(objects, cost, (Outdegrees, Root, Height), unit, degrees)


def _variants() -> dict[int, TreeSpecies]:
    """By nodes they would be those by edges, one place later."""
    full = {k: species(INTERNAL, Amount.among([0, k]), 1 + k // 2) for k in range(2, 11)}
    return {
        0: species(EDGES),
        1: species(LEAVES, SERIES_REDUCED, 1),
        **full,
        11: species(INTERNAL, UNARY_BINARY, 3),
    }


class PlaneTrees(RestrictedFamily):
    name, tag, revision, precedence, batch, last_plain_layer = "plane-trees", 11, 1, 13, 64, 7
    synonyms: ClassVar[Mapping[str, str]] = {"ordered rooted": "plane planted"}
    definition = PlaneTree
    counted = "streamgen.families.plane_trees.counting:CountedPlaneTree"
    wording = "streamgen.families.plane_trees.naming:WORDING"
    variants = staticmethod(_variants)


FAMILY = PlaneTrees()
