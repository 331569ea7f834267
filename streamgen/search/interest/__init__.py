"""How interesting a sequence is: a sum of points for a few named features.

    definitions  what its definition earns
    numbers      what its terms earn
    likeness     the keys that it shares with its shifts, multiples and variations

Nothing here reads the OEIS. Points are hundredths, and stored: a change to them is a new format.
"""

import struct
from collections.abc import Sequence
from typing import NamedTuple, Self

from streamgen.search.families.definition import AnyDefinition
from streamgen.search.interest import definitions, likeness, numbers

_HEAD = struct.Struct(">4hB")
WITHOUT_KEYS = _HEAD.size
"""The length of a packed merit that has none."""
_WORTH_COMPARING = 300
"""A sequence with fewer points of its own is far down already, and most are such."""
_FOR_EACH_DEFINITION, _FOR_EACH_FAMILY, _MOST_FAMILIES = 15, 70, 3
_FOR_A_PRODUCT, _FOR_A_SHIFT, _FOR_A_VARIATION = -100, -150, -70


class Merit(NamedTuple):
    """What follows from a definition and its terms, and what is simpler and alike."""

    definition: int
    law: int
    growth: int
    smoothness: int
    outdone: int
    """The kinds of key that something simpler has too, as a bit set."""
    keys: bytes
    """Joined."""

    @classmethod
    def of(cls, definition: AnyDefinition, terms: Sequence[int]) -> Self:
        brevity, formula = definitions.points(definition)
        law = max(numbers.recurrence(terms), formula)
        own = brevity, law, numbers.growth(terms), numbers.smoothness(terms)
        return cls(
            *own, 0, likeness.keys(definition, terms) if sum(own) >= _WORTH_COMPARING else b""
        )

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


def points(merit: bytes, others: int, families: int, is_product: bool) -> tuple[int, ...]:
    """For each of `FEATURES`, from a packed merit. The daemon asks this at every change."""
    definition, law, growth, smoothness, outdone = _HEAD.unpack_from(merit)
    return (
        definition,
        law,
        growth,
        smoothness,
        _FOR_EACH_DEFINITION * others,
        _FOR_EACH_FAMILY * min(families - 1, _MOST_FAMILIES),
        _FOR_A_PRODUCT * is_product,
        _FOR_A_SHIFT if outdone & likeness.TERMS else 0,
        _FOR_A_VARIATION if outdone == likeness.FORM else 0,
    )


def with_outdone(merit: bytes, outdone: int) -> bytes:
    return merit[: _HEAD.size - 1] + outdone.to_bytes() + merit[_HEAD.size :]
