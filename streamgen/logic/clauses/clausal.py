"""Rewrites a sentence into the paper's form (equation 2), where plain equivalences suffice."""

import re
from itertools import count

from streamgen.errors import InputError
from streamgen.logic.axioms import first_order
from streamgen.logic.clauses import (
    MAX_K,
    MAX_PREDICATES,
    NO_QUANTIFIER,
    QUANTIFIERS,
    SHAPES,
    Clause,
    Clauses,
    count_literals,
    make_clause,
    make_literal,
)
from streamgen.logic.combinations import is_beyond
from streamgen.logic.syntax import (
    And,
    Atom,
    Cardinality,
    Count,
    Equal,
    Formula,
    Iff,
    Implies,
    Not,
    Or,
    Quantified,
    Quantifier,
    Sentence,
    arities,
)

MAX_CLAUSES = 255
"""The most clauses, and the most literals in all, since `encode` keeps each count in a byte."""

_Prefix = tuple[tuple[Quantifier, str], ...]
_Body = tuple[tuple[Atom, bool], ...]
"""A disjunction of atoms, each with whether it is negated."""


def to_clauses(sentence: Sentence) -> Clauses:
    """Rewrite a sentence as clauses with the same counts, in the order written.

    Shorthands and arrows are expanded, negations pushed inwards, and leading universal quantifiers
    distributed over conjunctions. Predicates named U<i> or B<i> keep their index and the others
    take the free ones in order of appearance.

    >>> from streamgen import parse
    >>> from streamgen.logic.clauses import format_clauses
    >>> format_clauses(to_clauses(parse("forall x: red(x) -> exists y: likes(x, y)")))
    '(V x E y B0(x, y) | ~U0(x))'

    Raises:
        InputError: The sentence does not come to the paper's form that way.
    """
    if sentence.weights:
        raise _refusal("it has weights")
    if is_beyond(sentence):
        raise _refusal("it goes beyond C²")
    indices = _number_predicates(sentence.formula)
    found = _expand(first_order(sentence.formula), negated=False)
    clauses = tuple(dict.fromkeys(_encode(prefix, body, indices) for prefix, body in found))
    if count_literals(clauses) > MAX_CLAUSES:
        raise _refusal(f"it has more than {MAX_CLAUSES} literals")
    return clauses


def clause_names(formula: Formula) -> dict[str, str]:
    """Map the names that `to_clauses` gives the predicates to their own."""
    known = arities(formula)
    return {f"{'UB'[known[name] - 1]}{i}": name for name, i in _number_predicates(formula).items()}


def _refusal(reason: str) -> InputError:
    return InputError(f"the sentence is not a conjunction of quantified clauses: {reason}")


def _number_predicates(formula: Formula) -> dict[str, int]:
    known = arities(formula)
    indices: dict[str, int] = {}
    for arity, letter in ((1, "U"), (2, "B")):
        names = [name for name in known if known[name] == arity]
        kept = {n: int(n[1:]) for n in names if re.fullmatch(rf"{letter}(0|[1-9][0-9]?)", n)}
        free = (index for index in count() if index not in kept.values())
        indices |= {name: kept[name] if name in kept else next(free) for name in names}
    if any(index >= MAX_PREDICATES for index in indices.values()):
        raise _refusal(f"predicates of each arity are numbered from 0 to {MAX_PREDICATES - 1}")
    return indices


def _expand(formula: Formula, negated: bool) -> list[tuple[_Prefix, _Body]]:
    """List the prenex clauses whose conjunction is the formula, or else its negation."""
    match formula:
        case Atom(_, arguments) if arguments:
            return [((), ((formula, negated),))]
        case Not(body):
            return _expand(body, not negated)
        case Implies(left, right):
            return _expand(Or((Not(left), right)), negated)
        case Iff(left, right):
            right = Not(right) if negated else right
            return _expand(And((Implies(left, right), Implies(right, left))), negated=False)
        case And(parts) | Or(parts) if parts:
            clauses = _expand(parts[0], negated)
            for part in parts[1:]:
                more = _expand(part, negated)
                if isinstance(formula, And) != negated:
                    clauses += more
                else:
                    clauses = [_disjoin(a, b) for a in clauses for b in more]
                if len(clauses) > MAX_CLAUSES:
                    raise _refusal(f"it has more than {MAX_CLAUSES} clauses")
            return clauses
        case Quantified():
            return _expand_quantified(formula, negated)
        case Equal():
            raise _refusal("it uses equality")
        case Cardinality():
            raise _refusal("it has a cardinality constraint")
    raise _refusal("it has a truth value or a predicate without arguments")


def _expand_quantified(formula: Quantified, negated: bool) -> list[tuple[_Prefix, _Body]]:
    quantifier, variable = formula.quantifier, formula.variable
    if isinstance(quantifier, Count):
        if negated or quantifier not in QUANTIFIERS:
            raise _refusal(f"it counts other than with E=k for k from 1 to {MAX_K}")
    elif negated:
        quantifier = "E" if quantifier == "V" else "V"
    clauses = _expand(formula.body, negated)
    if quantifier != "V" and len(clauses) > 1:
        raise _refusal("an existential quantifier covers a conjunction")
    return [
        (((quantifier, variable), *prefix), body)
        # Domains are not empty, so V and E do nothing when their variable is unused.
        if isinstance(quantifier, Count) or variable in _variables(body) - _bound(prefix)
        else (prefix, body)
        for prefix, body in clauses
    ]


def _variables(body: _Body) -> set[str]:
    return {name for atom, _ in body for name in atom.arguments}


def _bound(prefix: _Prefix) -> set[str]:
    return {variable for _, variable in prefix}


def _disjoin(a: tuple[_Prefix, _Body], b: tuple[_Prefix, _Body]) -> tuple[_Prefix, _Body]:
    """Use (Q y A) | B = Q y (A | B), which holds for V and E when B does not mention y."""
    prefix = a[0] + b[0]
    if any(isinstance(quantifier, Count) for quantifier, _ in prefix):
        raise _refusal("a counting quantifier is inside a disjunction")
    if _bound(a[0]) & _variables(b[1]) or _bound(b[0]) & _variables(a[1]):
        raise _refusal("the sides of a disjunction quantify one variable separately")
    return prefix, a[1] + b[1]


def _encode(prefix: _Prefix, body: _Body, indices: dict[str, int]) -> Clause:
    if len(prefix) > 2 or len(_bound(prefix)) < len(prefix):
        raise _refusal("a clause needs more than two quantifiers, or one variable twice")
    renamed = {variable: name for (_, variable), name in zip(prefix, "xy", strict=False)}
    outer, inner, *_ = *(QUANTIFIERS.index(quantifier) for quantifier, _ in prefix), NO_QUANTIFIER
    literals = []
    for atom, negated in body:
        arguments = tuple(renamed[name] for name in atom.arguments)
        shape = SHAPES.index(("UB"[len(arguments) - 1], arguments))
        literals.append(make_literal(indices[atom.predicate], shape, negated))
    return make_clause(outer, inner, literals)
