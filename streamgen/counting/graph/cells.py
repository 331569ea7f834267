"""Cell graphs: building one from a summand, and reducing it."""

from collections.abc import Callable, Sequence
from functools import lru_cache
from math import comb
from operator import add
from typing import Any, NamedTuple, TypeAlias

from streamgen.counting.compile.clause_forms import clause_vocabulary
from streamgen.counting.compile.forms import MAX_TAGS, Local, Needs, Summand, collect
from streamgen.counting.compile.vocabulary import Vocabulary
from streamgen.counting.compile.weighting import Weighting
from streamgen.errors import InputError

MAX_CELLS = 1024

Exchange: TypeAlias = tuple[tuple[tuple[int, int], int], ...]
"""The links between two cells with needs: ((needs of x served, needs of y served), weight), the
needs as bit sets."""


class CellGraph(NamedTuple):
    """The paper's cell graph, with its cardinality constraints.

    `weights[i][tags]` weighs an element of cell i that carries that set of tags, and `targets`
    says how many elements carry each tag. An element of cell i has exactly `needs[i][s]` links
    that serve its need s. `edges[i][j]` is r_ij: an `Exchange` if any cell has needs, else an int.
    """

    weights: tuple[tuple[int, ...], ...]
    needs: tuple[tuple[int, ...], ...]
    edges: tuple[tuple[Any, ...], ...]
    targets: tuple[int, ...]


NO_CELLS = CellGraph((), (), (), ())


class _Cell(NamedTuple):
    """A role of one cell, with its rows cut up by the cell at the other end."""

    cell: int
    weights: tuple[int, ...]
    needs: tuple[int, ...]
    outgoing: list[int]
    incoming: list[int]
    serving: list[tuple[int, ...]]
    served: list[tuple[int, ...]]


def mined_graph(predicates: int, summand: Summand) -> CellGraph:
    """For a key and a count. Past two predicates, too few come back in time to be worth keeping."""
    build = _kept_graph if predicates.bit_count() <= 2 else build_graph
    return build(clause_vocabulary(predicates), summand)


def build_graph(
    vocabulary: Vocabulary, summand: Summand, weighting: Weighting | None = None
) -> CellGraph:
    return reduce_graph(unreduced_graph(vocabulary, summand, weighting)[0])


_kept_graph = lru_cache(maxsize=1 << 12)(build_graph)


def unreduced_graph(
    vocabulary: Vocabulary, summand: Summand, weighting: Weighting | None
) -> tuple[CellGraph, list[int]]:
    """A graph with a cell for each role, and the vocabulary's cell that each comes from."""
    if len(summand.targets) > MAX_TAGS:
        raise InputError(f"too many cells: more than {MAX_TAGS} outer counting quantifiers meet")
    if sum(map(len, summand.locals)) > MAX_CELLS:
        raise InputError(f"too many cells: the limit is {MAX_CELLS}")
    alive = tuple(cell for cell, local in enumerate(summand.locals) if local)
    cells = [
        role
        for cell in alive
        for role in _cells(vocabulary, alive, cell, summand.locals[cell], len(summand.targets))
    ]
    weigh_links = weighting.weigh_links if weighting else int.bit_count
    edges: list[tuple[Any, ...]]
    if any(a.needs for a in cells):
        edges = [
            tuple([
                _exchange(
                    a.outgoing[b.cell] & b.incoming[a.cell],
                    a.serving[b.cell],
                    b.served[a.cell],
                    weigh_links,
                )
                for b in cells
            ])
            for a in cells
        ]  # fmt: skip
    else:
        ends = [(b.cell, b.incoming) for b in cells]
        edges = [
            tuple([weigh_links(outgoing[j] & incoming[i]) for j, incoming in ends])
            for i, _, _, outgoing, _, _, _ in cells
        ]
    weights = [a.weights for a in cells]
    if weighting:
        weights = [tuple(w * weighting.weigh_cell(alive[a.cell]) for w in a.weights) for a in cells]
    graph = CellGraph(
        tuple(weights), tuple([a.needs for a in cells]), tuple(edges), summand.targets
    )
    return graph, [alive[a.cell] for a in cells]


