"""Counting many conjunctions of clauses, so that a cell graph that they share is solved once."""

from functools import lru_cache
from itertools import accumulate
from operator import lshift

from streamgen.counting.compile.clauses import clause_vocabulary, compile_clauses
from streamgen.counting.compile.signed_sums import Summand
from streamgen.counting.graph.cells import build_graph, sort_cells
from streamgen.counting.graph.keys import packed_graph_key
from streamgen.counting.graph.packed import PackedGraph, packed_graphs, unpack_graph
from streamgen.counting.problem import Problem
from streamgen.counting.solve import solve
from streamgen.logic.clauses import Clauses, exactly, predicates_of, prefix_of

_GENERATION_BYTES = 8 << 20
_ENTRY_BYTES = 130
_NO_SUMMAND = Summand(())


class _KnownSeries:
    """A cache of series by their graphs' keys, which drops those unused for a whole generation.

    A series is one integer with a field for each term, which is small, and adds up in one step.
    """

    def __init__(self, predicates: int, terms: int) -> None:
        self._vocabulary, self._terms = clause_vocabulary(predicates), terms
        widths = [self._vocabulary.atoms(n) + 1 for n in range(1, terms + 1)]
        self._shifts = [0, *accumulate(widths[:-1])]
        self._fields = [
            (at, (1 << width) - 1) for at, width in zip(self._shifts, widths, strict=True)
        ]
        self._most = _GENERATION_BYTES // (_ENTRY_BYTES + sum(widths) // 7)
        self._young: dict[bytes, int] = {}
        self._old: dict[bytes, int] = {}

    def total(self, graphs: list[tuple[PackedGraph, int]]) -> list[int]:
        summands: dict[bytes, tuple[PackedGraph, int]] = {}
        for graph, coefficient in graphs:
            key = packed_graph_key(graph)
            summands[key] = graph, coefficient + (summands[key][1] if key in summands else 0)
        total = sum([c * self._series(key, graph) for key, (graph, c) in summands.items() if c])
        return [total >> shift & mask for shift, mask in self._fields]

    def _series(self, key: bytes, graph: PackedGraph) -> int:
        if (series := self._young.get(key)) is None:
            if (series := self._old.get(key)) is None:
                series = self._solve(graph)
            if len(self._young) >= self._most:
                self._old, self._young = self._young, {}
            self._young[key] = series
        return series

    def _solve(self, graph: PackedGraph) -> int:
        given = self._vocabulary, _NO_SUMMAND, unpack_graph(graph), self._terms
        values = solve(Problem(*given, at_once=True, saves_memory=True))
        return sum(map(lshift, values, self._shifts))


_known_series = lru_cache(maxsize=8)(_KnownSeries)


def clause_terms(clauses: Clauses, terms: int) -> list[int]:
    """Give what `iter_clause_terms` yields, all at once and faster."""
    predicates = predicates_of(clauses)
    # "Rows and columns" takes degrees above 1 from the summand, which compiled code does not keep.
    has_large_degrees = max([prefix_of(clause)[1] for clause in clauses], default=0) > exactly(1)
    graphs = None if has_large_degrees else packed_graphs(predicates, clauses)
    if graphs is None:
        return plain_clause_terms(clauses, terms)
    return _known_series(predicates, terms).total(graphs)


def plain_clause_terms(clauses: Clauses, terms: int) -> list[int]:
    predicates = predicates_of(clauses)
    totals = [0] * terms
    for summand, coefficient in compile_clauses(predicates, clauses).items():
        series = _summand_series(predicates, summand, terms)
        totals = [total + coefficient * value for total, value in zip(totals, series, strict=True)]
    return totals


@lru_cache(maxsize=1 << 15)
def _summand_series(predicates: int, summand: Summand, terms: int) -> list[int]:
    vocabulary = clause_vocabulary(predicates)
    graph = sort_cells(build_graph(vocabulary, summand))
    return _series(Problem(vocabulary, summand, graph, terms, at_once=True, saves_memory=True))


@lru_cache(maxsize=1 << 14)
def _series(problem: Problem) -> list[int]:
    return list(solve(problem))
