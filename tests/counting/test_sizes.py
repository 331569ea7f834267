"""A sentence's models by the size of a predicate."""

import random
from dataclasses import replace
from fractions import Fraction
from math import comb

import pytest

import streamgen
from streamgen import InputError, format_sentence
from streamgen.counting.sizes import rows_by_size
from streamgen.logic.syntax import And, Cardinality, arities, conjuncts
from streamgen.reading import by_statistic, read
from streamgen.rows import trimmed
from tests.sampling_beyond import sentence_with
from tests.worlds import count_worlds


def enumerated(sentence, predicate, n):
    def of_size(k):
        size = Cardinality(((1, predicate),), "=", (Fraction(k),))
        return replace(sentence, formula=And((*conjuncts(sentence.formula), size)))

    sizes = range(n ** arities(sentence.formula)[predicate] + 1)
    return trimmed(count_worlds(of_size(k), n) for k in sizes)


@pytest.mark.parametrize(
    "features",
    [
        "weights sizes",
        "unlabelled",
        "unlabelled weights forest",
        "order",
        "residues",
        "evidence weights",
        "connected sizes",
        "equivalence",
        "acyclic unlabelled",
    ],
)
def test_rows_agree_with_enumeration(features):
    rng, found = random.Random(features), []
    for _ in range(4):
        sentence = sentence_with(rng, features.split())
        for predicate in arities(sentence.formula):
            rows = [trimmed(row) for row in rows_by_size(sentence, predicate, 3)]
            expected = [enumerated(sentence, predicate, n) for n in (1, 2, 3)]
            assert rows == expected, (format_sentence(sentence), predicate)
            found += rows[-1]
    assert len(set(found)) > 2


def test_rows_from_several_passes_have_signs_and_fractions():
    rows = streamgen.triangle("V x H(x) | ~H(x); weight H = -3, 1/2", "H", 20)
    assert rows == [
        [comb(n, k) * Fraction((-3) ** k, 2 ** (n - k)) for k in range(n + 1)] for n in range(1, 21)
    ]


@pytest.mark.parametrize("by", ["B", "|B|", "ordered pairs in B"])
def test_the_name_says_that_an_edge_counts_twice(by):
    triangle = by_statistic(read("graph(B)"), by)
    assert triangle.name.endswith("with k ordered pairs in B.")
    assert list(triangle.by_size(2)) == [(1,), (1, 0, 1)]


@pytest.mark.parametrize(
    ("by", "rows", "said"), [("p", 3, '"ordered pairs in B"'), ("B", 300, "fewer rows")]
)
def test_a_truth_value_has_no_size_and_huge_rows_are_refused(by, rows, said):
    with pytest.raises(InputError, match=said):
        streamgen.triangle("p() | V x E y B(x, y)", by, rows)


def test_a_mined_relation_is_counted_by_the_words_of_its_name():
    name = (
        "Number of digraphs on n labeled vertices in which some vertex has no out-neighbor; "
        "exactly one vertex has no in-neighbor (loops are allowed, and make a vertex its own "
        "neighbor)."
    )
    triangle = by_statistic(read(name), "arcs")
    assert triangle.family_name == "relations" and "(loops are allowed" in triangle.name
    assert list(triangle.by_size(2)) == [(1,), (0, 4)]
