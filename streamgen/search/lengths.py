"""How many terms identify a family's sequence. It depends on the terms alone.

They are those that fill a data line of the OEIS, so the slower the growth, the more. Definitions
that are dear to count stop at one of two shorter lengths, and are taken to go on as the simplest
other one that agrees so far.
"""

from collections.abc import Iterable
from typing import NamedTuple

from streamgen.search import lines


class Length(NamedTuple):
    characters: int
    """With a comma after each term."""
    most: int

    def take(self, terms: Iterable[int], least: int) -> list[int]:
        """The first terms up to this length, but at least so many. Fewer if they end too soon."""
        return lines.take(terms, self.characters, max(least, self.most), least)

    def is_reached(self, terms: list[int], least: int) -> bool:
        return len(self.take([*terms, 0], least)) <= len(terms)


LINE = Length(260, 130)
MEDIUM = Length(260, 32)
SHORT = Length(56, 12)
LENGTHS = (SHORT, MEDIUM, LINE)
