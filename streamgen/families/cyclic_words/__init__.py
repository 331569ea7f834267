"""Words that are read round a circle, and those up to symmetry: necklaces, bracelets and so on."""

from collections.abc import Mapping
from typing import ClassVar

from streamgen.families.words import WordFamily, Words


class CyclicWords(WordFamily):
    name, tag, precedence, sample_size, batch = "cyclic-words", 1, 50, 5, 128
    example = "binary necklaces", 6, 8
    species = "streamgen.families.cyclic_words.variants:numbered"
    wordings = (
        (
            "streamgen.families.cyclic_words.naming:WORDING",
            "word|string|sequence|vector|necklace|bracelet|palindrome|digit",
        ),
    )
    synonyms: ClassVar[Mapping[str, str]] = {
        **Words.synonyms,
        "necklaces": "unlabeled words up to rotation",
        "bracelets": "turnover reversible necklaces",
        "Lyndon words": "aperiodic primitive necklaces",
    }


FAMILY = CyclicWords()
