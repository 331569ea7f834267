"""What a family states. docs/extending.md says how to add one.

A *variant* is a kind of object with a way of counting it, such as connected unlabelled graphs. A
definition is a variant and some *restrictions*. Both are stored by their places in these tuples,
and so are conditions and links: add new ones at the end.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Hashable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple, Self, TypeAlias

from streamgen.logic.syntax import Formula
from streamgen.search.families.amounts import Amount

Drawing: TypeAlias = Literal[
    "word", "composition", "necklace", "graph", "tree", "rooted tree", "digraph", "function",
    "permutation", "blocks", "parts",
]  # fmt: skip
Arcs: TypeAlias = frozenset[tuple[int, int]]
RELATION = "B"
"""The one binary predicate."""


class Noun(NamedTuple):
    one: str
    many: str

    def of(self, amount: Amount) -> str:
        return self.one if amount.is_singular else self.many


def with_article(noun: str) -> str:
    return f"{'an' if noun[0] in 'aeiou' else 'a'} {noun}"


class Condition(NamedTuple):
    """What an element may be. The first of a variant is met by all."""

    noun: Noun
    verb: Noun
    """As in "is red" and "are red"."""
    formula: Callable[[str], Formula] | None
    sorts: int
    """The variant's sorts of element that meet it, as a bit set."""
    cost: int = 1
    modifier: str = ""
    """Such as "red {}", if another noun can take it without a relative clause."""
    is_negative: bool = False
    linked_cost: int = 0
    """What it adds as the condition at the far end of a link."""
    gloss: str = ""


class Link(NamedTuple):
    """How an element is related to those that a restriction counts for it."""

    verb: Noun
    """With {} for the amount and the noun."""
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
    """That it leads from x to such an element, where `formula` alone cannot say it."""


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
    """Of x. It may speak of the predicate at earlier elements."""


class Balance(NamedTuple):
    """Of a word: the sum of its letters' weights is from `least` to `most`."""

    weights: tuple[int, ...]
    most: int | None = 0
    least: int = 0


class Machine(NamedTuple):
    """Reads a word, and gives the number of things that a restriction counts as it finds them."""

    start: Hashable
    step: Callable[[Any, int], tuple[Hashable, int]]
    end: Callable[[Any], int] = lambda _: 0
    is_backward: bool = False


@dataclass(frozen=True, slots=True)
class Restriction(ABC):
    """One kind is a subclass with up to four more fields, each a small number."""

    outer: Amount

    @classmethod
    @abstractmethod
    def listed(cls, variant: "Variant", most: int) -> Iterator[tuple[int, Self]]:
        """Each with its cost, if that is `most` or less. Symmetries must keep list and costs."""

    @abstractmethod
    def formula(self, variant: "Variant") -> Formula: ...

    @abstractmethod
    def phrase(self, variant: "Variant") -> str:
        """What follows "in which"."""

    @property
    def is_linking(self) -> bool:
        """Whether it speaks of two elements at once."""
        return True

    def machine(self, variant: "Variant") -> Machine:
        """For words alone. Under `EVERY` it counts the exceptions."""
        raise NotImplementedError

    def helpers(self, variant: "Variant") -> tuple[Helper, ...]:
        return ()

    def glosses(self, variant: "Variant") -> tuple[str, ...]:
        """The meanings of those of its words that have more than one in use."""
        return ()


@dataclass(frozen=True, slots=True, eq=False)
class Variant:
    objects: str
    """What follows "Number of"."""
    cost: int
    base: tuple[Formula, ...]
    kinds: tuple[type[Restriction], ...]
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
    """Its labelled objects are listed one by one, and not by shape. An order calls for that."""
    is_dear: bool = False
    """Unlabelled, or with a linking restriction, it may be too slow to fill a data line."""
    symmetries: tuple[Symmetry, ...] = ()
    degrees: Mapping[tuple[int, int], int] = field(default_factory=dict)
    """By sort and link, the numbers of linked elements that can occur, where not all can."""
    reach: Mapping[tuple[int, int], int] = field(default_factory=dict)
    """By sort and link, the sorts that it can lead to, where not all. 0 is the element itself."""
    letters: int = 0
    """For words, which are counted by automata."""
    is_cyclic: bool = False
    balance: Balance | None = None
    given: tuple[Restriction, ...] = ()
    """What `base` says of a word, besides its balance."""

    @property
    def has_numbers(self) -> bool:
        return self.is_numbered and not self.is_unlabelled
