"""Orders, residues, axioms and options in each of their spellings."""

import random
from dataclasses import replace
from itertools import combinations
from math import factorial

import pytest

from streamgen import format_sentence, read_aloud, spectrum
from streamgen.logic.read.files import read_sentences
from streamgen.logic.read.parsing import parse
from streamgen.logic.syntax import COMPARE
from tests.sampling_beyond import FEATURES, sentence_with

APART = "~(U(x) & U(y))"
SPELLINGS = {
    "(V x V y (x < y -> R(x, y)))": [
        "forall x < y: R(x, y)",
        "∀x<y R(x,y)",
        "for all 1 <= x < y <= n: R(x, y)",
        r"\forall x \forall y\; x \lt y \to R(x, y)",
        "for all x, y: if x is less than y then R(x, y)",
        "forall x forall y x precedes y -> R(x, y)",
    ],
    "V x V y y < x -> R(x, y)": ["all(R[x][y] for x in range(n) for y in range(x))"],
    "V x V y y <= x -> R(x, y)": ["for x in 1..n, y in 1..x: R(x, y)", "∀x ∀y ∈ {1, …, x} R(x, y)"],
    "V x E y y >= x & R(x, y)": ["∀x ∃y ≥ x R(x,y)", r"\forall x \exists y \geq x\; R(x,y)"],
    "V x V y y > x -> R(x, y)": [
        "forall x, y > x: R(x, y)",
        "forall x forall y > x: R(x, y)",
        "all(R[x][y] for x in V for y in range(x + 1, n))",
        "forall x forall y in x+1..n: R(x, y)",
    ],
    f"V x V y y = x + 1 -> {APART}": [
        f"V x V y y - x = 1 -> {APART}",
        f"V x V y x = y - 1 -> {APART}",
        f"V x V y 1 + x == y -> {APART}",
        f"forall x forall y = x + 1: {APART}",
        f"for all x, y: if y comes right after x then {APART}",
        f"for all x, y: if x immediately precedes y then {APART}",
    ],
    f"V x V y y = x + 1 mod n -> {APART}": [
        f"∀x∀y y ≡ x + 1 (mod n) → {APART}",
        f"∀x∀y x + 1 = y (mod n) → {APART}",
        rf"\forall x \forall y\; y \equiv x + 1 \pmod{{n}} \to {APART}",
        f"all({APART} for x in V for y in V if y == (x + 1) % n)",
        f"for all x, y: if y immediately follows x round the circle then {APART}",
    ],
    "V x E=1 mod 2 y R(x, y)": [
        "∀x ∃≡1 (mod 2) y R(x,y)",
        "V x E=3 mod 2 y R(x,y)",
        r"\forall x \exists^{\equiv 1 \pmod{2}} y\, R(x,y)",
        r"\forall x: (\exists_{1mod2} y: (R(x,y)))",
        r"\forall x \sum_y R_{xy} \equiv 1 \pmod 2",
        "for all x there is an odd number of y such that R(x, y)",
        "forall x: the number of y with R(x, y) is odd",
        "forall x: |{y : R(x, y)}| = 1 mod 2",
        "forall x: sum(R[x][y] for y in V) % 2 == 1",
    ],
    "connected(E) & graph(E); unlabelled": [
        "E is a connected graph; unlabeled",
        "E is connected and E is a simple graph; up to isomorphism",
        "isConnected(E) && is_graph(E); Unlabelled.",
        r"\mathrm{connected}(E) \land \operatorname{graph}(E); \text{unlabelled}",
    ],
    "strongly_connected(D) & tournament(D)": [
        "D is strongly connected, tournament(D)",
        r"\text{strongly connected}(D) \land \text{tournament}(D)",
    ],
    "acyclic(D)": ["D is a directed acyclic graph", "dag(D)"],
    "(V x ~B(x, x)) & connected(B)": ["V x ~B(x, x) & connected(B)"],
    "(V X tree(X)) & tree(B)": ["forall X: tree(X) & tree(B)"],
    "V x x = 0 mod 2 -> U(x)": ["V x x % 2 == 0 -> U(x)", "∀x x ≡ 0 (mod 2) → U(x)"],
}


@pytest.mark.parametrize(
    ("plain", "text"), [(plain, text) for plain in SPELLINGS for text in SPELLINGS[plain]]
)
def test_a_spelling_is_read_as_the_plain_one(plain, text):
    sentence = parse(text)
    assert (sentence, sentence.warnings) == (parse(plain), ())


