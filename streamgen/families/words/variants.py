"""The variants that are mined, under the numbers that codes have. New ones go at the end."""

from streamgen.automata.orbits import Orbits
from streamgen.families.words.alphabets import balanced, digits, halved, words_over
from streamgen.families.words.letters import WordVariant
from streamgen.families.words.shapes import ALPHABETS, alone, up_to
from streamgen.families.words.subset_species import SUBSETS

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


def numbered() -> dict[int, WordVariant]:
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
