"""The parser's output: a formula as a flat list of items, called a chain.

`∀x ¬P(x) ∧ Q` is [Binder, Negation, Call, Connective, Call]. Only brackets nest, as a `Group`.
Scopes and precedence are decided later.
"""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import NamedTuple, TypeAlias

from streamgen.logic.read.spellings import Op
from streamgen.logic.syntax import And, Comparison, Formula, Quantifier


@dataclass(slots=True)
class Word:
    """A name or a numeral, and its position in the text."""

    text: str
    at: int = field(compare=False)


class Shift(NamedTuple):
    places: int
    is_circular: bool


@dataclass(slots=True)
class Call:
    """A predicate or a function with its arguments."""

    name: Word
    arguments: tuple["Word | Call", ...]
    glued: str = field(default="", compare=False)
    """Its spelling as one word, such as `Rxy`. That is a plain name unless x and y are bound."""
    shift: Shift | None = None
    """If set, this is an argument such as `i + 1`, and not a function of the user's."""
    is_range: bool = False
    """It is the bound of `∀x ∈ S`, in which S may be a predicate or a name for the domain."""


Sum: TypeAlias = list[tuple[int, list[Word | Call]]]
"""A sum of products, each with its sign."""


@dataclass(slots=True)
class Compared:
    """A comparison of two elements, or of two sums of entries that are 0 or 1."""

    left: Sum
    comparison: Comparison
    right: Sum
    at: int
    modulus: str | None = None
    """What follows `mod`: "n" or a numeral."""
    is_from_one: bool = False
    """Its numbers count the elements from 1, even if the text counts them from 0."""


@dataclass(slots=True)
class Closed:
    """A leaf that is already a formula: a truth value, an axiom, a constraint or `ExactlyOne`."""

    formula: Formula
    at: int = 0


@dataclass(slots=True)
class Negation:
    at: int


@dataclass(slots=True)
class Correlative:
    """A word that acts as an opening bracket: `both`, `either`, `neither` or `that`."""

    word: str
    at: int


@dataclass(slots=True)
class Connective:
    op: Op
    at: int


@dataclass(slots=True)
class Group:
    items: list["Item"]
    at: int


@dataclass(slots=True)
class IfThen:
    """The condition between `if` and `then`. The conclusion follows it in the chain."""

    items: list["Item"]
    at: int


@dataclass(slots=True)
class Binder:
    quantifier: Quantifier
    variables: list[Word]
    at: int
    conditions: list["Item"] = field(default_factory=list)
    """What restricts its variables, as in `for all x != y such that P(x)`."""
    is_trailing: bool = False
    """It follows its formula, as in `R(x, x) for all x`."""

    @property
    def names(self) -> frozenset[str]:
        return frozenset(variable.text for variable in self.variables)


Leaf: TypeAlias = Call | Compared | Closed
Item: TypeAlias = Leaf | Negation | Correlative | Connective | Group | IfThen | Binder

NOTHING = And(())
"""The formula of a declaration such as `f: V → V`, which drops out of a conjunction."""


def compared(left: Word | Call, comparison: Comparison, right: Word | Call, at: int) -> Compared:
    return Compared([(1, [left])], comparison, [(1, [right])], at)


def terms_of(comparison: Compared) -> tuple[Word | Call, ...]:
    return tuple(term for _, factors in comparison.left + comparison.right for term in factors)


def negated(item: Item, at: int) -> Group:
    return Group([Negation(at), item], at)


def joined(operands: Iterable[Item], op: Op, at: int) -> Group:
    items = [item for operand in operands for item in (Connective(op, at), operand)]
    return Group(items[1:], at)


def op_of(item: Item) -> Op | None:
    return item.op if isinstance(item, Connective) else None


def position_of(item: Item) -> int:
    return item.name.at if isinstance(item, Call) else item.at


def height_of(term: Word | Call) -> int:
    return 0 if isinstance(term, Word) else 1 + max(map(height_of, term.arguments), default=0)


def used_from(items: list[Item]) -> list[frozenset[str]]:
    """List, for each index, the variables that occur free in the items from there on."""
    used = [frozenset[str]()]
    for item in reversed(items):
        names = used[-1] | uses(item)
        used.append(names - item.names if isinstance(item, Binder) else names)
    return used[::-1]


def uses(item: Item | Word) -> frozenset[str]:
    """Return the words that occur in an item as free variables."""
    parts: Iterable[Item | Word] = ()
    match item:
        case Word(text):
            return frozenset((text,))
        case Group(items) | IfThen(items):
            return used_from(items)[0]
        case Call():
            parts = item.arguments
        case Compared():
            parts = terms_of(item)
        case Binder():
            return frozenset().union(*map(uses, item.conditions)) - item.names
    return frozenset().union(*map(uses, parts))
