"""Trees and forests, free or rooted."""

from streamgen.families.graphs import GraphFamily


class Trees(GraphFamily):
    name, tag, precedence, sample_size = "trees", 3, 40, 6
    example = "unlabeled trees", 7, 4
    wordings = (("streamgen.families.trees.naming:WORDING", "trees|forests"),)
    species = "streamgen.families.trees.variants:numbered"
    statistics = "streamgen.families.trees.statistics:of_trees"


FAMILY = Trees()
