"""Compositions of n, in a row or round a circle.

Restrictions on the sizes of parts that repeat with a period are mined in any number, on words. All
others are mined on species of their own, one or two at a time.
"""

from collections.abc import Mapping
from typing import ClassVar

from streamgen.families.compositions.encoding import AS_WORDS
from streamgen.families.compositions.search import additions
from streamgen.families.compositions.species import CYCLIC, IN_A_ROW, LYNDON, Arranged
from streamgen.families.words import WordFamily
from streamgen.restrictions.variant import Species


def _variants() -> dict[int, Species]:
    return {0: AS_WORDS, 1: IN_A_ROW, 2: CYCLIC, 3: LYNDON}


class Compositions(WordFamily):
    name, tag, precedence, sample_size, batch = "compositions", 9, 10, 6, 128
    counted = "streamgen.families.compositions.counting:CountedAsWord"
    wording = "streamgen.families.compositions.naming:WORDING"
    synonyms: ClassVar[Mapping[str, str]] = {
        "no two adjacent parts are equal": "Carlitz",
        "cyclic compositions": "necklace",
    }
    variants = staticmethod(_variants)

    def children(self, parent: bytes, layer: int) -> list[bytes]:
        species = self.variant_of(parent)
        if not isinstance(species, Arranged):
            return super().children(parent, layer)
        found = additions(species, self.decode(parent).parts, parent[0], layer)
        return [bytes((layer,)) + parent[1:] + each for each in found]


FAMILY = Compositions()
