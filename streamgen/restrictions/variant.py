"""A species whose objects are the models of a sentence, and what can be said of their elements.

Codes name conditions and links by their places, so a new one goes at the end.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple, TypeAlias, TypeVar

from streamgen.logic.syntax import Formula
from streamgen.restrictions.species import Noun, Species
from streamgen.seam.pictures import Picture

V = TypeVar("V", bound="Variant")
Arcs: TypeAlias = frozenset[tuple[int, int]]
RELATION = "B"
"""The one binary predicate."""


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
    read: Callable[[tuple[Any, ...]], tuple[Arcs, int]] | None = None
    """The inverse of `plain`, if statistics are read off the arcs."""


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
