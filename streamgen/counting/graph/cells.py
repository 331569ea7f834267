"""Building the cell graph of a summand, and reducing it.

Cell i has a weight w_i, and r_ij weighs the 2-tables that cells i and j both allow. With k_i of the
n elements in cell i, the value is the sum over k of

    multinomial(n; k) · ∏_i w_i^k_i r_ii^C(k_i, 2) · ∏_i<j r_ij^(k_i k_j)
"""

from collections.abc import Callable
from functools import lru_cache
from math import comb
from operator import add
from typing import Any, NamedTuple, TypeAlias

from streamgen.counting.compile.signed_sums import MAX_MARKS, Degrees, Indicator, Summand, collect
from streamgen.counting.compile.vocabulary import Vocabulary
from streamgen.counting.compile.weighting import Weighting
from streamgen.errors import InputError

MAX_CELLS = 1024

EdgePolynomial: TypeAlias = tuple[tuple[tuple[int, int], int], ...]
"""An edge as monomials ((a, b), weight), where a is the bit set of x's degree requirements for
which y is a witness, and b is the same for y."""


class CellGraph(NamedTuple):
    """The paper's cell graph, with marks and degree requirements for the counting quantifiers.

    `weights[i][marks]` weighs an element of cell i with that set of marks, and `mark_counts` says
    how many elements have each mark. Such an element has exactly `degrees[i][s]` witnesses for its
    requirement s. `edges[i][j]` is r_ij: an `EdgePolynomial` if any cell has degrees, else an int.
    """

    weights: tuple[tuple[int, ...], ...]
    degrees: tuple[tuple[int, ...], ...]
    edges: tuple[tuple[Any, ...], ...]
    mark_counts: tuple[int, ...]


NO_CELLS = CellGraph((), (), (), ())


class _Cell(NamedTuple):
    """A star type of one cell, with its masks cut up by the cell of the other element."""

    cell: int
    weights: tuple[int, ...]
    degrees: tuple[int, ...]
    outgoing: list[int]
    incoming: list[int]
    witnessing: list[tuple[int, ...]]
    witnessed: list[tuple[int, ...]]


def build_graph(
    vocabulary: Vocabulary, summand: Summand, weighting: Weighting | None = None
) -> CellGraph:
    return reduce_graph(unreduced_graph(vocabulary, summand, weighting)[0])


def unreduced_graph(
    vocabulary: Vocabulary, summand: Summand, weighting: Weighting | None
) -> tuple[CellGraph, list[int]]:
    """Build a graph with a cell for each star type, and list the 1-type that each comes from."""
    indicators, marks = summand.indicators, len(summand.mark_counts)
    if marks > MAX_MARKS:
        raise InputError(f"too many cells: more than {MAX_MARKS} outer counting quantifiers meet")
    if sum(map(len, indicators)) > MAX_CELLS:
        raise InputError(f"too many cells: the limit is {MAX_CELLS}")
    alive = tuple(cell for cell, indicator in enumerate(indicators) if indicator)
    cells = [each for c in alive for each in _cells(vocabulary, alive, c, indicators[c], marks)]
    weigh = weighting.weigh_two_tables if weighting else int.bit_count
    edges: list[tuple[Any, ...]]
    if any(a.degrees for a in cells):
        edges = [
            tuple([
                _edge_polynomial(
                    a.outgoing[b.cell] & b.incoming[a.cell],
                    a.witnessing[b.cell],
                    b.witnessed[a.cell],
                    weigh,
                )
                for b in cells
            ])
            for a in cells
        ]  # fmt: skip
    else:
        ends = [(b.cell, b.incoming) for b in cells]
        edges = [
            tuple([weigh(outgoing[j] & incoming[i]) for j, incoming in ends])
            for i, _, _, outgoing, _, _, _ in cells
        ]
    weights = [a.weights for a in cells]
    if weighting:
        weights = [tuple(w * weighting.weigh_cell(alive[a.cell]) for w in a.weights) for a in cells]
    degrees = tuple([a.degrees for a in cells])
    graph = CellGraph(tuple(weights), degrees, tuple(edges), summand.mark_counts)
    return graph, [alive[a.cell] for a in cells]


def reduce_graph(graph: CellGraph) -> CellGraph:
    """Merge interchangeable cells, and drop those that no element can be in, until none is left.

    Cells with equal edges and degrees differ in nothing but weight, so their weights add:

    >>> reduce_graph(CellGraph(((1,), (3,)), ((), ()), ((2, 2), (2, 2)), ())).weights
    ((4,),)
    """
    weights, degrees, edges, mark_counts = graph
    has_degrees = any(degrees)
    while True:
        first: dict[tuple[object, object], int] = {}
        merged: dict[int, tuple[int, ...]] = {}
        for i, likeness in enumerate(zip(edges, degrees, strict=True)):
            j = first.setdefault(likeness, i)
            merged[j] = weights[i] if i == j else tuple(map(add, merged[j], weights[i]))
        kept = [i for i, w in merged.items() if any(w) and _has_witnesses(degrees[i], edges[i])]
        if len(kept) == len(edges):
            break
        weights = tuple([merged[i] for i in kept])
        degrees = tuple([degrees[i] for i in kept])
        edges = tuple([tuple([edges[i][j] for j in kept]) for i in kept])
        if len(kept) == len(merged):
            break
    if has_degrees and not any(degrees):
        edges = tuple(tuple(edge[0][1] if edge else 0 for edge in row) for row in edges)
    return CellGraph(weights, degrees, edges, mark_counts)


