"""The shorthands and axioms: what each is called, how it reads, and what it means.

A shorthand, such as `graph`, stands for a sentence of C². An axiom, such as `tree`, says more than
C² can. So it has a test on listed worlds here, and a way to count in `streamgen.counting.axioms`.
"""

from collections.abc import Callable, Iterator
from functools import reduce
from itertools import combinations, product
from operator import and_, or_
from typing import NamedTuple, TypeAlias

from streamgen.logic.syntax import (
    And,
    Atom,
    Axiom,
    Count,
    Equal,
    Formula,
    Implies,
    Not,
    Or,
    Quantified,
    conjuncts,
    map_children,
)

Arcs: TypeAlias = list[list[int]]
"""Many digraphs at once: bit w of `arcs[u][v]` is set if world w has an arc from u to v."""


class Property(NamedTuple):
    name: str
    reading: str
    """The English that follows "B is"."""
    spellings: str = ""
    """Other names, as a regular expression in which a space also matches "_" or "-"."""
    loops: bool | None = None
    """True if every element has a loop, False if none has, and None if either may be."""
    is_symmetric: bool = False
    rules: Callable[[Atom, Atom], list[Formula]] = lambda *_: []
    """Builds what else it says in C², from the atoms B(x, y) and B(y, x)."""
    worlds: Callable[[Arcs], int] | None = None
    """An axiom's test: the bit set of the worlds that pass, given its C² part. -1 is all."""
    has_unlabelled: bool = True
    note: str = ""
    """A convention on which its reading rests."""
    objects: str = ""
    """The name of its models: a noun such as "trees", or an adjective such as "connected {}"."""


def _pairs(body: Formula) -> Formula:
    return Quantified("V", "x", Quantified("V", "y", body))


def _one_each(*arcs: Atom) -> list[Formula]:
    return [Quantified("V", "x", Quantified(Count("=", 1), "y", arc)) for arc in arcs]


def _one_way(arc: Atom, back: Atom) -> list[Formula]:
    return [_pairs(Or((Not(arc), Not(back)))), _pairs(Or((Equal("x", "y"), arc, back)))]


def _paths(arcs: Arcs) -> Arcs:
    """Compute the transitive closure in every world at once, by Warshall's algorithm.

    >>> _paths([[0, 0b11], [0b10, 0]])  # Only world 1 has the arc back, and so a cycle.
    [[2, 3], [2, 2]]
    """
    for via in range(len(arcs)):
        arcs = [[a | row[via] & b for a, b in zip(row, arcs[via], strict=True)] for row in arcs]
    return arcs


def _strongly_connected(arcs: Arcs) -> int:
    paths = _paths(arcs)
    return reduce(and_, (paths[0][v] & paths[v][0] for v in range(1, len(arcs))), -1)


def _connected(arcs: Arcs) -> int:
    return _strongly_connected(
        [[a | arcs[v][u] for v, a in enumerate(r)] for u, r in enumerate(arcs)]
    )


def _acyclic(arcs: Arcs) -> int:
    return ~reduce(or_, (row[v] for v, row in enumerate(_paths(arcs))))


def _forest(arcs: Arcs) -> int:
    cyclic = 0
    for u, v in combinations(range(len(arcs)), 2):
        others = [list(row) for row in arcs]
        others[u][v] = others[v][u] = 0
        cyclic |= arcs[u][v] & _paths(others)[u][v]
    return ~cyclic


def _bipartite(arcs: Arcs) -> int:
    pairs = list(product(range(len(arcs)), repeat=2))
    monochrome = (
        reduce(or_, (arcs[u][v] for u, v in pairs if side >> u & 1 == side >> v & 1))
        for side in range(1 << len(arcs) - 1)
    )
    return ~reduce(and_, monochrome)


def _transitive(arcs: Arcs) -> int:
    triples = product(range(len(arcs)), repeat=3)
    return ~reduce(or_, (arcs[u][v] & arcs[v][w] & ~arcs[u][w] for u, v, w in triples))


