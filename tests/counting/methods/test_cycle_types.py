"""The compiled sum over cycle types against its plain twin, the method "tables"."""

import random
from itertools import islice

import pytest

from streamgen import TimeLimitError, format_sentence, parse, spectrum
from streamgen.counting.methods import cycle_types
from streamgen.counting.spectrum import iter_terms
from tests.sampling_beyond import sentence_with


@pytest.mark.parametrize("axioms", ["", "graph", "tournament", "acyclic"])
def test_random_sentences_agree_with_tables(axioms, ran, without):
    rng = random.Random(axioms)
    for extra in [[], [], ["weights"]] * 2:
        sentence = sentence_with(rng, [*axioms.split(), *extra, "unlabelled"], {"B": 2})
        with without("cycle types"):
            expected = spectrum(sentence, 4)
        assert spectrum(sentence, 4) == expected, format_sentence(sentence)
    assert ran["cycle types"] >= 8


@pytest.mark.parametrize(
    ("text", "terms"),
    [
        ("graph(B) & (V x E=3 y B(x, y))", 10),
        ("graph(B) & (V x E=1 mod 3 y B(x, y))", 8),
        ("tournament(B) & (V x U(x) | ~U(x)); B=-3,2; U=1/2", 9),
        ("graph(B) & connected(B) & (E=2 x U(x)) & (E=1 mod 2 x E=1 y B(x, y))", 6),
        ("(V x E=2 y B(x, y)) & (V x E=2 y B(y, x))", 6),
        ("acyclic(B) & (V x E<=2 y B(y, x))", 5),
        ("acyclic(B) & (E=1 x E y B(x, y))", 9),
        ("acyclic(B) & (V x E=0 mod 2 y B(x, y) | B(y, x))", 6),
        ("acyclic(B) & connected(B) & (V x U(x) -> E y B(x, y) & ~U(y))", 6),
        ("tournament(B)", 24),
    ],
)
def test_longer_counts_agree_with_tables(text, terms, ran, without):
    found = spectrum(text, terms, unlabelled=True)
    assert ran["cycle types"] and not ran["tables"]
    with without("cycle types"):
        assert spectrum(text, terms, unlabelled=True) == found


def test_tables_go_on_where_the_weights_would_be_too_many(monkeypatch, ran):
    monkeypatch.setattr(cycle_types, "_ONE_PASS", 0)
    monkeypatch.setattr(cycle_types, "_MOST_WORDS", 200)
    assert spectrum("graph(B); unlabelled", 8) == [1, 2, 4, 11, 34, 156, 1044, 12346]
    assert ran["cycle types"] == 5


def test_the_early_terms_come_from_a_short_pass(monkeypatch):
    sums = cycle_types.cycle_sums.Sums

    def short(plan):
        assert plan.reach <= 16
        return sums(plan)

    monkeypatch.setattr(cycle_types.cycle_sums, "Sums", short)
    terms = iter_terms(parse("acyclic(B); unlabelled"), 500)
    assert list(islice(terms, 5)) == [1, 2, 6, 31, 302]


def test_a_time_limit_stops_it():
    with pytest.raises(TimeLimitError):
        spectrum("acyclic(B); unlabelled", 500, time_limit=0.2)