def sort_cells(graph: CellGraph) -> CellGraph:
    """Order the cells by their invariants, which makes most isomorphic graphs equal."""
    weights, degrees, edges, mark_counts = graph
    order = sorted(
        range(len(edges)), key=lambda i: (weights[i], degrees[i], edges[i][i], sorted(edges[i]))
    )
    return CellGraph(
        tuple([weights[i] for i in order]),
        tuple([degrees[i] for i in order]),
        tuple([tuple([edges[i][j] for j in order]) for i in order]),
        mark_counts,
    )


def marked_choices(graph: CellGraph, most: int) -> dict[tuple[int, ...], int]:
    """Weigh the ways to put the marks on at most `most` elements, by the cells of those elements.

    A key lists those cells in order, and its weight includes the ways to assign them to elements.
    """
    if max(graph.mark_counts, default=0) > most:
        return {}
    if not graph.mark_counts:
        return {(): 1}
    if graph.mark_counts == (1,):
        return {(cell,): weights[1] for cell, weights in enumerate(graph.weights) if weights[1]}
    # They are kept by the marks still to give, so that those that can take no more are skipped.
    choices: dict[tuple[int, ...], dict[tuple[int, ...], int]] = {graph.mark_counts: {(): 1}}
    for cell, weights in enumerate(graph.weights):
        for marks, weight in enumerate(weights):
            if not (marks and weight):
                continue
            # A choice only grows into one with fewer marks left, which has been visited already.
            for left in sorted(choices):
                room = min(count for mark, count in enumerate(left) if marks >> mark & 1)
                for k in range(1, room + 1):
                    rest = tuple([count - k * (marks >> t & 1) for t, count in enumerate(left)])
                    longest = most - k - max(rest)
                    grown = choices.setdefault(rest, {})
                    for chosen, value in choices[left].items():
                        if len(chosen) <= longest:
                            key = chosen + (cell,) * k
                            ways = comb(len(key), k) * weight**k
                            grown[key] = grown.get(key, 0) + value * ways
    return collect(choices.get((0,) * len(graph.mark_counts), {}).items())


def _has_witnesses(degrees: tuple[int, ...], edges: tuple[Any, ...]) -> bool:
    """Tell whether each degree requirement of a cell has some 2-table that counts towards it."""
    witnessed = 0
    for edge in edges if degrees else ():
        for (own, _), _ in edge:
            witnessed |= own
    return witnessed == (1 << len(degrees)) - 1


@lru_cache(maxsize=1 << 13)
def _cells(
    vocabulary: Vocabulary, alive: tuple[int, ...], cell: int, indicator: Indicator, marks: int
) -> list[_Cell]:
    size = vocabulary.two_tables
    all_two_tables = (1 << size) - 1

    def cut(mask: int) -> list[int]:
        return [mask >> other * size & all_two_tables for other in alive]

    def cut_each(masks: list[int]) -> list[tuple[int, ...]]:
        return list(zip(*map(cut, masks), strict=True)) if masks else [()] * len(alive)

    weights: dict[tuple[int, Degrees], list[int]] = {}
    for (allowed, degrees, carried), weight in sorted(indicator):
        weights.setdefault((allowed, degrees), [0] * (1 << marks))[carried] = weight
    return [
        _Cell(
            alive.index(cell),
            tuple(by_marks),
            tuple(count for _, count in degrees),
            cut(allowed),
            cut(vocabulary.reverse(allowed)),
            cut_each([mask for mask, _ in degrees]),
            cut_each([vocabulary.reverse(mask) for mask, _ in degrees]),
        )
        for (allowed, degrees), by_marks in weights.items()
    ]


@lru_cache(maxsize=1 << 14)
def _edge_polynomial(
    two_tables: int, own: tuple[int, ...], other: tuple[int, ...], weigh: Callable[[int], int]
) -> EdgePolynomial:
    def witnessed(sets: tuple[int, ...], two_table: int) -> int:
        return sum((members >> two_table & 1) << s for s, members in enumerate(sets))

    members = [each for each in range(two_tables.bit_length()) if two_tables >> each & 1]
    weighed = [((witnessed(own, t), witnessed(other, t)), weigh(1 << t)) for t in members]
    return tuple(sorted(collect(weighed).items()))
