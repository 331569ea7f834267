"""The syntax tree of C², with cardinality constraints and weights."""

import operator
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Literal, TypeAlias

Comparison: TypeAlias = Literal["=", "!=", "<", "<=", ">", ">="]

COMPARE: dict[Comparison, Callable[[int | Fraction, int | Fraction], bool]] = {
    "=": operator.eq,
    "!=": operator.ne,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}


@dataclass(frozen=True, slots=True)
class Truth:
    value: bool


@dataclass(frozen=True, slots=True)
class Atom:
    """A predicate applied to no, one or two variables."""

    predicate: str
    arguments: tuple[str, ...]


@dataclass(frozen=True, slots=True)
class Equal:
    left: str
    right: str


@dataclass(frozen=True, slots=True)
class Cardinality:
    """Σ c·|P| over `summands`, compared with bound[0] + bound[1]·n + bound[2]·n² + …"""

    summands: tuple[tuple[int, str], ...]
    comparison: Comparison
    bound: tuple[Fraction, ...]


@dataclass(frozen=True, slots=True)
class Not:
    body: "Formula"


@dataclass(frozen=True, slots=True)
class And:
    parts: tuple["Formula", ...]


@dataclass(frozen=True, slots=True)
class Or:
    parts: tuple["Formula", ...]


@dataclass(frozen=True, slots=True)
class Implies:
    left: "Formula"
    right: "Formula"


@dataclass(frozen=True, slots=True)
class Iff:
    left: "Formula"
    right: "Formula"


@dataclass(frozen=True, slots=True)
class Count:
    """A counting quantifier: the number of witnesses compares so with k."""

    comparison: Comparison
    k: int


Quantifier: TypeAlias = Literal["V", "E"] | Count


@dataclass(frozen=True, slots=True)
class Quantified:
    quantifier: Quantifier
    variable: str
    body: "Formula"


Formula: TypeAlias = (
    Truth | Atom | Equal | Cardinality | Not | And | Or | Implies | Iff | Quantified
)


@dataclass(frozen=True, slots=True)
class Weight:
    """What each true and each false atom of a predicate multiplies a model's weight by."""

    predicate: str
    true: Fraction
    false: Fraction


@dataclass(frozen=True, slots=True)
class Sentence:
    """A closed formula that never has more than two variables in use at once.

    Its models range over the predicates that occur in it. Those without a weight weigh 1.
    """

    formula: Formula
    weights: tuple[Weight, ...] = ()
    warnings: tuple[str, ...] = field(default=(), compare=False, repr=False)
    """Where the text that it was read from may have meant something else."""


def children(formula: Formula) -> tuple[Formula, ...]:
    match formula:
        case Not(body) | Quantified(_, _, body):
            return (body,)
        case And(parts) | Or(parts):
            return parts
        case Implies(left, right) | Iff(left, right):
            return (left, right)
        case _:
            return ()


def map_children(formula: Formula, change: Callable[[Formula], Formula]) -> Formula:
    """Rebuild a formula with `change` applied to each of its direct parts."""
    match formula:
        case Not(body):
            return Not(change(body))
        case Quantified(quantifier, variable, body):
            return Quantified(quantifier, variable, change(body))
        case And(parts) | Or(parts):
            return type(formula)(tuple(map(change, parts)))
        case Implies(left, right) | Iff(left, right):
            return type(formula)(change(left), change(right))
        case _:
            return formula


def walk(formula: Formula) -> Iterator[Formula]:
    """Yield a formula and everything inside it, outermost first."""
    yield formula
    for child in children(formula):
        yield from walk(child)


def free_variables(formula: Formula) -> frozenset[str]:
    match formula:
        case Atom(_, arguments):
            return frozenset(arguments)
        case Equal(left, right):
            return frozenset((left, right))
        case Quantified(_, variable, body):
            return free_variables(body) - {variable}
        case _:
            return frozenset().union(*map(free_variables, children(formula)))


def arities(formula: Formula) -> dict[str, int]:
    """Map each predicate that occurs in an atom to its arity, in order of appearance."""
    return {part.predicate: len(part.arguments) for part in walk(formula) if isinstance(part, Atom)}
