"""What a family of restricted objects states: its species, and their kinds of restriction.

Codes name both by their places, so a new one goes at the end.
"""

import re
from abc import ABC, abstractmethod
from collections.abc import Iterator
from dataclasses import dataclass, field, fields
from math import prod
from typing import TYPE_CHECKING, Any, Generic, NamedTuple, Self, TypeVar

from streamgen.logic.syntax import Formula
from streamgen.names.amounts import Amount, Size
from streamgen.seam.statistics import Statistic

if TYPE_CHECKING:
    from streamgen.restrictions.specified import Specified

S = TypeVar("S", bound="Species")
_JOINTS = (
    "into",
    "of",
    "starting",
    "not starting",
    "ending",
    "not ending",
    "avoiding",
    "containing",
    "with",
)


class Noun(NamedTuple):
    one: str
    many: str

    def of(self, amount: Amount) -> str:
        return self.one if amount.is_singular else self.many

    def counted(self, amount: Amount) -> str:
        """Write what follows "with": "no leaves", "exactly one leaf"."""
        return amount.before(self.many if amount is Amount.NONE else self.of(amount))


class Attribute(NamedTuple):
    """A restriction in the short form of a name, such as "avoiding" and "010"."""

    joint: str
    """Without one, the text is an adjective."""
    text: str


def with_article(noun: str) -> str:
    return f"{'an' if noun[0] in 'aeiou' else 'a'} {noun}"


class Helper(NamedTuple):
    """A unary predicate that a sentence needs, and that adds no model."""

    name: str
    meaning: str
    axiom: Formula
    value: Formula
    """When it holds of x. This may speak of the predicate itself at earlier elements."""


@dataclass(frozen=True, slots=True)
class Restriction(ABC, Generic[S]):
    """One thing that a definition asks. A subclass has up to four more fields.

    Where it is mined, each is stored in one byte: as a number, as a mined `Amount`, or as its place
    in the table that `codes.among` gives it.
    """

    outer: Amount

    @classmethod
    def listed(cls, variant: S, most: int) -> Iterator[tuple[int, Self]]:
        """Yield each that is mined and costs `most` or less, after its cost.

        Symmetries must keep the costs.
        """
        return iter(())

    def formula(self, variant: S) -> Formula:
        """It is asked for only if `has_formula`."""
        raise NotImplementedError

    @abstractmethod
    def phrase(self, variant: S) -> str:
        """What follows "in which"."""

    def attribute(self, variant: S) -> Attribute | None:
        """The shorter form that a name prefers, if there is one."""
        return None

    def has_formula(self, variant: S) -> bool:
        """Whether our logic can say it. It is asked only on a `Variant`."""
        return True

    @property
    def span(self) -> int:
        """Without a formula, the size by which its numbers have had room to matter."""
        values = (getattr(self, each.name) for each in fields(self))
        return prod(each.span for each in values if isinstance(each, Amount))

    @property
    def is_linking(self) -> bool:
        """Whether it speaks of two elements at once."""
        return True

    def as_statistic(self, variant: S) -> Statistic | None:
        """What it counts, whatever its `outer` amount, if the family has `rows` for that."""
        return None

    def helpers(self, variant: S) -> tuple[Helper, ...]:
        return ()

    def glosses(self, variant: S) -> tuple[str, ...]:
        """The meanings of those of its words that have more than one in use."""
        return ()


@dataclass(frozen=True, slots=True, eq=False)
class Species:
    """Objects that restrictions can be put on, such as Dyck paths."""

    objects: str
    """What follows "Number of". Its first n is the size."""
    cost: int
    """Its layer without any restriction."""
    kinds: tuple[type[Restriction[Any]], ...]
    definition: "type[Specified] | None" = field(default=None, kw_only=True)
    """The class of its definitions, if that is not the family's."""
    counted: str = field(default="", kw_only=True)
    """Likewise the class that counts them, as `module:name`."""
    kind: str = field(default="", kw_only=True)
    """Its kind of object, if that is another family's."""
    takes_several: bool = field(default=True, kw_only=True)
    """Otherwise a restriction is a whole rule or a parameter, and the search adds no second one."""
    is_of_a_range: bool = field(default=False, kw_only=True)
    """Its size k stands for {1,...,k}, which is empty for a negative k as it is for 0."""
    joints: tuple[str, ...] = field(default=_JOINTS, kw_only=True)
    """Those of its attributes, in the order in which a name has them."""

    def of_size(self, size: Size) -> str:
        """Write `objects` for another size than n.

        >>> Species("n X 3 arrays", 0, ()).of_size(Size(1, 2))
        '(n+2) X 3 arrays'
        """
        is_side = size.plus and re.search(r"\bn X | X n\b", self.objects)
        return re.sub(r"\bn\b", f"({size})" if is_side else str(size), self.objects, count=1)
