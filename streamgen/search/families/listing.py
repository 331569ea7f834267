"""A definition's actual objects on a few elements, found by trying its sentence on every one."""

from collections.abc import Iterable
from functools import lru_cache
from itertools import product
from math import factorial
from typing import NamedTuple

import pynauty

from streamgen.counting.listing import Worlds
from streamgen.errors import InputError
from streamgen.search.families.definition import Restricted
from streamgen.search.families.family import RELATION, Arcs, Variant


class Object(NamedTuple):
    arcs: Arcs
    colours: tuple[int, ...]
    """For each element, 1 more than the place of its predicate, or 0. In a word, its letter."""
    labellings: int = 1
    """How many labelled objects it stands for."""

    def atoms(self, variant: Variant) -> dict[str, list[tuple[int, ...]]]:
        atoms: dict[str, list[tuple[int, ...]]] = {
            name: [(at,) for at, colour in enumerate(self.colours) if colour == place]
            for place, name in enumerate(variant.colours, 1)
        }
        return atoms | {RELATION: sorted(self.arcs)}


def objects_of(definition: Restricted, n: int) -> list[Object]:
    """One of each shape, or all of them if their elements are numbered.

    Raises:
        InputError: n is below 1 or above the variant's `largest`.
    """
    variant = definition.variant
    if not 1 <= n <= variant.largest:
        raise InputError(f"n must be from 1 to {variant.largest} to list this definition's objects")
    objects = _candidates(variant, n)
    worlds = Worlds([each.atoms(variant) for each in objects], n)
    for helper in definition.helpers:
        worlds.define(helper.name, helper.value)
    holding = worlds.where(definition.sentence.formula, {})
    return [each for place, each in enumerate(objects) if holding >> place & 1]


@lru_cache(8)
def _candidates(variant: Variant, n: int) -> list[Object]:
    def distinct(objects: Iterable[Object]) -> list[Object]:
        return list(objects) if variant.has_numbers else _one_of_each(objects)

    shapes = distinct(Object(arcs, (0,) * n) for arcs in variant.shapes(n))
    colourings = list(product(range(len(variant.colours) + 1), repeat=n))
    return distinct(Object(shape.arcs, colours) for shape in shapes for colours in colourings)


def _one_of_each(objects: Iterable[Object]) -> list[Object]:
    found: dict[object, Object] = {}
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
