"""Compositions of n, in a row or round a circle.

Restrictions on the sizes of parts that repeat with a period are mined in any number, on words. All
others are mined on species of their own, one or two at a time.
"""

from collections.abc import Mapping
from typing import ClassVar

from streamgen.families.words import WordFamily
from streamgen.restrictions.codes import HEAD
from streamgen.seam.definition import RELATION, WORD, Nature


class Compositions(WordFamily):
    name, tag, precedence, sample_size, batch = "compositions", 9, 10, 6, 128
    example = "compositions", 5, 9
    nature = Nature(WORD.guises | RELATION.guises | {"gaps"})
    """A composition is a word by its cuts, and a partition of either sort if its parts fall."""
    counted = "streamgen.families.compositions.counting:CountedAsWord"
    species = "streamgen.families.compositions.search:numbered"
    wordings = (("streamgen.families.compositions.naming:WORDING", "compositions|ordered"),)
    synonyms: ClassVar[Mapping[str, str]] = {
        "no two adjacent parts are equal": "Carlitz",
        "cyclic compositions": "necklace",
    }

    def children(self, parent: bytes, layer: int) -> list[bytes]:
        from streamgen.families.compositions.search import additions

        if not (number := parent[HEAD - 1]):
            return super().children(parent, layer)
        found = additions(self.numbered(number), self.specified(parent).parts, parent[0], layer)
        return [bytes((layer,)) + parent[1:] + each for each in found]


FAMILY = Compositions()
