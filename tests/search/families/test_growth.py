"""The pruned search against one that tries every set of restrictions, on listed objects."""

import random
from functools import cache
from hashlib import blake2b

import pytest

from streamgen.counting.listing import Worlds
from streamgen.families import FAMILIES
from streamgen.restrictions.definition import decode
from streamgen.restrictions.formulas import all_of
from streamgen.search.families.growth import restrictions_costing
from streamgen.search.families.keys import key_of
from streamgen.restrictions.listing import _candidates
from streamgen.search.families.terms import iter_definition_terms
from streamgen.search.families.words import automata
from streamgen.families.words.languages import _languages, _renamings, language
from tests.definitions import bare, random_definition, restricted, searched

LAYERS = {"words": 4, "cyclic-words": 4, "partitions": 4, "permutations": 4}
"""Up to layer 3 for the others."""


def unpruned(definition, last_layer, before=(0, b"")):
    if definition.layer <= last_layer:
        yield definition
    for cost in range(1, last_layer - definition.layer + 1):
        for part in restrictions_costing(definition.variant, cost):
            if (cost, part) > before:
                yield from unpruned(restricted(definition, part, cost), last_layer, (cost, part))


@cache
def worlds_of(variant, n):
    return Worlds([each.atoms(variant) for each in _candidates(variant, n)], n)


@cache
def holding(variant, n, part):
    worlds = worlds_of(variant, n)
    if part is None:
        return worlds.where(all_of(*variant.base), {})
    restriction = decode(variant, part)
    for helper in restriction.helpers(variant):
        worlds.define(helper.name, helper.value)
    return worlds.where(restriction.formula(variant), {})


def fingerprint(definition):
    """The number of objects of each small size, which no symmetry changes."""
    variant = definition.variant
    if variant.letters and not variant.is_unlabelled:
        return tuple(iter_definition_terms(definition, 12))
    counts = []
    for n in range(1, min(variant.largest, 3 if variant.drawing == "digraph" else 4) + 1):
        objects = holding(variant, n, None)
        for part in definition.parts:
            objects &= holding(variant, n, part)
        counts.append(objects.bit_count())
    return tuple(counts)


def first_layers(definitions):
    found = {}
    for each in sorted(definitions, key=lambda each: each.layer):
        if any(counts := fingerprint(each)):
            found.setdefault((each.variant, counts), each.layer)
    return found


@pytest.mark.parametrize("family", [family.name for family in FAMILIES])
def test_pruning_loses_nothing_and_delays_nothing(family):
    last = LAYERS.get(family, 3)
    everything = [each for root in bare(family) for each in unpruned(root, last)]
    kept = searched(family, last)
    assert first_layers(kept) == first_layers(everything)
    assert len(kept) < 0.7 * len(everything)


@pytest.mark.parametrize("family", [family.name for family in FAMILIES])
def test_definitions_with_one_key_have_as_many_objects(family):
    rng, by_key, shared = random.Random(family), {None: None}, 0
    roots = bare(family)
    for trial in range(1500):
        definition = random_definition(rng, rng.choice(roots), 1 + trial % 4, 3)
        counts = fingerprint(definition)
        key = key_of(definition)
        shared += key is not None and key in by_key
        assert by_key.setdefault(key, counts) == (None if key is None else counts), definition.name
        assert key or not any(counts), definition.name
    assert shared > 100


@pytest.mark.parametrize("family", ["words", "cyclic-words"])
def test_the_symmetries_of_words_keep_their_restrictions_and_costs(family):
    for root in bare(family):
        letters = root.variant.letters
        for cost in range(1, 6 - letters // 2):
            parts = restrictions_costing(root.variant, cost)
            listed = {language(restricted(root, part, cost)) for part in parts}
            images = {
                automata.least_renaming(each, letters, [order])
                for part in parts
                for each in _languages(root.variant, (part,))
                for order in _renamings(root.variant)
            }
            assert images == listed


def test_the_search_is_the_one_that_stores_have_begun():
    """A change to this digest is a new format of the store: codes and keys are stored."""
    kept = [each for family in FAMILIES for each in searched(family.name, 3)]
    digest = blake2b(b"".join(each.code + key_of(each) for each in kept), digest_size=8)
    assert (len(kept), digest.hexdigest()) == (2544, "eab9657a2b359280")
