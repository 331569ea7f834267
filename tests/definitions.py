"""The families' definitions, listed without a store."""

from collections import Counter
from functools import cache

from streamgen.families import NAMES, growth
from streamgen.restrictions.definition import Restricted, decode, roots
from streamgen.families.relations.refinement import Share


@cache
def searched(family, last_layer):
    """What the pruned search keeps, in order."""
    frontier, kept = roots(NAMES.index(family)), {}
    for layer in range(last_layer + 1):
        for parent in sorted({*frontier, *kept.values()}, key=lambda code: code[1:]):
            parts, _ = growth.plan(parent, layer)
            shares = [Share(parent, part, parts) for part in range(parts)]
            for code, key in growth.children(layer, shares, Counter()):
                kept.setdefault(key, code)
    return [Restricted(code) for code in kept.values()]


def bare(family):
    return [Restricted(code) for code in roots(NAMES.index(family))]


def restricted(definition, part, cost):
    return Restricted(bytes((definition.layer + cost,)) + definition.code[1:] + part)


def random_definition(rng, root, restrictions, dearest=5):
    """With so many restrictions, of any cost up to the dearest."""
    costs = [c for c in range(1, dearest + 1) if growth.restrictions_costing(root.variant, c)]
    for cost in rng.choices(costs, k=restrictions):
        root = restricted(root, rng.choice(growth.restrictions_costing(root.variant, cost)), cost)
    return root


def named(family, last_layer, name):
    [found] = [each for each in searched(family, last_layer) if each.name == name]
    return found


def saying(family, objects, *phrases):
    """The definition of these objects with these restrictions, however deep it lies."""
    [definition] = [each for each in bare(family) if each.objects == objects.removesuffix(",")]
    variant = definition.variant
    for phrase in phrases:
        cost, part = next(
            (cost, part)
            for cost in range(1, 12)
            for part in growth.restrictions_costing(variant, cost)
            if decode(variant, part).phrase(variant) == phrase
        )
        definition = restricted(definition, part, cost)
    return definition
