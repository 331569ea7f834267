"""Counting by degrees, against enumeration, the general methods and known formulas."""

import random
from math import comb, factorial

import pytest

from streamgen import parse, spectrum
from streamgen.counting import beyond
from streamgen.counting.by_degree import by_degree
from tests.worlds import count_atoms, count_worlds

pytestmark = pytest.mark.filterwarnings("ignore::streamgen.ReadingWarning")

BASES = (
    "(V x ~B(x, x))",
    "connected(B)",
    "acyclic(B)",
    "acyclic(B) & connected(B)",
    "graph(B)",
    "graph(B) & connected(B)",
    "tournament(B)",
    "function(B)",
    "permutation(B)",
)
COUNTS = ("E", "E=0", "E=1", "E=2", "E<=1", "E>=2", "E=0 mod 2", "E=1 mod 2", "E=1 mod 3")
LINKS = ("B(x, y)", "B(y, x)", "(B(y, x) & x != y)", "(B(x, y) | x = y)")
NEAR_MISSES = ("~B(x, y)", "(B(x, y) & B(y, x))", "(B(x, y) & U(y))", "(B(x, y) | B(y, x))", "true")
MOVES = ("y > x", "y <= x", "y = x + 1", "y > x + 1", "~(y = x + 1)", "x = y + 1", "y = x + 2")


def random_text(rng, base):
    """Most of these are in the fragment, and the rest are just outside it."""
    is_map = base in ("function(B)", "permutation(B)")
    usual = rng.choice(LINKS[1:3] if is_map else LINKS)

    def fact():
        link = usual if rng.random() < 0.85 else rng.choice(LINKS + NEAR_MISSES)
        return f"({rng.choice((*COUNTS, 'V'))} y {link})"

    def move():
        return f"(E y {rng.choice(LINKS[:1] * 5 + LINKS[1:2])} & {rng.choice(MOVES)})"

    def rule(other):
        test = f"{rng.choice(('', '~'))}{fact()}"
        if other:
            test = f"{other} {rng.choice(('&', '|', '->', '<->'))} {test}"
        return f"({rng.choice((*COUNTS, 'V', 'V', '~E'))} x ({test}))"

    others = ["", "", "B(x, x)", "~B(x, x)", "U(x)", fact(), "(U(x) | B(x, x))"]
    rules = [rule(rng.choice(others)) for _ in range(rng.randint(1 - is_map, 2 - is_map))]
    if is_map:
        rules.append(rule(move()) if rng.random() < 0.7 else f"({rng.choice(COUNTS)} x {move()})")
    return " & ".join([base, *rules])


def taken(rng, base, number):
    texts = (random_text(rng, base) for _ in range(30 * number))
    sentences = (each for each in map(parse, texts) if by_degree(each))
    return [next(sentences) for _ in range(number)]


@pytest.mark.parametrize("base", BASES)
def test_it_agrees_with_enumeration(base):
    found = set()
    for sentence in taken(random.Random(base), base, 20):
        sizes = [n for n in range(1, 7) if count_atoms(sentence, n) <= 16]
        terms = list(by_degree(sentence).terms(len(sizes)))
        assert terms == [count_worlds(sentence, n) for n in sizes], sentence
        found.add(terms[-1])
    assert len(found) >= 4


@pytest.mark.parametrize(
    "text",
    [
        "connected(B) & (E=1 mod 3 x E<=1 y B(y, x))",
        "acyclic(B) & (E<=2 x E=1 mod 2 y B(x, y))",
        "graph(B) & connected(B) & (E=0 mod 2 x E=2 y B(x, y))",
        "graph(B) & (E=1 mod 3 x E=1 mod 2 y ~B(x, y))",
        "tournament(B) & (E=1 x E<=2 y B(x, y))",
        "tournament(B) & (E=2 x E=0 mod 2 y B(y, x))",
        "function(B) & (V x (E y B(x, y) & y > x) -> (E<=1 y B(y, x)))",
        "function(B) & (E=1 mod 2 x E y B(x, y) & y = x + 1)",
        "function(B) & (V x E y B(x, y) & y <= x + 1) & (E=2 x B(x, x))",
        "permutation(B) & (E=1 x E y B(x, y) & y = x + 1) & (E=1 mod 2 x B(x, x))",
    ],
)
def test_it_agrees_with_the_general_methods(text, ran, monkeypatch):
    terms = spectrum(text, 7)
    assert set(ran) == {"by degree"}
    monkeypatch.setattr(beyond, "by_degree", lambda _: None)
    assert spectrum(text, 7) == terms and len(ran) > 1


def test_later_passes_go_on_where_the_first_stopped():
    """Element x has n - x + 1 images that are no less than it."""
    text = "function(B) & (V x (E y B(x, y) & y >= x)) & (V x (E y B(y, x)) | ~(E y B(y, x)))"
    assert spectrum(text, 14) == [factorial(n) for n in range(1, 15)]


@pytest.mark.parametrize(
    ("rule", "method"),
    [
        ("V x (E y B(x, y) & y > x) -> ~(E y B(y, x))", "left to right"),
        ("V x (E y B(x, y) & y > x) -> (E y B(y, x))", "by degree"),
        ("V x (E y B(x, y) & y > x) -> (E<=1 y B(y, x))", "by degree"),
        ("V x (E y B(x, y) & y = x + 1) -> ~(E y B(y, x))", "by degree"),
        ("V x U(x) & (E y B(x, y) & y > x) -> ~(E y B(y, x))", "by degree"),
    ],
)
def test_a_long_count_that_only_forbids_preimages_is_left_to_star_types(rule, method, ran):
    sentence = parse(f"function(B) & ({rule})")
    terms = spectrum(sentence, 25)
    assert set(ran) == {method}
    assert terms[:12] == list(by_degree(sentence).terms(12))


def test_preimages_in_plain_c2_are_counted_as_neighbourhoods(ran):
    """With one element of at most one preimage, the others would need 2(n - 1) in all."""
    assert spectrum("function(B) & (E=1 x E<=1 y B(y, x))", 60) == [1, 2, 0, *[0] * 57]
    assert set(ran) == {"neighbourhoods"}


def test_tournaments_with_a_loser_are_a_product():
    terms = spectrum("tournament(B) & (E x E=0 y B(x, y))", 40)
    assert terms == [n << comb(n - 1, 2) for n in range(1, 41)]
