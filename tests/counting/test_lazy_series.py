"""The compiled loops of local series against their plain twins."""

import random
from collections import Counter

import pytest

from streamgen.counting.local.lazy import Series, convolved, gathered


def capped(one, other):
    return (one[0] + other[0],) if one[0] + other[0] < 4 else None


def plainly(terms):
    total = Counter()
    for counts, number in terms:
        total[counts] += number
    return {counts: number for counts, number in total.items() if number and counts is not None}


@pytest.mark.parametrize("factors", [None, [7, 1, -2, 3, 0, 5, 10**30]])
def test_a_coefficient_of_a_product_is_the_plain_sum(factors):
    rng = random.Random(0)
    a, b = (
        [[((rng.randrange(n + 1),), rng.randint(-2, 2)) for _ in range(4)] for n in range(7)]
        for _ in "ab"
    )
    left, right = Series(a.__getitem__), Series(b.__getitem__)
    for n, last in [(1, 1), (3, 2), (6, 6), (4, 4)]:
        expected = plainly(
            (capped(one, other), (factors[k] if factors else 1) * x * y)
            for k in range(1, last + 1)
            for one, x in a[k]
            for other, y in b[n - k]
        )
        assert gathered(convolved(left, right, n, last, capped, factors)) == expected
    assert [left[n] for n in range(7)] == list(map(plainly, a))


def test_gathering_drops_what_cancels_and_then_divides():
    assert gathered([((0,), 3), ((1,), 2), (None, 4), ((0,), -3), ((1,), 4)], 2) == {(1,): 3}
