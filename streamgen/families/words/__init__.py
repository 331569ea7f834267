"""Words, and subsets of {1,...,n}.

Over two, three or four letters, any number of local restrictions are mined together. The other
variants take one restriction each.
"""

from collections.abc import Mapping
from typing import ClassVar

from streamgen.restrictions.family import RestrictedFamily
from streamgen.seam.definition import WORD


class WordFamily(RestrictedFamily):
    """A family whose objects are kept as words."""

    counted = "streamgen.families.words.counting:CountedWord"
    nature = WORD
    revision, kept, last_plain_layer = 3, 3, 5


class Words(WordFamily):
    name, tag, precedence, sample_size = "words", 0, 0, 6
    example = "binary words avoiding 000", 5, 12
    share, batch = 0.5, 512
    species = "streamgen.families.words.variants:numbered"
    wordings = (("streamgen.families.words.subset_naming:WORDING", "subsets"),)
    synonyms: ClassVar[Mapping[str, str]] = {
        "over {0,1,2}": "ternary",
        "over {0,1,2,3}": "quaternary",
        "up to reversal": "reversible strings",
        "adjacent letters differ by at most": "smooth",
    }


FAMILY = Words()
