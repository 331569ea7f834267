"""The species that are mined, under their numbers."""

from dataclasses import replace
from functools import cache

from streamgen.families.paths.classical import classical
from streamgen.families.paths.pools import POOLS, Pool
from streamgen.names.amounts import Size
from streamgen.restrictions.species import Species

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


def numbered() -> dict[int, Species]:
    named = (classical(noun, colours, Size(), cost) for noun, colours, cost in _MINED)
    seeds = {at: replace(each.make(each.seed), cost=each.seed_layer) for at, each in POOLS.items()}
    return {**dict(enumerate(named)), **seeds}


subsets = cache(Pool.subsets)
