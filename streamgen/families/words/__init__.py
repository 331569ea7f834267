"""Words, and subsets of {1,...,n}.

Over two, three or four letters, any number of local restrictions are mined together. The other
variants take one restriction each.
"""

from collections.abc import Mapping
from typing import ClassVar

from streamgen.automata.orbits import Orbits
from streamgen.families.words.alphabets import balanced, digits, halved, words_over
from streamgen.families.words.definition import Word
from streamgen.families.words.letters import WordVariant
from streamgen.families.words.shapes import ALPHABETS, alone, up_to
from streamgen.families.words.subsets import SUBSETS
from streamgen.restrictions.family import RestrictedFamily

_SHAPES = (
    (Orbits(reverses=True), 6),
    (Orbits(is_primitive=True), 10),
    (Orbits(is_palindrome=True), 6),
    (Orbits(reverses=True, is_primitive=True), 6),
    (Orbits(reverses=True, renames=True), 6),
    (Orbits(renames=True, is_primitive=True), 6),
    (Orbits(reverses=True, renames=True, is_primitive=True), 6),
)
"""Each is mined over up to so many letters."""


def _variants() -> dict[int, WordVariant]:
    """The number 3 is retired, and must never be given to another variant."""
    binary, ternary, quaternary = plain = [words_over(digits(letters)) for letters in (2, 3, 4)]
    later = (
        halved(binary),
        balanced(binary, 0, 1, 0, None),
        balanced(binary, 0, 1, 1, None),
        balanced(ternary, 1, 2, 0, 0),
        balanced(quaternary, 1, 2, 0, 0),
        SUBSETS,
        *(alone(words_over(digits(k)), k - 2 if k <= 4 else None) for k in ALPHABETS),
        *(
            alone(up_to(words_over(digits(k)), orbits))
            for orbits, most in _SHAPES
            for k in range(2, most + 1)
        ),
    )
    return dict(enumerate(plain)) | dict(enumerate(later, 4))


class WordFamily(RestrictedFamily):
    """A family whose objects are kept as words."""

    definition, counted = Word, "streamgen.families.words.counting:CountedWord"
    revision, kept, last_plain_layer = 3, 3, 5


class Words(WordFamily):
    name, tag, precedence, sample_size = "words", 0, 0, 6
    share, batch = 2, 512
    wording = "streamgen.families.words.subset_naming:WORDING"
    synonyms: ClassVar[Mapping[str, str]] = {
        "over {0,1,2}": "ternary",
        "over {0,1,2,3}": "quaternary",
        "up to reversal": "reversible strings",
        "adjacent letters differ by at most": "smooth",
    }
    variants = staticmethod(_variants)


FAMILY = Words()
