"""Comparisons, and the sets of numbers that they give, which may have negative members."""

import operator
from collections.abc import Callable, Iterable
from typing import Any, NamedTuple

from streamgen.names.amounts import Amount, listed


class Comparison(NamedTuple):
    holds: Callable[[Any, Any], bool]
    words: str
    trend: str
    """Said of things each of which compares so with the next."""
    opposite: str


COMPARISONS = {
    "=": Comparison(operator.eq, "equal to", "constant", "!="),
    "!=": Comparison(operator.ne, "unequal to", "changing", "="),
    "<": Comparison(operator.lt, "less than", "strictly increasing", ">="),
    ">": Comparison(operator.gt, "greater than", "strictly decreasing", "<="),
    "<=": Comparison(operator.le, "less than or equal to", "nondecreasing", ">"),
    ">=": Comparison(operator.ge, "greater than or equal to", "nonincreasing", "<"),
}


class Numbers(NamedTuple):
    """Those among the `members`, or not among them, or on one side of the only member.

    With a `modulus`, it is their remainders that count.

    >>> str(Numbers("!=", (1, 2))), -1 in Numbers("<=", (0,)), str(~Numbers("=", (1,), 2))
    ('other than 1 or 2', True, 'even')
    """

    comparison: str
    members: tuple[int, ...]
    modulus: int = 0

    def __contains__(self, number: Any) -> bool:
        if self.comparison not in ("=", "!="):
            return COMPARISONS[self.comparison].holds(number, self.members[0])
        reduced = number % self.modulus if self.modulus else number
        return (reduced in self.members) == (self.comparison == "=")

    def __invert__(self) -> "Numbers":
        return self._replace(comparison=COMPARISONS[self.comparison].opposite)

    def __str__(self) -> str:
        if self.modulus == 2:
            return "odd" if 1 in self else "even"
        if self.modulus:
            return f"{'not ' * (0 not in self)}divisible by {self.modulus}"
        words = {"=": "equal to", "!=": "other than", "<=": "at most", ">=": "at least"}
        said = words.get(self.comparison) or COMPARISONS[self.comparison].words
        return f"{said} {listed(self.members, 'or')}"

    @property
    def amount(self) -> Amount:
        return Amount.where(self.__contains__, max(0, *self.members) + 1, self.modulus or 1)


def among(members: Iterable[int]) -> Numbers:
    return Numbers("=", tuple(sorted(set(members))))


def bits_of(mask: int) -> tuple[int, ...]:
    return tuple(place for place in range(mask.bit_length()) if mask >> place & 1)
