"""Compositions against their meanings in plain Python."""

import random
from functools import cache
from itertools import pairwise
from math import gcd

import pytest

from streamgen.automata import sums
from streamgen.errors import InputError
from streamgen.families import BY_NAME
from streamgen.families.compositions.search import LAST_LAYER
from streamgen.reading import read
from tests.definitions import searched

LARGEST = 9
AMOUNTS = {
    "no": lambda k: k == 0,
    "exactly two": lambda k: k == 2,
    "at least two": lambda k: k >= 2,
    "an odd number of": lambda k: k % 2,
    "a prime number of": lambda k: k in (2, 3, 5, 7),
}
SETS = {
    "prime": {2, 3, 5, 7},
    "a square": {1, 4, 9},
    "not a power of 2": {3, 5, 6, 7, 9},
    "of the form 3k+1": {1, 4, 7},
    "odd": {1, 3, 5, 7, 9},
    "1 or 3": {1, 3},
}


@cache
def compositions(n):
    return [(k, *rest) for k in range(1, n + 1) for rest in compositions(n - k)] if n else [()]


def signs(parts):
    return "".join("=<>"[(a < b) - (a > b)] for a, b in pairwise(parts))


def conditions(rng, is_round):
    (amount, holds), (size, sizes) = (rng.choice(list(e.items())) for e in (AMOUNTS, SETS))
    k = rng.randint(1, 2)

    def steps(c):
        return [b - a for a, b in pairwise(c + c[:1] * is_round)]

    def lead(c):
        return sum(1 if part % 2 else -1 for part in c)

    anywhere = [
        (f"in which every part is {size}", lambda c: set(c) <= sizes),
        (f"in which {amount} parts are {size}", lambda c: holds(sum(p in sizes for p in c))),
        (f"with {amount} parts", lambda c: holds(len(c))),
        ("into distinct parts", lambda c: len(set(c)) == len(c)),
        ("into relatively prime parts", lambda c: gcd(*c) == 1),
        ("in which adjacent parts differ", lambda c: all(steps(c))),
        (
            f"in which adjacent parts differ by at most {k}",
            lambda c: all(abs(d) <= k for d in steps(c)),
        ),
        (
            f"with no two adjacent parts differing by {k}",
            lambda c: all(abs(d) != k for d in steps(c)),
        ),
        (f"with {amount} rises", lambda c: holds(sum(d > 0 for d in steps(c)))),
        (f"with {amount} descents", lambda c: holds(sum(d < 0 for d in steps(c)))),
        (f"with {amount} levels", lambda c: holds(steps(c).count(0))),
        (f"in which the largest part is {size}", lambda c: max(c) in sizes),
        (f"in which the least part is {size}", lambda c: min(c) in sizes),
        ("with equal number of even and odd parts", lambda c: lead(c) == 0),
        ("with at least as many even parts as odd parts", lambda c: lead(c) <= 0),
        (f"with exactly {k} more odd parts than even parts", lambda c: lead(c) == k),
    ]
    in_a_row = [
        (f"in which the first part is {size}", lambda c: c[0] in sizes),
        (f"ending with {k}", lambda c: c[-1] == k),
        ("in which the first part is a largest part", lambda c: c[0] == max(c)),
        ("in which the first part is a smallest part", lambda c: c[0] == min(c)),
        ("that are unimodal", lambda c: "<" not in signs(c).partition(">")[2]),
        ("that are not unimodal", lambda c: "<" in signs(c).partition(">")[2]),
        ("that are strictly unimodal", lambda c: not signs(c).lstrip("<").lstrip(">")),
        ("that are alternating", lambda c: signs(c) in "<>" * LARGEST),
        ("that are up-down", lambda c: ("<>" * LARGEST).startswith(signs(c))),
        ("that are down-up", lambda c: ("><" * LARGEST).startswith(signs(c))),
        ("that are strictly decreasing", lambda c: set(signs(c)) <= {">"}),
        ("that are weakly increasing", lambda c: ">" not in signs(c)),
    ]
    return anywhere + in_a_row * (not is_round)


def turns(parts):
    return [parts[at:] + parts[:at] for at in range(1, len(parts))]


SHAPES = {
    "": lambda c: True,
    "palindromic": lambda c: c == c[::-1],
    "cyclic": lambda c: all(c <= each for each in turns(c)),
    "aperiodic cyclic": lambda c: all(c < each for each in turns(c)),
}


