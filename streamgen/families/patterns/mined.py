"""The species that are mined, under their numbers."""

from streamgen.families.patterns.restrictions import Classical, Consecutive
from streamgen.restrictions.species import Species


def numbered() -> dict[int, Species]:
    return {
        0: Species("permutations of [n]", 0, (Classical,), kind="permutations"),
        1: Species("permutations of [n]", 0, (Consecutive,), kind="permutations"),
        2: Species("involutions of [n]", 2, (Classical,), kind="permutations"),
    }
