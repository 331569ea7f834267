"""The points that a definition earns by its form. What an editor calls arbitrary loses them."""

from functools import lru_cache

from streamgen.logic.clauses import (
    B_XX,
    B_XY,
    B_YX,
    B_YY,
    EXISTS,
    FORALL,
    MAX_PREDICATES,
    U_Y,
    Clause,
    Clauses,
    literals_of,
    predicate_mask,
    prefix_of,
    shape_of,
)
from streamgen.logic.english import kind_in
from streamgen.seam.definition import Points

_UNARY = int("01" * MAX_PREDICATES, 2)
_KINDS = {"permutation": 200, "involution": 200, "perfect matching": 200, "function": 40, None: 0}
_OTHER_KINDS = 100


def points(clauses: Clauses) -> Points:
    """A named kind of relation gains. So do clauses that give a formula with no sum sign."""
    cost, is_plain, predicates, may_be_named = 100, True, 0, False
    for own, is_own_plain, mask, is_telling in map(_of_clause, clauses):
        cost, predicates = cost + own, predicates | mask
        is_plain, may_be_named = is_plain and is_own_plain, may_be_named or is_telling
    cost += 80 * (predicates & _UNARY).bit_count()
    cost -= _KINDS.get(kind_in(clauses), _OTHER_KINDS) if may_be_named else 0
    return Points(800 - cost, 40 * is_plain)


@lru_cache(1 << 15)
def _of_clause(clause: Clause) -> tuple[int, bool, int, bool]:
    """Give its cost, whether it speaks only of x's own arcs, its predicates, and whether it may
    imply a named kind of relation."""
    (outer, inner), shapes = prefix_of(clause), set(map(shape_of, literals_of(clause)))
    is_two_way = shapes >= {B_XY, B_YX}
    cost = (
        35
        + 28 * clause[0]
        + 80 * (outer >= EXISTS)
        + 80 * ((outer, inner) == (EXISTS, FORALL))
        + 100 * ((outer, inner) == (FORALL, EXISTS))
        + 50 * (inner > EXISTS)
        + 80 * bool(inner and shapes & {B_XX, B_YY})
        + 120 * is_two_way
    )
    mask = predicate_mask(clause)
    return cost, not shapes & {U_Y, B_YY, B_YX}, mask, outer == FORALL and not mask & _UNARY
