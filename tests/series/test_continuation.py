"""Terms by a derived recurrence and by Newton's method, against the direct counts."""

import random
from itertools import islice
from math import comb

import pytest
from flint import fmpz_poly

from streamgen.automata import passages
from streamgen.errors import InputError
from streamgen.reading import read
from streamgen.series import continuation
from streamgen.series.holonomic import recurrence_for
from tests.definitions import searched

NAMES = [
    "Dyck paths of semilength n-3 with no hills",
    "Dyck paths of height at most 3",
    "Dyck paths of height at most 3 with an even number of valleys",
    "Dyck paths with exactly 3 peaks",
    "Dyck paths with no peaks",
    "Dyck paths with no ascent of length 3",
    "Motzkin paths of length 2n+1 with no UHD",
    "grand Motzkin paths with no peaks at even height",
    "Delannoy paths",
    "meanders of length n with steps {-2,-1,0,1,2}",
    "bridges of length 2n with steps (1,-3), (1,-1), (1,1)",
    "ordered trees with n edges and an odd number of leaves",
    "ordered trees with n nodes of height at least 4",
    "full ternary trees with n internal nodes",
    "series-reduced ordered trees with n leaves",
]
TERMS = 60


@pytest.fixture(params=["recurrence", "newton"])
def check(request, monkeypatch):
    """Compares the terms, and says whether the direct count was spared most of them."""
    continued, asked = continuation.continued, []

    def watched(count, grammar, sizes, parity):
        def noted(size):
            asked.append(size / sizes[-1])
            return count(size)

        return continued(noted, grammar, sizes, parity)

    monkeypatch.setattr(continuation, "continued", watched)
    monkeypatch.setattr(continuation, "_FULL_EFFORT", 1)
    monkeypatch.setattr(
        continuation, "_is_worth_deriving", lambda e, _: request.param != "newton" and len(e) < 6
    )

    def check(definition):
        expected = list(definition.terms(TERMS))
        asked.clear()
        with monkeypatch.context() as patch:
            for family in "paths", "plane_trees":
                patch.setattr(f"streamgen.families.{family}.counting._MANY_TERMS", 1)
            assert list(definition.terms(TERMS)) == expected, definition.name
        return max(asked, default=0) < 1

    return check


def test_named_paths_and_trees(check):
    assert [name for name in NAMES if not check(read(name))] == []


@pytest.mark.parametrize("family", ["paths", "plane-trees"])
def test_mined_paths_and_trees(check, family):
    kept = [e for e in searched(family, 2) if not getattr(e.variant, "axes", ())[1:]]
    assert sum(map(check, random.Random(family).sample(kept, 10))) > 5


@pytest.mark.parametrize(
    "name",
    [
        "ordered trees with n edges and an even number of leaves",
        "ordered trees with n nodes with an odd number of nodes of outdegree 3",
        "Motzkin paths of length 2n+1 with an odd number of peaks",
    ],
)
def test_a_parity_is_counted_by_halves(check, monkeypatch, name):
    terms, found = continuation.Parity.terms, []

    def watched(*given, **named):
        found.append(terms(*given, **named))
        return found[-1]

    monkeypatch.setattr(continuation.Parity, "terms", watched)
    assert check(read(name))
    assert found[-1]


def test_what_has_no_grammar_is_counted_directly(check):
    assert not check(read("ordered trees with n edges in which every node has square outdegree"))


def test_a_thousand_terms():
    catalan = [comb(2 * n, n) // (n + 1) for n in range(1, 1001)]
    assert list(read("Dyck paths").terms(1000)) == catalan
    assert list(read("ordered trees with n edges").terms(1000)) == catalan


def test_the_first_terms_do_not_wait_for_the_last():
    assert list(islice(read("Motzkin paths").terms(10**9), 200))[5] == 51


def test_a_recurrence_starts_after_the_terms_that_it_cannot_give():
    """y = x^40 (1 - 4x)^(1/2) has a(40) = 1 after nothing but zeros."""
    square = fmpz_poly([0] * 80 + [1, -4])
    recurrence = recurrence_for([-square, fmpz_poly(), fmpz_poly(1)])
    assert recurrence.start == 41
    assert list(recurrence.after([0] * 40 + [1], range(41, 45))) == [-2, -2, -4, -10]


def test_a_series_that_is_too_long_is_refused(monkeypatch):
    monkeypatch.setattr(continuation, "_MOST_BITS", 1 << 12)
    with pytest.raises(InputError, match="would take over"):
        list(read("excursions of length 9n with steps (1,8), (1,-1)").terms(150))


def test_the_first_terms_do_not_wait_for_the_exits_of_a_large_grammar(monkeypatch):
    steps_from, places = passages._Passages._steps_from, []

    def noted(self, place):
        places.append(place)
        return steps_from(self, place)

    monkeypatch.setattr(passages._Passages, "_steps_from", noted)
    assert next(read("Dyck paths with exactly 200 peaks").terms(300)) == 0
    assert 0 < len(places) < passages._MOST_PLACES / 4
