"""Rules that keep one way of writing a sentence."""

from streamgen.families.relations.rules.rule import Rule
from streamgen.logic.clauses import (
    B_XX,
    B_XY,
    B_YX,
    EXISTS,
    FORALL,
    U_X,
    Clause,
    literals_of,
    prefix_of,
    shape_of,
)
from streamgen.logic.clauses.canonical import swap_variables


def quantifier_scope(clause: Clause) -> bool:
    """With no literal that links x and y, a clause can be written with a simpler prefix.

    `E x E y a(x) | b(y)` is `E x a(x) | b(x)`, and `E x V y a(x) | b(y)` is `V x E y b(x) | a(y)`.
    That in turn says "all are b or some is a", which is `E x a(x)` if b is part of a.
    """
    if any(shape_of(a) in (B_XY, B_YX) for a in literals_of(clause)):
        return False
    if prefix_of(clause) == (FORALL, EXISTS):
        body = literals_of(clause)
        return all(swap_variables(a) in body for a in body if shape_of(a) in (U_X, B_XX))
    return prefix_of(clause) in ((EXISTS, EXISTS), (EXISTS, FORALL))


QUANTIFIER_SCOPE = Rule(
    "quantifier-scope",
    "deleted",
    "models",
    "a clause can be written with simpler quantifiers",
    clause=lambda _, clause: quantifier_scope(clause),
    symmetry="split",
)
_WHY = "a simpler sentence differs from it only by symmetry"
RENAMINGS = (
    Rule("isomorphic", "deleted", "isomorphism classes", _WHY, symmetry="rename"),
    Rule("negations", "deleted", "isomorphism classes", _WHY, symmetry="negate"),
    Rule("permuting-arguments", "deleted", "isomorphism classes", _WHY, symmetry="flip"),
)
