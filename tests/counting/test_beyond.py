"""Each feature beyond C², and each pair of them, against enumeration and against the manual."""

import csv
import random
import re
from itertools import combinations, combinations_with_replacement
from math import comb
from pathlib import Path

import pytest

from streamgen import InputError, format_sentence, spectrum
from streamgen.counting.listing import list_models
from streamgen.logic.axioms import AXIOMS
from streamgen.logic.combinations import check_combination
from tests.sampling_beyond import FEATURES, ORDERS, sentence_with
from tests.worlds import count_atoms, count_worlds

ROOT = Path(__file__).parents[2]
CLASSICS = ROOT.parent / "shared" / "classics.tsv"
NO_MODELS = {
    *(("equivalence", other) for other in ("graph", "tournament", "acyclic", "tree", "forest")),
    *(("tournament", other) for other in ("graph", "tree", "forest", "bipartite", "function")),
    *(("acyclic", other) for other in ("function", "permutation", "strongly_connected", "tree")),
    *(("tree", other) for other in ("function", "permutation")),
    ("equivalence", "bipartite"),
}
"""Pairs without a model on four elements, whatever else is said."""


def is_taken(sentence):
    try:
        check_combination(sentence)
    except InputError:
        return False
    return True


def agreeing_terms(sentence, atoms=20, most=7):
    sizes = [n for n in range(1, most + 1) if count_atoms(sentence, n) <= atoms]
    terms = spectrum(sentence, len(sizes))
    assert terms == [count_worlds(sentence, n) for n in sizes], format_sentence(sentence)
    return terms


@pytest.mark.parametrize("feature", FEATURES)
def test_a_feature_agrees_with_enumeration(feature):
    rng = random.Random(feature)
    found = [agreeing_terms(sentence_with(rng, [feature]), 16, 5) for _ in range(12)]
    assert len({tuple(terms) for terms in found if any(terms[2:])}) >= 3


@pytest.mark.parametrize("feature", FEATURES)
def test_each_pair_that_is_taken_agrees_with_enumeration(feature):
    for other in FEATURES[FEATURES.index(feature) + 1 :]:
        rng, inhabited = random.Random(other + feature), 0
        if not is_taken(sentence_with(rng, [feature, other])):
            continue
        is_empty = bool({(feature, other), (other, feature)} & NO_MODELS)
        for _ in range(2 if is_empty else 60):
            inhabited += any(agreeing_terms(sentence_with(rng, [feature, other]), 16, 5)[2:])
            if inhabited == 2:
                break
        assert is_empty or inhabited == 2, other


@pytest.mark.parametrize("axiom", ["graph", "connected", "tree", "forest"])
def test_unlabelled_graphs_on_six_vertices(axiom):
    """Only there do cycles of lengths 2 and 3 meet, and two copies hold three vertices each."""
    rng = random.Random(axiom)
    for extra in ("residues", "weights", "sizes", "graph") * 2:
        agreeing_terms(sentence_with(rng, ["graph", axiom, "unlabelled", extra], {"B": 2}), 15, 6)


@pytest.mark.parametrize("pair", list(combinations_with_replacement([*ORDERS, "residues"], 2)))
def test_words_agree_with_enumeration_past_their_steps(pair, ran, without):
    rng = random.Random(repr(pair))
    for extra in ("sizes", "weights", "evidence", "order", "order"):
        sentence = sentence_with(rng, [*pair, extra], {"U": 1})
        terms = agreeing_terms(sentence, 12, 6 if sentence.evidence else 12)
        with without("words"):
            assert spectrum(sentence, len(terms)) == terms
    assert ran["automaton"] and not ran["left to right"]


