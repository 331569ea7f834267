"""Numbers of structures, kept apart by the values of a sentence's outer counters.

They are polynomials whose exponents stop at a cap or wrap round, so they form a commutative ring.
"""

from collections.abc import Iterable, Sequence
from itertools import product
from operator import add
from typing import TypeAlias

from gmpy2 import mpz

from streamgen.counting.local.outermost import Counter
from streamgen.logic.syntax import accepts

Tally: TypeAlias = dict[int, int]
"""A number for each place in the list of the counters' values. Place 0 has them all 0."""


class Tallies:
    def __init__(self, counters: Sequence[Counter]) -> None:
        self._counters = counters
        alive = [
            [k for k in range(c.size) if accepts(c.wanted, k) or c.reduced(k + 1) != k]
            for c in counters
        ]
        values = list(product(*alive))
        self._places = {counts: place for place, counts in enumerate(values)}
        self.sums = [[self.place(map(add, a, b)) for b in values] for a in values]
        """The place of the sum of two values, or None if no model has so many."""
        wanted = [each.wanted for each in counters]
        self._accepted = [all(map(accepts, wanted, counts)) for counts in values]
        self.one: Tally = {0: mpz(1)} if values else {}
        """Products that start from it are multiplied by GMP."""

    def place(self, counts: Iterable[int]) -> int | None:
        return self._places.get(tuple(map(Counter.reduced, self._counters, counts)))

    def models(self, tally: Tally) -> int:
        return int(sum(number for place, number in tally.items() if self._accepted[place]))

    def times(self, left: Tally, right: Tally) -> Tally:
        found: Tally = {}
        for one, a in left.items():
            sums = self.sums[one]
            for other, b in right.items():
                if (place := sums[other]) is not None:
                    found[place] = found.get(place, 0) + a * b
        return found

    def power(self, base: Tally, exponent: int) -> Tally:
        found = self.one
        for bit in f"{exponent:b}":
            found = self.times(found, found)
            found = self.times(found, base) if bit == "1" else found
        return found


def combined(parts: Iterable[tuple[int, Tally]]) -> Tally:
    """Add up multiples of tallies."""
    found: Tally = {}
    for factor, tally in parts:
        for place, number in tally.items():
            found[place] = found.get(place, 0) + factor * number
    return {place: number for place, number in found.items() if number}
