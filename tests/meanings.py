"""What the shorthands and axioms mean, for the oracle, by other definitions than the product's.

`arc[u, v]` is the set of worlds with that arc, as a bit set in which -1 is every world.
"""

from functools import reduce
from itertools import combinations, product
from operator import and_, or_


def every(sets):
    return reduce(and_, sets, -1)


def some(sets):
    return reduce(or_, sets, 0)


def at_most_one(sets):
    return ~some(a & b for a, b in combinations(sets, 2))


def meaning(name, arc, n):
    vertices = range(n)
    pairs = list(product(vertices, repeat=2))
    subsets = [set(chosen) for k in vertices for chosen in combinations(vertices, k + 1)]
    either = {(u, v): arc[u, v] | arc[v, u] for u, v in pairs}
    match name:
        case "graph":
            return every(~(arc[u, v] ^ arc[v, u]) & ~arc[u, u] for u, v in pairs)
        case "tournament":
            return every(arc[u, v] ^ arc[v, u] if u != v else ~arc[u, u] for u, v in pairs)
        case "function":
            rows = [[arc[u, v] for v in vertices] for u in vertices]
            return every(some(row) & at_most_one(row) for row in rows)
        case "permutation":
            return meaning("function", arc, n) & every(
                some(arc[u, v] for u in vertices) for v in vertices
            )
        case "connected":
            return meaning("strongly_connected", either, n)
        case "strongly_connected":
            cuts = ([(u, v) for u, v in pairs if u in s and v not in s] for s in subsets[:-1])
            return every(some(arc[pair] for pair in cut) for cut in cuts)
        case "acyclic":
            return every(some(~some(arc[u, v] for v in s) for u in s) for s in subsets)
        case "forest":
            has_leaf = (some(at_most_one([arc[u, v] for v in s]) for u in s) for s in subsets)
            return meaning("graph", arc, n) & every(has_leaf)
        case "tree":
            return meaning("forest", arc, n) & meaning("connected", arc, n)
        case "bipartite":
            walks, odd = either, 0
            for length in range(1, n + 1):
                odd |= some(walks[v, v] for v in vertices) if length % 2 else 0
                walks = {
                    (u, v): some(walks[u, w] & either[w, v] for w in vertices) for u, v in pairs
                }
            return ~odd
        case "equivalence":
            alike = {(u, v): every(~(arc[u, w] ^ arc[v, w]) for w in vertices) for u, v in pairs}
            return every(~(alike[pair] ^ arc[pair]) for pair in pairs)
    raise ValueError(name)
