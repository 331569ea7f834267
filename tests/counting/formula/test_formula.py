import random

import pytest
import sympy

from streamgen import parse, spectrum
from streamgen.counting.formula import find_formula
from streamgen.logic.clauses import to_formula
from streamgen.logic.syntax import Sentence
from tests.sampling import random_clauses

FUNCTION = "(V x E=1 y B(x, y))"
PERMUTATION = f"{FUNCTION} & (V x E=1 y B(y, x))"
SYMMETRIC = "(V x V y B(x, y) -> B(y, x))"


def values(formula, sizes):
    """By sympy's own evaluation of the printed text."""
    expression = sympy.sympify(formula.text)
    return [expression.subs("n", n).doit() for n in sizes]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("V x E y B(x, y)", "(2^n - 1)^n"),
        (FUNCTION, "n^n"),
        (PERMUTATION, "factorial(n)"),
        ("V x E<=1 y B(x, y)", "(n + 1)^n"),
        ("V x E=3 y B(x, y)", "binomial(n, 3)^n"),
        ("E=3 x U(x)", "binomial(n, 3)"),
        (f"{SYMMETRIC} & (V x ~B(x, x))", "2^(n*(n - 1)/2)"),
        ("E x H(x); weight H = 4, 1", "5^n - 1"),
        ("V x U(x) & ~U(x)", "0"),
    ],
)
def test_simple_sentences_have_closed_forms(text, expected):
    assert find_formula(parse(text)).text == expected


@pytest.mark.parametrize(
    "text",
    [
        f"{PERMUTATION} & (V x ~B(x, x))",
        f"{PERMUTATION} & {SYMMETRIC}",
        f"{FUNCTION} & {SYMMETRIC} & (V x ~B(x, x))",
        f"{FUNCTION} & (V x V y ~B(x, y) | ~B(y, x))",
        "(V x V y U(x) | ~U(y) | B(x, y)) & (V x E=1 y ~B(x, y))",
        "(V x E y B(x, y)) & (V x E y B(y, x)); weight B = 1/2, 3",
        "E=2 x E y B(x, y)",
        "P | (V x V y x = y); weight P = 1/3",
    ],
)
def test_a_formula_holds_beyond_the_terms_it_was_checked_against(text):
    sizes, terms = (1, 2, 3, 13, 14), spectrum(text, 14)
    assert values(find_formula(parse(text)), sizes) == [terms[n - 1] for n in sizes]


def test_most_sentences_of_the_search_have_a_formula():
    rng = random.Random(0)
    found = 0
    for _ in range(40):
        sentence = Sentence(to_formula(random_clauses(rng, most=2)))
        if formula := find_formula(sentence):
            found += 1
            terms = spectrum(sentence, 11)
            assert values(formula, (1, 2, 11)) == [terms[0], terms[1], terms[10]], formula
    assert found >= 32


def test_a_formula_that_the_terms_contradict_is_withheld():
    terms = spectrum(FUNCTION, 10)
    assert find_formula(parse(FUNCTION), terms)
    assert find_formula(parse(FUNCTION), [*terms[:-1], 7]) is None


def test_cubic_graphs_have_none():
    assert find_formula(parse(f"{SYMMETRIC} & (V x E=3 y B(x, y))")) is None


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (f"{FUNCTION} & (V x V y B(x, y) | U(x) | U(y) | ~B(x, x))", "n^n + (2*n - 1)^n"),
        (
            "(V x E y B(x, y)) & (V x V y U(y) | ~B(x, y))",
            "Sum(binomial(n,k)*(2^k - 1)^n, (k,0,n))",
        ),
    ],
)
def test_equal_bases_are_joined(text, expected):
    assert find_formula(parse(text)).text == expected


def test_sums_that_cancel_are_left_out():
    formula = find_formula("(V x E y B(x, x) | U(y)) & (E x V y B(x, y) | U(y))")
    assert formula.text.count("Sum") == 1


def test_small_sizes_are_stated_as_exceptions():
    text = f"{FUNCTION} & (V x V y B(y, x) | B(y, y) | ~B(x, x))"
    formula = find_formula(text)
    assert (formula.general, formula.exceptions) == ("(n - 1)^n + n + 1", ((1, "1"),))
    assert values(formula, range(1, 15)) == spectrum(text, 14)