def test_listed_models_are_those_that_are_counted():
    rng, checked = random.Random(0), 0
    for features in combinations([f for f in FEATURES if f not in ("weights", "evidence")], 2):
        sentence = sentence_with(rng, features)
        total, models, is_complete = list_models(sentence, 3, 5000)
        assert is_complete
        if is_taken(sentence):
            assert (len(models) if sentence.is_unlabelled else total) == count_worlds(sentence, 3)
            checked += bool(total)
    assert checked > 40


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("V x E=1 mod 7 y B(x, y)", lambda n: sum(comb(n, k) for k in range(1, n + 1, 7)) ** n),
        ("V x E=3 mod 200 y B(x, y)", lambda n: comb(n, 3) ** n),
        ("tree(B) & (V x E=1 mod 100 y B(x, y))", lambda n: n == 2),
        ("E=2 mod 9 x U(x)", lambda n: sum(comb(n, k) for k in range(2, n + 1, 9))),
        ("V x U(x) -> x >= n - 12", lambda n: 2 ** min(n, 13)),
        (
            "V x V y y = x + 6 mod n -> (U(x) <-> U(y))",
            lambda n: 2 ** max(d for d in (1, 2, 3, 6) if n % d == 0),
        ),
        ("tree(B) & (E=1 x U(x)); given ~U(a)", lambda n: (n - 1) * n ** max(0, n - 2)),
        ("V x V y (P(x, y) <-> x < y & U(x)) & (Q(x) <-> W(x))", lambda n: 4**n),
        ("(V x V y P(x, y) <-> x < y & U(x)) & |P| = 0", lambda n: 2),
    ],
)
def test_deep_terms_with_a_closed_form(text, expected):
    assert spectrum(text, 22) == [expected(n) for n in range(1, 23)]


def test_a_thousand_terms_come_from_the_automaton(ran, without):
    text = "(V x V y y = x + 1 -> ~(U(x) & U(y))) & (E=0 mod 2 x W(x) <-> U(x))"
    a, b, expected = 1, 2, []
    for n in range(1000):
        a, b = b, a + b
        expected.append(a << n)
    assert spectrum(text, 1000) == expected and set(ran) == {"words"}
    with without("words"):
        assert spectrum(text, 1000) == expected and ran["automaton"] == 1000
    with without("words", "automaton"):
        assert spectrum(text, 40) == expected[:40] and ran["left to right"] == 40


@pytest.mark.skipif(not CLASSICS.exists(), reason="no classics beside the checkout")
def test_the_classics():
    with CLASSICS.open(encoding="utf-8") as file:
        rows = list(csv.DictReader(file, delimiter="\t"))
    assert len(rows) >= 42
    for row in rows:
        terms = list(map(int, row["terms"].split(",")))
        assert spectrum(row["sentence"], len(terms)) == terms, row["entry"]


@pytest.mark.parametrize(
    ("text", "reason", "remedy"),
    [
        ("acyclic(A) & acyclic(B)", "two orders", "#P₁-hard"),
        ("acyclic(B) & (E x E y x < y)", "second order", "B(x, y) -> x < y"),
        ("V x V y LEQ(x, y) -> y = x + 1", "two orders", "x <= y for LEQ"),
        ("(V x V y y = x + 1 mod n -> B(x, y)); unlabelled", "no two models", "necklaces"),
        ("graph(B); any order; unlabelled", "no two models isomorphic", "with unlabelled"),
        ("graph(B) & ~connected(B)", "under a negation", "subtract"),
        ("(E x U(x)) -> tree(B)", "an arrow", "joined to the whole"),
        ("E=1 x U(x) & (tree(B) & U(x))", "a count", "joined to the whole"),
        ("tree(A) & forest(B)", "two predicates", "may only be a graph"),
        ("tree(B) & (E x E y y = x + 1)", "without an order", "no method takes both"),
        ("(E x U(x)); given U(a); unlabelled", "named elements", "E=1 x Chosen(x)"),
    ],
)
def test_a_refusal_gives_the_reason_and_what_would_work(text, reason, remedy):
    with pytest.raises(InputError) as caught:
        spectrum(text, 10**6)
    assert reason in str(caught.value) and remedy in str(caught.value)


def test_the_manuals_table_says_what_combines():
    page = (ROOT / "docs" / "beyond.md").read_text(encoding="utf-8")
    table = re.search(r"^## What combines\n(?s:.*?)((?:^\|.*\n)+)", page, re.M)[1]
    heads, _, *rows = (
        [c.strip(" `") for c in line.split("|")[1:-1]] for line in table.splitlines()
    )
    kinds = {"order": ORDERS, "shorthands": [name for name in AXIOMS if not AXIOMS[name].worlds]}
    said = {}
    for name, *cells in rows:
        for head, cell in zip(heads[1:], cells, strict=True):
            pairs = ({a, b} for a in kinds.get(name, [name]) for b in kinds.get(head, [head]))
            said |= {frozenset(pair): cell != "no" for pair in pairs if len(pair) == 2}
    rng = random.Random(0)
    for pair in map(frozenset, combinations(FEATURES, 2)):
        sentence = sentence_with(rng, pair)
        if said.get(pair, True):
            assert len(spectrum(sentence, 1)) == 1
        else:
            with pytest.raises(InputError):
                spectrum(sentence, 1)