@pytest.mark.parametrize("shape", SHAPES)
def test_compositions_are_counted_listed_and_named_as_they_are_said(shape):
    rng, is_round, inhabited = random.Random(shape), shape in ("cyclic", "aperiodic cyclic"), 0
    cases = [[each] for each in conditions(rng, is_round)]
    cases += [rng.sample(conditions(rng, is_round), 2) for _ in range(12)]
    cases += [[(own := conditions(rng, is_round))[3], own[at]] for at in (0, 6, 8)]
    for said in cases:
        name = ", ".join([f"{shape} compositions of n", *(phrase for phrase, _ in said)])
        subject, tests = read(name), [SHAPES[shape], *(test for _, test in said)]
        expected = [
            [each for each in compositions(n) if all(test(each) for test in tests)]
            for n in range(1, LARGEST + 1)
        ]
        counts = list(map(len, expected))
        assert list(subject.terms(LARGEST)) == counts, name
        for n in 1, 6, LARGEST:
            assert sorted(subject.listing(n)) == expected[n - 1], name
        assert subject.gallery(5, 3)["total"] == str(counts[4]), name
        again = read(subject.name)
        assert again.name == subject.name and list(again.terms(LARGEST)) == counts, name
        inhabited += any(counts)
    assert inhabited > len(cases) * 2 // 3


@pytest.mark.parametrize(
    ("name", "terms"),
    [
        ("compositions in which adjacent parts differ", [1, 1, 3, 4, 7, 14, 23, 39, 71, 124, 214]),
        ("Carlitz compositions into odd parts", [1, 0, 1, 2, 2, 2, 3, 6]),
        ("compositions into prime parts", [0, 1, 1, 1, 3, 2, 6, 6, 10, 16, 20, 35]),
        ("compositions into 3 distinct parts", [0, 0, 0, 0, 0, 6, 6, 12, 18]),
        ("compositions into parts 1 and 2 with both parts present", [0, 0, 2, 3, 7, 11]),
        ("compositions not starting with 1", [0, 1, 2, 4, 8]),
        ("palindromic compositions of 2n into n parts", [1, 1, 2, 3, 6]),
    ],
)
def test_a_name_has_its_known_terms(name, terms):
    assert list(read(name).terms(len(terms))) == terms


@pytest.mark.parametrize(
    ("name", "reason"),
    [
        ("cyclic compositions starting with 1", "no first part"),
        ("cyclic unimodal compositions", "no first part"),
        ("aperiodic compositions", '"aperiodic" does not go'),
        ("compositions with exactly 2 distinct parts", "only all the parts"),
        ("compositions with distinct odd parts", "only all the parts"),
        ("compositions avoiding (1,2,1)", "in this order"),
        ("Carlitz Lyndon compositions", "aperiodic cyclic"),
        ("compositions in which odd parts are distinct", "only all the parts"),
        ("compositions in which two adjacent parts are equal", "amount is missing"),
        ("compositions into odd parts with all parts present", "after a list"),
    ],
    ids=lambda value: value[:40],
)
def test_refusals_name_their_cause(name, reason):
    with pytest.raises(InputError, match=reason):
        read(name)


def test_too_many_states_are_refused(monkeypatch):
    monkeypatch.setattr(sums, "MOST_MOVES", 500)
    with pytest.raises(InputError, match="too many states"):
        list(read("alternating compositions into distinct parts").terms(40))


def test_the_classics_come_early_and_no_name_is_mined_twice():
    names = [each.name for each in searched("compositions", 3)]
    assert len(set(names)) == len(names)
    for each in ("Carlitz", "cyclic", "palindromic", "unimodal", "strict"):
        assert read(f"{each} compositions").name in names


def test_mined_names_read_back_and_both_methods_count_alike():
    family, rng, as_words = BY_NAME["compositions"], random.Random(0), 0
    codes = [code for code in family.roots() if code[3]]
    for layer in range(1, LAST_LAYER + 1):
        codes += [
            each for code in codes if code[0] < layer for each in family.children(code, layer)
        ]
    assert len({code[1:] for code in codes}) == len(codes) > 1000
    for each in map(family.countable, rng.sample(codes[:300], 30) + rng.sample(codes, 50)):
        again, terms = read(each.name), list(each.terms(8))
        assert (again.name, again.a0, list(again.terms(8))) == (each.name, each.a0, terms)
        assert each.is_valid and len(list(each.objects(8))) == terms[-1]
        as_words += bool(each.recurrence_bound)
    assert as_words > 3
