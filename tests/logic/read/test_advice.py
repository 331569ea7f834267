"""Advice is tested by following it: the text is changed as the message says, and counted."""

import csv
import random
import re
from pathlib import Path

import pytest

from streamgen import InputError, spectrum
from streamgen.logic.read.parsing import parse
from tests.definitions import WITH_SENTENCES, bare, random_definition

CLASSICS = Path(__file__).parents[4] / "shared" / "classics.tsv"


def message_of(text):
    """Its refusal, or else its only warning."""
    try:
        sentence = parse(text)
        spectrum(sentence, 1)
    except InputError as error:
        return getattr(error, "reason", str(error))
    [warning] = sentence.warnings
    return re.sub(r" \([^(]*(?:\(\))? keeps the reading\)", "", warning)


def counted(text, terms):
    """With no warning left, since a warning fails a test."""
    return spectrum(text, len(terms)) == terms


@pytest.mark.parametrize(
    ("text", "terms"),
    [
        ("p is a derangement", [0, 1, 2, 9]),
        ("derangement(p)", [0, 1, 2, 9]),
        ("derangements", [0, 1, 2, 9]),
        ("permutation(p), p is an involution", [1, 2, 4, 10]),
        ("f is injective", [1, 2, 6, 24]),
        ("f is a surjective function", [1, 2, 6, 24]),
        ("f is a partial function", [2, 9, 64]),
        ("T is a rooted tree", [1, 2, 9, 64]),
        ("G is a cubic graph", [0, 0, 0, 1, 0, 70]),
        ("graph(G), G is 2-regular", [0, 0, 1, 3, 12]),
        ("graph(G) & eulerian(G)", [1, 0, 1, 3, 38]),
        ("graph(G), acyclic", [1, 2, 7, 38]),
        ("∀x ¬R(x,x), acyclic", [1, 3, 25]),
        ("graph(G), connected", [1, 1, 4, 38]),
        ("G is undirected and connected", [1, 1, 4, 38]),
        ("G is an oriented graph", [1, 3, 27]),
        ("R is reflexive and symmetric", [1, 2, 8]),
        ("R is reflexive, symmetric, and transitive", [1, 2, 5, 15]),
        ("R is irreflexive and R is a function", [0, 1, 8]),
        ("R is a symmetric relation", [2, 8, 64]),
        ("R is antisymmetric", [2, 12, 216]),
        ("not symmetric(R)", [0, 8, 448]),
        ("is_serial(R)", [1, 9, 343]),
        ("∀x ¬E(x,x) and symmetric", [1, 2, 8]),
        ("trees", [1, 1, 3, 16]),
        ("graph(G), forall v: deg(v) >= 1", [0, 1, 4, 41]),
        ("graph(G), forall y: deg(y) is even", [1, 1, 2, 8]),
        ("graph(G), exists x: degree(x) = n - 1", [1, 1, 4, 23]),
        ("function(f), ∀x,y f(x,y) -> x != y, ∀x indeg(x) = 1", [0, 1, 2, 9]),
    ],
)
def test_writing_what_is_advised_for_some_words_gives_the_count(text, terms):
    old, new = re.search(r"for '(.*)' write (.*)", message_of(text)).groups()
    assert counted(text.replace(old, new), terms)


@pytest.mark.parametrize(
    ("text", "terms"),
    [
        ("forall x: S(x) -> odd(x)", [2, 2, 4, 4, 8]),
        ("forall x: S(x) -> isEven(x)", [1, 2, 2, 4]),
        ("permutation(p) and no x is fixed", [0, 1, 2, 9]),
        ("tree(E) and exists exactly 3 x: leaf(x)", [0, 0, 0, 4, 60]),
        ("graph(G), no x is isolated", [0, 1, 4, 41]),
        ("graph(G), forall x: even(x)", [1, 1, 2, 8]),
        ("acyclic(D), exists exactly one x: is_source(x)", [1, 2, 15]),
        ("tournament(T), no x is a sink", [0, 0, 2, 32]),
        ("G is connected", [1, 1, 4, 38]),
        ("bipartite(G)", [1, 2, 7, 41]),
        ("connected(G), forall x exists exactly 2 y: G(x, y)", [0, 0, 1, 3, 12]),
        ("D is strongly connected", [1, 1, 18]),
        ("|A| = 2", [0, 1, 3, 6]),
    ],
)
def test_adding_what_is_advised_gives_the_count(text, terms):
    added = re.search(r" add (.*?)(?:, and |$)", message_of(text))[1]
    assert counted(f"{text}, {added}", terms)


