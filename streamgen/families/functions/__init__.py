"""Functions from a set to itself. An arc leads from an element to its image."""

from streamgen.families.graphs import GraphFamily


class Functions(GraphFamily):
    name, tag, precedence = "functions", 5, 70
    example = "unlabeled functions", 5, 9
    wordings = (("streamgen.families.functions.naming:WORDING", "functions|map"),)
    species = "streamgen.families.functions.variants:numbered"
    statistics = "streamgen.families.functions.statistics:of_functions"


FAMILY = Functions()