def reduce_graph(graph: CellGraph) -> CellGraph:
    """Merge cells with equal rows and drop cells that no element can be in, until none is left.

    Cells with equal rows and needs differ in nothing but weight, so their weights add.
    """
    weights, needs, edges, targets = graph
    exchanges = any(needs)
    while True:
        first: dict[tuple[object, object], int] = {}
        merged: dict[int, tuple[int, ...]] = {}
        for i, likeness in enumerate(zip(edges, needs, strict=True)):
            j = first.setdefault(likeness, i)
            merged[j] = weights[i] if i == j else tuple(map(add, merged[j], weights[i]))
        kept = [
            i for i, w in merged.items() if any(w) and not (needs[i] and _starved(needs, edges, i))
        ]
        if len(kept) == len(edges):
            break
        weights = tuple([merged[i] for i in kept])
        needs = tuple([needs[i] for i in kept])
        edges = tuple([tuple([edges[i][j] for j in kept]) for i in kept])
        if len(kept) == len(merged):
            break
    if exchanges and not any(needs):
        edges = tuple(tuple(edge[0][1] if edge else 0 for edge in row) for row in edges)
    return CellGraph(weights, needs, edges, targets)


def sort_cells(graph: CellGraph) -> CellGraph:
    """Order the cells by their invariants, which makes most isomorphic graphs equal."""
    weights, needs, edges, targets = graph
    order = sorted(
        range(len(edges)), key=lambda i: (weights[i], needs[i], edges[i][i], sorted(edges[i]))
    )
    return CellGraph(
        tuple([weights[i] for i in order]),
        tuple([needs[i] for i in order]),
        tuple([tuple([edges[i][j] for j in order]) for i in order]),
        targets,
    )


def tagged_choices(graph: CellGraph, most: int) -> dict[tuple[int, ...], int]:
    """Weigh the ways to give out the tags, by the cells of the (at most `most`) carriers.

    A key lists those cells in order; its weight includes the ways to assign them to elements.
    """
    if max(graph.targets, default=0) > most:
        return {}
    if not graph.targets:
        return {(): 1}
    if graph.targets == (1,):
        return {(cell,): weights[1] for cell, weights in enumerate(graph.weights) if weights[1]}
    # By the tags still to give, so that the choices that can take no more are not visited.
    choices: dict[tuple[int, ...], dict[tuple[int, ...], int]] = {graph.targets: {(): 1}}
    for cell, weights in enumerate(graph.weights):
        for tags, weight in enumerate(weights):
            if not (tags and weight):
                continue
            # A choice only grows into one with fewer tags left, which has been visited already.
            for left in sorted(choices):
                room = min(count for tag, count in enumerate(left) if tags >> tag & 1)
                for k in range(1, room + 1):
                    rest = tuple([count - k * (tags >> t & 1) for t, count in enumerate(left)])
                    longest = most - k - max(rest)
                    grown = choices.setdefault(rest, {})
                    for chosen, value in choices[left].items():
                        if len(chosen) <= longest:
                            key = chosen + (cell,) * k
                            ways = comb(len(key), k) * weight**k
                            grown[key] = grown.get(key, 0) + value * ways
    return collect(choices.get((0,) * len(graph.targets), {}).items())


def _starved(needs: Sequence[tuple[int, ...]], edges: Sequence[tuple[Any, ...]], i: int) -> bool:
    """Whether some need of cell i is served by no link at all."""
    served = 0
    for edge in edges[i]:
        for (own, _), _ in edge:
            served |= own
    return served != (1 << len(needs[i])) - 1


@lru_cache(maxsize=1 << 13)
def _cells(
    vocabulary: Vocabulary, alive: tuple[int, ...], cell: int, local: Local, tags: int
) -> list[_Cell]:
    size = vocabulary.links
    every_link = (1 << size) - 1

    def cut(row: int) -> list[int]:
        return [row >> other * size & every_link for other in alive]

    def cut_each(rows: list[int]) -> list[tuple[int, ...]]:
        return list(zip(*map(cut, rows), strict=True)) if rows else [()] * len(alive)

    weights: dict[tuple[int, Needs], list[int]] = {}
    for (allowed, needs, carried), weight in sorted(local):
        weights.setdefault((allowed, needs), [0] * (1 << tags))[carried] = weight
    return [
        _Cell(
            alive.index(cell),
            tuple(by_tags),
            tuple(count for _, count in needs),
            cut(allowed),
            cut(vocabulary.reverse(allowed)),
            cut_each([row for row, _ in needs]),
            cut_each([vocabulary.reverse(row) for row, _ in needs]),
        )
        for (allowed, needs), by_tags in weights.items()
    ]


@lru_cache(maxsize=1 << 14)
def _exchange(
    links: int, own: tuple[int, ...], other: tuple[int, ...], weigh_links: Callable[[int], int]
) -> Exchange:
    def served(sets: tuple[int, ...], link: int) -> int:
        return sum((members >> link & 1) << need for need, members in enumerate(sets))

    weighed = (
        ((served(own, link), served(other, link)), weigh_links(1 << link))
        for link in range(links.bit_length())
        if links >> link & 1
    )
    return tuple(sorted(collect(weighed).items()))