@pytest.mark.parametrize(
    ("text", "advice", "followed", "terms"),
    [
        (
            "graph(E), |E| = 3",
            "each edge counts twice; for the number of edges write |E|/2",
            "graph(E), |E|/2 = 3",
            [0, 0, 1, 20],
        ),
        (
            "∀x ¬R(x,x), ∀x,y R(x,y) → R(y,x), |R| <= 2",
            "|R|/2",
            "∀x ¬R(x,x), ∀x,y R(x,y) → R(y,x), |R|/2 <= 2",
            [1, 2, 7, 22],
        ),
        (
            "forall x: S(x) -> not S(succ(x))",
            "x + 1 for succ(x), under forall x < n",
            "forall x < n: S(x) -> not S(x + 1)",
            [2, 3, 5, 8],
        ),
        (
            "forall x: S(x) -> not S(prev(x))",
            "x - 1 mod n",
            "forall x: S(x) -> not S(x - 1 mod n)",
            [1, 3, 4, 7],
        ),
        (
            "∀x,y less(x,y) & S(x) -> S(y)",
            "(x < y) for less(x, y)",
            "∀x,y (x < y) & S(x) -> S(y)",
            [2, 3, 4],
        ),
        (
            "graph(G) and for all x exists y: x is adjacent to y",
            "is not G; if it means G, write G(x, y)",
            "graph(G) and for all x exists y: G(x, y)",
            [0, 1, 4, 41],
        ),
        (
            "forall i: A(i) -> A(i + 2)",
            "say i < n - 1",
            "forall i < n - 1: A(i) -> A(i + 2)",
            [2, 4, 6, 9],
        ),
        (
            "forall i: A(i) -> A(i - 2)",
            "say i >= 3",
            "forall i >= 3: A(i) -> A(i - 2)",
            [2, 4, 6, 9],
        ),
        (
            "all(a[i] or a[i+1] for i in range(n))",
            "say i in range(n - 1)",
            "all(a[i] or a[i+1] for i in range(n - 1))",
            [2, 3, 5, 8],
        ),
        (
            "permutation(p), p(1) = 1",
            "put y for it, within (exists y: y = 1 and …)",
            "permutation(p), (exists y: y = 1 and p(y) = 1)",
            [1, 1, 2, 6],
        ),
        ("∀x x is odd -> A(x)", "x = 1 mod 2", "∀x x = 1 mod 2 -> A(x)", [1, 2, 2, 4]),
        ("∃x f(x) = 1", "begin with function(f)", "function(f), ∃x f(x) = 1", [1, 3, 19]),
        (
            "R(x,y) -> R(y,x) for all y",
            "put forall x:",
            "forall x: R(x,y) -> R(y,x) for all y",
            [2, 8, 64],
        ),
        (
            "∀x,y {x,y} ∈ F -> x < y",
            "F(x, y), and add graph(F)",
            "∀x,y F(x, y) -> x < y, graph(F)",
            [1, 1, 1],
        ),
        ("G is an acyclic graph", "forest(G)", "forest(G)", [1, 2, 7, 38]),
        (
            "D is a strongly connected graph",
            "strongly_connected(D), forall x: not D(x, x)",
            "strongly_connected(D), forall x: not D(x, x)",
            [1, 1, 18],
        ),
        (
            "(V x V y y = x + 1 mod n -> ~(U(x) & U(y))); unlabelled",
            "Next(x, y) for y = x + 1 mod n, and add permutation(Next) & connected(Next)",
            "(V x V y Next(x, y) -> ~(U(x) & U(y))) & permutation(Next) & connected(Next)"
            "; unlabelled",
            [1, 2, 2, 3, 3, 5],
        ),
    ],
)
def test_doing_as_advised_gives_the_count(text, advice, followed, terms):
    assert advice in message_of(text)
    assert counted(followed, terms)


