"""Restrictions on partitions that speak of whole blocks."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Self

from streamgen.logic.syntax import Atom, Formula, Not, Order
from streamgen.names.amounts import Amount
from streamgen.restrictions.amounts import sized
from streamgen.restrictions.elements import ITSELF, Elements
from streamgen.restrictions.formulas import arc, counted, some
from streamgen.restrictions.sizes import Sized
from streamgen.restrictions.variant import Attribute, Helper, Noun, Variant

BLOCK = Noun("block", "blocks")
FOR_ALL_ALIKE = (Amount.EVERY, Amount.NONE, Amount.SOME)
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
        if self.subject or self.link == ITSELF or self.outer not in FOR_ALL_ALIKE:
            return Elements.phrase(self, variant)
        plain = self if self.target else replace(self, inner=self.inner.of_positive)
        return f"{self.outer.words} block {plain._linked(variant, 'has {}')}"

    def attribute(self, variant: Variant) -> Attribute | None:
        if self.subject or self.link == ITSELF or self.outer not in FOR_ALL_ALIKE or self.target:
            return Elements.attribute(self, variant)
        return Sized(self.outer, self.inner.of_positive).attribute(BLOCK)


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
        return Sized(self.outer, self.inner).phrase()

    def attribute(self, variant: Variant) -> Attribute | None:
        return Sized(self.outer, self.inner).attribute()

    def helpers(self, variant: Variant) -> tuple[Helper, ...]:
        return () if self.outer in FOR_ALL_ALIKE else (_FIRST,)


@dataclass(frozen=True, slots=True)
class Blocks(Summands):
    """So many blocks of a set partition are of some size. Only a name asks for it.

    It has no formula, as a labelled block would count once for each element that can stand for it.
    """

    def has_formula(self, variant: Variant) -> bool:
        return False

    def phrase(self, variant: Variant) -> str:
        return Sized(self.outer, self.inner).phrase(BLOCK, "size")

    def attribute(self, variant: Variant) -> Attribute | None:
        return Sized(self.outer, self.inner).attribute(BLOCK)
