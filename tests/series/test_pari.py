"""PARI programs, as they read and as a real gp runs them."""

from math import comb, factorial

import pytest
import sympy
from sympy import Function, Integral, Product, Rational, Sum, cos, exp, log, sqrt, tan

from benchmarks.gp import run_programs
from streamgen.counting.formula import ClosedForm, find_formula
from streamgen.counting.recurrence.fitting import Fit
from streamgen.counting.spectrum import iter_terms
from streamgen.logic.given import as_sentence
from streamgen.series.expansion import counts
from streamgen.series.functions import (
    FixedPoint,
    J,
    K,
    Root,
    Series,
    X,
    Y,
    prime,
    product_over,
    sum_over,
)
from streamgen.series.pari import program_of
from streamgen.series.sections import Sampled
from tests.pari import assert_programs_give, needs_gp

LAST = 20
T, U = Function("T"), Function("U")
TAKEN = Function("I")
CATALAN = (1 - sqrt(1 - 4 * X)) / (2 * X)
PARTITIONS = product_over(K, 1, 1 / (1 - X**K))
POLYA = FixedPoint(T, X * exp(sum_over(K, 1, T(X**K) / K)))
BINARY = FixedPoint(T, 1 + X * T(X) ** 2)
CHAIN = (
    FixedPoint(T, X + U(X)),
    FixedPoint(U, X * T(X) ** 2 + TAKEN(X)),
    FixedPoint(TAKEN, X * U(X) + X**2),
)

ORDINARY = {
    "rational": [X**3 / (1 - X**2), 1 + X + X**3, sympy.S.Zero],
    "roots": [CATALAN, X**2 * CATALAN**3, 1 / CATALAN, (1 - 9 * X) ** Rational(-1, 3)],
    "products": [
        PARTITIONS - 1,
        product_over(K, 1, 1 / (1 - X ** (2 * K - 1))),
        product_over(K, 1, (1 - X**K) ** -(2**K)),
        product_over(K, 1, (1 + X**K) ** (sympy.mobius(K) ** 2)),
        product_over(K, 1, 1 + sympy.Mod(K, 2) * X**K),
        Product(1 / (1 - X**K), (K, 1, 40)),
    ],
    "sums": [
        1 / (1 - sum_over(K, 1, X**K / (1 + X**K))),
        sum_over(K, 0, X ** (K**2) / Product(1 - X**J, (J, 1, K))),
        sum_over(K, 1, X**K * product_over(J, K + 1, 1 + X**J)),
        sum_over(K, 1, sympy.totient(K) / K * log(1 / (1 - 2 * X**K))),
        sum_over(K, 1, sympy.factorial(K) * X**K) / X,
        sum_over(K, 1, K * X ** (K - 1)),
    ],
}
SPARSE = [
    product_over(K, 1, 1 + X ** prime(K)),
    product_over(K, 0, 1 / (1 - X ** (2**K))),
    product_over(K, 1, 1 / (1 - X ** (K * (K + 1) / 2))),
    product_over(K, 2, 1 + X ** sympy.fibonacci(K)),
    product_over(K, 1, 1 + X ** sympy.factorial(K)),
    product_over(K, 1, (1 - X ** (2**K)) / (1 - X**K)),
    sum_over(K, 1, X**K - X ** (K**3)),
    product_over(K, 5, 1 + X ** (K**2 - 20)),
    product_over(K, 1, sum_over(J, 0, X ** (K * J**2))),
    product_over(K, 0, Sum(X ** (J * 3**K), (J, 0, 3))),
    sum_over(K, 0, (X / (1 - X)) ** (2**K)),
]
EXPONENTIAL = [
    exp(exp(X) - 1),
    tan(X) + 1 / cos(X),
    log(1 / (1 - X)) ** 3 / 6,
    Integral(exp(X**2), X),
    exp(sum_over(K, 1, X**K / sympy.factorial(K) - X ** (2**K) / sympy.factorial(2**K))),
    exp(sum_over(K, 1, X ** prime(K) / prime(K))),
]
SERIES = {kind: list(map(Series, values)) for kind, values in ORDINARY.items()} | {
    "sparse": list(map(Series, SPARSE)),
    "exponential": [Series(each, is_exponential=True) for each in EXPONENTIAL],
    "fixed points": [
        Series(T(X) - T(X) ** 2 / 2 + T(X**2) / 2, (POLYA,)),
        Series(T(X), (FixedPoint(T, 1 + Integral(T(X) ** 2, X)),), is_exponential=True),
        Series(T(X), (FixedPoint(T, X + T(X) ** 4 / X),)),
        Series(sum_over(K, 1, X**K * T(X ** (K**2))), (BINARY,)),
        Series(1 / (1 - T(X)), (FixedPoint(T, X * exp(T(X))),), is_exponential=True),
        Series(T(X) / X, (FixedPoint(T, X * (1 + T(X) ** 3)),)),
        Series(U(X), (FixedPoint(T, X / (1 - T(X))), FixedPoint(U, T(X) + X * U(X) ** 2))),
        Series(T(X) / X, CHAIN),
        Series(T(X), (CHAIN[1], CHAIN[0], CHAIN[2])),
    ],
    "Newton": [
        Series(T(X), (Root(T, 1 - Y + X * Y**3, (1,)),)),
        Series(T(X) / X, (Root(T, Y**2 - X**2 - 4 * X * Y**3, (0, 1)),)),
        Series(T(X), (Root(T, (Y - 1 - X * Y**3) * (Y - 1 - X - 2 * X**2), (1, 1, 3)),)),
    ],
}


def terms_of(series):
    return list(map(int, counts(series, LAST)))


