"""A definition's terms against its listed objects, and against `count` of its printed sentence."""

import random
from itertools import islice
from math import comb, factorial

import pytest

import streamgen
from streamgen.counting import beyond
from streamgen.seam.lengths import LINE
from tests.definitions import WITH_SENTENCES as NAMES
from tests.definitions import bare, named, random_definition, searched


def sample(family, each):
    rng = random.Random(family)
    for root in bare(family):
        yield root
        for trial in range(each):
            yield random_definition(rng, root, 1 + trial % 2, 4)


def listed(definition, n):
    found = definition.objects(n)
    return len(found) if definition.variant.is_unlabelled else sum(o.labellings for o in found)


@pytest.mark.parametrize("family", NAMES)
def test_the_terms_count_the_listed_objects(family):
    inhabited = 0
    for definition in sample(
        family,
        12
        if "words" in family
        else 24
        if family == "compositions"
        else 12
        if family == "partitions"
        else 2,
    ):
        size = min(
            definition.variant.largest, 8 if getattr(definition.variant, "letters", 0) == 2 else 4
        )
        terms = list(definition.terms(size))
        assert terms == [listed(definition, n) for n in range(1, size + 1)], definition.name
        assert streamgen.parse(definition.text) == definition.sentence
        inhabited += bool(terms[-1] and definition.parts)
    assert inhabited >= 8


@pytest.mark.parametrize("family", ["words", "cyclic-words", "compositions"])
def test_count_turns_a_words_sentence_into_the_terms_of_its_automaton(family):
    for definition in sample(family, 2):
        terms = list(definition.terms(11))
        assert streamgen.spectrum(definition.text, 11) == terms, definition.name


@pytest.mark.parametrize("family", ["trees", "functions", "permutations", "partitions"])
def test_neighbourhoods_agree_with_tables_past_what_can_be_listed(family, monkeypatch, ran):
    definitions = [each for each in sample(family, 1) if not each.variant.is_slow]
    fast = [list(each.terms(6)) for each in definitions]
    monkeypatch.setattr(beyond, "local_form", lambda _, **__: None)
    ran.clear()
    assert [streamgen.spectrum(each.sentence, 6) for each in definitions] == fast
    assert ran["tables"] and not ran["neighbourhoods"]


@pytest.mark.parametrize(
    ("family", "name", "terms"),
    [
        (
            "words",
            "binary words of length n avoiding 00",
            [2, 3, 5, 8, 13, 21],
        ),
        ("compositions", "compositions of n into odd parts", [1, 1, 2, 3, 5, 8]),
        (
            "words",
            "binary words of length n with floor(n/2) 1's",
            [comb(n, n // 2) for n in range(1, 80)],
        ),
        ("words", "words of length n over {0,1,2,3}", [4**n for n in range(1, 80)]),
        (
            "cyclic-words",
            "binary necklaces of length n",
            [2, 3, 4, 6, 8, 14, 20, 36],
        ),
        ("graphs", "connected simple graphs on n unlabeled vertices", [1, 1, 2, 6, 21, 112]),
        (
            "trees",
            "unlabeled trees on n nodes with no nodes of degree 2",
            [1, 1, 0, 1, 1, 2, 2, 4, 5, 10, 14],
        ),
        ("digraphs", "acyclic digraphs on n labeled vertices", [1, 3, 25, 543, 29281]),
        (
            "functions",
            "functions from [n] to itself in which every element is mapped to a fixed point",
            [1, 3, 10, 41, 196],
        ),
        (
            "permutations",
            "permutations of [n] with no fixed points",
            [0, 1, 2, 9, 44, 265],
        ),
        ("permutations", "cyclic permutations of [n]", list(map(factorial, range(9)))),
        ("partitions", "partitions of n into odd parts", [1, 1, 2, 2, 3, 4, 5, 6]),
        (
            "partitions",
            "partitions of n into exactly two parts",
            [n // 2 for n in range(1, 40)],
        ),
    ],
)
def test_a_name_has_its_known_terms(family, name, terms):
    definition = named(family, 3, f"Number of {name}.")
    assert list(definition.terms(len(terms))) == terms


def test_the_identifying_terms_fill_a_data_line_unless_they_are_slow():
    lengths = {}
    for definition in (each for family in NAMES for each in searched(family, 1)):
        *_, terms = definition.identify(10)
        lengths[definition.name] = len(terms)
        assert terms == list(definition.terms(len(terms)))
        is_slow = getattr(definition.variant, "is_slow", False)
        if not (is_slow and (definition.parts or "unlabeled" in definition.name)):
            line = ",".join(map(str, terms))
            assert len(line.rpartition(",")[0]) + 1 < LINE.characters <= len(line) + 1
    assert lengths["Number of binary words of length n."] == 37
    assert lengths["Number of simple graphs on n unlabeled vertices."] == 12


def test_a_recurrence_bound_holds():
    """Terms that satisfy a recurrence of order k make every larger Hankel matrix singular."""
    from flint import fmpz_mat

    bounded = [
        each for each in [*sample("words", 6), *sample("compositions", 6)] if each.recurrence_bound
    ]
    assert len(bounded) > 20
    for definition in bounded:
        k = definition.recurrence_bound
        terms = list(definition.terms(2 * k + 3))
        rows = [list(islice(terms, start, start + k + 1)) for start in range(k + 3)]
        assert fmpz_mat(rows).rank() == fmpz_mat([row[:-1] for row in rows]).rank()
