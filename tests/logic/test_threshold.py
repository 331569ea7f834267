"""The threshold reaches the first n at which a sentence's numbers matter."""

import random

import pytest

from streamgen import parse, spectrum
from streamgen.logic.threshold import threshold
from tests.definitions import bare, random_definition

FREE = "V x U(x) | ~U(x)"
NOTHING = "E x U(x) & ~U(x)"


@pytest.mark.parametrize(
    ("hiding", "plain"),
    [
        ("E<=60 x U(x)", FREE),
        ("~(E>=45 x U(x))", FREE),
        ("E!=30 x U(x)", FREE),
        (f"({FREE}) & |U| <= 70", FREE),
        (f"({FREE}) & |U| >= n - 40", FREE),
        ("E=25 mod 40 x U(x)", NOTHING),
        ("(E=20 x U(x)) & (E=15 x ~U(x))", NOTHING),
        (f"({FREE}) & |U| = 30|W| & (E x W(x))", NOTHING),
        ("(E<=12 x U(x)) & |U| = n/3", f"({FREE}) & |U| = n/3"),
        ("V x V y y = x + 12 -> ~(U(x) & U(y))", FREE),
        ("graph(E) & |E|/2 = 150", NOTHING),
        ("tournament(E) & |E| = 120", NOTHING),
        ("tree(E) & |E|/2 = 15", NOTHING),
        ("permutation(p) & (E<=30 x p(x, x))", "permutation(p)"),
        ("tournament(B) & (V x E>=3 y B(x, y))", NOTHING),
        ("equivalence(B) & (E>=12 x E=3 y B(x, y))", NOTHING),
        ("function(f) & (E>=4 x E>=3 y f(y, x))", NOTHING),
    ],
)
def test_it_reaches_where_a_sentence_parts_from_the_one_that_it_passes_for(hiding, plain):
    reach = threshold(parse(hiding))
    ours, theirs = spectrum(hiding, reach), spectrum(plain, reach)
    parting = next(
        n for n, pair in enumerate(zip(ours, theirs, strict=True), 1) if len({*pair}) > 1
    )
    assert reach <= 5 * parting


def test_a_sentence_without_numbers_has_nothing_to_hide():
    assert threshold(parse("connected(B) & (V x E y B(x, y) & ~B(y, x)) & (E x U(x))")) == 0


@pytest.mark.parametrize("family", ["words", "compositions", "trees", "partitions"])
def test_a_restriction_that_has_not_shown_by_the_threshold_does_not_show_later(family):
    rng, hidden = random.Random(family), 0
    roots = [each for each in bare(family) if not each.variant.colours[2:]][:8]
    if family == "partitions":
        roots = [each for each in roots if not each.variant.colours]
    for _ in range(40 if family == "trees" else 150):
        definition = random_definition(rng, rng.choice(roots), 1, dearest=9)
        reach = max(10, definition.threshold)
        terms = list(definition.terms(reach + 8))
        for plain in (
            [0] * len(terms),
            next(definition.wider()).terms(len(terms)),
        ):
            differing = [n for n, (a, b) in enumerate(zip(terms, plain, strict=True), 1) if a != b]
            assert not differing or differing[0] <= reach, definition.name
            hidden += bool(differing and differing[0] > 10)
    assert hidden


def test_a_function_is_not_given_the_room_of_a_tournament():
    few = "(E x E<=4 y B(y, x))"
    assert threshold(parse(f"function(B) & {few}")) == 6
    assert threshold(parse(f"function(f) & tournament(B) & {few}")) == 11
