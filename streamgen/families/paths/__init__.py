"""Lattice paths: the classical ones under restrictions, and those with any few steps."""

from collections.abc import Mapping
from typing import ClassVar

from streamgen.restrictions.codes import HEAD
from streamgen.restrictions.family import RestrictedFamily
from streamgen.restrictions.species import Species


class Paths(RestrictedFamily):
    name, tag, revision, precedence, batch, last_plain_layer = "paths", 10, 1, 12, 64, 7
    example = "Dyck paths", 4, 3
    last_triangle_layer = 5
    synonyms: ClassVar[Mapping[str, str]] = {
        "peaks at height 1": "hills",
        "Schroeder": "Schröder Schroder",
        "meanders": "left factors prefixes",
        "quarter plane": "quadrant",
    }
    definition = "streamgen.families.paths.definition:Path"
    counted = "streamgen.families.paths.counting:CountedPath"
    wordings = (
        (
            "streamgen.families.paths.naming:WORDING",
            "paths|walks|excursions|meanders|prefixes|bridges",
        ),
    )
    species = "streamgen.families.paths.mined:numbered"

    def children(self, parent: bytes, layer: int) -> list[bytes]:
        """The root of a pool has all its other sets of steps as children, and those have none."""
        from streamgen.families.paths.mined import subsets
        from streamgen.families.paths.pools import POOLS

        if not (pool := POOLS.get(parent[3])):
            return super().children(parent, layer)
        start = bytes((layer,)) + parent[1:]
        return [] if parent[HEAD:] else [start + each for each in subsets(pool, layer)]

    def variant_of(self, code: bytes) -> Species:
        from streamgen.families.paths.pools import POOLS, chosen

        pool = POOLS.get(code[3])
        return chosen(pool, code[HEAD:]) if pool and code[HEAD:] else super().variant_of(code)


FAMILY = Paths()
