"""Restrictions on the sizes of a partition's parts or blocks, and on their number."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Self

from streamgen.families.partitions.division import BLOCK, LIST, Division
from streamgen.families.partitions.statistics import Members, of_members, of_parts, of_sum
from streamgen.logic.syntax import Atom, Formula, Not, Order
from streamgen.names.amounts import Amount, Varying
from streamgen.names.aperiodic import Aperiodic
from streamgen.restrictions.amounts import ANY_SIZE, sized
from streamgen.restrictions.elements import ITSELF, Elements
from streamgen.restrictions.formulas import arc, counted, some
from streamgen.restrictions.sizes import Sized, may_mean_zero, of_size
from streamgen.restrictions.species import Attribute, Helper, Restriction
from streamgen.seam.statistics import Statistic

FOR_ALL = (Amount.EVERY, Amount.NONE)
"""With these a restriction only bars some sizes."""
FOR_ALL_ALIKE = (*FOR_ALL, Amount.SOME)
"""With these it is the same whether blocks or their elements are counted."""
COLOURS = "", "red", "blue"
"""What a variant's first conditions ask of an element. A name may add others."""
_FIRST = Helper(
    "First",
    "x stands for its block",
    counted(
        Amount.EVERY, "x", None, counted(Amount.ONE, "y", arc("x", "y"), Atom("First", ("y",)))
    ),
    Not(some("y", arc("x", "y"), Order("y", "<", "x"))),
)


@dataclass(frozen=True, slots=True)
class BySize(Elements[Division]):
    """So many things have a size that is in `inner`, or are in a block that has."""

    def has_formula(self, variant: Division) -> bool:
        return not isinstance(self.outer, Aperiodic) and not isinstance(self.inner, Aperiodic)


@dataclass(frozen=True, slots=True)
class InBlocks(BySize):
    """The usual restriction on elements, worded as "every block has" where that is the same."""

    @classmethod
    def listed(cls, variant: Division, most: int) -> Iterator[tuple[int, Self]]:
        """Every block has an element, so that is not asked."""
        for cost, each in super(InBlocks, cls).listed(variant, most):
            if each.target or each.inner not in (Amount.SOME, Amount.NONE):
                yield cost, each

    def phrase(self, variant: Division) -> str:
        if self.subject or self.link == ITSELF or self.outer not in FOR_ALL_ALIKE:
            return Elements.phrase(self, variant)
        plain = self if self.target else replace(self, inner=self.inner.of_positive)
        return f"{self.outer.words} block {plain._linked(variant, 'has {}')}"

    def attribute(self, variant: Division) -> Attribute | None:
        if self.subject or self.link == ITSELF or self.outer not in FOR_ALL_ALIKE or self.target:
            return Elements.attribute(self, variant)
        return Sized(self.outer, self.inner.of_positive).attribute(BLOCK)

    def as_statistic(self, variant: Division) -> Statistic | None:
        if max(self.subject, self.target) >= len(COLOURS):
            return None
        subject, target = COLOURS[self.subject], COLOURS[self.target]
        if self.link == ITSELF:
            return None if subject else of_members(Members(target))
        if subject or target:
            return of_members(Members(subject, self.inner, target))
        return of_sum(variant.noun, self.inner.of_positive)


@dataclass(frozen=True, slots=True)
class Summands(BySize):
    """So many parts of a partition of n are of some size.

    One element of each block stands for it. Up to isomorphism it is all the same which.
    """

    @classmethod
    def listed(cls, variant: Division, most: int) -> Iterator[tuple[int, Self]]:
        return ((cost, cls(outer, 0, 0, size, 0)) for cost, outer, size in sized())

    def formula(self, variant: Division) -> Formula:
        first = Atom(_FIRST.name, ("x",)) if self.helpers(variant) else None
        said = None if self.inner == Amount.SOME else self.said(variant)
        return counted(self.outer, "x", first, said)

    def phrase(self, variant: Division) -> str:
        return Sized(self.outer, self.inner).phrase()

    def attribute(self, variant: Division) -> Attribute | None:
        return Sized(self.outer, self.inner).attribute()

    def as_statistic(self, variant: Division) -> Statistic:
        return of_parts(variant.noun, self.inner)

    def glosses(self, variant: Division) -> tuple[str, ...]:
        return ()

    def helpers(self, variant: Division) -> tuple[Helper, ...]:
        return () if self.outer in FOR_ALL_ALIKE else (_FIRST,)


@dataclass(frozen=True, slots=True)
class Further(Summands):
    """The same as a clause, for a name that has "into" already."""

    def attribute(self, variant: Division) -> None:
        return None


@dataclass(frozen=True, slots=True)
class Blocks(Summands):
    """So many blocks of a set partition are of some size.

    It has no formula, as a labelled block would count once for each element that can stand for it.
    """

    def has_formula(self, variant: Division) -> bool:
        return False

    def phrase(self, variant: Division) -> str:
        return Sized(self.outer, self.inner).phrase(variant.noun, "size")

    def attribute(self, variant: Division) -> Attribute | None:
        is_sum = variant.noun is not LIST
        return Sized(self.outer, self.inner).attribute(variant.noun, is_sum=is_sum)


def by_size(variant: Division, outer: Amount, size: Amount) -> BySize:
    """The restriction that so many parts or blocks are of a size, with a formula if it has one."""
    if variant.is_of_a_number:
        return Summands(outer, 0, 0, size, 0)
    is_plain = variant.noun is BLOCK and size is not ANY_SIZE and not isinstance(size, Aperiodic)
    return (InBlocks if is_plain and outer in FOR_ALL_ALIKE else Blocks)(outer, 0, 0, size, 0)


@dataclass(frozen=True, slots=True)
class Condition(Restriction[Division]):
    """A restriction that our logic cannot say."""

    def has_formula(self, variant: Division) -> bool:
        return False

    @property
    def holds_when_empty(self) -> bool | None:
        """Whether the partition of 0 meets it, or None if that is a matter of convention."""
        return 0 in self.outer


@dataclass(frozen=True, slots=True)
class Into(Condition):
    """Up to three restrictions that a name says as one: "into exactly two distinct primes".

    `outer` is the number of parts, or "every" if that is free.
    """

    size: Amount
    is_distinct: bool

    def phrase(self, variant: Division) -> str:
        return f"the sum is of {self.attribute(variant).text}"

    def attribute(self, variant: Division) -> Attribute:
        outer, size, is_counted = self.outer, self.size, self.outer is not Amount.EVERY
        noun = of_size(size).of(outer) if is_counted else of_size(size).many
        if isinstance(size, Aperiodic) and not (is_counted and outer.is_singular):
            noun = size.plural or noun
        words = [
            *[outer.words] * is_counted,
            *["distinct"] * self.is_distinct,
            *["positive"] * may_mean_zero(outer, size),
        ]
        return Attribute("into", " ".join([*words, noun]))


class Bound(Varying):
    """Sizes that depend on n. They always have 0, since the empty partition needs none."""

    def at(self, n: int) -> Amount:
        return ~(Amount.SOME & ~super().at(n))

    def __reduce__(self) -> tuple[type[Self], tuple[object, ...]]:
        return type(self), (self.comparison, self.size)


@dataclass(frozen=True, slots=True)
class Within(Condition):
    """The size of every part or block is in `outer`, which depends on n."""

    def phrase(self, variant: Division) -> str:
        subject = "part" if variant.is_of_a_number else f"{variant.noun.one} size"
        return f"every {subject} is {self.outer.as_size}"

    @property
    def holds_when_empty(self) -> bool:
        return True
