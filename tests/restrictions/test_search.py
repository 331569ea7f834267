"""The pruned search against one that tries every set of restrictions, on listed objects."""

import random
from functools import cache
from hashlib import blake2b

import pytest

from streamgen.automata import minimal as automata
from streamgen.counting.listing import Worlds
from streamgen.families import BY_NAME
from streamgen.families.graphs.components import Components
from streamgen.families.graphs.edges import Edges
from streamgen.families.words.languages import _renamings, language
from streamgen.families.words.letters import WordVariant
from streamgen.restrictions.codes import decode
from streamgen.restrictions.family import restrictions_costing
from streamgen.restrictions.formulas import all_of
from streamgen.restrictions.listing import atoms_of, structures
from tests.definitions import (
    RESTRICTED,
    WITH_SENTENCES,
    bare,
    is_stacked,
    random_definition,
    restricted,
    sayable,
    searched,
)

LAYERS = {"words": 4, "compositions": 4, "cyclic-words": 4, "partitions": 4, "permutations": 4}
"""Up to layer 3 for the others."""


def unpruned(definition, last_layer, before=(0, b"")):
    if definition.layer <= last_layer:
        yield definition
    for cost in range(1, last_layer - definition.layer + 1):
        for part in sayable(definition.variant, cost):
            if (cost, part) > before:
                yield from unpruned(restricted(definition, part, cost), last_layer, (cost, part))


@cache
def worlds_of(variant, n):
    return Worlds([atoms_of(each, variant) for each in structures(variant, n)], n)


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
    if isinstance(variant, WordVariant) and not variant.is_unlabelled:
        return tuple(definition.terms(12))
    counts = []
    for n in range(1, min(variant.largest, 3 if variant.drawing.name == "digraph" else 4) + 1):
        objects = holding(variant, n, None)
        for part in definition.parts:
            objects &= holding(variant, n, part)
        counts.append(objects.bit_count())
    return tuple(counts)


def _has_total(definition):
    return any(isinstance(each, Edges | Components) for each in definition.restrictions)


def first_layers(definitions):
    found = {}
    for each in sorted(definitions, key=lambda each: each.layer):
        if any(counts := fingerprint(each)):
            found.setdefault((each.variant, counts), each.layer)
    return found


@pytest.mark.parametrize("family", WITH_SENTENCES)
def test_pruning_loses_nothing_and_delays_nothing(family):
    last = LAYERS.get(family, 3)
    everything = [each for root in bare(family) for each in unpruned(root, last)]
    # A total of edges or components is no part of this search, and has tests of its own.
    kept = [each for each in searched(family, last) if is_stacked(each) and not _has_total(each)]
    assert first_layers(kept) == first_layers(everything)
    assert len(kept) < 0.7 * len(everything)


@pytest.mark.parametrize("family", WITH_SENTENCES)
def test_definitions_with_one_key_have_as_many_objects(family):
    rng, by_key, shared = random.Random(family), {None: None}, 0
    roots = bare(family)
    for trial in range(1500):
        definition = random_definition(rng, rng.choice(roots), 1 + trial % 4, 3)
        counts = fingerprint(definition)
        key = definition.key()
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
            listed = {language(root.variant, (part,)) for part in parts}
            images = {
                automata.least_renaming(each, letters, [order])
                for part in parts
                for each in (language(root.variant, (part,), way) for way in (False, True))
                for order in _renamings(root.variant)
            }
            assert images == listed


SEARCHES = {
    "words": (3, 177, "64b90d95e5e2"),
    "cyclic-words": (3, 70, "1671a1df2517"),
    "graphs": (3, 238, "ae00130a20b8"),
    "trees": (3, 850, "78bc8517292d"),
    "digraphs": (3, 545, "8bb37cb9e12d"),
    "functions": (3, 545, "43817e0f2908"),
    "permutations": (3, 196, "61d2ca13077b"),
    "partitions": (3, 146, "aeba54a36201"),
    "compositions": (3, 242, "265b36d8756c"),
    "paths": (1, 143, "cd392a0ec101"),
    "plane-trees": (1, 66, "d29cbbb3babf"),
    "patterns": (1, 45, "72efe26ff318"),
    "grids": (1, 198, "544eadafc858"),
}
"""Each family's revision, and the number and a digest of its definitions up to layer 3."""


@pytest.mark.parametrize("family", RESTRICTED)
def test_the_search_is_the_one_that_stores_have_begun(family):
    """A change to a digest is a new revision of its family: codes and keys are stored."""
    kept = searched(family, 3)
    stored = b"".join(each.code + each.family.stored_key(each.code) for each in kept)
    digest = blake2b(stored, digest_size=6).hexdigest()
    assert (BY_NAME[family].revision, len(kept), digest) == SEARCHES[family]
