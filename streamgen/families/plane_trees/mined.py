"""The species that are mined, under their numbers."""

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


def numbered() -> dict[int, TreeSpecies]:
    """By nodes they would be those by edges, one place later."""
    full = {k: species(INTERNAL, Amount.among([0, k]), 1 + k // 2) for k in range(2, 11)}
    return {
        0: species(EDGES),
        1: species(LEAVES, SERIES_REDUCED, 1),
        **full,
        11: species(INTERNAL, UNARY_BINARY, 3),
    }
