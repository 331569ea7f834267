"""Words that are read round a circle, and those up to symmetry: necklaces, bracelets and so on."""

from collections.abc import Mapping
from typing import ClassVar

from streamgen.families.words import WordFamily, Words
from streamgen.restrictions.variant import Species


class CyclicWords(WordFamily):
    name, tag, precedence, sample_size, batch = "cyclic-words", 1, 50, 5, 128
    wording = "streamgen.families.cyclic_words.naming:WORDING"
    synonyms: ClassVar[Mapping[str, str]] = {
        **Words.synonyms,
        "necklaces": "unlabeled words up to rotation",
        "bracelets": "turnover reversible necklaces",
        "Lyndon words": "aperiodic primitive necklaces",
    }

    @staticmethod
    def variants() -> Mapping[int, Species]:
        from streamgen.families.cyclic_words.variants import numbered

        return numbered()


FAMILY = CyclicWords()
