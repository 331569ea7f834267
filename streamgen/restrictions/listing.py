"""All the objects of a variant on a few elements, before any restriction."""

from collections.abc import Iterable
from functools import lru_cache
from itertools import product
from math import factorial

from streamgen.restrictions.variant import RELATION, Structure, Variant


def atoms_of(structure: Structure, variant: Variant) -> dict[str, list[tuple[int, ...]]]:
    atoms: dict[str, list[tuple[int, ...]]] = {
        name: [(at,) for at, colour in enumerate(structure.colours) if colour == place]
        for place, name in enumerate(variant.colours, 1)
    }
    return atoms | {RELATION: sorted(structure.arcs)}


@lru_cache(8)
def structures(variant: Variant, n: int) -> list[Structure]:
    """List one structure of each shape, or all of them if their elements have numbers."""

    def distinct(objects: Iterable[Structure]) -> list[Structure]:
        return list(objects) if variant.has_numbers else _one_of_each(objects)

    shapes = distinct(Structure(arcs, (0,) * n) for arcs in variant.shapes(n))
    colourings = list(product(range(len(variant.colours) + 1), repeat=n))
    return distinct(Structure(shape.arcs, colours) for shape in shapes for colours in colourings)


def _one_of_each(objects: Iterable[Structure]) -> list[Structure]:
    import pynauty

    found: dict[object, Structure] = {}
    for each in objects:
        elements = range(len(each.colours))
        # nauty takes no loops, and its certificate leaves out the colours.
        sorts = [(colour, (at, at) in each.arcs) for at, colour in enumerate(each.colours)]
        cells = [{at for at in elements if sorts[at] == sort} for sort in sorted(set(sorts))]
        heads = {u: [v for v in elements if u != v and (u, v) in each.arcs] for u in elements}
        graph = pynauty.Graph(len(elements), True, heads, cells)
        if (key := (pynauty.certificate(graph), *sorted(sorts))) not in found:
            _, size, exponent, *_ = pynauty.autgrp(graph)
            labellings = factorial(len(elements)) // round(size * 10**exponent)
            found[key] = each._replace(labellings=labellings)
    return sorted(found.values(), key=lambda each: len(each.arcs))
