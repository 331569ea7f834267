"""The syntax tree: C² with an order, residues, axioms, cardinality constraints and weights."""

import operator
from collections.abc import Callable, Container, Iterable, Iterator
from dataclasses import dataclass, field, replace
from fractions import Fraction
from typing import Literal, TypeAlias

MAX_K = 255
"""The largest count or modulus in a quantifier."""
MAX_STEP = 32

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
class Order:
    """A comparison of two elements in the order of 1..n, by <, <=, > or >=."""

    left: str
    comparison: Comparison
    right: str


@dataclass(frozen=True, slots=True)
class Step:
    """The statement left = right + k, for k ≥ 1. If it is circular, that is modulo n."""

    left: str
    right: str
    k: int
    is_circular: bool = False


@dataclass(frozen=True, slots=True)
class Axiom:
    """A shorthand or an axiom of `axioms.AXIOMS`, said of a binary predicate."""

    name: str
    predicate: str


@dataclass(frozen=True, slots=True)
class Cardinality:
    """A constraint: Σ c·|P| over `summands`, compared with bound[0] + bound[1]·n + …"""

    summands: tuple[tuple[int, str], ...]
    comparison: Comparison
    bound: tuple[Fraction, ...]

    def bound_at(self, n: int) -> Fraction:
        return sum((c * n**power for power, c in enumerate(self.bound)), Fraction(0))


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
    """A counting quantifier: `Count("<=", 2)` asks for at most two witnesses."""

    comparison: Comparison
    k: int


@dataclass(frozen=True, slots=True)
class Residue:
    """A quantifier that asks for a number of witnesses congruent to k modulo `modulus`."""

    k: int
    modulus: int


Quantifier: TypeAlias = Literal["V", "E"] | Count | Residue
NONE, SOME = Count("=", 0), Count(">=", 1)


def accepts(wanted: Count | Residue, count: int) -> bool:
    """Tell whether so many witnesses satisfy a counting quantifier."""
    if isinstance(wanted, Residue):
        return (count - wanted.k) % wanted.modulus == 0
    return COMPARE[wanted.comparison](count, wanted.k)


@dataclass(frozen=True, slots=True)
class Quantified:
    quantifier: Quantifier
    variable: str
    body: "Formula"


Fact: TypeAlias = Atom | Equal | Order | Step
"""An atomic formula, which is true or false of at most two elements."""
Formula: TypeAlias = (
    Truth | Fact | Axiom | Cardinality | Not | And | Or | Implies | Iff | Quantified
)


_WITH_PREDICATE = Atom, Axiom


@dataclass(frozen=True, slots=True)
class Weight:
    """The factors by which each true and each false atom of a predicate scale a model's weight."""

    predicate: str
    true: Fraction
    false: Fraction


@dataclass(frozen=True, slots=True)
class Evidence:
    """A known value of a unary predicate at a named element. Names denote distinct elements."""

    predicate: str
    element: str
    holds: bool


@dataclass(frozen=True, slots=True)
class Sentence:
    """A closed formula that never has more than two variables in use at once.

    Its models range over the predicates that occur in it. Those without a weight weigh 1.
    """

    formula: Formula
    weights: tuple[Weight, ...] = ()
    warnings: tuple[str, ...] = field(default=(), compare=False, repr=False)
    """Where the text that it was read from may have meant something else."""
    is_unlabelled: bool = False
    """Isomorphic models count once."""
    is_any_order: bool = False
    """The order is part of a model, as in WFOMC, which makes n! times as many."""
    evidence: tuple[Evidence, ...] = ()

    def __repr__(self) -> str:
        """Leave out the fields that few sentences use."""
        rare = ("is_unlabelled", "is_any_order", "evidence")
        names = ["formula", "weights", *(name for name in rare if getattr(self, name))]
        return f"Sentence({', '.join(f'{name}={getattr(self, name)!r}' for name in names)})"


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
    waiting = [formula]
    while waiting:
        yield (part := waiting.pop())
        if type(part) is not Atom:
            waiting += children(part)[::-1]


def connect(connective: type[And | Or], parts: Iterable[Formula]) -> Formula:
    """Join formulas by "and" or by "or". A single formula stays as it is."""
    listed = tuple(parts)
    return listed[0] if len(listed) == 1 else connective(listed)


def conjuncts(formula: Formula, under: Container[Quantifier] = ()) -> list[Formula]:
    """List the parts that a formula joins by "and", through brackets and the given quantifiers."""
    if isinstance(formula, Quantified) and formula.quantifier in under:
        return conjuncts(formula.body, under)
    if isinstance(formula, And):
        return [each for part in formula.parts for each in conjuncts(part, under)]
    return [formula]


def evaluate(formula: Formula, value_of: Callable[[Formula], bool | None]) -> bool | None:
    """Evaluate the connectives in Kleene's logic, in which None is an unknown truth value.

    `value_of` is asked about every other part, and the evaluation does not go into those.

    >>> p, q = Atom("p", ()), Atom("q", ())
    >>> evaluate(Or((p, q)), {p: True}.get), evaluate(And((p, q)), {p: True}.get)
    (True, None)
    """
    match formula:
        case Truth(value):
            return value
        case Not(body):
            return None if (holds := evaluate(body, value_of)) is None else not holds
        case And(parts) | Or(parts):
            values, decisive = {evaluate(part, value_of) for part in parts}, isinstance(formula, Or)
            return decisive if decisive in values else None if None in values else not decisive
        case Implies(left, right):
            return evaluate(Or((Not(left), right)), value_of)
        case Iff(left, right):
            values = {evaluate(left, value_of), evaluate(right, value_of)}
            return None if None in values else len(values) == 1
    return value_of(formula)


def free_variables(formula: Formula) -> frozenset[str]:
    match formula:
        case Atom(_, arguments):
            return frozenset(arguments)
        case Equal(left, right) | Order(left, _, right) | Step(left, right):
            return frozenset((left, right))
        case Quantified(_, variable, body):
            return free_variables(body) - {variable}
        case _:
            return frozenset().union(*map(free_variables, children(formula)))


def arities(formula: Formula) -> dict[str, int]:
    """Map each predicate of an atom or an axiom to its arity, in order of appearance."""
    return {
        part.predicate: len(part.arguments) if isinstance(part, Atom) else 2
        for part in walk(formula)
        if isinstance(part, _WITH_PREDICATE)
    }


def rename(fact: Fact, names: dict[str, str]) -> Fact:
    if isinstance(fact, Atom):
        return Atom(fact.predicate, tuple(names.get(name, name) for name in fact.arguments))
    left, right = (names.get(name, name) for name in (fact.left, fact.right))
    return replace(fact, left=left, right=right)


def is_ordered(formula: Formula) -> bool:
    return any(isinstance(part, Order | Step) for part in walk(formula))
