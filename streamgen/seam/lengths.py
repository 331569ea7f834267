"""How many terms identify a sequence. It depends on the terms alone.

They are those that fill a data line of the OEIS, so the slower the growth, the more: 37 terms of
2^n, and 130 of a constant. A definition that is slow to count stops at one of two shorter lengths,
and is taken to go on like the simplest other one that agrees so far.
"""

from collections.abc import Iterable
from math import ceil
from typing import Any, NamedTuple

from streamgen.logic.numerals import to_decimal
from streamgen.seam import lines


class Length(NamedTuple):
    characters: int
    """The width to fill, with a comma after each term."""
    most: int
    """The most terms, however short they are."""

    def take(self, terms: Iterable[Any], least: int) -> list[Any]:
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


class RowLength(Length):
    """The same for a triangle, in whole rows. Its zeros take no room, and there is no `least`."""

    def take(self, terms: Iterable[Any], least: int = 0) -> list[Any]:
        """The first rows up to this length.

        >>> from math import comb
        >>> len(ROW_LINE.take([comb(n, k) for k in range(n + 1)] for n in range(1, 99)))
        13
        """
        rows, room = [], self.characters
        for row in terms:
            rows.append(row)
            room -= sum(len(to_decimal(each)) + 1 for each in row if each)
            if room <= 0 or len(rows) == self.most:
                break
        return rows

    def is_reached(self, terms: list[Any], least: int = 0) -> bool:
        return len(self.take([*terms, ()])) <= len(terms)


LINE = Length(260, 130)
MEDIUM = Length(260, 32)
SHORT = Length(56, 12)
LENGTHS = (SHORT, MEDIUM, LINE)
ROW_LINE = RowLength(260, 32)
ROW_MEDIUM = RowLength(260, 12)
ROW_SHORT = RowLength(260, 8)
ROW_LENGTHS = (ROW_SHORT, ROW_MEDIUM, ROW_LINE)
