"""The pruning rules, each with the reason that it is sound.

Three rules of the paper (isomorphic sentences, negations, permuting arguments) are the symmetries
of `logic.canonical`, and cell graph isomorphism is a set of `sentence_key`s. The rest are here.

A *deleted* sentence is neither counted nor extended. Apart from decomposable ones, it has no model
or is logically equivalent to another sentence of the language, shorter or with fewer quantifiers,
and so is every extension. If a predicate is lost on the way, the spectrum is that of the other
sentence times 2^n or 2^(n²): a product, which the paper calls redundant. A *hidden* sentence is
not counted but is extended.
"""

from functools import lru_cache

from streamgen.counting.graph.keys import ZERO_KEY, sentence_key
from streamgen.counting.models import Structures, ground_atoms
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
    Clauses,
    count_literals,
    is_counting,
    literals_of,
    make_clause,
    make_literal,
    predicate_mask,
    predicate_of,
    predicates_of,
    prefix_of,
    shape_of,
)
from streamgen.logic.clauses.canonical import swap_variables

_V, _E = FORALL, EXISTS
_SMALL_ATOMS = 12
_ON_X = {U_X: U_X, U_Y: U_X, B_XY: B_XX, B_YX: B_XX, B_XX: B_XX, B_YY: B_XX}


def decomposable(prefix: Clauses, clause: Clause) -> bool:
    """A clause that shares no predicate with the rest only multiplies the spectrum by its own.

    No extension is lost, because canonical forms of connected sentences have connected prefixes.
    """
    return bool(prefix) and not predicate_mask(clause) & predicates_of(prefix)


def tautology(clause: Clause) -> bool:
    """A clause with the cell graphs of "true" has as many models as there are worlds.

    That takes in `V x E y B(x, y) | ~B(y, x)`, and no true body under a counting quantifier.
    """
    predicates = predicate_mask(clause)
    return sentence_key(predicates, (clause,)) == sentence_key(predicates, ())


def contradiction(clauses: Clauses) -> bool:
    """If the cell graphs cancel, the count is 0 for every n, and one more clause cannot cure it."""
    return sentence_key(predicates_of(clauses), clauses) == ZERO_KEY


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


def reflexive_atoms(clauses: Clauses) -> bool:
    """A binary predicate that occurs only in loops is a unary one times 2^(n² - n) free atoms.

    Hidden, since a further clause may use it fully. A single literal stays, to give that factor.
    """
    loops = arcs = 0
    for clause in clauses:
        in_loops, in_arcs = _binary_uses(clause)
        loops |= in_loops
        arcs |= in_arcs
    return bool(loops & ~arcs) and count_literals(clauses) > 1


def subsumption(general: Clause, special: Clause) -> bool:
    """A clause follows from another if it contains, under the same prefix, a consequence of it.

    Adding literals weakens a clause only under V and E, so counting clauses never follow.
    """
    if is_counting(special):
        return False
    outer, inner = prefix_of(special)
    # `Q x` reads as `Q x Q y`, with a body that does not mention y.
    prefix, literals = (outer, inner or outer), set(literals_of(special))
    return any(body <= literals for body in _consequences(general).get(prefix, ()))


def quantifier_scope(clause: Clause) -> bool:
    """With no literal that links x and y, a clause can be written with a simpler prefix.

    `E x E y a(x) | b(y)` is `E x a(x) | b(x)`, and `E x V y a(x) | b(y)` is `V x E y b(x) | a(y)`.
    That in turn says "all are b or some is a", which is `E x a(x)` if b is part of a.
    """
    if _binary_uses(clause)[1]:
        return False
    if prefix_of(clause) == (_V, _E):
        body = literals_of(clause)
        return all(swap_variables(a) in body for a in body if shape_of(a) in (U_X, B_XX))
    return prefix_of(clause) in ((_E, _E), (_E, _V))


def idle_part(seed: Clauses, clauses: Clauses) -> Clauses | None:
    """A clause whose removal, or a literal whose removal, leaves the key as it is can go.

    Removing a clause only adds models, and removing a literal under V and E only loses some. With
    equal counts the models are then the same, so the shorter sentence, returned, is equivalent.
    """
    predicates = predicates_of(seed + clauses)
    whole = seed + clauses
    few = _small_models(predicates, whole)
    for i, clause in enumerate(clauses):
        replacements: list[Clauses] = [()] if len(whole) > 1 else []
        if not is_counting(clause) and len(body := literals_of(clause)) > 1:
            replacements += [(make_clause(*prefix_of(clause), set(body) - {a}),) for a in body]
        for replacement in replacements:
            shorter = seed + clauses[:i] + replacement + clauses[i + 1 :]
            # Small models tell most sentences apart, far more cheaply than keys.
            alike = _small_models(predicates, shorter) == few
            if alike and sentence_key(predicates, shorter) == sentence_key(predicates, whole):
                return shorter
    return None


def _small_models(predicates: int, clauses: Clauses) -> int:
    models = -1
    for clause in clauses:
        models &= _small_clause_models(predicates, clause)
    return models


@lru_cache(maxsize=1 << 13)
def _small_clause_models(predicates: int, clause: Clause) -> int:
    return _small_structures(predicates).satisfying(clause)


@lru_cache(maxsize=256)
def _small_structures(predicates: int) -> Structures:
    n = next((n for n in (3, 2) if len(ground_atoms(predicates, n)) <= _SMALL_ATOMS), 1)
    return Structures(predicates, n)


@lru_cache(maxsize=1 << 14)
def _binary_uses(clause: Clause) -> tuple[int, int]:
    """The binary predicates that occur in loops, and those that link x and y."""
    loops, arcs = (
        sum({1 << predicate_of(a) for a in literals_of(clause) if shape_of(a) in shapes})
        for shapes in ((B_XX, B_YY), (B_XY, B_YX))
    )
    return loops, arcs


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
