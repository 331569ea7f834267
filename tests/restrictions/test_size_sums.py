"""Sums and products over sets of sizes, against the sets' members."""

from fractions import Fraction

import pytest

from streamgen.names import aperiodic
from streamgen.names.amounts import Amount
from streamgen.names.aperiodic import PRIME, SQUARE, SQUAREFREE
from streamgen.restrictions import size_sums
from streamgen.series.expansion import counts
from streamgen.series.functions import Series, X

LAST = 17
SIZES = [
    Amount.EVEN,
    Amount.ODD & ~Amount.among([1, 5]),
    ~Amount.congruent([0], 4),
    Amount.congruent([1, 4], 5),
    Amount.among([0, 2, 7]),
    Amount.compared("<=", 15),
    Amount.ODD & PRIME,
    Amount.EVEN & SQUARE,
    Amount.compared(">", 1) & ~PRIME,
    ~(Amount.ODD & aperiodic.TRIANGULAR),
    Amount.ODD & ~SQUAREFREE,
    aperiodic.FIBONACCI,
    aperiodic.powers_of(2) & ~Amount.TWO,
]


@pytest.mark.parametrize("sizes", SIZES, ids=repr)
def test_each_form_has_the_members_of_its_set(sizes):
    members = [int(s in sizes) for s in range(LAST + 1)]
    assert counts(Series(size_sums.ordinary(sizes, least=0)), LAST) == members
    assert counts(Series(size_sums.exponential(sizes, least=0), (), True), LAST) == members
    cycles = counts(Series(size_sums.logarithmic(sizes)), LAST)
    assert cycles == [0] + [Fraction(members[s], s) for s in range(1, LAST + 1)]
    subsets = [1] + [0] * LAST
    for size in filter(sizes.__contains__, range(1, LAST + 1)):
        subsets = [a + b for a, b in zip(subsets, [0] * size + subsets, strict=False)]
    assert counts(Series(size_sums.product_in(sizes, lambda s: 1 + X**s)), LAST) == subsets


@pytest.mark.parametrize("sizes", [PRIME & Amount.congruent([1], 4), PRIME & aperiodic.FIBONACCI])
def test_a_set_without_a_formula_gives_none(sizes):
    assert size_sums.or_none(size_sums.ordinary)(sizes) is None


def test_runs_that_cancel_leave_nothing():
    powers = aperiodic.powers_of(2)
    twice_denied = size_sums.ordinary(~(Amount.SOME & ~powers))
    assert twice_denied == size_sums.ordinary(powers)
