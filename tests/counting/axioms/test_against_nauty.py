"""Unlabelled counts against the graphs and digraphs that nauty lists, one of each class."""

import random
from functools import cache
from itertools import product

import pytest

from streamgen import format_sentence, parse, spectrum
from streamgen.logic.syntax import And, Sentence, Truth
from tests.nauty import arc_sets, needs_nauty
from tests.sampling_beyond import sentence_with
from tests.worlds import count_among

pytestmark = needs_nauty


@cache
def listed(n, is_directed):
    """How many there are, and for each pair those with that arc, as a bit set."""
    found = arc_sets(n, is_directed)
    tables = {
        pair: int("".join("01"[pair in arcs] for arcs in found), 2)
        for pair in product(range(n), repeat=2)
    }
    return len(found), {"B": tables}


@pytest.mark.parametrize(
    ("base", "most"),
    [
        ("graph(B)", 8),
        ("graph(B) & connected(B)", 8),
        ("tree(B)", 8),
        ("forest(B)", 8),
        ("V x ~B(x, x)", 5),
        ("(V x ~B(x, x)) & connected(B)", 5),
        ("acyclic(B)", 5),
        ("acyclic(B) & connected(B)", 5),
        ("acyclic(B) & (V x E<=1 y B(y, x))", 5),
        ("tournament(B)", 5),
    ],
)
def test_random_rules_select_as_many_as_they_do_of_the_list(base, most):
    rng, last = random.Random(base), set()
    kinds = [[], ["residues"], ["sizes"]] * 2
    rules = [sentence_with(rng, features, {"B": 2}).formula.parts[-1] for features in kinds]
    for rule in Truth(True), *rules:
        sentence = Sentence(And((parse(base).formula, rule)), is_unlabelled=True)
        expected = [count_among(sentence, n, *listed(n, most == 5)) for n in range(1, most + 1)]
        assert spectrum(sentence, most) == expected, format_sentence(sentence)
        last.add(expected[-1])
    assert len(last) >= 2
