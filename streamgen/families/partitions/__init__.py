"""Partitions of a set, and up to isomorphism those of a number."""

from collections.abc import Mapping, Sequence
from typing import ClassVar

from streamgen.restrictions.codes import HEAD
from streamgen.restrictions.family import RestrictedFamily
from streamgen.seam.definition import RELATION
from streamgen.triangles.mined import derived_from


class Partitions(RestrictedFamily):
    name, tag, precedence, sample_size = "partitions", 7, 20, 5
    example = "partitions", 7, 9
    nature = RELATION
    revision, batch, last_plain_layer = 3, 128, 6
    last_triangle_layer = 5
    definition = "streamgen.families.partitions.definition:Partitioned"
    counted = "streamgen.families.partitions.counting:CountedPartition"
    wordings = (
        (
            "streamgen.families.partitions.naming:WORDING",
            "partition|change|equivalence|preferential|weak|set.compositions|lists",
        ),
    )
    synonyms: ClassVar[Mapping[str, str]] = {
        **RestrictedFamily.synonyms,
        "of partitions of n": "integer",
    }
    species = "streamgen.families.partitions.variants:numbered"

    def children(self, parent: bytes, layer: int) -> list[bytes]:
        """Parts of several kinds take no further restriction.

        Coloured partitions are ten times as slow to count, so they end with the plain layers.
        """
        from streamgen.families.partitions.variants import COLOURED, is_alone

        if layer > self.last_plain_layer and parent[3] in (COLOURED, COLOURED + 1):
            return []
        found, variant = super().children(parent, layer), self.variant_of(parent)
        if not parent[HEAD:]:
            return found
        if is_alone(variant, parent):
            return []
        return [each for each in found if not is_alone(variant, each)]

    def _candidates(self, parent: bytes, layer: int) -> Sequence[bytes]:
        """Triangles like Stirling's, of a set by its number of blocks, go one layer further."""
        from streamgen.families.partitions.variants import LISTS, OF_A_SET, ORDERED

        found = super()._candidates(parent, layer)
        is_of_a_set = parent[3] in (OF_A_SET, ORDERED, LISTS)
        if is_of_a_set and parent[0] == layer - 1 == self.last_triangle_layer:
            return [*found, next(derived_from(self.decode(parent), layer))]
        return found


FAMILY = Partitions()
