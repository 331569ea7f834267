"""Plane trees against brute force, their names, and their search."""

import random
from functools import cache
from itertools import islice, product
from math import comb

import pytest

from streamgen.errors import InputError
from streamgen.families.plane_trees import FAMILY
from streamgen.reading import read
from tests.definitions import random_definition, roots, searched


@cache
def trees(edges):
    """A tree is the tuple of its subtrees: the first, and then those of another tree."""
    pairs = (product(trees(k), trees(edges - 1 - k)) for k in range(edges))
    return [(first, *rest) for each in pairs for first, rest in each] if edges else [()]


@cache
def degrees(tree):
    return len(tree), *(d for each in tree for d in degrees(each))


def height(tree):
    return 1 + max(map(height, tree), default=-1)


SETS = {
    "outdegree 2": lambda d: d == 2,
    "outdegree at most 2": lambda d: d <= 2,
    "outdegree 1 or 3": lambda d: d in (1, 3),
    "outdegree at least 2": lambda d: d >= 2,
    "outdegree other than 2": lambda d: d != 2,
    "even outdegree": lambda d: d % 2 == 0,
    "outdegree 1 mod 3": lambda d: d % 3 == 1,
    "prime outdegree": lambda d: d in (2, 3, 5, 7),
    "square outdegree": lambda d: d in (0, 1, 4),
}
AMOUNTS = {
    "exactly two": lambda k: k == 2,
    "at most 2": lambda k: k <= 2,
    "at least 3": lambda k: k >= 3,
    "an odd number of": lambda k: k % 2 == 1,
}


def conditions(rng):
    (said, has), (amount, passes) = (rng.choice(list(e.items())) for e in (SETS, AMOUNTS))
    k = rng.randint(1, 3)
    return [
        (
            f"in which every internal node has {said}",
            lambda t: all(map(has, filter(None, degrees(t)))),
        ),
        (
            f"with no non-root internal node of {said}",
            lambda t: not any(map(has, filter(None, degrees(t)[1:]))),
        ),
        (f"with {amount} nodes of {said}", lambda t: passes(sum(map(has, degrees(t))))),
        (f"with {amount} leaves", lambda t: passes(degrees(t).count(0))),
        (f"having root of {said}", lambda t: has(len(t))),
        (f"with maximum outdegree {k}", lambda t: max(degrees(t)) == k),
        (f"where each node has at most {k} children", lambda t: max(degrees(t)) <= k),
        (f"of height {k}", lambda t: height(t) == k),
        (f"of height at most {k}", lambda t: height(t) <= k),
        (f"with height at least {k}", lambda t: height(t) >= k),
    ]


# The largest n, and from a tree's outdegrees to its size, if it is such a tree.
OBJECTS = {
    "ordered trees with n edges": (7, lambda own: len(own) - 1),
    "rooted plane trees on n+1 nodes": (6, lambda own: len(own) - 1),
    "series-reduced ordered trees with n leaves": (5, lambda own: 1 not in own and own.count(0)),
    "ordered unary-binary trees with n internal nodes": (
        4,
        lambda own: max(own) <= 2 and len(own) - own.count(0),
    ),
}


@cache
def of_size(objects, n):
    size = OBJECTS[objects][1]
    return [tree for edges in range(9) for tree in trees(edges) if size(degrees(tree)) == n]


@pytest.mark.parametrize(("objects", "seed"), list(product(OBJECTS, range(2))))
def test_terms_and_listed_trees_against_brute_force(objects, seed):
    rng, last = random.Random(f"{objects}{seed}"), OBJECTS[objects][0]
    for chosen in [[e] for e in conditions(rng)] + [rng.sample(conditions(rng), 2) for _ in "abc"]:
        found = read(name := ", ".join([objects, *(words for words, _ in chosen)]))
        expected = [
            [tree for tree in of_size(objects, n) if all(test(tree) for _, test in chosen)]
            for n in range(1, last + 1)
        ]
        assert list(found.terms(last)) == list(map(len, expected)), name
        assert sorted(found.listing(last)) == sorted(expected[-1]), name
        assert read(found.name).name == found.name, name


@pytest.mark.parametrize(
    ("name", "terms", "a0"),
    [
        ("plane trees with n edges and an odd number of leaves", [1, 1, 2, 7, 22, 66], None),
        (
            "plane trees with n edges in which every node has at most three children",
            [1, 2, 5, 13],
            1,
        ),
        ("ordered rooted trees with n non-root nodes and all outdegrees <= two", [1, 2, 4, 9], 1),
        ("ordered trees with n edges having root of odd degree", [1, 1, 3, 8, 24], 0),
        ("ordered trees with n edges and no unary or binary nodes", [0, 0, 1, 1, 1, 4], 1),
        ("ordered trees with 2n edges and n leaves", [1, 6, 50, 490], None),
        ("planted plane trees with n nodes", [0, 1, 1, 2, 5, 14], None),
        ("full binary trees with n leaves", [1, 1, 2, 5, 14], None),
        ("Motzkin trees with n nodes", [1, 1, 2, 4, 9, 21], None),
    ],
)
def test_names(name, terms, a0):
    found = read(name)
    assert (found.family_name, list(found.terms(len(terms))), found.a0) == (
        "plane-trees",
        terms,
        a0,
    )