def case(terms, offset, series=None, fit=None, formula=None):
    """The `terms` start at n = 0."""
    return program_of(series, fit, terms[offset:], offset, formula), offset, terms[offset:]


@needs_gp
@pytest.mark.parametrize("kind", SERIES)
def test_a_function_gives_its_terms_from_either_offset(kind):
    pairs = [(series, terms_of(series)) for series in SERIES[kind]]
    assert_programs_give([case(terms, at, series) for series, terms in pairs for at in (0, 1)])


@needs_gp
def test_the_constant_term_is_that_of_the_data():
    functions = [Series(CATALAN), *SERIES["Newton"][:1], Series(T(X), (POLYA,))]
    assert_programs_give([case([7, *terms_of(each)[1:]], 0, each) for each in functions])


@needs_gp
def test_a_sparse_product_goes_far_within_the_default_stack():
    programs = [case(terms_of(each), 0, each)[0] for each in SERIES["sparse"][:7]]
    runs = run_programs((each, [600]) for each in programs)
    assert [(run.messages, *map(len, run.vectors)) for run in runs] == [("", 601)] * 7
    # The partitions into powers of 2: b(2m) = b(2m - 1) + b(m).
    binary = list(map(int, runs[1].vectors[0]))
    assert all(binary[2 * m] == binary[2 * m - 1] + binary[m] for m in range(1, 301))


@needs_gp
def test_terms_are_picked_at_their_sizes():
    matchings, partitions = Series(exp(X**2 / 2), is_exponential=True), Series(PARTITIONS)
    cases = []
    for series, times, plus in (matchings, 2, 0), (partitions, 3, 1), (partitions, 2, -3):
        whole = terms_of(series)
        terms = [whole[size] if size >= 0 else 0 for size in range(plus, LAST, times)]
        cases += [case(terms, offset, Sampled(series, times, plus)) for offset in (0, 1)]
    assert_programs_give(cases)


@needs_gp
def test_a_recurrence_starts_after_it_would_divide_by_zero():
    catalan = [comb(2 * n, n) // (n + 1) for n in range(LAST)]
    triples = [comb(n, 3) for n in range(LAST)]
    recurrences = [
        (catalan, Fit(((1, 1), (2, -4)), 2)),
        (triples, Fit(((-3, 1), (0, -1)), 2)),
        ([factorial(n) for n in range(LAST)], Fit(((1,), (0, -1)), 2)),
        ([5, 3, 1, *[0] * LAST], Fit(((1,),), 3)),
        ([1, 2, -1, -2] * 5, Fit(((1,), (0,), (1,)), 3)),
    ]
    assert_programs_give([case(terms, at, fit=fit) for terms, fit in recurrences for at in (0, 1)])


@needs_gp
def test_the_formula_of_a_sentence_gives_its_terms():
    sentences = [
        "V x E y B(x, y)",
        "V x V y (B(x, y) -> B(y, x)) & V x E=1 y B(x, y)",
        "V x V y (B(x, y) -> B(y, x)) & V x E=1 y B(x, y) & V x ~B(x, x)",
        "V x V y (B(x, y) -> B(y, x)) & V x ~B(x, x) & V x E y B(x, y)",
    ]
    cases = []
    for sentence in sentences:
        terms, formula = (
            list(map(int, iter_terms(as_sentence(sentence), 10))),
            find_formula(sentence),
        )
        cases += [case([a0, *terms], at, formula=formula) for a0, at in ((1, 0), (0, 0), (0, 1))]
    assert_programs_give(cases)


@needs_gp
def test_a_formula_keeps_its_exceptions_and_its_powers_of_zero():
    general = "Sum(binomial(n, k)*(2^k - 1)^(n - k), (k, 0, n))"
    terms = [sum(comb(n, k) * (2**k - 1) ** (n - k) for k in range(n + 1)) for n in range(9)]
    terms[2] = 40
    assert_programs_give([case(terms, 0, formula=ClosedForm("", "", general, ((2, "40"),)))])


@pytest.mark.parametrize(
    ("series", "text"),
    [
        (Series(PARTITIONS), "Vec(prod(k=1, n, 1/(1 - x^k), 1 + O(x*x^n)))"),
        (Series(CATALAN), "Vec((1 - sqrt(1 - 4*x + O(x^(n+2))))/(2*x) + O(x*x^n))"),
        (SERIES["exponential"][0], "Vec(serlaplace(exp(exp(x + O(x*x^n)) - 1)))"),
        (
            Series(T(X), (BINARY,)),
            "my(A = 1); for(i=1, n, A = truncate(1 + x*A^2 + O(x*x^i))); Vec(A + O(x*x^n))",
        ),
    ],
)
def test_a_classical_function_takes_one_line(series, text):
    assert program_of(series, None, terms_of(series), 0) == [f"seq(n) = {text};"]


def test_the_shorter_program_is_chosen():
    series, fit = SERIES["Newton"][0], Fit(((0, 2, 4), (-6, 27, -27)), 2)
    (line,) = program_of(series, fit, terms_of(series), 0)
    assert "a[k+1] = " in line
    (line,) = program_of(Series(1 / (1 - 2 * X)), Fit(((1,), (-2,)), 2), [1, 2, 4, 8], 0)
    assert "1/(1 - 2*x)" in line


@pytest.mark.parametrize(
    ("series", "fit"),
    [
        (None, None),
        (Series(1 / (1 - X)), None),
        (Sampled(Series(1 / (1 - X)), 2, 0), None),
        (Series(sum_over(K, 0, sympy.bell(K) * X**K)), None),
        (None, Fit(((1,), (-1,)), 9)),
    ],
)
def test_there_is_no_program_that_could_not_give_the_terms(series, fit):
    assert program_of(series, fit, [1, 1, 2, 5], 0) is None
