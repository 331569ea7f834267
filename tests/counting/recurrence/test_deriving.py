import random
from math import comb

import pytest
import sympy
from flint import fmpz_poly
from sympy import exp, log, sqrt

from streamgen import find_recurrence
from streamgen.counting.recurrence.deriving import recurrence_at, recurrence_of
from streamgen.counting.recurrence.fitting import Fit
from streamgen.counting.recurrence.operators import delayed, follows, operator_of
from streamgen.counting.recurrence.writing import equation_of
from streamgen.explain.laws import laws_of
from streamgen.reading import read
from streamgen.series.expansion import counts
from streamgen.series.functions import FixedPoint, K, Series, X, product_over
from streamgen.series.sections import Sampled

T = sympy.Function("T")
t = T(X)
CATALAN = Fit(((1, 1), (2, -4)), 2)


def tree(right, value=t, is_exponential=False):
    return Series(value, (FixedPoint(T, right),), is_exponential)


def labeled(value):
    return Series(value, is_exponential=True)


def checked(series):
    fit = recurrence_of(series)
    assert fit.holds(counts(series, fit.start + 20)[1:])
    assert all(fit.at(n)[0] for n in range(fit.start, fit.start + 20))
    return fit


def catalan(last):
    return [comb(2 * n, n) // (n + 1) for n in range(1, last + 1)]


@pytest.mark.parametrize(
    ("series", "text"),
    [
        (tree(1 + X * t**2), "(n + 1)*a(n) = 2*(2*n - 1)*a(n-1) for n >= 2"),
        (tree(1 + X * t**3), "2*n*(2*n + 1)*a(n) = 3*(3*n - 2)*(3*n - 1)*a(n-1) for n >= 2"),
        (tree(1 + X * t**2, t + X**9), "(n + 1)*a(n) = 2*(2*n - 1)*a(n-1) for n >= 11"),
        (tree(1 + X * t**2, t**5), "n*(n + 5)*a(n) = 2*(n + 2)*(2*n + 3)*a(n-1) for n >= 2"),
        (labeled(1 / (1 - X)), "a(n) = n*a(n-1) for n >= 2"),
        (labeled(exp(-X) / (1 - X)), "a(n) = (n - 1)*a(n-1) + (n - 1)*a(n-2) for n >= 3"),
        (labeled(-log(1 - X) / (1 - X)), "a(n) = (2*n - 1)*a(n-1) - (n - 1)^2*a(n-2) for n >= 3"),
        (labeled(exp(1 - sqrt(1 - 2 * X))), "a(n) = (2*n - 3)*a(n-1) + a(n-2) for n >= 3"),
        (labeled((exp(X) - 1) ** 2 / 2), "a(n) = 3*a(n-1) - 2*a(n-2) for n >= 3"),
        (labeled(exp(X) * sympy.sin(X)), "a(n) = 2*a(n-1) - 2*a(n-2) for n >= 3"),
    ],
)
def test_a_function_gives_its_known_recurrence(series, text):
    assert equation_of(checked(series)) == text


@pytest.mark.parametrize(
    ("series", "order"),
    [
        (Series(sympy.Product(1 / (1 - X**K), (K, 1, 20))), 210),
        (tree(1 + X * t + (X * t) ** 2 + (X * t) ** 3), 3),
        (tree(1 + X * t**2, t + 1 / (1 - 2 * X)), 2),
        (tree(1 + X * t**3, exp(X) * t, True), 3),
        (labeled(X**7 + X**2 * sympy.cosh(X)), 6),
        (labeled(1 / (1 - X) + X**12 * exp(X)), 2),
        (labeled(exp(X / 2) * (1 + X)), 2),
        (labeled(sympy.Integral(exp(X**2), X)), 2),
    ],
)
def test_the_order_is_low(series, order):
    assert checked(series).order == order


@pytest.mark.parametrize(
    "series",
    [
        labeled(exp(exp(X) - 1)),
        labeled(sympy.tan(X)),
        tree(X * exp(t), t, True),
        Series(product_over(K, 1, 1 + X**K)),
    ],
)
def test_some_functions_have_none(series):
    assert recurrence_of(series) is None


@pytest.mark.parametrize(
    ("series", "times", "plus", "order"),
    [
        (labeled(exp(X**3 / 6)), 3, -3, 1),
        (labeled(exp(-X) / (1 - X)), 2, 1, 2),
        (labeled(1 / (1 - X)), 3, -5, 1),
        (tree(1 + X * t + X**2 * t**2), 3, 0, 2),
    ],
)
def test_the_terms_at_some_sizes_have_a_recurrence(series, times, plus, order):
    fit, terms = recurrence_at(Sampled(series, times, plus)), counts(series, 60)
    taken = [terms[size] if size >= 0 else 0 for size in range(times + plus, 61, times)]
    assert fit.holds(taken) and (fit.order, fit.start <= 4) == (order, True)


@pytest.mark.parametrize(
    ("sentence", "text"),
    [
        ("permutation(B)", "a(n) = n*a(n-1) for n >= 2"),
        ("E x H(x); weight H = 1/2, 1", "2*a(n) = 5*a(n-1) - 3*a(n-2) for n >= 3"),
    ],
)
def test_the_function_of_a_sentence_proves_its_recurrence(sentence, text):
    found = find_recurrence(sentence, time_limit=None)
    assert (found.text, found.proved) == (text, True)


def test_a_multiple_follows_and_a_changed_one_does_not():
    rng = random.Random(1)
    for _ in range(10):
        claimed = [fmpz_poly()] * 4
        for steps in range(3):
            factor = fmpz_poly([rng.randint(1, 9), rng.randint(-3, 3)])
            for at, each in enumerate(delayed(operator_of(CATALAN), steps)):
                claimed[at] += factor * each
        for change, start in [(0, 4), (1, None)]:
            claimed[2] += change
            claim = Fit(tuple(tuple(map(int, each.coeffs())) for each in claimed))
            assert follows(CATALAN, claim, catalan) == start


def test_a_claim_of_lower_order_depends_on_the_terms():
    proved, doubling = Fit(((1,), (-3,), (2,)), 6), Fit(((1,), (-2,)))
    assert follows(proved, doubling, lambda _: [1, 1, 1, 5, 10]) == 5
    assert follows(proved, doubling, lambda _: [1, 2, 4, 8, 17]) is None
    assert follows(proved, doubling, lambda _: [1, 2]) is None
    assert follows(Fit(((1,), (-2,), (1,)), 3), Fit(((-1, 1), (0, -1))), lambda _: [1, 2]) == 2


def test_a_term_that_the_proved_recurrence_leaves_open_is_counted():
    proved, zero = Fit(((-30, 1), (0, -1)), 2), Fit(((1,),))
    assert follows(proved, zero, lambda last: [0] * last) == 1
    assert follows(proved, zero, lambda _: [0] * 29 + [1]) is None
    assert follows(Fit(((0, 1), (-30, 1)), 2), zero, lambda _: [1]) == 30


def test_a_name_on_2n_has_a_proved_recurrence_without_a_function():
    laws = laws_of(read("set partitions of [2n] into blocks of size 2"), None)
    assert laws.recurrence.text == "a(n) = (2*n - 1)*a(n-1) for n >= 2" and laws.recurrence.proved
