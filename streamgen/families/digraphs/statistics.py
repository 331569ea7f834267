"""The usual statistics of digraphs, tournaments and binary relations."""

from dataclasses import replace

from streamgen.families.digraphs.variants import ANY_LOOPS, NEIGHBOUR
from streamgen.families.graphs.components import is_in_one_piece
from streamgen.families.graphs.statistics import LOOPS, colours, components, edges, linked
from streamgen.families.graphs.variants import SYMMETRIC
from streamgen.names.amounts import Amount
from streamgen.restrictions.variant import Variant
from streamgen.seam.statistics import Statistic

_OUT, _IN = range(2)


def of_digraphs(variant: Variant) -> list[Statistic]:
    """In a symmetric relation an edge may be one arc or two, so there it is no word for an arc."""
    if variant.links[-1].noun != NEIGHBOUR.noun:
        variant = replace(variant, links=(*variant.links, NEIGHBOUR))
    isolated = linked(variant, len(variant.links) - 1, Amount.NONE, 1)
    loops = LOOPS._replace(synonyms=(*LOOPS.synonyms, "fixed points", "fixed point"))
    return [
        edges(variant, *([] if SYMMETRIC in variant.base else ["edges", "edge"])),
        linked(variant, _OUT, Amount.NONE, 1, "vertices of outdegree 0"),
        linked(variant, _IN, Amount.NONE, 1, "vertices of indegree 0"),
        *components(variant, "weak components"),
        *([] if is_in_one_piece(variant) else [isolated]),
        linked(variant, _OUT, Amount.ONE, 0),
        linked(variant, _IN, Amount.ONE, 0),
        *[loops] * (ANY_LOOPS in variant.base),
        *colours(variant),
    ]
