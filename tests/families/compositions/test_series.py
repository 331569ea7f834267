"""The generating functions of compositions, and the bounds on their recurrences."""

import pytest

from streamgen.counting.recurrence.fitting import shortest
from streamgen.reading import read
from tests.generating import checked_series, series_text

CLASSICAL = {
    "compositions in which adjacent parts differ": "1/(1 - Sum_{k>=1} x^k/(1 + x^k))",
    "compositions into primes": "1/(1 - Sum_{k>=1} x^prime(k))",
    "palindromic compositions": "(1 + x)/(1 - 2*x^2)",
    "cyclic compositions": "Sum_{k>=1} phi(k)/k*log((1 - x^k)/(1 - 2*x^k))",
    "compositions into relatively prime parts": "Sum_{k>=1} mu(k)*x^k/(1 - 2*x^k)",
    "compositions into distinct parts": (
        "1 + Sum_{k>=1} k!*x^(k*(k + 1)/2)/(Product_{j=1..k} (1 - x^j))"
    ),
    "Total number of parts in all cyclic compositions": "Sum_{k>=1} phi(k)*x^k/(1 - 2*x^k)",
}


@pytest.mark.parametrize("name", CLASSICAL)
def test_it_has_the_classical_form(name):
    assert series_text(name) == CLASSICAL[name]


@pytest.mark.parametrize(
    "name",
    [
        "compositions with exactly one prime part",
        "compositions with a prime number of parts",
        "compositions with exactly two levels",
        "compositions with exactly one rise",
        "compositions with an even number of falls",
        "strictly increasing compositions into odd parts",
        "non-unimodal compositions into odd parts",
        "compositions in which the last part is prime",
        "compositions in which the smallest part is even",
        "compositions with more odd parts than even parts",
        "compositions with exactly two more 1's than 2's",
        "palindromic compositions with exactly one level",
        "cyclic compositions in which adjacent parts differ",
        "cyclic compositions into exactly 4 parts",
        "cyclic compositions into distinct odd parts",
        "Lyndon compositions into an odd number of parts",
        "Total number of runs in all compositions",
        "Total number of rises in all compositions into squares",
        "Total number of part sizes in all compositions",
        "Sum of the first part over all compositions",
        "Sum of the degree of asymmetry over all compositions",
    ],
)
def test_it_gives_the_terms(name):
    assert checked_series(read(name), 12)


@pytest.mark.parametrize(
    "name",
    [
        "compositions in which adjacent parts have a difference that is odd",
        "alternating compositions into parts of size at most 3",
        "palindromic compositions with exactly one part of size 2",
        "compositions in which the first part is odd and the last part is 2",
        "Sum of the largest part over all compositions into parts of size at most 2",
    ],
)
def test_a_recurrence_within_the_bound_gives_later_terms_too(name):
    bound = (definition := read(name)).recurrence_bound
    terms = list(definition.terms(2 * bound + 12))
    assert bound and shortest(terms[: 2 * bound + 1], bound).holds(terms)


@pytest.mark.parametrize(
    "name",
    [
        "compositions in which adjacent parts differ by at most 1",
        "compositions in which the largest part is odd",
        "cyclic compositions into parts of size at most 3",
        "compositions into parts 1 and 2 with more 1's than 2's",
    ],
)
def test_there_is_no_bound_where_the_function_is_not_rational(name):
    assert not read(name).recurrence_bound
