"""The statistics of graphs, trees, digraphs and functions, read off listed objects by their nouns.

It shares no code with the families.
"""


def plain_values(definition, listed, n):
    """Read `values_of` off one of a definition's listed objects."""
    variant = definition.variant
    plain, red = listed if variant.colours else (listed, ())
    if variant.drawing.is_undirected:
        arcs = {*plain, *((v, u) for u, v in plain)}
    elif definition.family.name == "digraphs":
        arcs = set(plain)
    else:
        arcs = {(u, v) for u, v in enumerate(plain, 1) if v}
    return values_of(arcs, n, variant.drawing.is_undirected, red)


def values_of(arcs, n, is_undirected, red=()):
    """Give every statistic that an object on 1..n may have, under its noun. An edge is two arcs."""
    vertices = range(1, n + 1)
    outs = [sum(u == at for u, _ in arcs) for at in vertices]
    ins = [sum(v == at for _, v in arcs) for at in vertices]
    roots = [at for at in vertices if not outs[at - 1]]
    leaves = ins.count(int(is_undirected))
    isolated = sum(not (a or b) for a, b in zip(ins, outs, strict=True))
    both_ways = arcs | {(v, u) for u, v in arcs}
    components = len({frozenset({at} | _reached(at, both_ways)) for at in vertices})
    cyclic = sum(at in _reached(at, arcs) for at in vertices)
    loops = sum(u == v for u, v in arcs)
    values = {
        "edges": sum(u <= v or not is_undirected for u, v in arcs),
        "arcs": len(arcs),
        "connected components": components,
        "weakly connected components": components,
        "leaves": leaves,
        "non-leaf nodes": n - leaves,
        "vertices of odd degree": sum(degree % 2 for degree in ins),
        "vertices of degree at least 1": n - isolated,
        "maximum degree": max(ins),
        "minimum degree": min(ins),
        "maximum outdegree": max(ins),
        "height": max(len(_reached(at, arcs)) for at in vertices),
        "roots": len(roots),
        "root degree": sum(v in roots for _, v in arcs),
        "nodes that have exactly one child": ins.count(1),
        "nodes that have exactly two children": ins.count(2),
        "sinks": outs.count(0),
        "sources": ins.count(0),
        "vertices of outdegree 1": outs.count(1),
        "vertices of indegree 1": ins.count(1),
        "loops": loops,
        "fixed points": loops,
        "cyclic points": cyclic,
        "non-cyclic points": n - cyclic,
        "image size": len({v for _, v in arcs}),
        "elements that have no preimage": ins.count(0),
        "elements that have exactly one preimage": ins.count(1),
        "excedances": sum(u < v for u, v in arcs),
        "deficiencies": sum(u > v for u, v in arcs),
    }
    for word in "vertices", "nodes", "elements":
        values |= {f"{word} of degree {k}": ins.count(k) for k in (1, 2, 3)}
        values |= {f"red {word}": len(red), f"blue {word}": n - len(red)}
        values[f"isolated {word}"] = isolated
    return values


def _reached(start, arcs):
    """The ends of the walks from a vertex that have at least one arc."""
    found = set()
    while fresh := {v for u, v in arcs if u == start or u in found} - found:
        found |= fresh
    return found
