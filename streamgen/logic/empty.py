"""The count of a sentence at n = 0, where "for all" is true and "there is" is false.

Whether the empty graph is connected, or a tree, is a convention on which the literature and the
OEIS's entries differ. So a truth value here may be None, and then a count may be too.

>>> from streamgen import parse
>>> [count_at_zero(parse(text)) for text in ("permutation(B)", "E x U(x)", "tree(B)")]
[1, 0, None]
"""

from fractions import Fraction
from functools import lru_cache

from streamgen.logic.syntax import (
    COMPARE,
    And,
    Atom,
    Axiom,
    Cardinality,
    Count,
    Formula,
    Iff,
    Implies,
    Not,
    Or,
    Quantified,
    Residue,
    Sentence,
    Truth,
    arities,
    map_children,
)

_BY_CONVENTION = {"connected", "strongly_connected", "tree"}


def count_at_zero(sentence: Sentence) -> int | Fraction | None:
    """Sum over the truth values of the predicates without arguments, as no other has an atom."""
    weights: dict[str, tuple[Fraction, ...]] = {
        each.predicate: (each.false, each.true) for each in sentence.weights
    }
    names = [name for name, arity in arities(sentence.formula).items() if not arity]

    @lru_cache(None)
    def count(formula: Formula, done: int) -> int | Fraction | None:
        if done == len(names):
            holds = holds_when_empty(formula)
            return None if holds is None else int(holds)
        name, total = names[done], Fraction(0)
        for value, weight in zip((False, True), weights.get(name, (Fraction(1),) * 2), strict=True):
            if (models := count(_with(formula, name, value), done + 1)) is None:
                return None
            total += weight * models
        return int(total) if total.denominator == 1 else total

    # Named elements have no place in an empty domain.
    return None if sentence.evidence else count(sentence.formula, 0)


def holds_when_empty(formula: Formula) -> bool | None:
    """Evaluate a closed formula in Kleene's logic. An atom without arguments is unknown."""
    match formula:
        case Truth(value):
            return value
        case Quantified(Count(comparison, k)):
            return COMPARE[comparison](0, k)
        case Quantified(Residue(k, modulus)):
            return k % modulus == 0
        case Quantified(quantifier):
            return quantifier == "V"
        case Axiom(name) if name not in _BY_CONVENTION:
            return True
        case Cardinality(_, comparison, bound):
            return COMPARE[comparison](0, bound[0] if bound else 0)
        case Not(body):
            return None if (holds := holds_when_empty(body)) is None else not holds
        case And(parts) | Or(parts):
            values, decisive = set(map(holds_when_empty, parts)), isinstance(formula, Or)
            return decisive if decisive in values else None if None in values else not decisive
        case Implies(left, right):
            return holds_when_empty(Or((Not(left), right)))
        case Iff(left, right):
            values = {holds_when_empty(left), holds_when_empty(right)}
            return None if None in values else len(values) == 1
    return None


def _with(formula: Formula, name: str, value: bool) -> Formula:
    """Give a predicate a value. What is settled becomes a constant, so that equal cases meet."""
    if formula == Atom(name, ()):
        return Truth(value)
    formula = map_children(formula, lambda part: _with(part, name, value))
    holds = holds_when_empty(formula)
    return formula if holds is None else Truth(holds)
