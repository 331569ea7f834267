import random
from fractions import Fraction
from math import factorial

import pytest
import sympy

from streamgen import find_exponential, find_recurrence, parse, spectrum
from streamgen.counting.recurrence import find_laws
from streamgen.counting.recurrence.bounds import order_bound
from streamgen.counting.recurrence.fitting import HELD_OUT, guess, shortest
from streamgen.logic.threshold import threshold
from tests.sampling_beyond import sentence_with


def laws_from(sentence, seconds, count, known=()):
    return find_laws(sentence, seconds, count, threshold(sentence), known=known)


N, X = sympy.symbols("n x")
NO_11 = "V x V y y = x + 1 -> ~(U(x) & U(y))"
TWO_REGULAR = "graph(B) & (V x E=2 y B(x, y))"
INVOLUTIONS = "function(B) & (V x V y B(x, y) -> B(y, x))"


def holds(recurrence, terms, n):
    factors = (sympy.sympify(each).subs(N, n) for each in recurrence.coefficients)
    return sum(factor * terms[n - 1 - i] for i, factor in enumerate(factors)) == 0


def coefficients(text, count):
    series = sympy.series(sympy.sympify(text), X, 0, count + 1).removeO()
    return [series.coeff(X, n) for n in range(count + 1)]


@pytest.mark.parametrize(
    ("text", "equation", "function"),
    [
        (NO_11, "a(n) = a(n-1) + a(n-2) for n >= 3", "x*(2 + x)/(1 - x - x^2)"),
        ("E x U(x)", "a(n) = 3*a(n-1) - 2*a(n-2) for n >= 3", "x/((1 - x)*(1 - 2*x))"),
        ("(V x V y x = y) & (E x U(x))", "a(n) = 0 for n >= 2", "x"),
        ("V x U(x) & ~U(x)", "a(n) = 0 for n >= 1", "0"),
    ],
)
def test_an_automaton_proves_the_least_recurrence(text, equation, function):
    found = find_recurrence(text)
    assert (found.text, found.proved) == (equation, True)
    assert sympy.cancel(sympy.sympify(found.generating_function) - sympy.sympify(function)) == 0


def test_a_late_change_is_no_surprise_to_a_proof():
    """The first 12 terms are those of 2^n."""
    found = find_recurrence("E<=12 x U(x)", time_limit=None)
    assert found.proved and len(found.coefficients) == 14


@pytest.mark.parametrize("feature", ["order", "steps", "circle", "residues"])
def test_proved_recurrences_hold_far_past_the_terms_that_gave_them(feature):
    rng, proved = random.Random(feature), 0
    for _ in range(12):
        sentence = sentence_with(rng, [feature], {"U": 1, "W": 1})
        if 0 < (bound := order_bound(sentence)) < 40:
            terms, proved = spectrum(sentence, 3 * bound + 20), proved + 1
            fit = shortest(terms[: 2 * bound + 1], bound)
            assert fit.checked(terms).start == fit.start, sentence
    assert proved >= 6


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (TWO_REGULAR, ("2", "-2*(n - 1)", "0", "-(n - 2)*(n - 1)")),
        ("(V x E<=1 y B(x, y)) & (V x E<=1 y B(y, x))", ("1", "-2*n", "(n - 1)**2")),
        ("(V x E=2 y B(x, y)) & (V x E=2 y B(y, x))", ("2", "-2*n*(n - 1)", "-n*(n - 1)**2")),
    ],
)
def test_any_other_is_a_conjecture(text, expected):
    found, terms = find_recurrence(text, time_limit=60), spectrum(text, 20)
    assert (found.coefficients, found.proved) == (expected, False)
    assert all(holds(found, terms, n) for n in range(found.start, 21))


@pytest.mark.parametrize("text", ["function(B)", "graph(B)"])
def test_some_have_none(text):
    assert find_recurrence(text, time_limit=60) is None


def test_a_guess_must_predict_twenty_terms():
    terms = [factorial(n) for n in range(1, 41)]
    assert guess(terms).polynomials == ((1, 0), (0, -1))
    assert guess(terms[: HELD_OUT + 5]) is None
    for wrong in range(40 - HELD_OUT, 40):
        assert guess([term + (n == wrong) for n, term in enumerate(terms)]) is None


def test_a_guess_that_later_terms_refute_is_dropped():
    def count(terms):
        return (2**n + (n % 70 == 0) * n**n for n in range(1, terms + 1))

    assert laws_from(parse("graph(B); unlabelled"), None, count).recurrence is None


@pytest.mark.parametrize(
    ("text", "proved"),
    [
        (INVOLUTIONS, True),
        ("permutation(B) & (V x ~B(x, x))", True),
        ("(E=2 x U(x)) & (E x W(x)); weight U = 1/3, 2", True),
        (TWO_REGULAR, False),
        ("equivalence(B) & (V x E>=2 y B(x, y))", True),
    ],
)
def test_an_exponential_generating_function_expands_to_the_terms(text, proved):
    found = find_exponential(text, time_limit=60)
    expected = [Fraction(term, factorial(n)) for n, term in enumerate(spectrum(text, 7), 1)]
    assert found.proved == proved and coefficients(found.text, 7) == [0, *expected]


def test_a_guess_is_checked_against_every_term_counted():
    sentence = parse("equivalence(B) & (V x E>=2 y B(x, y))")
    terms = spectrum(sentence, 90)

    def laws(known=(), counted=terms):
        return laws_from(sentence, None, lambda reach: counted[:reach], known=known)

    assert laws().exponential
    assert not laws(counted=[*terms[:-1], terms[-1] - 1]).exponential
    powers = [2**n for n in range(1, 401)]
    assert laws(powers, powers).recurrence.terms_checked == 400
    assert not laws([*powers[:-1], 0], powers).recurrence


def test_no_function_is_guessed_that_the_term_after_the_bound_refutes():
    sentence = parse("permutation(p) & (E<=60 x p(x, x))")
    terms = spectrum(sentence, 64)
    laws = laws_from(sentence, None, lambda reach: terms[:reach])
    assert terms[60] == factorial(61) - 1 and laws.exponential is None
    assert not laws.recurrence or all(holds(laws.recurrence, terms, n) for n in range(61, 65))


@pytest.mark.parametrize(
    ("text", "base", "counted"),
    [
        ("graph(E) & |E|/2 = 800", 0, 40),
        ("E<=200 x U(x)", 2, 160),
        ("(E x U(x)) & |U| <= 500", 2, 300),
        ("E>=90 x U(x)", 0, 64),
    ],
)
def test_nothing_is_guessed_from_terms_that_stop_short_of_the_numbers(text, base, counted):
    looks = [base**n for n in range(1, counted + 1)]
    laws = laws_from(parse(text), None, lambda reach: looks[:reach])
    assert laws.recurrence is None and laws.threshold > len(laws.terms)
    assert laws.exponential is None or laws.exponential.proved