AXIOMS = {
    each.name: each
    for each in (
        Property(
            "graph",
            "a graph",
            "(?:simple|undirected) graph",
            loops=False,
            is_symmetric=True,
            note="A graph is symmetric and has no loops.",
            objects="graphs",
        ),
        Property("tournament", "a tournament", loops=False, rules=_one_way, objects="tournaments"),
        Property(
            "function", "a function", rules=lambda arc, _: _one_each(arc), objects="functions"
        ),
        Property(
            "permutation", "a permutation", "bijection", rules=_one_each, objects="permutations"
        ),
        Property(
            "connected",
            "connected",
            "weakly connected",
            worlds=_connected,
            note="Connectedness ignores the directions of arcs.",
            objects="connected {}",
        ),
        Property(
            "strongly_connected",
            "strongly connected",
            worlds=_strongly_connected,
            has_unlabelled=False,
            objects="strongly connected {}",
        ),
        Property(
            "acyclic",
            "acyclic",
            "dag|(?:directed acyclic|acyclic directed) graph|acyclic digraph",
            loops=False,
            worlds=_acyclic,
            note="Acyclic means without a directed cycle, and a loop is one.",
            objects="acyclic {}",
        ),
        Property(
            "tree",
            "a tree",
            loops=False,
            is_symmetric=True,
            worlds=lambda arcs: _forest(arcs) & _connected(arcs),
            objects="trees",
        ),
        Property(
            "forest", "a forest", loops=False, is_symmetric=True, worlds=_forest, objects="forests"
        ),
        Property(
            "bipartite",
            "bipartite",
            loops=False,
            worlds=_bipartite,
            has_unlabelled=False,
            note="The two sides of a bipartite relation are not chosen.",
            objects="bipartite {}",
        ),
        Property(
            "equivalence",
            "an equivalence relation",
            "equivalence relation",
            loops=True,
            is_symmetric=True,
            worlds=_transitive,
            objects="equivalence relations",
        ),
    )
}


def is_axiom(formula: Formula) -> bool:
    """Tell whether a formula is a true axiom, and not a shorthand or anything else."""
    return isinstance(formula, Axiom) and AXIOMS[formula.name].worlds is not None


def asserted(formula: Formula) -> Iterator[Axiom]:
    """Yield the shorthands and axioms that are conjuncts, even under V or E."""
    return (part for part in conjuncts(formula, under=("V", "E")) if isinstance(part, Axiom))


def axioms_of(formula: Formula) -> dict[str, frozenset[str]]:
    """Map each predicate to the asserted axioms that must be counted on top of `first_order`.

    >>> sorted(axioms_of(And((Axiom("tree", "B"), Axiom("bipartite", "B"))))["B"])
    ['connected', 'forest']
    """
    said: dict[str, set[str]] = {}
    for axiom in filter(is_axiom, asserted(formula)):
        names = {"forest", "connected"} if axiom.name == "tree" else {axiom.name}
        said.setdefault(axiom.predicate, set()).update(names)
    for names in said.values():
        if any(AXIOMS[name].is_symmetric for name in names):
            # A forest is bipartite, an equivalence has loops, and their paths go both ways.
            names |= {"connected"} if "strongly_connected" in names else set()
            names -= {"strongly_connected", "bipartite"}
    return {predicate: frozenset(names) for predicate, names in said.items()}


def first_order(formula: Formula) -> Formula:
    """Write out each shorthand, and keep of each axiom what it says in C²."""
    if not isinstance(formula, Axiom):
        return map_children(formula, first_order)
    said = AXIOMS[formula.name]
    loop, arc, back = (Atom(formula.predicate, tuple(at)) for at in ("xx", "xy", "yx"))
    parts = said.rules(arc, back) + [_pairs(Implies(arc, back))] * said.is_symmetric
    if said.loops is not None:
        parts.insert(0, Quantified("V", "x", loop if said.loops else Not(loop)))
    return And(tuple(parts or [Quantified("V", "x", Or((loop, Not(loop))))]))
