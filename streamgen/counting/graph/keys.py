"""Canonical keys of cell graphs, for the paper's cell graph isomorphism test.

A key is a hash of the relabelled graph itself, in our own serialisation. Equal keys therefore mean
equal values however the labelling was chosen; a canonical labelling only makes more keys equal.
"""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from hashlib import blake2b
from itertools import groupby, permutations
from typing import Any

import pynauty

from streamgen.counting.compile.clauses import clause_vocabulary, compile_clauses
from streamgen.counting.compile.signed_sums import Summand, collect
from streamgen.counting.graph import labelling
from streamgen.counting.graph.cells import CellGraph, EdgePolynomial, build_graph
from streamgen.counting.graph.packed import PackedGraph, packed_graphs
from streamgen.logic.clauses import Clauses, predicates_of

KEY_BYTES = 16


def digest(value: object) -> bytes:
    """Hash nested tuples and lists of small integers and byte strings."""
    return blake2b(repr(value).encode(), digest_size=KEY_BYTES).digest()


ZERO_KEY = digest([])
"""The key of a sentence whose cell graphs cancel: it has no model."""


@lru_cache(maxsize=1 << 14)
def sentence_key(predicates: int, clauses: Clauses) -> bytes:
    """The key of a sentence's signed sum of cell graphs. Equal keys mean equal spectra."""
    graphs = packed_graphs(predicates, clauses)
    if graphs is None:
        return plain_sentence_key(predicates, clauses)
    return labelling.key_of_sum(graphs, packed_graph_key)


@lru_cache(maxsize=4)
def own_key(clauses: Clauses) -> bytes:
    """Give `sentence_key` over just the predicates that occur. Several rules ask for it in turn."""
    return sentence_key(predicates_of(clauses), clauses)


def plain_sentence_key(predicates: int, clauses: Clauses) -> bytes:
    """Give `sentence_key` for a sentence of any size, without compiled code."""
    summands = collect(
        (key, coefficient)
        for summand, coefficient in compile_clauses(predicates, clauses).items()
        if (key := _summand_key(predicates, summand))
    )
    return digest(sorted(summands.items()))


@lru_cache(maxsize=1 << 10)
def packed_graph_key(graph: PackedGraph) -> bytes:
    """Give `graph_key` of a packed graph. Neighbouring sentences share most of theirs."""
    return labelling.packed_key(graph, _canonical_order)


@lru_cache(maxsize=1 << 15)
def _summand_key(predicates: int, summand: Summand) -> bytes | None:
    graph = build_graph(clause_vocabulary(predicates), summand)
    return graph_key(graph) if graph.weights else None


def graph_key(graph: CellGraph) -> bytes:
    return min(digest(_relabel(variant)) for variant in _renamings(graph))


def _renamings(graph: CellGraph) -> Iterator[CellGraph]:
    """Yield the graph with up to three marks in every order, and with its degrees reversed."""
    marks = len(graph.mark_counts)
    variants = [graph]
    if 1 < marks <= 3:
        variants = [_order_marks(graph, order) for order in permutations(range(marks))]
    yield from variants
    if max(map(len, graph.degrees), default=0) > 1:
        yield from map(_reverse_degrees, variants)


def _order_marks(graph: CellGraph, order: tuple[int, ...]) -> CellGraph:
    sources = [
        sum((marks >> new & 1) << old for new, old in enumerate(order))
        for marks in range(1 << len(order))
    ]
    return graph._replace(
        weights=tuple(tuple(weights[s] for s in sources) for weights in graph.weights),
        mark_counts=tuple(graph.mark_counts[old] for old in order),
    )


def _reverse_degrees(graph: CellGraph) -> CellGraph:
    def mirror(bits: int, size: int) -> int:
        return sum((bits >> i & 1) << size - 1 - i for i in range(size))

    def turn(edge: EdgePolynomial, i: int, j: int) -> EdgePolynomial:
        mine, yours = len(graph.degrees[i]), len(graph.degrees[j])
        return tuple(sorted(((mirror(a, mine), mirror(b, yours)), w) for (a, b), w in edge))

    return graph._replace(
        degrees=tuple(degrees[::-1] for degrees in graph.degrees),
        edges=tuple(
            tuple(turn(edge, i, j) for j, edge in enumerate(row))
            for i, row in enumerate(graph.edges)
        ),
    )


def _relabel(graph: CellGraph) -> object:
    weights, degrees, edges, mark_counts = graph
    labels: list[Any] = []
    if any(degrees):
        labels = sorted({edge for row in edges for edge in row})
        rank = {label: i for i, label in enumerate(labels)}
        edges = tuple([tuple([rank[edge] for edge in row]) for row in edges])
    colours = [(weights[i], degrees[i], row[i], sorted(row)) for i, row in enumerate(edges)]
    order = sorted(range(len(edges)), key=colours.__getitem__)
    classes = [set(cells) for _, cells in groupby(order, colours.__getitem__)]
    # Most graphs are ordered by their colours alone, which is several times faster than nauty.
    if len(classes) < len(order):
        order = _canonical_order(edges, classes)
    return (
        [(weights[i], degrees[i]) for i in order],
        [edges[i][j] for position, i in enumerate(order) for j in order[position:]],
        labels,
        mark_counts,
    )


def _canonical_order(edges: Sequence[Sequence[int]], classes: list[set[int]]) -> list[int]:
    """Order the cells by nauty. It has no edge labels, so each bit of a label gets a copy of them.

    Loops are left out: they are in the colours. nauty can take minutes on a small digraph, so a
    pair of cells gets one label, read from the earlier class, or the lesser one within a class.
    """
    size = len(edges)
    colour = {cell: i for i, cells in enumerate(classes) for cell in cells}
    labels = {
        (i, j): min((colour[i], edges[i][j]), (colour[j], edges[j][i]))[1]
        for i in range(size)
        for j in range(i)
    }
    rank = {label: i for i, label in enumerate(sorted(set(labels.values())))}
    levels = max(1, (len(rank) - 1).bit_length())
    adjacency = {}
    for i in range(size):
        ranks = [rank[labels[i, j]] for j in range(i)]
        for level in range(levels):
            base = level * size
            neighbours = [base + j for j, bits in enumerate(ranks) if bits >> level & 1]
            if level:
                neighbours.append(base - size + i)
            adjacency[base + i] = neighbours
    colouring = classes + [set(range(i * size, (i + 1) * size)) for i in range(1, levels)]
    order = pynauty.canon_label(pynauty.Graph(size * levels, False, adjacency, colouring))
    return [vertex for vertex in order if vertex < size]
