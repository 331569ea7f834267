"""The cell graphs of the miner's sentences as runs of 64-bit words, which compiled code builds.

A clause's *form* lists its summands. Each has its coefficient, its target or 0, and for every cell
the number of its roles and then the roles: allowed links, the need's row and count or two zeros,
tags, and weight.

A *graph* has its size, its number of tags, the targets, each cell's needs (256 times the first,
plus the second), each cell's weights, and the edges by rows. Hexadecimal digit 4a + b of an edge
counts the links that serve the sets a and b of its ends' needs.
"""

from array import array
from functools import lru_cache
from typing import TypeAlias

from streamgen.counting.compile.clause_forms import clause_form, clause_vocabulary
from streamgen.counting.graph import building, labelling
from streamgen.counting.graph.cells import CellGraph
from streamgen.logic.clauses import Clause, Clauses

PackedGraph: TypeAlias = bytes

_MOST_CELLS, _MOST_LINKS = 16, 4
_WORD = (1 << 64) - 1


def packed_graphs(predicates: int, clauses: Clauses) -> list[tuple[PackedGraph, int]] | None:
    """The graphs that have cells, with their coefficients. Some may be equal.

    None past one binary predicate, four in all, or the limits in building.pyx.
    """
    vocabulary = clause_vocabulary(predicates)
    if vocabulary.cells > _MOST_CELLS or vocabulary.links > _MOST_LINKS:
        return None
    forms = [_packed_form(predicates, clause) for clause in clauses]
    return building.build_graphs(forms, vocabulary.cells, vocabulary.links)


def unpack_graph(graph: PackedGraph) -> CellGraph:
    return CellGraph._make(labelling.unpacked(graph))


@lru_cache(maxsize=1 << 15)
def _packed_form(predicates: int, clause: Clause) -> bytes:
    words: list[int] = []
    for summand, coefficient in clause_form.__wrapped__(predicates, clause).items():
        [target] = summand.targets or [0]
        words += coefficient, target
        for local in summand.locals:
            words.append(len(local))
            for (allowed, needs, tags), weight in local:
                [need] = needs or [(0, 0)]
                words += allowed, *need, tags, weight
    return array("Q", [word & _WORD for word in words]).tobytes()