def test_edges_give_the_size_wherever_they_stand():
    assert list(read("ordered trees with n leaves and 2n edges").terms(4)) == [1, 6, 50, 490]


def test_many_terms_agree_with_closed_forms():
    def fuss(k):
        return [comb(k * n, n) // ((k - 1) * n + 1) for n in range(1, 121)]

    assert list(read("ordered trees with n edges").terms(120)) == fuss(2)
    assert list(read("full 5-ary trees with n internal nodes").terms(120)) == fuss(5)
    even = read("ordered trees with 2n edges in which every node has even outdegree")
    assert list(even.terms(120)) == fuss(3)


@pytest.mark.parametrize(
    ("name", "doubt"),
    [
        ("plane trees with n edges", "rooted"),
        ("planted plane trees with n edges", "degree 1"),
        ("full binary trees with n leaves", "ordered"),
        ("ordered trees", "edges"),
    ],
)
def test_a_convention_is_warned_of_until_the_name_states_it(name, doubt):
    found = read(name)
    assert any(doubt in each for each in found.warnings) and not read(found.name).warnings


@pytest.mark.parametrize(
    ("name", "reason"),
    [
        ("unlabeled plane trees with n nodes", "no root"),
        ("labeled ordered trees with n nodes", "only unlabeled"),
        ("ordered binary trees with n nodes", "all their children or none"),
        ("ordered trees with n leaves", "infinitely many"),
        ("ordered trees with n edges and 2 leaves of height 2", "of a single node"),
        ("ordered trees with n internal nodes", "infinitely many"),
        ("ordered trees of size n", "not known"),
        ("ordered trees with no node of degree 2", 'say "outdegree"'),
        ("ordered trees in which every node has two children", "every tree has a leaf"),
        ("ordered trees of odd height", "a height can be"),
        ("planted series-reduced plane trees with n nodes", "one child"),
        ("ordered trees with 20 leaves, 20 unary nodes and 20 binary nodes", "300 values"),
    ],
)
def test_refusals(name, reason):
    with pytest.raises(InputError, match=reason):
        read(name)


def test_a_wider_definition_has_finitely_many_trees():
    found = read("ordered trees with n leaves, with no unary nodes, of height at most 3")
    assert [list(each.terms(5)) for each in found.wider()] == [[1, 1, 3, 11, 45]]


def test_a_rare_tree_is_listed_at_once_and_drawn_in_order():
    found = read("ordered trees with n edges, of height 39, with exactly two leaves")
    assert [height(each) for each in islice(found.listing(40), 3)] == [39] * 3
    assert found.notation(((), ((),))) == "(()(()))"
    assert list(found.draw(((), ((),))).text) == ["o", "├─o", "└─o", "  └─o"]


def test_mined_names_read_back_with_their_terms():
    rng, plain = random.Random(0), roots("plane-trees")
    chosen = [
        random_definition(rng, rng.choice(plain[:3]), rng.randint(1, 3), 7) for _ in range(40)
    ]
    for each in plain + chosen:
        again = read(each.name)
        assert each.is_valid and again.name == each.name
        assert [again.a0, *again.terms(9)] == [each.a0, *each.terms(9)], each.name


def test_the_pruned_search_has_every_sequence_and_equal_keys_have_equal_terms():
    codes = {code for code in FAMILY.roots() if code[0] <= 4}
    for layer in range(1, 5):
        codes |= {c for code in codes if code[0] < layer for c in FAMILY.children(code, layer)}
    kept = searched("plane-trees", 4)
    by_key = {each.key(): each for each in kept}
    assert len(by_key) < len(codes) and sum(each.layer <= 3 for each in kept) <= 150
    for each in map(FAMILY.countable, codes):
        if (first := each.key() and by_key[each.key()]) != each:
            assert each.all_terms(12) == (first.all_terms(12) if first else [0] * 12), each.name
            assert not first or first.layer <= each.layer


def test_by_its_threshold_a_definition_has_parted_from_its_parent():
    rng = random.Random(2)
    for _ in range(30):
        parent = random_definition(rng, rng.choice(roots("plane-trees")[:2]), rng.randint(0, 1))
        own = random_definition(rng, parent, 1, 7)
        mine, plain = (each.all_terms(own.threshold + 8) for each in (own, parent))
        assert mine == plain or mine[: own.threshold] != plain[: own.threshold], own.name
        assert any(mine[: own.threshold]) == any(mine), own.name