@pytest.mark.parametrize(
    "text",
    [
        "G is a directed graph",
        "G is a complete graph",
        "T is a binary tree",
        "G is a graph without isolated vertices",
        "G is a connected directed graph",
        "G is not simple",
        "R is a total order",
        "R is symmetric and nice",
        "w is a palindrome",
        "palindrome(w)",
        "digraph(G)",
        "graph(R) and R has exactly 2 connected components",
        "graphs with no isolated vertices",
        "connected graphs",
        "R is an equivalence relation with at most 3 classes",
        "tournament(T), T is 2-regular",
        "graph(E), rooted",
        "graph(E), E(ann, bob)",
        "∀x,y x ∣ y -> R(x,y)",
        "∀x A(x)^2",
        "∀x,y,z A(x) <-> (A(y) <-> A(z) & x < y)",
        "(E x U(x)) -> tree(B)",
        "graph(G) & ~(connected(G) & bipartite(G))",
        "tree(B) & (E x E y y = x + 1)",
        "(V x V y x < y -> B(x, y)); unlabelled",
    ],
)
def test_where_nothing_is_known_to_give_the_count_nothing_is_advised(text):
    assert not re.search(r"\b(?:write|put|add|subtract|leave|transitivity)\b", message_of(text))


@pytest.mark.parametrize(
    ("text", "doubt"),
    [
        ("graph(E), |E| = 4", "counts twice"),
        ("tree(E), |E| = n - 1", "counts twice"),
        ("∀x,y R(x,y) → R(y,x), |R| = 2", "counts twice"),
        ("graph(E), ∀x A(x) or not A(x), |E| = |A|", "counts twice"),
        ("graph(E); weight E = 2", "counts twice"),
        ("∀x S(x) -> prime(x)", "prime is read as a free predicate"),
        ("∀x,y divides(x,y) & S(y) -> S(x)", "divides is read as a free predicate"),
        ("graph(G), no x is lonely", "whatever G is"),
        ("graph(G), forall x exists y: E(x, y)", "is not G"),
        ("graph(G), forall x exists y: x touches y", "is not G"),
        ("graph(G), forall x, y: reachable(x, y)", "is not G"),
        ("forall x: S(x) <-> even(x)", "even is read as a free predicate"),
        ("G is acyclic", "for a graph write forest(G)"),
        ("∀x P(x)\nx = 1", "size of the domain"),
        ("forall x likes x", "if x is the subject"),
        ("no x R x", "read as R(x, x)"),
        ("∀i π(i) != i and \\pi(i) != i", "two predicates"),
    ],
)
def test_a_sentence_that_was_hardly_meant_has_a_warning(text, doubt):
    assert doubt in message_of(text)


@pytest.mark.parametrize(
    "text",
    [
        "graph(E), |E| = 2n - 2",
        "graph(E), |E| = 2 * 3",
        "graph(E), |E| = n(n - 1)",
        "graph(E), |E| >= 1",
        "graph(E), graph(F), |E| = |F|",
        "tournament(T), |T| = 3",
        "equivalence(R), |R| = 5",
        "connected(f), function(f)",
        "connected(B), forall x: B(x, x) or not B(x, x)",
        "connected(B), forall x, y: B(x, y) -> B(y, x)",
        "acyclic(B)",
        "permutation(next), forall x: S(x) -> S(next(x))",
        "tree(B), exists exactly one x: Root(x)",
        "graph(G), exists exactly two x: x is red",
        "graph(G), forall x, y: matched(x, y) -> G(x, y)",
        "forall x exists y: x is adjacent to y",
        "forall x: leaf(x) or root(x)",
    ],
)
def test_a_sentence_that_means_what_it_says_has_none(text):
    assert parse(text).warnings == ()


@pytest.mark.skipif(not CLASSICS.exists(), reason="no classic sentences beside the checkout")
def test_no_classic_has_a_warning():
    with CLASSICS.open(encoding="utf-8") as file:
        texts = [row["sentence"] for row in csv.DictReader(file, delimiter="\t")]
    assert texts and [text for text in texts if parse(text).warnings] == []


@pytest.mark.parametrize("family", WITH_SENTENCES)
def test_no_mined_sentence_has_a_warning(family):
    rng = random.Random(family)
    texts = [random_definition(rng, root, k).text for root in bare(family) for k in (0, 1, 1, 2, 2)]
    assert texts and [text for text in texts if parse(text).warnings] == []
