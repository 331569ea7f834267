"""The ways in which a number or a set is divided."""

from dataclasses import dataclass

from streamgen.restrictions.sizes import PART
from streamgen.restrictions.species import Noun
from streamgen.restrictions.variant import Variant

BLOCK, LIST = Noun("block", "blocks"), Noun("list", "lists")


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
