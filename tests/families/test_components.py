"""The numbers of components and of edges, against all the structures on a few elements."""

import random
from functools import cache
from itertools import combinations, permutations, product

import pytest

import streamgen
from streamgen.errors import InputError
from streamgen.families import BY_NAME
from streamgen.reading import read_name

N = 4


def components(n, arcs):
    parts = [{at} for at in range(n)]
    for ends in arcs:
        met = [each for each in parts if each & set(ends)]
        parts = [each for each in parts if each not in met] + [set().union(*met)]
    return len(parts)


def subsets(items):
    return [each for k in range(len(items) + 1) for each in combinations(items, k)]


@cache
def structures(kind, is_unlabelled):
    """Each has its size, its arcs or edges, and its number of components."""
    n = {"digraphs": 3, "forests": 5}.get(kind, N)
    if kind == "functions":
        found = [tuple(enumerate(images)) for images in product(range(n), repeat=n)]
    else:
        found = subsets(list((permutations if kind == "digraphs" else combinations)(range(n), 2)))
    found = [each for each in found if kind != "forests" or components(n, each) + len(each) == n]
    if is_unlabelled:
        ends, seen, shapes = sorted if kind in ("graphs", "forests") else list, set(), []
        for arcs in found:
            if frozenset(arcs) not in seen:
                shapes.append(arcs)
                for to in permutations(range(n)):
                    seen.add(frozenset(tuple(ends((to[u], to[v]))) for u, v in arcs))
        found = shapes
    return [(n, each, components(n, each)) for each in found]


def degrees(n, arcs, end=slice(2)):
    return [sum(at in each[end] for each in arcs) for at in range(n)]


AMOUNTS = {
    "exactly 1": [1],
    "exactly 2": [2],
    "3": [3],
    "at most 2": [0, 1, 2],
    "at least 2": range(2, 9),
    "1 or 3": [1, 3],
    "an even number of": range(0, 9, 2),
    "an odd number of": range(1, 9, 2),
}
UNDIRECTED = {
    "no isolated vertices": lambda n, arcs: 0 not in degrees(n, arcs),
    "exactly two leaves": lambda n, arcs: degrees(n, arcs).count(1) == 2,
    "an odd number of isolated vertices": lambda n, arcs: degrees(n, arcs).count(0) % 2,
    "maximum degree 2": lambda n, arcs: max(degrees(n, arcs)) == 2,
    "an even number of edges": lambda n, arcs: len(arcs) % 2 == 0,
    "1 or 2 edges": lambda n, arcs: len(arcs) in (1, 2),
}
CONDITIONS = {
    "graphs": UNDIRECTED,
    "forests": UNDIRECTED,
    "digraphs": {
        "exactly one source": lambda n, arcs: degrees(n, arcs, slice(1, 2)).count(0) == 1,
        "at least two sinks": lambda n, arcs: degrees(n, arcs, slice(1)).count(0) >= 2,
        "an odd number of arcs": lambda n, arcs: len(arcs) % 2,
    },
    "functions": {
        "no fixed points": lambda n, arcs: all(u != v for u, v in arcs),
        "an odd number of fixed points": lambda n, arcs: sum(u == v for u, v in arcs) % 2,
    },
}


def check(name, expected, n):
    read = read_name(name)
    terms = list(read.terms(n))
    assert terms[-1] == len(expected) == len(list(read.listing(n))), name
    assert read_name(read.name).name == read.name
    if read.sentence:
        assert streamgen.spectrum(read.text, n) == terms, name
    return read


@pytest.mark.parametrize("label", ["labeled", "unlabeled"])
@pytest.mark.parametrize("kind", CONDITIONS)
def test_components_alone_and_with_other_conditions(kind, label):
    chance, every = random.Random(kind + label), structures(kind, label == "unlabeled")
    n = every[0][0]
    for words, test in [("", lambda *_: True), *CONDITIONS[kind].items()]:
        possible = {k for _, arcs, k in every if test(n, arcs)}
        amount = chance.choice([each for each, ks in AMOUNTS.items() if possible & set(ks)])
        expected = [arcs for _, arcs, k in every if k in AMOUNTS[amount] and test(n, arcs)]
        check(f"{label} {kind} with {amount} components{words and ', with '}{words}", expected, n)


@pytest.mark.parametrize("label", ["labeled", "unlabeled"])
@pytest.mark.parametrize("kind", ["graphs", "forests", "digraphs"])
def test_any_amount_of_edges(kind, label):
    every = structures(kind, label == "unlabeled")
    n = every[0][0]
    for words, wanted in [("odd", [1, 3, 5]), ("a multiple of 3", [0, 3, 6]), ("not 2", None)]:
        expected = [a for _, a, _ in every if (len(a) in wanted if wanted else len(a) != 2)]
        read = check(f"{label} {kind} in which the number of edges is {words}", expected, n)
        assert read.total(read.objects(n)) == len(expected)


def test_later_passes_of_the_weighted_count_go_on_where_the_first_ends():
    """Toggling one edge pairs the graphs of odd size with those of even size."""
    terms = list(read_name("labeled graphs with an odd number of edges").terms(20))
    assert terms == [2 ** (n * (n - 1) // 2) // 2 for n in range(1, 21)]


@pytest.mark.parametrize(
    ("name", "terms"),
    [
        ("labeled graphs with exactly 2 connected components", [0, 1, 3, 19, 230]),
        ("labeled forests with 3 trees", [0, 0, 1, 6, 45, 435]),
        ("unlabeled forests with at most 2 trees", [1, 2, 2, 4, 6]),
        ("disconnected unlabeled graphs", [0, 1, 2, 5, 13, 44]),
        ("labeled graphs on n+2 nodes with exactly n components", [4, 19, 55]),
        ("labeled graphs that are not connected", [0, 1, 4, 26]),
        ("symmetric relations on [n] with 2 arcs", [0, 2, 6, 12]),
    ],
)
def test_the_usual_names(name, terms):
    assert list(read_name(name).terms(len(terms))) == terms


def test_the_threshold_leaves_room_for_every_component():
    read = read_name("labeled cubic graphs with 3 components")
    assert list(read.terms(12)).count(0) == 11 and read.threshold >= 12


@pytest.mark.parametrize(
    ("name", "reason"),
    [
        ("graphs with 2 components in which every vertex has a non-neighbor", "other components"),
        ("functions with two components in which no element is an excedance", "order of 1..n"),
        ("tournaments with 2 components", "only one component"),
        ("connected graphs with 2 components", "only one component"),
        ("graphs with a component of degree 2", "only their number"),
        ("symmetric relations on [n] with 2 edges", "one arc or two"),
    ],
)
def test_what_does_not_split_into_components_is_refused(name, reason):
    with pytest.raises(InputError, match=reason):
        read_name(name)


@pytest.mark.parametrize("name", ["graphs", "trees", "digraphs", "functions"])
def test_a_mined_total_comes_first_and_its_key_and_name_are_sound(name):
    family = BY_NAME[name]
    totals = [
        c for r in family.roots() for k in (2, 3) for c in family.children(r, r[0] + k) if c[4]
    ]
    more = [code for each in totals for code in family.children(each, each[0] + 1)]
    assert more and not any(code[10] or family.children(code, code[0] + 1) for code in more)
    by_key = {None: [0] * 4}
    for code in totals[:4] + more[:8] + random.Random(name).sample(more, 4):
        each = family.countable(code)
        terms = list(each.terms(4))
        assert by_key.setdefault(each.key(), terms) == terms, each.name
        assert each.total(each.objects(3)) == terms[2]
        assert read_name(each.name).name == each.name
