"""Rules that foresee a product of two spectra, which the paper calls redundant."""

from functools import lru_cache

from streamgen.families.relations.rules.rule import Rule
from streamgen.logic.clauses import (
    B_XX,
    B_XY,
    B_YX,
    B_YY,
    Clause,
    Clauses,
    count_literals,
    literals_of,
    predicate_mask,
    predicate_of,
    shape_of,
)


def decomposable(prefix: Clauses, clause: Clause) -> bool:
    """A clause that shares no predicate with the rest only multiplies the spectrum by its own.

    No extension is lost, because canonical forms of connected sentences have connected prefixes.
    """
    mask = predicate_mask(clause)
    for other in prefix:
        if predicate_mask(other) & mask:
            return False
    return bool(prefix)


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


@lru_cache(maxsize=1 << 14)
def _binary_uses(clause: Clause) -> tuple[int, int]:
    """The binary predicates that occur in loops, and those that link x and y."""
    loops, arcs = (
        sum({1 << predicate_of(a) for a in literals_of(clause) if shape_of(a) in shapes})
        for shapes in ((B_XX, B_YY), (B_XY, B_YX))
    )
    return loops, arcs


DECOMPOSABLE = Rule(
    "decomposable",
    "deleted",
    "labelled counts",
    "the witness shares no predicate with the clauses before it",
    extension=decomposable,
    witness=lambda _, clauses: clauses[-1:],
)
REFLEXIVE_ATOMS = Rule(
    "reflexive-atoms",
    "hidden",
    "labelled counts",
    "a binary predicate occurs only reflexively, so it acts as a unary one",
    sentence=reflexive_atoms,
)
