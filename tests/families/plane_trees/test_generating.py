"""The generating functions of plane trees, against their counted terms."""

import random

import pytest

from streamgen.reading import read
from streamgen.triangles.derived import Total
from tests.definitions import searched
from tests.generating import checked_series, series_text

_BY_EDGES = "ordered trees with n edges"
_PRIME = "in which every internal node has prime outdegree"


@pytest.mark.parametrize(
    ("name", "text"),
    [
        (_BY_EDGES, "(1 - sqrt(1 - 4*x))/(2*x)"),
        ("series-reduced ordered trees with n leaves", "(1 + x - sqrt(1 - 6*x + x^2))/4"),
        ("full 4-ary trees with n internal nodes", "A(x) = 1 + x*A(x)^4"),
        (
            "ordered trees with 2n+1 nodes in which every node has even outdegree",
            "A(x) = 1 + x*A(x)^3",
        ),
        (f"{_BY_EDGES} and exactly 3 leaves", "x^3*(1 + x)/(1 - x)^5"),
        (f"{_BY_EDGES} {_PRIME}", "A(x) = 1 + Sum_{k>=1} (x*A(x))^prime(k)"),
    ],
)
def test_a_classical_function_has_its_usual_form(name, text):
    assert series_text(name) == text


@pytest.mark.parametrize(
    "name",
    [
        f"{_BY_EDGES} of height exactly 4",
        f"{_BY_EDGES} with exactly one node of outdegree 2",
        f"{_BY_EDGES} with no non-root node of outdegree 1",
        f"{_BY_EDGES} having root of prime degree",
        f"{_BY_EDGES} with an even number of leaves and no nodes of outdegree 2",
        f"{_BY_EDGES} with an odd number of leaves, {_PRIME}",
        f"{_BY_EDGES} of height at least 3 {_PRIME}",
        f"{_BY_EDGES} of height at most 3 {_PRIME}",
        f"ordered trees with n nodes {_PRIME}",
        f"series-reduced ordered trees with n leaves {_PRIME}",
        "series-reduced ordered trees with n leaves of height at most 6",
        "ordered trees with n internal nodes of height at most 3 "
        "in which every node has at most 14 children",
    ],
)
def test_a_typed_name_has_a_function_that_gives_its_terms(name):
    assert checked_series(read(name))


def test_mined_trees_have_functions():
    assert all(map(checked_series, random.Random(1).sample(searched("plane-trees", 3), 10)))


@pytest.mark.parametrize("name", [_BY_EDGES, "series-reduced ordered trees with n leaves"])
def test_the_totals_have_functions_but_for_maxima(name):
    trees = read(name)
    lacking = {e.noun for e in trees.statistics if not checked_series(Total(trees, e), 9)}
    assert lacking == {"height", "maximum outdegree"}


def test_an_equation_for_each_level_stands_for_a_long_polynomial():
    series = checked_series(
        read("full ternary ordered trees with n internal nodes of height at most 5")
    )
    assert len(series.equations) == 4


def test_a_function_that_is_too_long_is_not_given():
    assert (
        read("full binary ordered trees with n internal nodes of height at most 20").series()
        is None
    )
