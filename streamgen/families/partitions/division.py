"""The ways in which a number or a set is divided."""

from dataclasses import dataclass

from streamgen.restrictions.sizes import PART
from streamgen.restrictions.species import Noun
from streamgen.restrictions.variant import Variant
from streamgen.seam.definition import Nature

BLOCK, LIST = Noun("block", "blocks"), Noun("list", "lists")
BY_SIZES = Nature(frozenset({"relation"}), kin="partitions")
BY_GAPS = Nature(frozenset({"gaps"}), kin="partitions")
"""The two sides of a partition identity, such as Euler's or those of Rogers and Ramanujan."""


@dataclass(frozen=True, slots=True, eq=False)
class Division(Variant):
    """Partitions of a number into parts, or of a set into blocks or lists."""

    noun: Noun = BLOCK
    is_ordered: bool = False
    """Whether the order of the blocks matters."""
    has_overlines: bool = False
    """Whether the first part of each size may be overlined."""

    @property
    def is_of_a_number(self) -> bool:
        return self.noun is PART
