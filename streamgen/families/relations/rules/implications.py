"""Rules by which one clause makes another, or a literal of it, needless."""

from functools import lru_cache

from streamgen.families.relations.rules.rule import Rule
from streamgen.logic.clauses import (
    B_XX,
    B_XY,
    B_YX,
    B_YY,
    EXISTS,
    FORALL,
    NO_QUANTIFIER,
    U_X,
    U_Y,
    Clause,
    is_counting,
    literals_of,
    make_literal,
    predicate_mask,
    prefix_of,
    shape_of,
)
from streamgen.logic.clauses.canonical import swap_variables

_V, _E = FORALL, EXISTS
_ON_X = {U_X: U_X, U_Y: U_X, B_XY: B_XX, B_YX: B_XX, B_XX: B_XX, B_YY: B_XX}


def subsumption(general: Clause, special: Clause) -> bool:
    """A clause follows from another if it contains, under the same prefix, a consequence of it.

    Adding literals weakens a clause only under V and E, so counting clauses never follow.
    """
    prefix, literals = _weakenable(special)
    return any(map(literals.issuperset, _consequences(general).get(prefix, ())))


def trivial_constraint(constraint: Clause, other: Clause) -> bool:
    """`V x U(x)` or `V x V y B(x, y)` decides every literal of its predicate in another clause.

    A true literal lets that clause go and a false one goes itself. A counting clause is left
    alone: without the literal it may be outside the language, and still say something about n.
    """
    literals = literals_of(constraint)
    return (
        len(literals) == 1
        and prefix_of(constraint) in ((_V, NO_QUANTIFIER), (_V, _V))
        and shape_of(literals[0]) in (U_X, B_XY, B_YX)
        and not is_counting(other)
        and bool(predicate_mask(constraint) & predicate_mask(other))
    )


@lru_cache(maxsize=1 << 14)
def _weakenable(clause: Clause) -> tuple[tuple[int, int], frozenset[int]]:
    """`Q x` reads as `Q x Q y`, with a body that does not mention y."""
    outer, inner = prefix_of(clause)
    return (outer, inner or outer), frozenset(literals_of(clause))


@lru_cache(maxsize=1 << 14)
def _consequences(clause: Clause) -> dict[tuple[int, int], list[frozenset[int]]]:
    """For each prefix, the bodies that follow from the clause by a substitution valid there."""
    # E=k implies E, and both V and E keep implications.
    outer, inner = (min(quantifier, _E) for quantifier in prefix_of(clause))
    body = frozenset(literals_of(clause))
    swapped = frozenset(map(swap_variables, body))
    on_x = frozenset(make_literal(a // 12, _ON_X[shape_of(a)], bool(a & 1)) for a in body)
    on_y = frozenset(map(swap_variables, on_x))
    if outer == _V and inner in (_V, NO_QUANTIFIER):
        bodies = [body, swapped, on_x, on_y]
        return {(_V, _V): bodies, (_V, _E): bodies, (_E, _V): bodies, (_E, _E): bodies}
    if inner == NO_QUANTIFIER:
        return {(_E, _E): [body, swapped], (_E, _V): [body], (_V, _E): [swapped]}
    if (outer, inner) == (_E, _V):
        return {
            (_E, _V): [body, on_x],
            (_V, _E): [swapped, on_y],
            (_E, _E): [body, swapped, on_x, on_y],
        }
    if (outer, inner) == (_V, _E):
        return {(_V, _E): [body], (_E, _E): [body, swapped]}
    return {(_E, _E): [body, swapped]}


SUBSUMPTION = Rule(
    "subsumption",
    "deleted",
    "models",
    "the witness implies another clause",
    clause=lambda seed, clause: any(subsumption(given, clause) for given in seed),
    pair=subsumption,
)
TRIVIAL_CONSTRAINTS = Rule(
    "trivial-constraints",
    "deleted",
    "models",
    "the witness fixes a predicate, which another clause then uses",
    pair=trivial_constraint,
)