@pytest.mark.parametrize("sign", COMPARE)
def test_arithmetic_on_elements_means_what_it_does_on_numbers(sign):
    sizes, holds = range(1, 7), COMPARE[sign]
    for k in range(-3, 4):
        offset = f"{'+-'[k < 0]} {abs(k)}"
        cases = {
            f"V x V y R(x, y) -> x {sign} y {offset}": lambda x, y, n, k=k: holds(x, y + k),
            f"V x V y R(x, y) -> y {offset} {sign} x": lambda x, y, n, k=k: holds(y + k, x),
            f"V x V y R(x, y) -> |x - y| {sign} {k + 3}": lambda x, y, n, k=k: holds(
                abs(x - y), k + 3
            ),
            f"V x V y R(x, y) -> {k + 4} {sign} x": lambda x, y, n, k=k: holds(k + 4, x),
            f"V x V y R(x, y) -> y {sign} n - {k + 3}": lambda x, y, n, k=k: holds(y, n - k - 3),
        }
        for text, allows in list(cases.items())[: 5 if abs(k) > 1 else 3]:
            free = [sum(allows(x, y, n) for x in sizes[:n] for y in sizes[:n]) for n in sizes]
            assert spectrum(text, 6) == [2**count for count in free], text


def test_an_entry_after_the_variables_is_not_one_of_them():
    for text in r"\forall i, j \in [n]  m_{ij} \le m_{ii}", "∀i, j, m_ij ≤ m_ii":
        assert parse(text) == parse("V i V j ~m(i, j) | m(i, i)")


def test_a_functions_values_can_be_compared():
    assert spectrum("forall x: f(x) >= x", 5) == [1, 2, 6, 24, 120]
    assert spectrum("permutation(p), forall x: |p(x) - x| <= 1", 6) == [1, 2, 3, 5, 8, 13]


@pytest.mark.parametrize("notation", ["ascii", "unicode", "latex"])
def test_what_is_printed_is_read_back(notation):
    rng = random.Random(notation)
    for features in combinations(FEATURES, 2):
        sentence = sentence_with(rng, features)
        parts = sentence.formula.parts
        sentence = replace(sentence, formula=parts[0]) if len(parts) == 1 else sentence
        text = format_sentence(sentence, notation)
        assert format_sentence(parse(text), notation) == text
        assert read_aloud(parse(text)) == read_aloud(sentence)


def test_readings():
    assert read_aloud("tree(B) & (V x E=1 mod 2 y B(x, y)); unlabelled").startswith(
        "a(n) counts the trees B on n unlabeled elements in which "
        "for every x, the number of y such that B(x, y) holds is odd."
    )
    assert read_aloud("V x V y y = x + 2 mod n & x < y -> U(x)").startswith(
        "a(n) counts the choices of the set U on the elements 1, …, n in which for all x and y, "
        "if (y comes 2 places after x around the circle and x comes before y), then x is in U."
    )


@pytest.mark.parametrize(
    ("text", "objects"),
    [
        ("tree(B)", "trees B on n labeled elements"),
        (
            "connected(G) & graph(G) & bipartite(G)",
            "connected bipartite graphs G on n labeled elements",
        ),
        ("acyclic(B); weight B = 2, 1", "weighted acyclic relations B on n labeled elements"),
        (
            "connected(B) & (V x E=1 y B(x, y))",
            "connected functions B on n labeled elements in which for every x, "
            "there is exactly 1 y such that B(x, y) holds",
        ),
        (
            "permutation(P) & graph(P) & graph(G)",
            "permutations P on n labeled elements, each with a choice of the relation G, "
            "in which P is a graph; G is a graph",
        ),
        (
            "forest(B) & (V x ~(E=3 y B(x, y)))",
            "forests B on n labeled elements in which for every x, "
            "the number of y such that B(x, y) holds is not 3",
        ),
        (
            "graph(B) | tournament(B)",
            "choices of the relation B on n labeled elements in which "
            "B is a graph or B is a tournament",
        ),
    ],
)
def test_a_reading_starts_with_the_kind_that_its_conjuncts_state(text, objects):
    assert read_aloud(text).startswith(f"a(n) counts the {objects}.")


@pytest.mark.parametrize(
    ("body", "tail", "expected"),
    [
        ("R(X,Y) -> LEQ(X,Y)", "", factorial(4) * 2**10),
        ("R(X,Y) -> PRED(X,Y)", "", factorial(4) * 2**3),
        ("R(X,Y) -> PRED2(X,Y) & LEQ(X,Y)", "", factorial(4) * 2**2),
        ("R(X,Y) -> CIRCULAR_PRED(X,Y) & ~PRED1(X,Y)", "", factorial(4) * 2),
        ("R(X,Y) -> CIRCULAR_PRED(X,Y) & LEQ(X,Y)", "", factorial(4) * 2**3),
        ("R(X,Y) -> P(X) & P(Y)", "P(d0), P(d1),\n~P(d2)", 2**4 + 2**9),
        ("PRED(X,Y) -> ~(P(X) & P(Y))", "|P| = 2\nP(d0), P(d3)", 12),
    ],
)
def test_wfomcs_files(body, tail, expected):
    text = f"\\forall X: (\\forall Y: ({body}))\n\nd = 4\n{tail}\n"
    [entry] = read_sentences(text.encode(), "problem.wfomcs")
    assert spectrum(entry.sentence, at=int(entry.domain_size)) == [expected]
    assert spectrum(format_sentence(entry.sentence), at=4) == [expected]
