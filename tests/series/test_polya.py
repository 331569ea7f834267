"""The generating functions of trees, functions, permutations, and words under a symmetry."""

import random

import pytest

from streamgen.reading import read
from tests.definitions import searched
from tests.generating import checked_series, series_text

ROOTED = "T(x) = x*exp(Sum_{k>=1} T(x^k)/k)"
UNLABELED_FUNCTIONS = "functions from a set of n unlabeled elements to itself"


@pytest.mark.parametrize(
    ("objects", "text"),
    [
        ("unlabeled rooted trees on n nodes", "A(x) = x*exp(Sum_{k>=1} A(x^k)/k)"),
        ("unlabeled trees on n nodes", f"A(x) = T(x) - T(x)^2/2 + T(x^2)/2, where {ROOTED}"),
        (UNLABELED_FUNCTIONS, f"A(x) = Product_{{k>=1}} 1/(1 - T(x^k)), where {ROOTED}"),
        ("labeled rooted trees on n nodes of height at most 3", "x*exp(x*exp(x*exp(x)))"),
        (
            "unlabeled rooted trees on n nodes in which every node has at most two children",
            "A(x) = x*(2 + 2*A(x) + A(x)^2 + A(x^2))/2",
        ),
        (
            "labeled rooted trees on n nodes in which every node has at most two children",
            "(1 - x - sqrt(1 - 2*x - x^2))/x",
        ),
        (
            "labeled rooted trees on n nodes in which every node has an even number of children",
            "A(x) = x*cosh(A(x))",
        ),
        ("even derangements of [n]", "(2 - x^2)*exp(-x)/(2*(1 - x))"),
        ("alternating permutations of [n]", "tan(x) + 1/cos(x)"),
        ("binary Lyndon words of length n", "-(Sum_{k>=1} mu(k)/k*log(1 - 2*x^k))"),
        (
            "binary necklaces of length n avoiding 00",
            "-(Sum_{k>=1} phi(k)/k*log(1 - x^k - x^(2*k)))",
        ),
        ("binary words of length n with as many 0's as 1's", "1/sqrt(1 - 4*x^2)"),
    ],
)
def test_a_classical_function_has_its_usual_form(objects, text):
    assert series_text(f"Number of {objects}") == text


@pytest.mark.parametrize(
    "name",
    [
        "Number of unlabeled rooted trees on n nodes with 2 or 4 leaves",
        "Number of unlabeled rooted trees on n nodes with an even number of leaves",
        "Number of unlabeled rooted trees on n nodes of height 4",
        "Number of unlabeled forests on n nodes with exactly three connected components",
        f"Number of {UNLABELED_FUNCTIONS} in which exactly two elements have no preimage",
        "Total number of leaves in all unlabeled trees on n nodes",
        f"Total number of cyclic points in all {UNLABELED_FUNCTIONS}",
        f"Total number of connected components in all {UNLABELED_FUNCTIONS} in which every "
        "element has a preimage",
        "Total number of non-cyclic points in all functions from [n] to itself",
        "equivalence(B) & (V x E<=3 y B(x,y) & P(y))",
        "function(B) & (V x P(x) <-> ~(E y B(x,y) & P(y))); unlabelled",
        "Number of permutations of [n] of order exactly 12",
        "Number of permutations of [n] with exactly two cycles of prime length",
        "Number of permutations of [n] with exactly two left-to-right maxima",
        "Number of permutations of [n] with exactly two descents",
        "Number of permutations of [n] in which every increasing run has length at least 2",
        "Total number of descents in all permutations of [n] with no peaks",
        "Total number of cycles in all permutations of n unlabeled elements",
        "Number of binary bracelets of length n with exactly four 1's",
        "Number of binary Lyndon words of length n with an even number of 1's",
        "Number of primitive binary bracelets of length n",
        "Number of primitive necklaces of length n over {a,b,c,d} up to permutation of the letters",
        "Number of palindromic binary words of length n avoiding 001",
        "Number of binary words of length n with more occurrences of 001 than of 011",
        "Number of binary words of length n with floor(n/2) 1's",
        "Total number of 0's in all binary necklaces of length n avoiding 11",
    ],
)
def test_a_function_gives_the_counted_terms(name):
    assert checked_series(read(name), 13)


@pytest.mark.parametrize(
    "objects",
    [
        "unlabeled rooted trees on n nodes in which every node has at most 30 children",
        "labeled trees on n nodes with exactly 40 leaves",
        "functions from [n] to itself with exactly two excedances",
        "permutations of [n] in which every increasing run has odd length",
        "binary necklaces of length n with as many 0's as 1's",
    ],
)
def test_there_is_no_function_past_the_limits(objects):
    assert read(f"Number of {objects}").series() is None


def test_mined_trees_have_functions():
    for each in random.Random(26).sample(searched("trees", 2), 12):
        assert checked_series(each, 10), each.name
