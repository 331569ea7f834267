"""Permutations that avoid patterns, which are classical or consecutive."""

from collections.abc import Mapping
from typing import ClassVar

from streamgen.families.patterns.definition import Avoiding
from streamgen.families.patterns.restrictions import Classical, Consecutive
from streamgen.restrictions.family import RestrictedFamily
from streamgen.restrictions.variant import Species


def _species() -> dict[int, Species]:
    return {
        0: Species("permutations of [n]", 0, (Classical,), kind="permutations"),
        1: Species("permutations of [n]", 0, (Consecutive,), kind="permutations"),
        2: Species("involutions of [n]", 2, (Classical,), kind="permutations"),
    }


class Patterns(RestrictedFamily):
    """Its names are read with those of `permutations`, by the wording in this folder."""

    name, tag, revision, precedence = "patterns", 12, 1, 35
    kept, last_plain_layer, batch = 8, 8, 16
    synonyms: ClassVar[Mapping[str, str]] = {"avoiding": "pattern class"}
    definition = Avoiding
    counted = "streamgen.families.patterns.counting:CountedAvoiders"
    variants = staticmethod(_species)


FAMILY = Patterns()
