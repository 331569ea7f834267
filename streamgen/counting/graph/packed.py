"""The cell graphs of a conjunction of clauses as runs of 64-bit words, which compiled code builds.

A clause's packed sum lists its summands. Each has its coefficient, its count of marks or 0, and for
every cell the number of its star types and then those: the allowed pairs, the mask and count of a
degree requirement or two zeros, the marks, and the weight.

A packed graph has its size, its number of marks, their counts, each cell's degrees (256 times the
first, plus the second), each cell's weights, and the edges by rows. Hexadecimal digit 4a + b of an
edge is the weight of the monomial (a, b) of its `EdgePolynomial`.
"""

from array import array
from functools import lru_cache, reduce
from itertools import chain
from operator import add, or_
from typing import TypeAlias

from streamgen.counting.compile.clauses import clause_vocabulary
from streamgen.counting.compile.vocabulary import Vocabulary
from streamgen.counting.graph import building, labelling
from streamgen.counting.graph.cells import CellGraph
from streamgen.logic.clauses import (
    B_YY,
    EXISTS,
    FORALL,
    NO_QUANTIFIER,
    U_Y,
    Clause,
    Clauses,
    atom_of,
    literals_of,
    make_clause,
    prefix_of,
    shape_of,
)
from streamgen.logic.clauses.canonical import swap_variables

PackedGraph: TypeAlias = bytes
_StarType: TypeAlias = tuple[int, int, int, int, int]

_MOST_CELLS, _MOST_TWO_TABLES = 16, 4
_WORD = (1 << 64) - 1


def packed_graphs(predicates: int, clauses: Clauses) -> list[tuple[PackedGraph, int]] | None:
    """List the graphs that have cells, with their coefficients. Some may be equal.

    Give None past one binary predicate, four in all, or the limits in building.pyx.
    """
    vocabulary = clause_vocabulary(predicates)
    if vocabulary.cells > _MOST_CELLS or vocabulary.two_tables > _MOST_TWO_TABLES:
        return None
    sums = [_packed_sum(predicates, clause) for clause in clauses]
    return building.build_graphs(sums, vocabulary.cells, vocabulary.two_tables)


def unpack_graph(graph: PackedGraph) -> CellGraph:
    return CellGraph._make(labelling.unpacked(graph))


@lru_cache(maxsize=1 << 15)
def _packed_sum(predicates: int, clause: Clause) -> bytes | None:
    """Compile a clause as `Compiler` does, except that equal star types are not added up."""
    vocabulary, (outer, inner) = clause_vocabulary(predicates), prefix_of(clause)
    if inner and all(shape_of(a) in (U_Y, B_YY) for a in literals_of(clause)):
        # The compiler takes a closed part out of its quantifier, and the key shows that.
        closed = make_clause(inner, NO_QUANTIFIER, map(swap_variables, literals_of(clause)))
        return _packed_sum(predicates, closed) if outer <= EXISTS else None
    anybody = (vocabulary.others, 0, 0, 0, 1)
    masks = zip(*[_literal_masks(predicates, a) for a in literals_of(clause)], strict=True)
    holds = [_stars(vocabulary, inner, reduce(or_, each)) for each in masks]
    fails = [[anybody, *[(*star[:4], -star[4]) for star in stars]] for stars in holds]
    if outer == FORALL:
        summands = [(1, 0, holds)]
    elif outer == EXISTS:
        summands = [(1, 0, [[anybody]] * vocabulary.cells), (-1, 0, fails)]
    else:
        marked = ([(*star[:3], 1, star[4]) for star in stars] for stars in holds)
        summands = [(1, outer - EXISTS, list(map(add, fails, marked)))]
    words: list[int] = []
    for coefficient, mark_count, indicators in summands:
        words += coefficient, mark_count
        for stars in indicators:
            words += len(stars), *chain(*stars)
    return array("Q", [word & _WORD for word in words]).tobytes()


def _stars(vocabulary: Vocabulary, inner: int, mask: int) -> list[_StarType]:
    """List the star types of an element for which the inner quantifier holds of a mask."""
    others, itself = vocabulary.others, mask >= vocabulary.itself
    mask &= others
    none = others ^ mask
    if inner <= FORALL:
        return [(mask, 0, 0, 0, 1)] * itself
    if inner == EXISTS:
        return [(others, 0, 0, 0, 1), (none, 0, 0, 0, -1)][: 2 - itself]
    count = inner - EXISTS - itself
    return [(others, mask, count, 0, 1)] * bool(mask) if count else [(none, 0, 0, 0, 1)]


@lru_cache(maxsize=1 << 10)
def _literal_masks(predicates: int, literal: int) -> list[int]:
    vocabulary = clause_vocabulary(predicates)
    negation = vocabulary.everyone * (literal & 1)
    return [vocabulary.mask(atom_of(literal), "x", c) ^ negation for c in range(vocabulary.cells)]
