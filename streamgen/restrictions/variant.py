"""What a family of restricted objects states.

Codes name variants, kinds of restriction, conditions and links by their places, so a new one goes
at the end.
"""

import re
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, fields
from math import prod
from typing import TYPE_CHECKING, Any, Generic, NamedTuple, Self, TypeAlias, TypeVar

from streamgen.logic.syntax import Formula
from streamgen.names.amounts import Amount, Size
from streamgen.seam.pictures import Picture

if TYPE_CHECKING:
    from streamgen.restrictions.specified import Specified

S = TypeVar("S", bound="Species")
V = TypeVar("V", bound="Variant")
Arcs: TypeAlias = frozenset[tuple[int, int]]
RELATION = "B"
"""The one binary predicate."""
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


class Condition(NamedTuple):
    """What an element may be. The first of a variant is met by all."""

    noun: Noun
    verb: Noun
    """As in "is red" and "are red"."""
    formula: Callable[[str], Formula] | None
    sorts: int
    """A bit set of the *sorts* that meet it. A sort is all that conditions tell of an element."""
    cost: int = 1
    modifier: str = ""
    """Such as "red {}", if another noun can take it without a relative clause."""
    is_negative: bool = False
    linked_cost: int = 0
    """What it adds as the condition at the far end of a link."""
    gloss: str = ""
    parts: tuple["Condition", ...] = ()
    """Those that it joins, if a name has asked for several at once."""

    def describing(self, noun: Noun) -> Noun:
        """Say it of another noun: "red neighbor", or "neighbor that is a leaf"."""
        for part in sorted(self.parts or [self], key=lambda each: not each.modifier):
            templates = (part.modifier or f"{{}} that {verb}" for verb in part.verb)
            noun = Noun(
                *(each.replace("{}", word, 1) for each, word in zip(templates, noun, strict=True))
            )
        return noun


class Link(NamedTuple):
    """How an element is related to those that a restriction counts for it."""

    verb: Noun
    """Such as "has {}", where the amount and the noun go in place of {}."""
    formula: Callable[[str, str], Formula]
    noun: Noun | None = None
    """What such an element is called, if the verb does not say."""
    is_single: bool = False
    """There is never more than one."""
    inverse: int | None = None
    """The link that leads back."""
    cost: int = 0
    gloss: str = ""
    offsets: tuple[int, ...] = ()
    """In a word, the places that it leads to. Without any, all on one `side`."""
    side: int = 0
    reaches: Callable[[Callable[[str], Formula]], Formula] | None = None
    """Says that it leads from x to a given kind of element, where `formula` alone cannot."""
    measure: str = ""
    """What their number is called, such as "degree"."""
    synonym: str = ""
    """Such a word that is read, but not written."""
    lacking: Noun | None = None
    """What an element without any is called, such as "sink"."""
    uniform: str = ""
    """The adjective for objects whose elements all have {} of them."""


class Symmetry(NamedTuple):
    """A one-to-one map of the objects: where it takes each condition and each link."""

    conditions: tuple[int, ...]
    links: tuple[int, ...]


class Helper(NamedTuple):
    """A unary predicate that a sentence needs, and that adds no model."""

    name: str
    meaning: str
    axiom: Formula
    value: Formula
    """When it holds of x. This may speak of the predicate itself at earlier elements."""


class Structure(NamedTuple):
    """One object, on the elements 0, …, n - 1."""

    arcs: Arcs
    colours: tuple[int, ...]
    """For each element, 1 more than the place of its unary predicate, or 0 if it has none."""
    labellings: int = 1
    """How many labelled objects it stands for."""

    def marks(self, has_numbers: bool) -> list[str]:
        """How a terminal shows each element: by its number or as o, with * if it is coloured."""
        pairs = enumerate(self.colours, 1)
        return [f"{at}{'*' * colour}" if has_numbers else "o*"[colour] for at, colour in pairs]

    def colour_of(self, element: int) -> str:
        return "red" if self.colours[element] else ""


class Drawing(NamedTuple):
    name: str
    draw: Callable[[Structure, bool], tuple[Any, Picture]]
    """Gives an object's usual layout and its picture. It is told if the elements have numbers."""
    notes: tuple[str, ...] = ()
    is_undirected: bool = False


class Notation(NamedTuple):
    """How `objects` gives a structure without its colours. The elements are numbered from 1."""

    plain: Callable[[Sequence[tuple[int, ...]], int], tuple[Any, ...]]
    """From the sorted arcs and the number of elements to a tuple."""
    write: Callable[[tuple[Any, ...]], str]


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


@dataclass(frozen=True, slots=True, eq=False)
class Variant(Species):
    """A species whose objects are the models of a sentence, such as connected unlabelled graphs."""

    base: tuple[Formula, ...]
    """What all its objects obey."""
    conditions: tuple[Condition, ...]
    links: tuple[Link, ...]
    drawing: Drawing
    shapes: Callable[[int], Iterator[Arcs]]
    """The relations of the objects on n elements: all of them, or at least one of each shape."""
    largest: int
    """The most elements on which the objects are listed."""
    arcs_mean: str = ""
    """What B(x, y) says."""
    colours: tuple[str, ...] = ()
    """The unary predicates. An element has at most one, and in a word none is the letter 0."""
    colours_mean: tuple[str, ...] = ()
    is_unlabelled: bool = False
    is_numbered: bool = False
    """Whether labelled objects are listed one by one, and not by shape, as an order needs."""
    is_slow: bool = False
    """Unlabelled, or with a linking restriction, it may be too slow to fill a data line."""
    symmetries: tuple[Symmetry, ...] = ()
    degrees: Mapping[tuple[int, int], int] = field(default_factory=dict)
    """For a sort and a link, how many linked elements there can be, as a bit set."""
    reach: Mapping[tuple[int, int], int] = field(default_factory=dict)
    """For a sort and a link, the sorts it can lead to, as a bit set. 0 is the element itself."""
    has_sentence: bool = True
    notation: Notation | None = None
    """Without one, the family lists its objects by itself."""

    @property
    def has_numbers(self) -> bool:
        return self.is_numbered and not self.is_unlabelled
