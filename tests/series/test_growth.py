"""Growth, against constants from the literature and against far terms."""

import random
import re
from fractions import Fraction
from math import comb, factorial, isqrt

import pytest
import sympy
from flint import arb
from sympy import Product, exp, log, sqrt

from streamgen.series.expansion import counts
from streamgen.series.functions import FixedPoint, J, K, Root, Series, X, Y, product_over, sum_over
from streamgen.series.growth import Growth, growth_of
from streamgen.series.growth.forms import Asymptotics, Constant, Form, exactly, is_borne_out
from streamgen.series.growth.wording import leading_digits, rounded

T, U = sympy.Function("T"), sympy.Function("U")
CATALAN = (1 - sqrt(1 - 4 * X)) / (2 * X)
PARTITIONS = product_over(K, 1, 1 / (1 - X**K))
ROOTED = X * exp(sum_over(K, 1, T(X**K) / K))
PHI = "where phi = (1 + sqrt(5))/2"


def solving(right, value=None, is_exponential=False):
    return Series(T(X) if value is None else value, (FixedPoint(T, right),), is_exponential)


def labeled(value):
    return Series(value, is_exponential=True)


def growth(function):
    return growth_of(function if isinstance(function, Series) else Series(function), True, [])


PROVED = [
    (X / (1 - X - X**2), "1.618034", f"a(n) ~ phi^n/sqrt(5), {PHI}"),
    (
        1 / (1 - X - X**2 - X**3),
        "1.839287",
        "a(n) ~ c*d^n, where c = 0.6184199223... and d = 1.839286755...",
    ),
    (Product(1 / (1 - X**K), (K, 1, 4)), "1.000000", "a(n) ~ n^3/144"),
    (1 / (1 - X) ** 71, "1.000000", "a(n) ~ n^70/70!"),
    # 1/(30!*29!)
    (
        Product(1 / (1 - X**K), (K, 1, 30)),
        "1.000000",
        "a(n) ~ c*n^29, where c = 4.263842016...*10^(-64)",
    ),
    (1 + X**3, "0.000000", "a(n) = 0 for large n"),
    (1 / (1 - 2 * X**2), "1.414214", "a(n) ~ 2^(n/2) for even n; a(n) = 0 for odd n"),
    (
        X + 1 / (1 - X**3),
        "1.000000",
        "a(n) ~ 1 for n == 0 (mod 3); a(n) = 0 for large n != 0 (mod 3)",
    ),
    (
        1 / (1 - 4 * X**2) + X / (1 - X**2),
        "2.000000",
        "a(n) ~ 2^n for even n; a(n) ~ 1 for odd n",
    ),
    (1 / (1 - 2 * X) ** 2 / (1 + 2 * X), "2.000000", "a(n) ~ n*2^(n - 1)"),
    (1 / (1 - X + 2 * X**2), "1.414214", "lim sup_{n->oo} |a(n)|^(1/n) = 1.414213562..."),
    (sum(X**j / (j + 1) for j in range(7)) / (1 - X**7), "1.000000", "lim_{n->oo} a(n)^(1/n) = 1"),
    (CATALAN, "4.000000", "a(n) ~ 4^n/(sqrt(Pi)*n^(3/2))"),
    (
        solving(1 + X * T(X) + X**2 * T(X) ** 2),
        "3.000000",
        "a(n) ~ 3^(n + 3/2)/(2*sqrt(Pi)*n^(3/2))",
    ),
    # Ternary trees: binomial(3n, n)/(2n + 1).
    (
        Series(T(X), (Root(T, X * Y**3 - Y + 1, (1,)),)),
        "6.750000",
        "a(n) ~ sqrt(3)*(27/4)^n/(4*sqrt(Pi)*n^(3/2))",
    ),
    # A pole before the branch point, and one that only the other branch has.
    (1 / (1 - 3 * X * CATALAN), "4.500000", "a(n) ~ (9/2)^n/2"),
    (
        CATALAN + CATALAN / (2 + 3 * sqrt(1 - 4 * X)),
        "4.000000",
        "a(n) ~ 9*4^(n - 1)/(sqrt(Pi)*n^(3/2))",
    ),
    (1 / (1 + X * CATALAN) * CATALAN, "4.000000", "a(n) ~ 4^(n + 1)/(9*sqrt(Pi)*n^(3/2))"),
    (1 / (1 - 4 * X) - 1 / sqrt(1 - 4 * X), "4.000000", "a(n) ~ 4^n"),
    (
        CATALAN.subs(X, X**2),
        "2.000000",
        "a(n) ~ 2^(n + 3/2)/(sqrt(Pi)*n^(3/2)) for even n; a(n) = 0 for odd n",
    ),
    # binomial(n, floor(n/2)) has a weaker singularity at -1/2.
    ((sqrt((1 + 2 * X) / (1 - 2 * X)) - 1) / (2 * X), "2.000000", "a(n) ~ sqrt(2)*2^n/sqrt(Pi*n)"),
    (sum_over(K, 1, sympy.totient(K) / K * log(1 / (1 - 3 * X**K))), "3.000000", "a(n) ~ 3^n/n"),
    (labeled(exp(-X) / (1 - X)), "1.000000", "a(n) ~ n!/e"),
    (labeled(log(1 / (1 - X))), "1.000000", "a(n) ~ n!/n"),
    (
        labeled(exp(-X / 2 - X**2 / 4) / sqrt(1 - X)),
        "1.000000",
        "a(n) ~ n!/(sqrt(Pi)*exp(3/4)*sqrt(n))",
    ),
    (labeled(exp(exp(X) - 1)), "0.000000", "lim_{n->oo} (a(n)/n!)^(1/n) = 0"),
]
ESTIMATED = [
    (
        solving(ROOTED),
        "2.955765",
        "a(n) ~ c*d^n/n^(3/2), where c = 0.4399240125... and d = 2.955765285...",
    ),
    (
        solving(ROOTED, T(X) - T(X) ** 2 / 2 + T(X**2) / 2),
        "2.955765",
        "a(n) ~ c*d^n/n^(5/2), where c = 0.5349496061... and d = 2.955765285...",
    ),
    (
        1 / (1 - sum_over(K, 1, X**K / (1 + X**K))),
        "1.750241",
        "a(n) ~ c*d^n, where c = 0.4563634740... and d = 1.750241291...",
    ),
    # Cycles of parts of any size, written with a sum within the sum.
    (
        sum_over(K, 1, sympy.totient(K) / K * log(1 / (1 - sum_over(J, 1, X ** (J * K))))),
        "2.000000",
        "a(n) ~ 2^n/n",
    ),
    (PARTITIONS, "1.000000", "a(n) ~ exp(Pi*sqrt(2*n/3))/(4*sqrt(3)*n)"),
    (PARTITIONS - 1 / (1 - X), "1.000000", "a(n) ~ exp(Pi*sqrt(2*n/3))/(4*sqrt(3)*n)"),
    (product_over(K, 1, 1 + X**K), "1.000000", "a(n) ~ exp(Pi*sqrt(n/3))/(4*3^(1/4)*n^(3/4))"),
    (PARTITIONS * sum_over(K, 1, X**K / (1 - X**K)), "1.000000", "lim_{n->oo} a(n)^(1/n) = 1"),
    (
        sum_over(K, 1, sympy.factorial(K) * X ** (K * (K + 1) / 2) / Product(1 - X**J, (J, 1, K))),
        "1.000000",
        "lim_{n->oo} a(n)^(1/n) = 1",
    ),
    (sum_over(K, 1, X ** (K**2)), "1.000000", "lim sup_{n->oo} |a(n)|^(1/n) = 1"),
    (labeled(1 / (2 - exp(X))), "1.442695", "a(n) ~ n!/(2*log(2)^(n + 1))"),
    (solving(X * exp(T(X)), None, True), "2.718282", "a(n) ~ n!*exp(n)/(sqrt(2*Pi)*n^(3/2))"),
]


