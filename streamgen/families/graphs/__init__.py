"""Simple graphs."""

from collections.abc import Iterable, Mapping
from typing import Any, ClassVar

from streamgen.restrictions.codes import HEAD
from streamgen.restrictions.family import RestrictedFamily
from streamgen.seam.definition import RELATION
from streamgen.triangles.mined import decoded

_LAST_FOR_EVERY_VARIANT = 3
"""After this layer, coloured and unlabelled objects have no triangles: they are many, and slow."""


class GraphFamily(RestrictedFamily):
    """A family whose definitions may have a total of edges or of components."""

    revision = 3
    nature = RELATION
    definition = "streamgen.families.graphs.totals:WithTotals"
    counted = "streamgen.families.graphs.counting:CountedWithTotals"
    statistics: ClassVar[str]
    """The function that lists a variant's usual statistics, as `module:name`."""

    def children(self, parent: bytes, layer: int) -> list[bytes]:
        from streamgen.families.graphs.totals import additions

        own = self.specified(parent).restrictions
        more = additions(self.numbered(parent[HEAD - 1]), own, layer - parent[0])
        # The first kind of every variant is the restriction on elements.
        usual = [] if any(parent[HEAD : HEAD + 1]) else super().children(parent, layer)
        return usual + [bytes((layer,)) + parent[1:] + each for each in more]

    def _derived(self, parent: bytes, layer: int) -> Iterable[bytes]:
        """Leave out those that could be counted only by listing the objects."""
        variant = self.numbered(parent[HEAD - 1])
        if layer > _LAST_FOR_EVERY_VARIANT and (variant.colours or variant.is_unlabelled):
            return ()
        base: Any = self.countable(parent)
        found = super()._derived(parent, layer)
        return [code for code in found if not base.needs_listing(decoded(self, code).statistic)]


class Graphs(GraphFamily):
    name, tag, precedence = "graphs", 2, 60
    example = "unlabeled connected graphs", 5, 13
    wordings = (("streamgen.families.graphs.naming:WORDING", "graphs|matchings"),)
    synonyms: ClassVar[Mapping[str, str]] = {
        **GraphFamily.synonyms,
        "3-regular": "cubic",
    }
    species = "streamgen.families.graphs.variants:numbered"
    statistics = "streamgen.families.graphs.statistics:of_graphs"


FAMILY = Graphs()
