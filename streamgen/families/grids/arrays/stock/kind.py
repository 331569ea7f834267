"""A kind of rule that is mined, with its parameters and the layers in which they lie."""

from abc import abstractmethod
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any, ClassVar, Self, TypeAlias

from streamgen.families.grids.arrays.directions import DIRECTIONS, Cells, both_ways
from streamgen.families.grids.arrays.numbers import bits_of
from streamgen.families.grids.arrays.rules import Rule
from streamgen.restrictions.species import Restriction

Layers: TypeAlias = Mapping[int, Sequence[int]]
"""For a number of values, the layer of the plainest choices at the widths 2, 3, …."""
H, V, D, A = 1, 2, 4, 8
"""A set of directions is stored as the sum of these bits."""
KING = H | V | D | A
NEIGHBOURHOODS = (H | V, KING, H | A, V | A, D | A, H | V | A, H | D | A, V | D | A)
"""The sets of at least two directions, up to a reflection from left to right."""
OF_PAIRS = ("sum", "minimum", "maximum", "absolute difference", "difference")


def ways(mask: int) -> Cells:
    return tuple(DIRECTIONS[bit] for bit in bits_of(mask))


def around(mask: int) -> Cells:
    return both_ways(ways(mask))


@dataclass(frozen=True, slots=True)
class Stock(Restriction[Any]):
    """Stands for a few rules. Its `outer` amount is the number of exceptions, if it allows any.

    A layer is about twice as dear as the one before. So a choice lies the later, the more
    there are like it, and the more states each has.
    """

    layers: ClassVar[Layers]

    @classmethod
    @abstractmethod
    def choices(cls, values: int) -> Iterator[tuple[int, Self]]:
        """Yield each, after how many layers later than the plainest it lies."""

    @abstractmethod
    def rules(self, values: int) -> list[Rule]: ...

    def fits(self, values: int, width: int) -> bool:
        """Whether it is worth counting at a width that has a layer."""
        return True

    @property
    def is_plain(self) -> bool:
        """Whether a textbook would count such arrays."""
        return False

    @classmethod
    def listed(cls, variant: Any, most: int) -> Iterator[tuple[int, Self]]:
        values, width, _ = variant.frame
        for layer in cls.layers.get(values, ())[width - 2 : width - 1]:
            if (cost := max(layer - variant.cost, 1)) <= most:
                for more, each in _choices(cls, values):
                    if cost + more <= most and each.fits(values, width):
                        yield cost + more, each

    def phrase(self, variant: Any) -> str:
        return ", and ".join(each.phrase(variant) for each in self.rules(variant.frame.values))


@cache
def _choices(kind: type[Stock], values: int) -> list[tuple[int, Any]]:
    return list(kind.choices(values))
