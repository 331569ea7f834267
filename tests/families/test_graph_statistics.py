"""Graphs, trees, digraphs and functions by their statistics."""

from functools import cache
from math import comb, perm

import pytest

import streamgen
from streamgen import InputError
from streamgen.families import BY_NAME
from streamgen.reading import read
from streamgen.triangles.derived import Triangle
from tests.definitions import derived, saying
from tests.families.plain_statistics import plain_values, values_of
from tests.nauty import arc_sets, needs_nauty
from tests.rows import tallied


def onto(n, k):
    return sum((-1) ** j * comb(k, j) * (k - j) ** n for j in range(k + 1))


@pytest.mark.parametrize(
    ("name", "by", "count"),
    [
        ("labeled graphs", "edges", lambda n, k: comb(comb(n, 2), k)),
        ("labeled digraphs without loops", "arcs", lambda n, k: comb(n * n - n, k)),
        ("labeled trees", "leaves", lambda n, k: comb(n, k) * onto(n - 2, n - k)),
        ("labeled trees", "edges", lambda n, k: n ** (n - 2) * (k == n - 1)),
        ("labeled rooted forests", "trees", lambda n, k: k * comb(n, k) * n ** (n - k) // n),
        ("functions", "fixed points", lambda n, k: comb(n, k) * (n - 1) ** (n - k)),
        ("functions", "image size", lambda n, k: comb(n, k) * onto(n, k)),
        ("functions", "cyclic points", lambda n, k: k * perm(n, k) * n ** (n - k) // n),
    ],
)
def test_row_twelve_of_a_known_triangle(name, by, count):
    row = streamgen.triangle(name, by, 12)[-1]
    assert row == [count(12, k) for k in range(len(row))]
    assert sum(row) == streamgen.spectrum(name, 12)[-1]


def check_all_statistics(definition, n, values):
    assert len(values) > 1
    for statistic in definition.statistics:
        *_, row = Triangle(definition, statistic).by_size(n)
        assert row == tallied(each[statistic.noun] for each in values), statistic.noun


@pytest.mark.parametrize(
    ("name", "n"),
    [
        ("labeled graphs with an even number of edges", 4),
        ("labeled bipartite graphs with exactly 2 components", 4),
        ("unlabeled graphs with loops allowed", 3),
        ("unlabeled trees with each node red or blue", 4),
        ("unlabeled forests with exactly 2 or 4 leaves", 6),
        ("labeled rooted trees of height at least 2", 4),
        ("unlabeled rooted forests", 5),
        ("labeled DAGs with exactly one source", 3),
        ("partial functions", 3),
        ("functions", 3),
        ("functions with no excedances", 4),
        ("functions with exactly 1 or 3 excedances", 3),
        ("functions with exactly 2 components", 3),
        ("labeled graphs in which every vertex has a non-neighbor", 3),
        ("unlabeled functions with at least 2 components", 4),
    ],
)
def test_rows_and_values_agree_with_plain_ones(name, n):
    definition = read(name)
    listed = list(definition.listing(n))
    values = [plain_values(definition._counted, each, n) for each in listed]
    check_all_statistics(definition, n, values)
    for each in definition.statistics:
        assert [definition.value(each, one) for one in listed] == [v[each.noun] for v in values]


@cache
def from_nauty(n, is_directed):
    found = ({(u + 1, v + 1) for u, v in arcs} for arcs in arc_sets(n, is_directed))
    return [values_of(arcs, n, not is_directed) for arcs in found]


NAUTY = {
    "graphs": lambda v, n: True,
    "connected graphs": lambda v, n: v["connected components"] == 1,
    "forests": lambda v, n: v["edges"] + v["connected components"] == n,
    "trees": lambda v, n: (v["edges"], v["connected components"]) == (n - 1, 1),
    "digraphs without loops": lambda v, n: True,
    "acyclic digraphs": lambda v, n: not v["cyclic points"],
}


@needs_nauty
@pytest.mark.parametrize("name", NAUTY)
def test_unlabelled_rows_agree_with_the_lists_of_nauty(name):
    is_directed = "digraphs" in name
    n = 4 if is_directed else 6
    values = [each for each in from_nauty(n, is_directed) if NAUTY[name](each, n)]
    check_all_statistics(read(f"unlabeled {name}"), n, values)


@pytest.mark.parametrize(
    ("name", "row"),
    [
        ("labeled graphs with minimum degree k", [23, 31, 9, 1]),
        ("labeled graphs on n vertices with k non-isolated vertices", [1, 0, 6, 16, 41]),
        ("labeled rooted trees whose root has degree k", [0, 36, 24, 4]),
    ],
)
def test_names_of_triangles(name, row):
    assert streamgen.triangle(name, rows=4)[-1] == row


@pytest.mark.parametrize(
    "name", ["graphs in which every vertex has degree k", "digraphs with minimum indegree k"]
)
def test_k_is_not_said_of_each_vertex(name):
    with pytest.raises(InputError, match="k can only be"):
        read(name)


def test_no_triangle_is_mined_that_needs_listing():
    base = saying("functions", "functions from [n] to itself", "no element is an excedance")
    codes = base.family._derived(base.code, base.layer + 1)
    assert [base.family.decode(each).statistic.noun for each in codes] == [
        "fixed points",
        "image size",
    ]


def test_the_classical_triangles_are_mined_in_the_first_layer():
    found = [each for name in ("graphs", "trees", "functions") for each in derived(name, 1)]
    assert {(each.base.reading.objects, each.statistic.noun) for each in found} >= {
        ("simple graphs on n labeled vertices", "edges"),
        ("labeled trees on n nodes", "leaves"),
        ("unlabeled rooted trees on n nodes", "leaves"),
        ("functions from [n] to itself", "connected components"),
    }


ORDERS = {
    ("graphs", 2): (
        "edges, connected components, isolated vertices, vertices of degree 1, vertices of degree"
        " 2, vertices of odd degree, vertices of degree at least 1, maximum degree, minimum "
        "degree, red vertices, blue vertices"
    ),
    ("graphs", 6): (
        "edges, isolated vertices, vertices of degree 1, vertices of degree 2, vertices of odd "
        "degree, vertices of degree at least 1, maximum degree, minimum degree, red vertices, "
        "blue vertices"
    ),
    ("trees", 2): (
        "leaves, nodes of degree 2, nodes of degree 3, maximum degree, non-leaf nodes, edges, red"
        " nodes, blue nodes"
    ),
    ("trees", 6): (
        "leaves, height, root degree, nodes that have exactly one child, nodes that have exactly "
        "two children, maximum outdegree, non-leaf nodes, edges, red nodes, blue nodes"
    ),
    ("trees", 10): (
        "leaves, connected components, edges, isolated nodes, nodes of degree 2, nodes of degree "
        "3, maximum degree, non-leaf nodes, red nodes, blue nodes"
    ),
    ("trees", 14): (
        "leaves, height, roots, arcs, isolated nodes, nodes that have exactly one child, nodes "
        "that have exactly two children, maximum outdegree, non-leaf nodes, red nodes, blue nodes"
    ),
    ("digraphs", 2): (
        "arcs, sinks, sources, weakly connected components, isolated vertices, vertices of "
        "outdegree 1, vertices of indegree 1, red vertices, blue vertices"
    ),
    ("digraphs", 6): (
        "arcs, sinks, sources, vertices of outdegree 1, vertices of indegree 1, red vertices, "
        "blue vertices"
    ),
    ("functions", 4): (
        "fixed points, connected components, cyclic points, image size, elements that have no "
        "preimage, non-cyclic points, elements that have exactly one preimage, excedances, "
        "deficiencies, red elements, blue elements"
    ),
    ("functions", 5): (
        "fixed points, cyclic points, image size, elements that have no preimage, non-cyclic "
        "points, elements that have exactly one preimage, red elements, blue elements"
    ),
}


@pytest.mark.parametrize(("family", "number"), ORDERS)
def test_statistics_keep_the_places_that_codes_have_for_them(family, number):
    definition = BY_NAME[family].decode(BY_NAME[family].code(0, bytes([number])))
    assert ", ".join(each.noun for each in definition.statistics) == ORDERS[family, number]
