"""Permutations that avoid patterns, which are classical or consecutive."""

from collections.abc import Mapping
from typing import ClassVar

from streamgen.restrictions.family import RestrictedFamily


class Patterns(RestrictedFamily):
    """Its names are read with those of `permutations`, by the wording in this folder."""

    name, tag, revision, precedence = "patterns", 12, 1, 35
    kept, last_plain_layer, batch = 8, 8, 16
    synonyms: ClassVar[Mapping[str, str]] = {"avoiding": "pattern class"}
    definition = "streamgen.families.patterns.definition:Avoiding"
    counted = "streamgen.families.patterns.counting:CountedAvoiders"
    species = "streamgen.families.patterns.mined:numbered"


FAMILY = Patterns()
