"""Restrictions on partitions that speak of whole blocks."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Self

from streamgen.logic.syntax import Atom, Formula, Not, Order
from streamgen.restrictions.amounts import Amount, parts_phrase, sized
from streamgen.restrictions.elements import ITSELF, Elements
from streamgen.restrictions.formulas import arc, counted, some
from streamgen.restrictions.variant import Helper, Variant

_FOR_ALL_ALIKE = (Amount.EVERY, Amount.NONE, Amount.SOME)
"""With these it is the same whether blocks or their elements are counted."""
_FIRST = Helper(
    "First",
    "x stands for its block",
    counted(
        Amount.EVERY, "x", None, counted(Amount.ONE, "y", arc("x", "y"), Atom("First", ("y",)))
    ),
    Not(some("y", arc("x", "y"), Order("y", "<", "x"))),
)


@dataclass(frozen=True, slots=True)
class InBlocks(Elements[Variant]):
    """The usual restriction on elements, worded as "every block has" where that is the same."""

    @classmethod
    def listed(cls, variant: Variant, most: int) -> Iterator[tuple[int, Self]]:
        """Every block has an element, so that is not asked."""
        for cost, each in super(InBlocks, cls).listed(variant, most):
            if each.target or each.inner not in (Amount.SOME, Amount.NONE):
                yield cost, each

    def phrase(self, variant: Variant) -> str:
        if self.subject or self.link == ITSELF or self.outer not in _FOR_ALL_ALIKE:
            return Elements.phrase(self, variant)
        return f"{self.outer.words} block {self._linked(variant, 'has {}')}"


@dataclass(frozen=True, slots=True)
class Summands(Elements[Variant]):
    """So many parts of a partition of n are of some size.

    One element of each block stands for it. Up to isomorphism it is all the same which.
    """

    @classmethod
    def listed(cls, variant: Variant, most: int) -> Iterator[tuple[int, Self]]:
        return ((cost, cls(outer, 0, 0, size, 0)) for cost, outer, size in sized())

    def formula(self, variant: Variant) -> Formula:
        first = Atom(_FIRST.name, ("x",)) if self.helpers(variant) else None
        said = None if self.inner == Amount.SOME else self.said(variant)
        return counted(self.outer, "x", first, said)

    def phrase(self, variant: Variant) -> str:
        return parts_phrase(self.outer, self.inner)

    def helpers(self, variant: Variant) -> tuple[Helper, ...]:
        return () if self.outer in _FOR_ALL_ALIKE else (_FIRST,)
