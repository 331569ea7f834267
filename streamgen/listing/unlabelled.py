"""Finds one model of each isomorphism class.

The atoms are decided element by element. If two structures on the first k elements are isomorphic,
then so are their extensions, and only the first is pursued. Where one predicate is a forest, a
function or a partition, the search starts from each of its shapes and decides only the others.
"""

from collections.abc import Hashable, Iterator
from functools import partial
from itertools import product

import pynauty

from streamgen.listing import shapes
from streamgen.listing.search import Decision, Node, Relation, Search, backtrack, refine
from streamgen.listing.shapes import Arcs
from streamgen.listing.structures import Layout, members
from streamgen.logic.syntax import Axiom


def unlabelled(search: Search) -> Iterator[Node]:
    """Yield one model of each class, from the shapes of the first predicate that has them."""
    for root, relation in product(search.roots(set()), search.relations):
        if (found := _shapes(search.layout, relation, root)) is not None:
            for arcs in found:
                yield from _completions(search, relation, root, arcs)
            return
    ensured = {Axiom(a, each.name) for each in search.relations for a in ("graph", "tournament")}
    yield from backtrack(search.roots(ensured), _decisions(search, None))


def _completions(search: Search, shaped: Relation, root: Node, arcs: Arcs) -> Iterator[Node]:
    layout = search.layout
    atoms = sum(layout.atom(shaped.name, u, v) for u, v in arcs)
    nodes = refine(root, root.sure | atoms, root.possible & (atoms | ~layout.atom(shaped.name)))
    return backtrack(nodes, _decisions(search, shaped) if nodes and len(layout.arities) > 1 else [])


def _shapes(layout: Layout, relation: Relation, root: Node) -> Iterator[Arcs] | None:
    """Choose a generator whose shapes include all that the predicate can have, if there is one."""
    n, axioms, out, into = layout.n, relation.axioms, relation.out, relation.into
    is_connected = bool(axioms & {"connected", "strongly_connected", "tree"})
    if axioms & {"forest", "tree"}:
        return shapes.forests(n, out, is_connected)
    if "equivalence" in axioms:
        return shapes.partitions(n, out, is_connected)
    if is_converse := not out <= {0, 1}:
        out, into = into, out
    if not out <= {0, 1} or (relation.is_symmetric and 0 in out):
        return None

    def oriented(arcs: Arcs) -> Arcs:
        return [(v, u) for u, v in arcs] if is_converse else arcs

    def may_have_cycle(length: int) -> bool:
        arcs = oriented([(u, (u + 1) % length) for u in range(length)])
        atoms = sum(layout.atom(relation.name, u, v) for u, v in arcs)
        line = layout.arcs_into if is_converse else layout.atom
        others = sum(line(relation.name, u) for u in range(length)) ^ atoms
        return bool(refine(root, root.sure | atoms, root.possible & ~others))

    cycles = set(filter(may_have_cycle, range(1, n + 1)))
    preimages = into if 1 in out else into & {0}
    return map(oriented, shapes.functions(n, preimages, cycles, 0 in out, is_connected))


def _decisions(search: Search, shaped: Relation | None) -> list[Decision]:
    """List the decisions of all predicates but `shaped`, each element's followed by a rejection."""
    layout, decisions = search.layout, search.decide_nullary()
    relations = [relation for relation in search.relations if relation is not shaped]
    seen: set[Hashable] = set()

    def if_new(k: int, node: Node) -> Iterator[Node]:
        key = _certificate(search, node.sure, k, layout.n if shaped else k)
        if key not in seen:
            seen.add(key)
            yield node

    for v in range(layout.n):
        decisions += search.decide_unary(v)
        decisions += [partial(relation.decide_arc, v, v) for relation in relations]
        for u in range(v) if relations else ():
            decisions += [each for relation in relations for each in relation.between(u, v)]
            if u and not shaped:
                decisions.append(partial(_if_twins_in_order, layout, u, v))
        decisions.append(partial(if_new, v + 1))
    return decisions


def _if_twins_in_order(layout: Layout, u: int, v: int, node: Node) -> list[Node]:
    """Keep one order of the arcs that join u - 1 and u to v, if the two were alike before v came.

    This leaves k + 1 of the 2^k ways to join a vertex to k isolated ones.
    """
    one, other = (
        [layout.row(node.sure, at, each) for pair in layout.offsets.values() for at in pair]
        for each in (u - 1, u)
    )
    if [row >> v & 1 for row in one] <= [row >> v & 1 for row in other]:
        return [node]
    both, earlier = 3 << u - 1, (1 << v) - 1
    swapped = (row if row & both in (0, both) else row ^ both for row in one)
    return [node] * any((a ^ b) & earlier for a, b in zip(swapped, other, strict=True))


def _certificate(search: Search, atoms: int, decided: int, size: int) -> Hashable:
    """Give the isomorphism class of the first `size` elements, of which `decided` are marked.

    nauty gets an undirected graph, with loops and unary atoms as colours. Each element is joined
    to a copy of itself for each symmetric predicate, and to a tail and a head for each other one.
    """
    layout, elements = search.layout, range(size)
    starts = [plain for plain, _ in layout.offsets.values()]
    colours = [
        (u < decided, *(atoms >> at + u * layout.stride + u & 1 for at in starts)) for u in elements
    ]
    cells = [{u for u in elements if colours[u] == colour} for colour in sorted(set(colours))]
    edges: dict[int, list[int]] = {}
    total = size
    for relation in search.relations:
        tails, heads = total, total if relation.is_symmetric else total + size
        total = heads + size
        cells += [set(range(layer, layer + size)) for layer in range(tails, total, size)]
        for layer, u in product(range(tails, total, size), elements):
            edges[layer + u] = [u]
        for u in elements:
            row = layout.row(atoms, layout.offsets[relation.name][0], u) & (1 << size) - 1
            edges[tails + u] += [heads + v for v in members(row) if v != u]
    # The certificate leaves out the colours.
    return pynauty.certificate(pynauty.Graph(total, False, edges, cells)), *sorted(colours)
