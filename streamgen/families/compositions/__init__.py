"""Compositions of n, in a row or round a circle.

Restrictions on the sizes of parts that repeat with a period are mined in any number, on words. All
others are mined on species of their own, one or two at a time.
"""

from collections.abc import Mapping
from typing import ClassVar

from streamgen.families.words import WordFamily
from streamgen.restrictions.codes import HEAD
from streamgen.restrictions.variant import Species


class Compositions(WordFamily):
    name, tag, precedence, sample_size, batch = "compositions", 9, 10, 6, 128
    counted = "streamgen.families.compositions.counting:CountedAsWord"
    wording = "streamgen.families.compositions.naming:WORDING"
    synonyms: ClassVar[Mapping[str, str]] = {
        "no two adjacent parts are equal": "Carlitz",
        "cyclic compositions": "necklace",
    }

    @staticmethod
    def variants() -> Mapping[int, Species]:
        from streamgen.families.compositions.encoding import AS_WORDS
        from streamgen.families.compositions.species import CYCLIC, IN_A_ROW, LYNDON

        return {0: AS_WORDS, 1: IN_A_ROW, 2: CYCLIC, 3: LYNDON}

    def children(self, parent: bytes, layer: int) -> list[bytes]:
        from streamgen.families.compositions.search import additions

        if not (number := parent[HEAD - 1]):
            return super().children(parent, layer)
        found = additions(self.numbered(number), self.decode(parent).parts, parent[0], layer)
        return [bytes((layer,)) + parent[1:] + each for each in found]


FAMILY = Compositions()
