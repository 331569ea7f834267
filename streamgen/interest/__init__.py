"""How interesting a sequence is: a sum of points for a few named features.

    numbers   what its terms earn. What its definition earns is up to its family
    likeness  the keys that it shares with its multiples and variations
    surprise  how far apart the definitions are that share a record
    shifts    when one sequence is another, moved along

Nothing here reads the OEIS. Points are hundredths, and stored: a change to them is a new format.
"""

import struct
from collections.abc import Sequence
from typing import Any, NamedTuple, Self

from streamgen.interest import likeness, numbers
from streamgen.seam.definition import Definition

_HEAD = struct.Struct(">4hB")
WITHOUT_KEYS = _HEAD.size
"""The length of a packed merit that has none."""
_LEAST = -2000
_WORTH_COMPARING = 300
"""A sequence with fewer points of its own is far down already, and most are such."""
_FOR_EACH_DEFINITION, _FOR_EACH_FAMILY, _MOST_FAMILIES = 15, 70, 3
_EVEN_ODDS, _DOUBLING = 900, 100
_FOR_A_PRODUCT, _FOR_A_SHIFT, _FOR_A_VARIATION = -100, -150, -70


class Merit(NamedTuple):
    """The stored part of a score: four features, and how it compares with similar sequences."""

    definition: int
    law: int
    growth: int
    smoothness: int
    outdone: int
    """The kinds of similarity key that a simpler sequence has too, as a bit set."""
    keys: bytes
    """The similarity keys, concatenated."""

    @classmethod
    def of(cls, definition: Definition, terms: Sequence[Any]) -> Self:
        """A triangle is judged by its row sums, and is like another only by its definition."""
        brevity, formula = definition.points
        compared = terms
        if definition.is_triangle:
            terms, compared = list(map(sum, terms)), ()
        brevity, law = max(brevity, _LEAST), max(numbers.recurrence(terms), formula)
        growth, smoothness = numbers.growth(terms), numbers.smoothness(terms)
        is_compared = brevity + law + growth + smoothness >= _WORTH_COMPARING
        keys = likeness.keys(definition.outline, compared) if is_compared else b""
        return cls(brevity, law, growth, smoothness, 0, keys)

    @classmethod
    def load(cls, packed: bytes) -> Self:
        return cls._make((*_HEAD.unpack_from(packed), packed[_HEAD.size :]))

    def packed(self) -> bytes:
        return _HEAD.pack(*self[:-1]) + self.keys

    @property
    def each_key(self) -> list[bytes]:
        return [
            self.keys[at : at + likeness.SIZE] for at in range(0, len(self.keys), likeness.SIZE)
        ]


LIKENESSES = {
    likeness.TERMS: "like a shift or multiple of a simpler sequence",
    likeness.FORM: "variation of a simpler definition",
}
FEATURES = (
    "short definition",
    "formula or short recurrence",
    "moderate growth",
    "smooth terms",
    "independent definitions",
    "several families",
    "product of simpler sequences",
    *LIKENESSES.values(),
)


def points(merit: bytes, others: int, kinds: int, is_product: bool) -> tuple[int, ...]:
    """Give the points for each of `FEATURES`, for a record with so many `kinds` of object."""
    definition, law, growth, smoothness, outdone = _HEAD.unpack_from(merit)
    return (
        definition,
        law,
        growth,
        smoothness,
        _FOR_EACH_DEFINITION * others,
        _FOR_EACH_FAMILY * min(kinds - 1, _MOST_FAMILIES),
        _FOR_A_PRODUCT * is_product,
        _FOR_A_SHIFT if outdone & likeness.TERMS else 0,
        _FOR_A_VARIATION if outdone == likeness.FORM else 0,
    )


def own_points(merit: bytes) -> int:
    """Sum the points that do not depend on other records."""
    return int(sum(_HEAD.unpack_from(merit)[:-1]))


def worth(merit: bytes) -> float:
    """Estimate, from a sequence's own points, the chance that somebody would want it.

    The odds are even at 9 points, and double with each further point.

    >>> [round(worth(Merit(own, 0, 0, 0, 0, b"").packed()), 3) for own in (200, 900)]
    [0.008, 0.5]
    """
    return float(1 / (1 + 2 ** ((_EVEN_ODDS - own_points(merit)) / _DOUBLING)))


def with_outdone(merit: bytes, outdone: int) -> bytes:
    return merit[: _HEAD.size - 1] + outdone.to_bytes() + merit[_HEAD.size :]
