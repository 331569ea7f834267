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
    Definition,
    literals_of,
    predicate_mask,
    prefix_of,
    shape_of,
)
from streamgen.logic.english import kind_in
from streamgen.search.families.amounts import Amount
from streamgen.search.families.definition import AnyDefinition, decode
from streamgen.search.families.family import Variant
from streamgen.search.families.kinds.elements import Elements

_MOST = 800
_LEAST = -2000
_UNARY = int("01" * MAX_PREDICATES, 2)
_KINDS = {"permutation": 200, "involution": 200, "perfect matching": 200, "function": 40, None: 0}
_OTHER_KINDS = 100


def points(definition: AnyDefinition) -> tuple[int, int]:
    """For being short, and for having a formula with no sum sign."""
    if isinstance(definition, Definition):
        clauses = definition.clauses
        cost, is_plain, predicates, may_be_named = 100, True, 0, False
        for own, is_own_plain, mask, is_telling in map(_of_clause, clauses):
            cost, predicates = cost + own, predicates | mask
            is_plain, may_be_named = is_plain and is_own_plain, may_be_named or is_telling
        cost += 80 * (predicates & _UNARY).bit_count()
        cost -= _KINDS.get(kind_in(clauses), _OTHER_KINDS) if may_be_named else 0
        return max(_MOST - cost, _LEAST), 40 * is_plain
    variant = definition.variant
    parts = [_of_part(variant, part) for part in definition.parts]
    cost = 40 * definition.layer + sum([each for each, _ in parts]) + 50 * len(parts[1:])
    if variant.letters:
        cost += 60 + 30 * variant.letters + 60 * bool(variant.balance)
    elif variant.colours:
        is_idle = not any(is_coloured for _, is_coloured in parts)
        # Labelled, colours that nothing speaks of are a factor of 2^n.
        cost += 130 + 250 * (is_idle and not variant.is_unlabelled)
    return max(_MOST - cost + 70 * variant.is_unlabelled, _LEAST), 0


@lru_cache(1 << 15)
def _of_clause(clause: Clause) -> tuple[int, bool, int, bool]:
    """Its cost; if it is of each element's own arcs; its predicates; if it may imply a kind."""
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


@lru_cache(1 << 15)
def _of_part(variant: Variant, part: bytes) -> tuple[int, bool]:
    """What it costs, and whether it speaks of a colour."""
    restriction, is_coloured = decode(variant, part), False
    outer = restriction.outer
    cost = 20 + {Amount.EVERY: 0, Amount.NONE: 0, Amount.ONE: 90}.get(outer, 110)
    cost += 70 * (outer in (Amount.EVEN, Amount.ODD))
    if isinstance(restriction, Elements):
        conditions = variant.conditions[restriction.subject], variant.conditions[restriction.target]
        cost += 90 * sum(condition.is_negative for condition in conditions)
        is_coloured = any(each.modifier in ("red {}", "blue {}") for each in conditions)
    return cost, is_coloured
