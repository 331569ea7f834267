import random
from dataclasses import replace
from fractions import Fraction

import pytest

from streamgen import parse
from streamgen.logic.empty import count_at_zero
from tests.definitions import saying, searched
from tests.sampling import random_sentence
from tests.worlds import count_worlds


def test_it_is_the_count_of_the_worlds_without_an_element():
    rng, seen = random.Random(0), set()
    for _ in range(400):
        sentence = random_sentence(rng, {"P": 0, "Q": 0, "U": 1, "B": 2}, 3, weights=True)
        sentence = replace(
            sentence, weights=tuple(w for w in sentence.weights if w.predicate in "PQ")
        )
        seen.add(count := count_at_zero(sentence))
        assert count == count_worlds(sentence, 0), sentence
    assert len(seen) > 3


@pytest.mark.parametrize(
    ("text", "count"),
    [
        ("graph(B); unlabelled", 1),
        ("equivalence(B) & E=1 mod 2 x B(x, x)", 0),
        ("connected(B) & graph(B)", None),
        ("tree(B) & E x U(x)", 0),
        ("|U| = n/2 & V x U(x)", 1),
        ("|U| = n - 1 & V x U(x)", 0),
        ("P | Q | (E x U(x)); weight P = 1/2", 2),
        ("P; weight P = 1/3", Fraction(1, 3)),
        ("V x U(x) | W(x); given U(alice)", None),
        (" & ".join(f"(P{i} | P{i + 1})" for i in range(7)), 55),
    ],
)
def test_known_counts(text, count):
    assert count_at_zero(parse(text)) == count


@pytest.mark.parametrize(
    ("family", "words", "count"),
    [
        ("compositions", ["compositions of n"], 1),
        ("compositions", ["compositions of n", "every part is odd"], 1),
        ("compositions", ["compositions of n", "the number of parts is odd"], 0),
        ("words", ["binary words of length n with more 0's than 1's"], 0),
        ("words", ["binary words of length n", "the first letter is not 0"], 1),
        ("partitions", ["partitions of n", "the number of parts is 2"], 0),
        ("trees", ["unlabeled forests on n nodes"], 1),
        ("trees", ["unlabeled trees on n nodes"], None),
    ],
)
def test_a_definition_counts_its_own_empty_object(family, words, count):
    assert saying(family, *words).a0 == count


@pytest.mark.parametrize("family", ["relations", "words", "partitions", "functions"])
def test_a_definition_has_the_count_of_its_sentence(family):
    for each in (each for each in searched(family, 2) if each.sentence):
        assert each.a0 == count_at_zero(parse(each.text)), each.name
