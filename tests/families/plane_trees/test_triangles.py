"""The triangles and totals of plane trees."""

import re
from itertools import accumulate
from math import comb
from zlib import crc32

import pytest

import streamgen
from streamgen.errors import InputError
from streamgen.reading import by_statistic, read
from tests.definitions import roots
from tests.rows import check_names, check_rows, rows_of

TREES = "ordered rooted trees with n edges"


def nodes_in(brackets):
    """List each node's outdegree and depth."""
    depths = list(accumulate(1 if each == "(" else -1 for each in brackets))
    found = []
    for start in (at for at, each in enumerate(brackets) if each == "("):
        end = depths.index(depths[start] - 1, start)
        found.append((depths[start + 1 : end].count(depths[start]), depths[start] - 1))
    return found


def is_so(said, number):
    if said in ("odd", "even"):
        return number % 2 == (said == "odd")
    return number >= int(said[9:]) if said.startswith("at least") else number == int(said)


def twin(noun, brackets):
    nodes = nodes_in(brackets)
    if said := re.fullmatch(r"(\w+) at (?:depth (.+)|(\w+) depth)", noun):
        depths = (depth for degree, depth in nodes if said[1] == "nodes" or not degree)
        return sum(is_so(said[2] or said[3], depth) for depth in depths)
    if said := re.fullmatch(r"nodes of (?:outdegree (.+)|(\w+) outdegree)", noun):
        return sum(is_so(said[1] or said[2], degree) for degree, _ in nodes)
    degrees, depths = zip(*nodes, strict=True)
    return {
        "leaves": brackets.count("()"),
        "internal nodes": brackets.count("(") - brackets.count("()"),
        "nodes": brackets.count("("),
        "edges": brackets.count("(") - 1,
        "root degree": depths.count(1),
        "height": max(depths),
        "maximum outdegree": max(degrees),
        "branches": degrees[0] + sum(each for each in degrees[1:] if each > 1),
        "path length": sum(depths),
        "external path length": sum(depth for degree, depth in nodes if not degree),
    }[noun]


@pytest.mark.parametrize(
    "name",
    [
        TREES,
        "ordered rooted trees with n nodes, of height at least 2, with an odd number of leaves",
        "series-reduced ordered trees with n leaves",
        "unary-binary ordered trees with n internal nodes",
        "full ternary ordered trees with n internal nodes, of height at most 3",
    ],
)
def test_every_statistic_has_the_rows_of_its_plain_twin(name):
    definition = read(name)
    trees = list(definition.listing(4))
    for statistic in definition.statistics:
        values = [twin(statistic.noun, definition.notation(tree)) for tree in trees]
        assert values == [definition.value(statistic, tree) for tree in trees], statistic.noun
        assert check_rows(definition, statistic, last=4)


def test_leaves_give_the_narayana_numbers_past_the_first_reach():
    narayana = [comb(20, k) * comb(20, k - 1) // 20 for k in range(1, 21)]
    assert rows_of(TREES, "leaves", 20)[-1] == [0, *narayana]


@pytest.mark.parametrize(
    ("of_trees", "of_paths"),
    [
        ("height", "height"),
        ("root degree", "returns"),
        ("maximum outdegree", "longest ascent"),
        ("leaves at depth 3", "peaks at height 3"),
        ("external path length", "total peak height"),
    ],
)
def test_the_walk_round_a_tree_keeps_its_statistic(of_trees, of_paths):
    assert rows_of(TREES, of_trees, 18) == rows_of("Dyck paths", of_paths, 18)


@pytest.mark.parametrize("by", ["leaves at level 2", "nodes of outdegree 2 at odd height"])
def test_any_depth_can_be_asked_for(by):
    triangle = by_statistic(read(TREES), by)
    assert check_rows(triangle.base, triangle.statistic)
    check_names(triangle.base, triangle.statistic)


def test_a_number_of_nodes_at_a_depth_is_a_column():
    column = read(f"{TREES}, with no leaves at depth 2")
    assert list(column.terms(5)) == [1, 1, 2, 5, 14]
    assert read(column.name).name == column.name


@pytest.mark.parametrize(
    "said",
    [
        "k leaves of outdegree 2",
        "k leaves of outdegree 2 at depth 1",
        "k leaves at depth 2 (the root has depth 1)",
        "k leaves and no nodes at depth 3",
        "n leaves at depth 2",
    ],
)
def test_nodes_that_cannot_be_counted_are_refused(said):
    with pytest.raises(InputError):
        read(f"{TREES}, with {said}")


def test_a_total_has_its_measure_in_the_plural():
    assert streamgen.spectrum(f"Sum of the root degrees of all {TREES}", 4) == [1, 3, 9, 28]
    assert streamgen.spectrum(f"Sum of the path lengths of all {TREES}", 4) == [1, 5, 22, 93]


def test_row_0_is_open_if_the_lone_root_may_be_a_leaf():
    nouns = "leaves", "height", "nodes of even outdegree"
    assert [by_statistic(read(TREES), each).row_zero for each in nouns] == [None, [1], [0, 1]]


def test_codes_keep_the_places_of_the_statistics():
    """Stored codes would change their meaning, so a new statistic goes at the end."""
    nouns = [[each.noun for each in root.statistics] for root in roots("plane-trees")]
    assert crc32(repr(nouns).encode()) == 1471453218
