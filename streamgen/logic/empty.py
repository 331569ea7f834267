"""The count of a sentence at n = 0, where "for all" is true and "there is" is false.

Whether the empty graph is connected, or a tree, is a convention on which the literature and the
OEIS's entries differ. So a truth value here may be None, and then a count may be too.

>>> from streamgen import parse
>>> [count_at_zero(parse(text)) for text in ("permutation(B)", "E x U(x)", "tree(B)")]
[1, 0, None]
"""

from collections.abc import Container
from fractions import Fraction
from itertools import product
from math import prod

from streamgen.logic.syntax import (
    COMPARE,
    Atom,
    Axiom,
    Cardinality,
    Count,
    Formula,
    Quantified,
    Residue,
    Sentence,
    arities,
    evaluate,
)

_BY_CONVENTION = {"connected", "strongly_connected", "tree"}
_MOST_NULLARY = 8
"""The counter refuses more."""


def count_at_zero(sentence: Sentence) -> int | Fraction | None:
    """Sum over the truth values of the predicates without arguments, as no other has an atom."""
    names = [name for name, arity in arities(sentence.formula).items() if not arity]
    # Named elements have no place in an empty domain.
    if sentence.evidence or len(names) > _MOST_NULLARY:
        return None
    weights, total = [each for each in sentence.weights if each.predicate in names], Fraction(0)
    for values in product((False, True), repeat=len(names)):
        true = {name for name, value in zip(names, values, strict=True) if value}
        if (holds := holds_when_empty(sentence.formula, true)) is None:
            return None
        total += holds * prod(w.true if w.predicate in true else w.false for w in weights)
    return int(total) if total.denominator == 1 else total


def holds_when_empty(formula: Formula, true: Container[str] = ()) -> bool | None:
    """Evaluate a closed formula in Kleene's logic, with these predicates without arguments true."""
    return evaluate(formula, lambda part: _value_when_empty(part, true))


def _value_when_empty(formula: Formula, true: Container[str]) -> bool | None:
    match formula:
        case Atom(name):
            return name in true
        case Quantified(Count(comparison, k)):
            return COMPARE[comparison](0, k)
        case Quantified(Residue(k, modulus)):
            return k % modulus == 0
        case Quantified(quantifier):
            return quantifier == "V"
        case Axiom(name) if name not in _BY_CONVENTION:
            return True
        case Cardinality():
            return COMPARE[formula.comparison](0, formula.bound_at(0))
    return None
