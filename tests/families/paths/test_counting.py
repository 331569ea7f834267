"""Terms and listed paths against brute force, from names that the oracle words."""

import random
from itertools import islice, pairwise, product
from math import comb

import pytest

from streamgen.errors import InputError
from streamgen.reading import read
from tests.families.paths import oracle


def check(name, expected):
    """`expected` has the objects for n = 0, 1, …, as they are listed."""
    found = read(name)
    assert [found.a0, *found.terms(len(expected) - 1)] == list(map(len, expected)), name
    assert sorted(found.listing(len(expected) - 1)) == sorted(map(tuple, expected[-1])), name
    assert read(found.name).name == found.name, name


@pytest.mark.parametrize("noun", oracle.NOUNS)
def test_each_kind_of_condition_alone_or_with_others(noun):
    rng = random.Random(noun)
    conditions, last = oracle.conditions(rng, noun), 8 // oracle.NOUNS[noun][2]
    alone = conditions if noun in ("Dyck paths", "Motzkin meanders") else rng.sample(conditions, 4)
    for chosen in [[], *([each] for each in alone), *(rng.sample(conditions, 2) for _ in range(2))]:
        check(
            ", ".join([noun, *(words for words, _ in chosen)]),
            [
                [path for path in oracle.paths(noun, n) if all(test(path) for _, test in chosen)]
                for n in range(last + 1)
            ],
        )


def written(steps):
    return ", ".join(str(step) for step in steps)


@pytest.mark.parametrize("seed", range(8))
def test_any_steps_from_left_to_right(seed):
    rng = random.Random(seed)
    steps = rng.sample(list(product((1, 1, 2), range(-2, 4))), 4)
    steps, floor, end = (
        sorted({*steps, (1, -1)}),
        rng.choice([None, 0, -1]),
        rng.choice([None, 0, 2]),
    )
    target = "the line x = n+1" if end is None else f"(n+1,{end})"
    bound = "" if floor is None else f" staying on or above y = {floor}"
    expected = [
        oracle.walks(
            steps,
            lambda x, y: end in (None, y),
            lambda x, y: floor is None or y >= floor,
            lambda step: step[0],
            n + 1,
        )
        for n in range(5)
    ]
    check(f"paths from (0,0) to {target} using steps {written(steps)}{bound}", expected)


@pytest.mark.parametrize(
    ("corner", "at", "bound", "is_inside"),
    [
        ("(n,n)", lambda n: (n, n), "", lambda x, y: True),
        ("(n+1,n)", lambda n: (n + 1, n), "that never go above the diagonal", lambda x, y: y <= x),
        ("(n,n+2)", lambda n: (n, n + 2), "never going below y = x", lambda x, y: y >= x),
        ("(2n,n+1)", lambda n: (2 * n, n + 1), "", lambda x, y: True),
    ],
)
def test_paths_to_a_corner(corner, at, bound, is_inside):
    steps = [(0, 1), (1, 0), (1, 2), (2, 0)]
    expected = [
        oracle.walks(steps, lambda *p, n=n: p == at(n), is_inside, sum, sum(at(n)))
        for n in range(4)
    ]
    check(f"lattice paths from (0,0) to {corner} with steps {written(steps)} {bound}", expected)


REGIONS = {
    "in the quarter plane": (2, lambda x, y: x >= 0 <= y),
    "in the upper half-plane": (2, lambda x, y: y >= 0),
    "in the plane": (2, lambda x, y: True),
    "in the first octant": (3, lambda *at: min(at) >= 0),
}
ENDS = {
    "": lambda *at: True,
    "ending at the origin": lambda *at: not any(at),
    "ending on the vertical axis": lambda x, y: x == 0,
    "ending on the x-axis": lambda x, y: y == 0,
    "ending at (1,2)": lambda x, y: (x, y) == (1, 2),
}


@pytest.mark.parametrize(("region", "end"), list(product(REGIONS, ENDS))[:17])
def test_walks(region, end):
    (dimensions, is_inside), rng = REGIONS[region], random.Random(region + end)
    small = [each for each in product((-1, 0, 1), repeat=dimensions) if any(each)]
    steps = sorted({*rng.sample(small, 3), (1,) * dimensions, (-1,) * dimensions})
    expected = [oracle.walks(steps, ENDS[end], is_inside, lambda _: 1, n) for n in range(5)]
    check(f"n-step walks {region} with steps {written(steps)} {end}", expected)
    block = steps[-1], steps[0]
    avoiding = [[w for w in row if block not in pairwise(w)] for row in expected]
    name = f"n-step walks {region} with steps {written(steps)} {end} avoiding {block[0]}{block[1]}"
    check(name, avoiding)


def test_colours_multiply_each_level_step():
    expected = [
        [
            tuple(c + str(next(colours)) if c == "H" else c for c in word)
            for word in oracle.paths("Motzkin paths", n)
            if "UH" not in word
            for colours in map(iter, product((1, 2, 3), repeat=word.count("H")))
        ]
        for n in range(6)
    ]
    check("3-Motzkin paths avoiding UH", expected)


def test_many_terms_agree_with_closed_forms():
    """They lie past several lengths at which the counter starts again with wider fields."""
    catalan = [comb(2 * n, n) // (n + 1) for n in range(152)]
    assert list(read("Dyck paths").terms(150)) == catalan[1:151]
    assert list(read("grand Dyck paths").terms(90)) == [comb(2 * n, n) for n in range(1, 91)]
    closed = read("closed walks of 2n steps on the square lattice in the first quadrant")
    assert list(closed.terms(40)) == [catalan[n] * catalan[n + 1] for n in range(1, 41)]
    cubes = read("paths from (0,0,0) to (n,n,n) with steps (1,0,0), (0,1,0), (0,0,1)")
    assert list(cubes.terms(20)) == [comb(3 * n, n) * comb(2 * n, n) for n in range(1, 21)]


def test_an_amount_may_depend_on_n():
    narayana = [comb(2 * n, n) * comb(2 * n, n - 1) // (2 * n) for n in range(1, 8)]
    assert list(read("Dyck paths of semilength 2n with n peaks").terms(7)) == narayana
    assert list(read("Dyck paths of semilength n+1 and height n").terms(6)) == [1, 3, 5, 7, 9, 11]


def test_a_rare_path_is_listed_at_once():
    paths = read("Dyck paths of height 99, with no valleys at height 0").listing(100)
    assert [max(oracle.heights(path)) for path in islice(paths, 3)] == [99] * 3


@pytest.mark.parametrize(
    ("name", "reason"),
    [
        ("Dyck paths with exactly 250 UUUUUUUU's and exactly 250 DDDDDDDD's", "states"),
        ("walks of 255n steps in the first octant on the cubic lattice", "MB"),
    ],
)
def test_what_is_too_large_is_refused(name, reason, monkeypatch):
    monkeypatch.setattr("streamgen.automata.walks._MOST_BITS", 1 << 23)
    with pytest.raises(InputError, match=reason):
        list(read(name).terms(10))
