import pytest
import sympy
from sympy import exp, sqrt

from streamgen.reading import read
from streamgen.series.expansion import counts
from streamgen.series.functions import FixedPoint, K, Root, Series, X, Y, product_over, sum_over
from streamgen.series.printing import text_of
from streamgen.series.sections import section
from tests.generating import checked_series, series_text

T = sympy.Function("T")
t = T(X)
DYCK = Series((1 - sqrt(1 - 4 * X**2)) / (2 * X**2))
MOTZKIN = Series(t, (FixedPoint(T, 1 + X * t + X**2 * t**2),))
PARTITIONS = Series(product_over(K, 1, 1 / (1 - X**K)))
DERANGEMENTS = Series(exp(-X) / (1 - X), is_exponential=True)


def checked(series, times, plus):
    found, terms = section(series, times, plus), counts(series, 8 * times + max(plus, 0))
    sizes = range(plus, 8 * times + plus + 1, times)
    assert counts(found, 8) == [terms[size] if size >= 0 else 0 for size in sizes]
    return found


@pytest.mark.parametrize(
    ("series", "times", "plus", "text"),
    [
        (Series(X / (1 - X - X**2)), 2, 0, "x/(1 - 3*x + x^2)"),
        (Series(X / (1 - X - X**2)), 6, 1, "(1 - 5*x)/(1 - 18*x + x^2)"),
        (DYCK, 2, 0, "(1 - sqrt(1 - 4*x))/(2*x)"),
        (DYCK, 2, 2, "(1 - 2*x - sqrt(1 - 4*x))/(2*x^2)"),
        (DYCK, 2, 1, "0"),
        (Series(t, (FixedPoint(T, 1 + X**3 * t**3),)), 3, 0, "A(x) = 1 + x*A(x)^3"),
        (Series(1 + X * t, (Root(T, 1 - Y + X**3 * Y**3, (1,)),)), 3, 1, "A(x) = 1 + x*A(x)^3"),
        (
            Series(product_over(K, 1, 1 + X ** (4 * K - 2))),
            2,
            0,
            "Product_{k>=1} (1 + x^(2*k - 1))",
        ),
        (PARTITIONS, 1, -1, "x*(Product_{k>=1} 1/(1 - x^k))"),
        (Series(sum_over(K, 1, X ** (K**2 + K + 1))), 2, 1, "Sum_{k>=1} x^(k^2/2 + k/2)"),
        (
            Series(t, (FixedPoint(T, X + X * (t**2 + T(X**2)) / 2),)),
            *(2, 1, "A(x) = 1 + x*A(x)^2/2 + x*A(x^2)/2"),
        ),
        (DERANGEMENTS, 1, 1, "x*exp(-x)/(1 - x)^2"),
        (Series(1 / (1 - X), is_exponential=True), 1, 2, "2/(1 - x)^3"),
    ],
)
def test_a_section_keeps_the_usual_form(series, times, plus, text):
    assert text_of(checked(series, times, plus)) == text


@pytest.mark.parametrize(
    ("series", "times", "plus"),
    [
        (MOTZKIN, 2, 0),
        (MOTZKIN, 2, -3),
        (DYCK, 4, 2),
        (PARTITIONS, 1, 2),
        (DERANGEMENTS, 1, -1),
        (Series(sympy.Product(1 / (1 - X**K), (K, 1, 4))), 3, 2),
        (Series(1 + X**25 * sqrt(1 - 4 * X**2) + sqrt(1 + 4 * X**2)), 2, 11),
        (Series(sqrt(1 + 4 * X**2 + 4 * X**21)), 2, 11),
    ],
)
def test_a_section_has_the_right_terms(series, times, plus):
    assert checked(series, times, plus).is_exponential == series.is_exponential


@pytest.mark.parametrize(
    ("series", "times", "plus"),
    [(PARTITIONS, 2, 0), (PARTITIONS, 1, 500), (MOTZKIN, 3, 0), (DERANGEMENTS, 2, 0)],
)
def test_some_have_no_readable_function(series, times, plus):
    assert section(series, times, plus) is None


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("Dyck paths of semilength n+1", "(1 - 2*x - sqrt(1 - 4*x))/(2*x^2)"),
        ("partitions of 2n into even parts", "Product_{k>=1} 1/(1 - x^k)"),
        ("derangements of [n+1]", "x*exp(-x)/(1 - x)^2"),
    ],
)
def test_a_name_may_have_another_size(name, text):
    assert series_text(name) == text


@pytest.mark.parametrize(
    "name",
    [
        "partitions of n-2",
        "unlabeled rooted trees with n+1 nodes",
        "Total number of parts in all partitions of 2n-4 into even parts",
    ],
)
def test_a_shifted_name_has_the_right_terms(name):
    assert checked_series(read(name), 8)


def test_an_amount_that_depends_on_n_has_no_function():
    assert read("partitions of 2n into n parts").series() is None


def test_terms_without_a_function_of_their_own_are_stated_as_coefficients():
    sampled = read("partitions of 2n+1").sampled_series()
    assert sampled.own() is None
    assert sampled.text == "a(n) = [x^(2*n + 1)] Product_{k>=1} 1/(1 - x^k)"
