"""Lattice paths: the classical ones under restrictions, and those with any few steps."""

from collections.abc import Mapping
from dataclasses import replace
from functools import cache
from typing import ClassVar

from streamgen.families.paths.classical import classical
from streamgen.families.paths.definition import Path
from streamgen.families.paths.pools import POOLS, Pool, chosen
from streamgen.names.amounts import Size
from streamgen.restrictions.codes import HEAD
from streamgen.restrictions.family import RestrictedFamily
from streamgen.restrictions.variant import Species

_MINED = (
    ("Dyck paths", 1, 1),
    ("Motzkin paths", 1, 1),
    ("Schroeder paths", 1, 2),
    ("little Schroeder paths", 1, 3),
    ("Dyck meanders", 1, 3),
    ("Motzkin meanders", 1, 2),
    ("Schroeder meanders", 1, 4),
    ("grand Dyck paths", 1, 3),
    ("grand Motzkin paths", 1, 3),
    ("grand Schroeder paths", 1, 4),
    ("dispersed Dyck paths", 1, 3),
    ("skew Dyck paths", 1, 3),
    ("Delannoy paths", 1, 3),
    ("Motzkin paths", 2, 3),
    ("Motzkin paths", 3, 3),
    ("Motzkin paths", 4, 4),
    ("Motzkin paths", 5, 5),
    ("Schroeder paths", 2, 4),
    ("Schroeder paths", 3, 5),
    ("Motzkin meanders", 2, 4),
    ("Motzkin meanders", 3, 5),
    ("grand Motzkin paths", 2, 5),
    ("grand Motzkin paths", 3, 5),
)
"""The noun, the colours of the level steps, and the cost. Codes hold places in this list."""


def _variants() -> dict[int, Species]:
    named = (classical(noun, colours, Size(), cost) for noun, colours, cost in _MINED)
    seeds = {at: replace(each.make(each.seed), cost=each.seed_layer) for at, each in POOLS.items()}
    return {**dict(enumerate(named)), **seeds}


class Paths(RestrictedFamily):
    name, tag, revision, precedence, batch, last_plain_layer = "paths", 10, 1, 12, 64, 7
    synonyms: ClassVar[Mapping[str, str]] = {
        "peaks at height 1": "hills",
        "meanders": "left factors prefixes",
        "quarter plane": "quadrant",
    }
    definition = Path
    counted = "streamgen.families.paths.counting:CountedPath"
    wording = "streamgen.families.paths.naming:WORDING"
    variants = staticmethod(_variants)

    def children(self, parent: bytes, layer: int) -> list[bytes]:
        """The root of a pool has all its other sets of steps as children, and those have none."""
        if not (pool := POOLS.get(parent[3])):
            return super().children(parent, layer)
        start = bytes((layer,)) + parent[1:]
        return [] if parent[HEAD:] else [start + each for each in _subsets(pool, layer)]

    def variant_of(self, code: bytes) -> Species:
        pool = POOLS.get(code[3])
        return chosen(pool, code[HEAD:]) if pool and code[HEAD:] else super().variant_of(code)


_subsets = cache(Pool.subsets)
FAMILY = Paths()
