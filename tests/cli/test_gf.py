"""`count --gf`, and the same in Python."""

import json

import pytest
import sympy

import streamgen
from streamgen.explain.laws import laws_of
from streamgen.reading import read
from streamgen.series.functions import Series, X


def counted(cli, name):
    return json.loads(cli.output("count", name, "--gf", "--json"))


@pytest.mark.parametrize(
    ("name", "kind"),
    [("binary words avoiding 010", "ordinary"), ("derangements", "exponential")],
)
def test_sympy_reads_the_function_and_finds_the_terms_from_a_0_on(cli, name, kind):
    found = counted(cli, name)
    function = found["generating_function"]
    assert (function["kind"], function["is_equation"], function["proved"]) == (kind, False, True)
    series = sympy.series(sympy.sympify(function["text"]), X, 0, 7).removeO()
    scale = sympy.factorial if kind == "exponential" else lambda _: 1
    terms = [str(series.coeff(X, n) * scale(n)) for n in range(7)]
    assert terms == [found["a0"], *found["terms"][:6]] and found["recurrence"]["proved"]


@pytest.mark.parametrize(
    ("name", "rate", "is_equation"),
    [
        ("unlabeled rooted trees", "2.955765", True),
        ("compositions in which no two adjacent parts are equal", "1.750241", False),
    ],
)
def test_the_rate_has_six_digits(name, rate, is_equation):
    function = streamgen.find_generating_function(name, time_limit=None)
    assert function.proved and function.is_equation == is_equation
    assert streamgen.find_growth(name, time_limit=None).rate == rate


def test_a_function_that_does_not_give_the_terms_is_never_shown(monkeypatch):
    subject = read("partitions")
    monkeypatch.setattr(subject, "series", lambda: Series(1 / (1 - X - X**2)))
    assert laws_of(subject, None, may_guess=False).function is None


def test_a_guess_is_marked_as_one():
    function = streamgen.find_generating_function("Av(123, 132)")
    assert (function.text, function.proved) == ("(1 - x)/(1 - 2*x)", False)


def test_a_size_without_a_function_is_a_coefficient_of_that_of_all_sizes(cli):
    printed = cli.output("count", "partitions of 2n", "--gf").splitlines()
    assert printed[1] == "a(n) = [x^(2*n)] Product_{k>=1} 1/(1 - x^k)  (proved)"
