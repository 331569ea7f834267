import random
from math import prod

from streamgen.interest.numbers import smoothness

SMALL_PRIMES = 2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31


def test_smoothness_is_the_share_of_the_primes_up_to_31():
    rng = random.Random(0)
    for _ in range(500):
        smooth = prod(p ** rng.choice((0, 0, 0, 1, 2, 45)) for p in rng.sample(SMALL_PRIMES, 4))
        term = smooth * rng.choice((37**2, 41 * 43, 2**61 - 1))
        share = 60 * max(0, smooth.bit_length() - 6) // (term.bit_length() - 6)
        assert smoothness([0, term]) == share, term
