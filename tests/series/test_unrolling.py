"""The compiled terms of a recurrence, against Python's integers."""

import random
from itertools import islice
from math import prod

from flint import fmpz_poly

from streamgen.series.holonomic import Recurrence, _unrolled
from streamgen.series.unrolling import Unrolling


def test_it_agrees_with_the_plain_loop():
    """The first terms are multiples of all the divisors, so that every division is exact."""
    rng, count = random.Random(1), 40
    for _ in range(300):
        order, first, step = rng.randrange(5), rng.randrange(1, 9), rng.randrange(1, 4)
        scale = 1 << rng.choice([1, 3, 20, 42])
        rows = [
            [rng.randrange(-scale, scale) for _ in range(rng.randrange(4))] for _ in range(order)
        ]
        factor = rng.choice([-1, 1]) * rng.choice([1, 6, scale])
        leading = [factor, factor * rng.randrange(2)]
        unit = prod(leading[0] + leading[1] * (first + step * k) for k in range(count))
        earlier = [unit * rng.randrange(-2, 3) for _ in range(order)]
        rows = [leading, *rows]
        expected = _unrolled(list(map(fmpz_poly, rows)), earlier, first, step)
        found = Unrolling(rows, earlier, first, step)
        assert list(islice(found, count)) == list(islice(expected, count))


def test_terms_outgrow_their_room_and_coefficients_a_word():
    for base in -(2**59), 2**60 - 2, 2**64 + 1:
        powers = Recurrence([fmpz_poly(1), fmpz_poly(-base)], 1)
        assert list(powers.after([1], range(2, 200, 3))) == [base**n for n in range(2, 200, 3)]