@pytest.mark.parametrize(("function", "rate", "text"), PROVED)
def test_exact_analysis_is_proved(function, rate, text):
    assert growth(function) == Growth(rate, text, proved=True)


@pytest.mark.parametrize(("function", "rate", "text"), ESTIMATED)
def test_numerical_analysis_is_not(function, rate, text):
    assert growth(function) == Growth(rate, text, proved=False)


def test_the_growth_of_a_guessed_function_is_a_guess():
    assert growth_of(Series(1 / (1 - 2 * X)), False, []) == Growth("2.000000", "a(n) ~ 2^n", False)


def value_at(text, n):
    """Read the clause for n back, as a person would."""
    for clause in text.split("; "):
        claim, which, where = re.fullmatch(
            r"a\(n\) [~=] (.*?)(?: for (.*?))?(?:, where (.*))?", clause
        ).groups()
        which = (which or "n == 0 (mod 1)").replace("even n", "0 2").replace("odd n", "1 2")
        *remainders, period = map(int, re.findall(r"\d+", which))
        if (n % period in remainders) != ("!=" in which):
            pairs = (each.split(" = ") for each in where.split(" and ")) if where else ()
            names = {name: sympy.sympify(value.removesuffix("...")) for name, value in pairs}
            return sympy.sympify(claim, names | {"n": sympy.Float(n), "Pi": sympy.pi}).evalf()
    raise AssertionError(f"nothing is said of {n}")


