"""How many terms identify a family's sequence. It depends on the terms alone.

They are those that fill a data line of the OEIS, so the slower the growth, the more. Definitions
that are dear to count stop at one of two shorter lengths, and are taken to go on as the simplest
other one that agrees so far.
"""

from collections.abc import Iterable
from typing import NamedTuple

from streamgen.logic.numerals import to_decimal


class Length(NamedTuple):
    characters: int
    """With a comma after each term."""
    most: int

    def take(self, terms: Iterable[int], least: int) -> list[int]:
        """The first terms up to this length, but at least so many. Fewer if they end too soon."""
        taken, room, most = [], self.characters, max(least, self.most)
        for term in terms:
            taken.append(term)
            room -= len(str(term) if term < _SMALL else to_decimal(term)) + 1
            if len(taken) == most or (room <= 0 and len(taken) >= least):
                break
        return taken

    def is_reached(self, terms: list[int], least: int) -> bool:
        return len(self.take([*terms, 0], least)) <= len(terms)


LINE = Length(260, 130)
MEDIUM = Length(260, 32)
SHORT = Length(56, 12)
LENGTHS = (SHORT, MEDIUM, LINE)
_SMALL = 10**100
