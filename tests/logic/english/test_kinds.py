"""A kind of relation is named only where every model is of that kind."""

import random
import re

import pytest

import streamgen
from streamgen import parse
from streamgen.logic.clauses import exactly, format_clauses, make_clause
from streamgen.logic.english import adds_to_kind, name, read_aloud
from tests.sampling import random_clauses
from tests.worlds import count_worlds

V, E = 1, 2
XY, NOT_XY, YX, NOT_YX, XX, NOT_XX = range(4, 10)
SYMMETRIC = "(V x V y B0(x, y) -> B0(y, x))"
MEANINGS = {
    "perfect matching": "graph(B0) & function(B0)",
    "involution": f"function(B0) & {SYMMETRIC}",
    "permutation": "permutation(B0)",
    "function": "function(B0)",
    "simple graph": "graph(B0)",
    "graph with loops allowed": SYMMETRIC,
    "oriented graph": "(V x V y ~(B0(x, y) & B0(y, x)))",
}
TELLING = [
    *(make_clause(V, inner, [arc]) for inner in (E, exactly(1)) for arc in range(XY, XX)),
    *(make_clause(V, V, [one, other]) for one in (XY, NOT_XY) for other in (YX, NOT_YX)),
    make_clause(V, 0, [XX]),
    make_clause(V, 0, [NOT_XX]),
]


def test_a_sentence_is_its_kind_and_the_clauses_that_are_still_read():
    rng, met = random.Random(0), set()
    for _ in range(400):
        clauses = (*rng.sample(TELLING, rng.randint(1, 3)), *random_clauses(rng, most=1))
        if (reading := read_aloud(clauses)).kind:
            met.add(reading.kind)
            said = [c for c in reading.clauses if adds_to_kind(c, reading.kind)]
            both = " & ".join([MEANINGS[reading.kind], *(format_clauses((c,)) for c in said)])
            differ = parse(f"~(({both}) <-> ({format_clauses(reading.clauses)}))")
            assert not any(count_worlds(differ, n) for n in (1, 2, 3)), clauses
            assert not re.search(r"eded|\ba [aeiou]|\ban [^aeiou]", name(clauses)), name(clauses)
    assert met == set(MEANINGS)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("(V x E=1 y ~B(y, x)) & (V x E y ~B(x, y))", "the permutations of n labeled elements ("),
        ("(V x E=1 y likes(x, y)) & (V x V y likes(x, y) -> likes(y, x))", "the involutions"),
        ("(V x E=1 y B(x, y)) & (V x ~B(x, x))", "itself in which there are no fixed points"),
        (
            "(V x V y B(x, y) -> B(y, x)) & (V x ~B(x, x)) & (V x V y B(x, y) -> U(x) | U(y))",
            "simple graphs on n labeled vertices, each red or not, in which every edge has a red",
        ),
        ("(V x ~B(x, x)) & (V x V y x != y -> (B(x, y) <-> ~B(y, x)))", "the tournament B"),
        ("(V x V y x != y -> (B(x, y) <-> ~B(y, x)))", "the relation B"),
        ("graph(B) & (V x E<=1 y B(x, y))", "the matchings B"),
    ],
)
def test_readings_name_the_object(text, words):
    assert words in streamgen.read_aloud(text)