@pytest.mark.parametrize("seed", range(12))
def test_the_text_gives_far_terms_of_random_equations(seed):
    choose = random.Random(seed)
    step = choose.choice([1, 1, 2, 3])
    powers = [(choose.randint(1, 2) * step, choose.randint(1, 1 + seed % 3)) for _ in range(3)]
    series = solving(1 + choose.randint(0, 2) * X + sum(X**i * T(X) ** j for i, j in powers))
    text, terms = growth(series).text, counts(series, 300)
    for n in range(295, 301):
        assert abs(value_at(text, n) - terms[n]) <= terms[n] / 10, text


def test_a_form_that_far_terms_do_not_approach_is_not_given():
    def is_form(scale):
        form = Form(exactly(4), sympy.Rational(-1, 2), Constant(scale / arb.pi().sqrt()))
        return is_borne_out(Asymptotics((form,), True), [comb(2 * n, n) for n in range(100)])

    assert is_form(1) and not is_form(1.05) and not is_form(-1)
    # The second pole is so close, and so heavy, that the first shows only much later.
    late = growth(1 / (1 - 100001 * X) + 10**9 / (1 - 100000 * X))
    assert late == Growth("100001.000000", "lim_{n->oo} a(n)^(1/n) = 100001", True)


def test_a_rule_that_sets_in_late_is_not_overlooked():
    assert "n^(3/2)" in growth((1 - X**60) * PARTITIONS).text
    assert growth((1 - X**900) * PARTITIONS).text == "lim_{n->oo} a(n)^(1/n) = 1"


def test_sums_that_look_like_those_of_partitions_may_grow_faster():
    compositions = sum_over(K, 1, X**K * Product(1 + X, (J, 1, K)))
    assert growth(compositions).rate == "1.618034"
    assert growth(sum_over(K, 1, sympy.factorial(K) * X**K)) is None


def test_terms_alone_give_an_estimate():
    found = growth_of(None, False, [comb(2 * n, n) ** 2 for n in range(1, 61)])
    assert (found.rate, found.proved) == ("16.000000", False)
    assert re.fullmatch(r"a\(n\) ~ (16\^n/\(Pi\*n\)|c\*16\^n/n, where c = 0\.318309.*)", found.text)
    halves = growth_of(None, False, [Fraction(3, 2) ** n * (n % 2) for n in range(1, 41)])
    assert halves.text == "a(n) ~ (3/2)^n for odd n; a(n) = 0 for even n"


@pytest.mark.parametrize(
    "terms",
    [
        [],
        [0] * 40,
        [1, 2, 4, 8, 16],
        [factorial(n) for n in range(1, 60)],
        [2 ** isqrt(n**2 // 2) for n in range(1, 60)],
        [sympy.prime(n) for n in range(1, 60)],
    ],
)
def test_terms_that_do_not_settle_give_nothing(terms):
    assert growth_of(None, False, terms) is None


def test_few_terms_give_the_right_digits_or_none():
    terms = counts(solving(ROOTED), 120)[1:]
    found = [growth_of(None, False, terms[:length]) for length in (15, 40, 120)]
    assert {each and each.rate for each in found} == {None, "2.955765"}


def test_no_digit_is_printed_that_an_interval_leaves_open():
    assert rounded(Constant(arb(1.2345675, 1e-9))) is None
    assert leading_digits(arb(-0.00123456, 1e-8)) == "-0.0012345..."
    assert leading_digits(arb(1.25, 0.1)) is None


def test_newtons_method_agrees_with_plain_rounds_on_a_system():
    pair = (FixedPoint(T, X * (1 + U(X) ** 2)), FixedPoint(U, T(X) + X * T(X**2) * U(X)))
    t, u = (counts(Series(each(X), pair), 60) for each in (T, U))
    for n in range(2, 61):
        assert t[n] == sum(u[i] * u[n - 1 - i] for i in range(n))
        assert u[n] == t[n] + sum(t[i] * u[n - 1 - 2 * i] for i in range((n + 1) // 2))


def test_a_long_polynomial_has_no_rate_of_one():
    found = growth(sympy.Product(1 + X**K, (K, 1, 255)))
    assert found is None or found.rate == "0.000000"
