"""What every family's statistics must do. A new statistic is tested at once."""

import pickle
import random

import pytest

import streamgen
from streamgen.families import BY_NAME, NAMES, family_of
from streamgen.rows import total_of
from tests.definitions import RESTRICTED, derived, searched
from tests.rows import check_names, check_rows

PERMUTATIONS = "fixed points, cycles, descents, excedances, inversions"
USUAL = {
    "partitions of n into parts at most 4": "parts, distinct parts, largest part, odd parts",
    "set partitions": "blocks, parts, singletons",
    "compositions": "parts, rises, largest part",
    "cyclic compositions": "parts, rises, largest part",
    "derangements": PERMUTATIONS,
    "Av(132)": PERMUTATIONS,
    "Motzkin paths": "peaks, returns, height, UHD, level steps",
    "ordered rooted trees with n edges": "leaves, root degree, height",
    "n X 2 binary arrays with no two adjacent 1s": "ones",
    "tilings of a 2 X n rectangle with squares and dominoes": "tiles",
    "ternary words avoiding 11": "1, 01, runs",
    "binary necklaces": "ones, 01, runs",
    "unlabeled graphs": "edges, components, leaves",
    "labeled forests": "edges, components, leaves",
    "unlabeled acyclic digraphs": "edges, components, sinks",
    "functions from [n] to itself": "fixed points, components, leaves",
}


@pytest.mark.parametrize("name", USUAL)
def test_the_usual_statistics_go_by_their_usual_words(name):
    terms = streamgen.spectrum(name, 4)
    for statistic in USUAL[name].split(", "):
        assert list(map(sum, streamgen.triangle(name, statistic, 4))) == terms


@pytest.mark.parametrize("name", NAMES)
def test_rows_count_the_objects_and_their_names_read_back(name):
    rng, seen = random.Random(name), 0
    with_any = [each for each in searched(name, 2) if each.statistics]
    for definition in rng.sample(with_any, 4):
        statistic = rng.choice(definition.statistics)
        seen += check_rows(definition, statistic, last=4, most=100)
        # A mined relation is recognised only by its whole name, and so not within a triangle's.
        if name != "relations":
            check_names(definition, statistic, last=3)
    assert seen > 10


@pytest.mark.parametrize("name", RESTRICTED)
def test_a_mined_triangle_or_total_is_what_its_name_says(name):
    found = derived(name, min(3, BY_NAME[name].last_triangle_layer))
    assert len({each.code[1:] for each in found}) == len(found) > 0
    for each in random.Random(name).sample(found, min(3, len(found))):
        assert each.is_valid and family_of(each.code).is_triangle(each.code) == each.is_triangle
        assert pickle.loads(pickle.dumps(each)).name == each.name == each.text
        rows = streamgen.triangle(each.base.name, each.statistic.noun, 4)
        if each.is_triangle:
            assert streamgen.triangle(each.name, rows=4) == rows == list(map(list, each.by_size(4)))
        else:
            totals = list(map(total_of, rows))
            assert streamgen.spectrum(each.name, 4) == totals == list(each.terms(4))
