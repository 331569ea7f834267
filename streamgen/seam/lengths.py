"""How many terms identify a sequence. It depends on the terms alone.

They are those that fill a data line of the OEIS, so the slower the growth, the more: 37 terms of
2^n, and 130 of a constant. A definition that is slow to count stops at one of two shorter lengths,
and is taken to go on like the simplest other one that agrees so far.
"""

from collections.abc import Iterable
from math import ceil
from typing import NamedTuple

from streamgen.logic.numerals import to_decimal
from streamgen.seam import lines


class Length(NamedTuple):
    characters: int
    """The width to fill, with a comma after each term."""
    most: int
    """The most terms, however short they are."""

    def take(self, terms: Iterable[int], least: int) -> list[int]:
        """The first terms up to this length, but at least so many. Fewer if they end too soon.

        >>> len(LINE.take((2**n for n in range(1, 99)), least=10))
        37
        """
        return lines.take(terms, self.characters, max(least, self.most), least)

    def is_reached(self, terms: list[int], least: int) -> bool:
        return len(self.take([*terms, 0], least)) <= len(terms)

    def next_reach(self, terms: list[int]) -> int:
        """Guess how many terms reach this length if they grow exponentially, up to twice these."""
        n, widths = len(terms), [len(to_decimal(term)) + 1 for term in terms]
        room, slope = self.characters - sum(widths), sum(widths[-2:]) / (2 * n - 1)
        while room > 0 and n < min(2 * len(terms), self.most):
            n += 1
            room -= ceil(slope * n)
        return max(n, len(terms) + 1)


LINE = Length(260, 130)
MEDIUM = Length(260, 32)
SHORT = Length(56, 12)
LENGTHS = (SHORT, MEDIUM, LINE)
