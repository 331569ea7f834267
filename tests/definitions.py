"""The families' definitions, listed without a store."""

from functools import cache

from streamgen.families import BY_NAME, FAMILIES
from streamgen.restrictions.codes import decode
from streamgen.restrictions.family import RestrictedFamily, restrictions_costing
from streamgen.restrictions.variant import Variant
from streamgen.triangles.mined import Mined

RESTRICTED = [family.name for family in FAMILIES if isinstance(family, RestrictedFamily)]
WITH_SENTENCES = [name for name in RESTRICTED if BY_NAME[name].tag < BY_NAME["paths"].tag]


@cache
def searched(family, last_layer):
    """What the pruned search keeps, in order, each able to count, without triangles and totals."""
    return [each for each in _kept(family, last_layer) if not isinstance(each, Mined)]


def derived(family, last_layer):
    """The triangles and totals that the search makes."""
    return [each for each in _kept(family, last_layer) if isinstance(each, Mined)]


@cache
def _kept(family, last_layer):
    family = BY_NAME[family]
    frontier, kept = set(family.roots()), {}
    for layer in range(last_layer + 1):
        for parent in sorted(frontier, key=lambda code: code[1:]):
            parts, _ = family.plan(parent, layer)
            found = family.refine(layer, [(parent, part, parts) for part in range(parts)])
            new = [code for key, code in found.kept if kept.setdefault(key, code) == code]
            frontier.update(new if found.parents is None else found.parents)
    return [family.decode(code).countable() for code in kept.values()]


def roots(family):
    return [BY_NAME[family].decode(code).countable() for code in BY_NAME[family].roots()]


def is_stacked(definition):
    """Whether it has a sentence, and its variant is mined under any number of restrictions."""
    variant = definition.variant
    return isinstance(variant, Variant) and variant.takes_several and bool(definition.sentence)


def bare(family):
    return list(filter(is_stacked, roots(family)))


@cache
def sayable(variant, cost):
    """The restrictions of a cost that have a formula."""
    parts = restrictions_costing(variant, cost)
    return [part for part in parts if decode(variant, part).has_formula(variant)]


def restricted(definition, part, cost):
    code = bytes((definition.layer + cost,)) + definition.code[1:] + part
    return definition.family.decode(code).countable()


def random_definition(rng, root, restrictions, dearest=5):
    """With so many restrictions, of any cost up to the dearest."""
    costs = [c for c in range(1, dearest + 1) if sayable(root.variant, c)]
    for cost in rng.choices(costs, k=restrictions):
        root = restricted(root, rng.choice(sayable(root.variant, cost)), cost)
    return root


def random_descendant(rng, family, last_layer):
    """A definition that the search could reach, by random steps from a root."""
    family = BY_NAME[family]
    code = rng.choice([each for each in family.roots() if each[0] <= last_layer])
    for layer in range(code[0] + 1, last_layer + 1):
        if (layer == last_layer or rng.random() < 0.4) and (found := family.children(code, layer)):
            code = rng.choice(found)
    return family.decode(code).countable()


def named(family, last_layer, name):
    [found] = [each for each in searched(family, last_layer) if each.name == name]
    return found


def saying(family, objects, *phrases):
    """The definition of these objects with these restrictions, however deep it lies."""
    [definition] = [
        each for each in bare(family) if each.reading.objects == objects.removesuffix(",")
    ]
    variant = definition.variant
    for phrase in phrases:
        cost, part = next(
            (cost, part)
            for cost in range(1, 12)
            for part in restrictions_costing(variant, cost)
            if decode(variant, part).phrase(variant) == phrase
        )
        definition = restricted(definition, part, cost)
    return definition
