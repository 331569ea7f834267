"""The variants that are mined, under the numbers that codes have. New ones go at the end."""

from streamgen.automata.orbits import Orbits
from streamgen.families.cyclic_words.circles import necklaces, on_a_circle
from streamgen.families.words.alphabets import digits
from streamgen.families.words.letters import WordVariant
from streamgen.families.words.shapes import ALPHABETS, alone, up_to

_SHAPES = (
    (Orbits(rotates=True, is_primitive=True), 12),
    (Orbits(rotates=True, reverses=True), 8),
    (Orbits(rotates=True, renames=True), 6),
    (Orbits(rotates=True, reverses=True, is_primitive=True), 6),
    (Orbits(rotates=True, reverses=True, renames=True), 6),
    (Orbits(rotates=True, renames=True, is_primitive=True), 6),
    (Orbits(rotates=True, reverses=True, renames=True, is_primitive=True), 6),
)
"""Each is mined over up to so many letters."""
_MOST_COLOURS = 12


def numbered() -> dict[int, WordVariant]:
    plain = [on_a_circle(digits(letters)) for letters in (2, 3, 4)]
    circles = {k: on_a_circle(digits(k)) for k in ALPHABETS}
    beaded = {k: necklaces(circles[k]) for k in range(2, _MOST_COLOURS + 1)}
    with_one = (
        *(alone(each, k - 2 if k <= 4 else None) for k, each in circles.items()),
        *(alone(each, k + 1 if k <= 4 else None) for k, each in beaded.items()),
        *(alone(up_to(beaded[k], orbits)) for orbits, most in _SHAPES for k in range(2, most + 1)),
    )
    return dict(enumerate([*plain, *map(necklaces, plain), *with_one]))
