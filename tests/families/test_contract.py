"""What every family must do. It finds them as streamgen does, so a new one is tested at once."""

import json
import pickle
import random
import re
import subprocess
import sys
from functools import cache

import msgspec
import pytest
from flint import fmpz_mat

import streamgen
from streamgen import schema
from streamgen.families import BY_NAME, FAMILIES, NAMES, family_of
from streamgen.names.wording import spellings
from streamgen.seam.family import imported
from tests.definitions import searched

pytestmark = pytest.mark.parametrize("name", NAMES)


@cache
def unpruned(name):
    """The family's first layers, without the help of any key. They hold about a hundred codes."""
    family = BY_NAME[name]
    codes, layer = set(family.roots()), 0
    while sum(code[0] <= layer for code in codes) < 40 and layer < 12:
        layer += 1
        codes |= {c for code in codes if code[0] < layer for c in family.children(code, layer)}
    reached = [code for code in sorted(codes) if code[0] <= layer]
    return layer, [family.decode(code).countable() for code in reached if code[0] or family.prefix]


def sample(name, size):
    kept = searched(name, unpruned(name)[0])
    return random.Random(name).sample(kept, min(size, len(kept)))


@cache
def first_terms(definition):
    return tuple(definition.terms(5))


def test_a_code_leads_to_its_family_and_back(name):
    _, definitions = unpruned(name)
    assert len({each.code[1:] for each in definitions}) == len(definitions) > 10
    for each in definitions:
        assert family_of(each.code).name == each.family.name == name
        assert len(each.code) <= 500 and each.is_valid and each.layer == each.code[0]
        assert pickle.loads(pickle.dumps(each)).name == each.name


def test_a_name_tells_a_definition_from_the_others(name):
    by_name = {}
    for each in unpruned(name)[1]:
        assert each.name.startswith("Number of ") and each.name.endswith(".")
        assert each.reading.objects in each.name and isinstance(each.points.brevity, int)
        assert by_name.setdefault(each.name, first_terms(each)) == first_terms(each)
    assert len(by_name) > 10


def test_the_terms_count_the_objects_and_each_has_its_own_picture(name):
    inhabited = 0
    for each in sample(name, 12):
        for n, term in enumerate(first_terms(each)[: min(each.largest, 3)], 1):
            assert each.total(list(each.objects(n))) == term, each.name
            shown = json.loads(json.dumps(each.gallery(n, 9999)))
            msgspec.convert(shown, schema.Models)
            assert shown["complete"] and int(shown["total"]) == term
            assert len({tuple(model["text"]) for model in shown["models"]}) == len(shown["models"])
            inhabited += bool(term)
            for picture in filter(None, (model["picture"] for model in shown["models"])):
                left, top, width, height = picture["box"]
                for x, y, *_ in (shape["at"] for shape in picture["shapes"]):
                    assert left <= x <= left + width and top <= y <= top + height
    assert inhabited > 12


def test_its_sentence_has_the_same_terms_and_without_one_it_has_its_name(name):
    for each in sample(name, 12):
        if each.sentence:
            assert tuple(streamgen.spectrum(each.text, 5)) == first_terms(each), each.name
        else:
            assert each.text == each.name


def test_equal_keys_mean_equal_terms_and_no_key_means_no_objects(name):
    by_key = {None: (0,) * 5}
    for each in unpruned(name)[1]:
        assert by_key.setdefault(each.key(), first_terms(each)) == first_terms(each), each.name
    assert len(by_key) > 5


def test_the_search_finds_each_sequence_as_early_as_an_unpruned_one(name):
    last, everything = unpruned(name)
    found = {}
    for each in searched(name, last):
        found.setdefault(first_terms(each), each.layer)
    for each in everything:
        assert not any(first_terms(each)) or found[first_terms(each)] <= each.layer, each.name


def test_the_identifying_terms_are_its_terms_and_obey_its_bound(name):
    for each in sample(name, 4):
        *_, terms = each.identify(10)
        assert len(terms) >= 10 and terms[:10] == each.all_terms(10)
        assert not any(terms) or each.length.is_reached(terms, 10)
        if k := each.recurrence_bound:
            terms = list(each.terms(2 * k + 3))
            rows = [terms[start : start + k + 1] for start in range(k + 3)]
            assert fmpz_mat(rows).rank() == fmpz_mat([row[:-1] for row in rows]).rank()


def test_a_wording_is_loaded_for_each_of_its_nouns(name):
    for place, stems in BY_NAME[name].wordings:
        nouns = [text for each in imported(place).table["OBJECTS"] for text in spellings(each)]
        assert [noun for noun in nouns if not re.search(stems, noun.replace(" ", "-"))] == []


READING = """
import sys
from streamgen.families import family_of
code = bytes.fromhex(sys.argv[1])
each = family_of(code).decode(code)
print(each.name, each.text, each.points, each.kind, each.a0, each.threshold, each.outline)
sys.exit("streamgen.counting" in sys.modules)
"""


def test_reading_a_definition_does_not_load_the_counter(name):
    code = unpruned(name)[1][-1].code
    subprocess.run([sys.executable, "-c", READING, code.hex()], check=True, capture_output=True)


def test_its_tag_is_the_one_that_stores_have(name):
    stored = "words cyclic-words graphs trees digraphs functions permutations partitions relations"
    known = dict(
        enumerate([*stored.split(), "compositions", "paths", "plane-trees", "patterns", "grids"])
    )
    assert known.get(BY_NAME[name].tag, name) == name
    assert sum(family.is_bulk for family in FAMILIES) == 1
