"""The generating functions of partitions, against the counted terms."""

import random

import pytest

from streamgen.reading import read
from streamgen.triangles.derived import Total
from tests.definitions import random_descendant
from tests.generating import checked_series, series_text

EULER = "(Product_{k>=1} 1/(1 - x^k))"
COLOURED = "set partitions of n unlabeled elements, each red or blue"
CLASSICAL = {
    "partitions into odd parts": "Product_{k>=1} 1/(1 - x^(2*k - 1))",
    "partitions into distinct primes": "Product_{k>=1} (1 + x^prime(k))",
    "partitions into factorials": "Product_{k>=1} 1/(1 - x^(k!))",
    "partitions with largest part 3": "x^3/((1 - x)*(1 - x^2)*(1 - x^3))",
    "partitions into exactly 3 distinct parts": "x^6/((1 - x)*(1 - x^2)*(1 - x^3))",
    "partitions with at least one part of size 1": f"x*{EULER}",
    "partitions with exactly 9 parts of size 1": "x^9*(Product_{k>=2} 1/(1 - x^k))",
    "partitions in which no part appears more than 9 times": (
        "Product_{k>=1} (1 - x^(10*k))/(1 - x^k)"
    ),
    "partitions in which any two parts differ by at least 2": (
        "1 + Sum_{k>=1} x^(k^2)/(Product_{j=1..k} (1 - x^j))"
    ),
    "partitions with exactly two part sizes": (
        "(Sum_{k>=1} x^k/(1 - x^k))^2/2 - (Sum_{k>=1} x^(2*k)/(1 - x^k)^2)/2"
    ),
    "overpartitions": "Product_{k>=1} (1 + x^k)/(1 - x^k)",
    "4-core partitions": "Product_{k>=1} (1 - x^(4*k))^4/(1 - x^k)",
    "plane partitions": "Product_{k>=1} 1/(1 - x^k)^k",
    "set partitions into blocks of odd size": "exp(sinh(x))",
    "set partitions into exactly 3 blocks": "(exp(x) - 1)^3/6",
    "ordered set partitions": "1/(2 - exp(x))",
    "sets of lists": "exp(x/(1 - x))",
    COLOURED: "Product_{k>=1} 1/(1 - x^k)^(k + 1)",
    "Total number of parts in all partitions": f"{EULER}*(Sum_{{k>=1}} x^k/(1 - x^k))",
}


@pytest.mark.parametrize("name", CLASSICAL)
def test_it_has_the_classical_form(name):
    assert series_text(name) == CLASSICAL[name]


@pytest.mark.parametrize(
    "name",
    [
        "partitions with even rank",
        "partitions with Durfee square of size 3",
        "partitions into distinct relatively prime parts",
        "partitions in which consecutive parts differ by at most 1",
        "partitions into odd parts in which consecutive parts differ by at most 1",
        "partitions in which the least part is odd",
        "partitions with two kinds of 1 and 2",
        "self-conjugate 5-core partitions",
        "3-line partitions",
        f"{COLOURED}, with exactly two red elements",
        f"Total number of red elements in all {COLOURED}",
        "Total number of overlined parts in all overpartitions",
        "Total number of smallest parts in all partitions",
        "Total number of parts in all self-conjugate partitions",
        "Sum of the trace over all plane partitions",
        "Sum of the largest block size over all ordered set partitions",
    ],
)
def test_it_gives_the_terms(name):
    assert checked_series(read(name), 11)


@pytest.mark.parametrize(
    "name",
    [
        "partitions into semiprimes",
        "partitions into distinct odd parts in which consecutive parts differ by at most 1",
        "partitions of n into divisors of n",
        "partitions with more odd parts than even parts",
        f"Total number of block sizes in all {COLOURED}",
    ],
)
def test_without_a_derivation_there_is_none(name):
    assert read(name).series() is None


def test_mined_definitions_and_their_totals_give_their_terms():
    rng = random.Random(0)
    mined = [random_descendant(rng, "partitions", 4) for _ in range(16)]
    plain = [each for each in mined if not hasattr(each, "statistic")]
    totals = [Total(each, rng.choice(each.statistics)) for each in plain]
    assert sum(bool(checked_series(each, 9)) for each in plain + totals) > len(plain)
