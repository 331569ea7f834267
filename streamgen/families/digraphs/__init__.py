"""Loopless digraphs, tournaments and acyclic digraphs."""

from streamgen.families.graphs import GraphFamily


class Digraphs(GraphFamily):
    name, tag, precedence = "digraphs", 4, 80
    example = "labeled tournaments", 4, 3
    last_triangle_layer = 3
    wordings = (
        (
            "streamgen.families.digraphs.naming:WORDING",
            "digraphs|directed|oriented|dags|tournaments|relations|partial",
        ),
    )
    species = "streamgen.families.digraphs.variants:numbered"
    statistics = "streamgen.families.digraphs.statistics:of_digraphs"


FAMILY = Digraphs()
