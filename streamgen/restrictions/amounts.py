"""How many: of the elements that a rule counts, of an element's neighbours, of a run's letters."""

from collections.abc import Iterator
from enum import IntEnum
from functools import cache
from itertools import product
from typing import NamedTuple

from streamgen.logic.syntax import COMPARE, Count, Quantifier, Residue

COUNTS = range(12)
"""These counts tell all amounts apart, since from 6 on each repeats with period 6."""
PERIOD = 6
_NUMBERS = ("zero", "one", "two", "three", "four", "five")
_BOUNDS = {"=": "exactly", "<=": "at most", ">=": "at least"}


class Amount(IntEnum):
    """Codes hold these values, so they never change."""

    EVERY, NONE, SOME, ONE, TWO, THREE, FOUR, FIVE, EVEN, ODD = range(10)
    AT_MOST_1, AT_MOST_2, AT_MOST_3, AT_MOST_4, AT_MOST_5 = range(10, 15)
    AT_LEAST_2, AT_LEAST_3, AT_LEAST_4, AT_LEAST_5 = range(15, 19)

    @property
    def quantifier(self) -> Quantifier:
        return _MEANINGS[self].quantifier

    @property
    def counts(self) -> int:
        """The `COUNTS` that it allows, as a bit set. For `EVERY` they count the exceptions.

        >>> bin(Amount.AT_MOST_2.counts), bin(Amount.EVERY.counts)
        ('0b111', '0b1')
        """
        return _counts(self)

    @property
    def is_singular(self) -> bool:
        return self in (self.EVERY, self.NONE, self.SOME, self.ONE, self.AT_MOST_1)

    @property
    def words(self) -> str:
        """What stands before a noun."""
        match self.quantifier:
            case Residue(k):
                return f"an {'odd' if k else 'even'} number of"
            case Count(comparison, k) if k:
                return f"{_BOUNDS[comparison]} {_NUMBERS[k]}"
        return {self.EVERY: "every", self.NONE: "no", self.SOME: "at least one"}[self]

    @property
    def as_size(self) -> str:
        """What follows "is"."""
        match self.quantifier:
            case Residue(k):
                return "odd" if k else "even"
            case Count(comparison, k):
                return str(k) if comparison == "=" else f"{_BOUNDS[comparison]} {k}"
        raise ValueError(self)


class _Meaning(NamedTuple):
    quantifier: Quantifier
    outer: int | None
    """Its cost as the number of things that a rule counts, unless it is never that."""
    inner: int | None
    """Its cost as a number of neighbours."""
    size: int | None
    """Its cost as the size of a run or a part."""


_MEANINGS = {
    Amount.EVERY: _Meaning("V", 0, None, None),
    Amount.NONE: _Meaning(Count("=", 0), 0, 0, None),
    Amount.SOME: _Meaning("E", 0, 0, None),
    Amount.ONE: _Meaning(Count("=", 1), 1, 1, 1),
    Amount.TWO: _Meaning(Count("=", 2), 2, 1, 1),
    Amount.THREE: _Meaning(Count("=", 3), 3, 2, 1),
    Amount.FOUR: _Meaning(Count("=", 4), 4, 3, 2),
    Amount.FIVE: _Meaning(Count("=", 5), 5, None, 2),
    Amount.EVEN: _Meaning(Residue(0, 2), 1, 1, 1),
    Amount.ODD: _Meaning(Residue(1, 2), 1, 1, 1),
    Amount.AT_MOST_1: _Meaning(Count("<=", 1), 2, 1, None),
    Amount.AT_MOST_2: _Meaning(Count("<=", 2), 2, 1, 1),
    Amount.AT_MOST_3: _Meaning(Count("<=", 3), 3, 2, 1),
    Amount.AT_MOST_4: _Meaning(Count("<=", 4), 4, 2, 2),
    Amount.AT_MOST_5: _Meaning(Count("<=", 5), 5, None, 2),
    Amount.AT_LEAST_2: _Meaning(Count(">=", 2), 2, 1, 1),
    Amount.AT_LEAST_3: _Meaning(Count(">=", 3), 3, 2, 1),
    Amount.AT_LEAST_4: _Meaning(Count(">=", 4), 4, None, 2),
    Amount.AT_LEAST_5: _Meaning(Count(">=", 5), None, None, 2),
}
OUTER = {amount: m.outer for amount, m in _MEANINGS.items() if m.outer is not None}
INNER = {amount: m.inner for amount, m in _MEANINGS.items() if m.inner is not None}
SIZES = {amount: m.size for amount, m in _MEANINGS.items() if m.size is not None}
ANY_SIZE = Amount.SOME


def reads_well(outer: Amount, inner: Amount) -> bool:
    """Rule out "no vertex has at most two" and "every vertex has no", which others say better."""
    if outer == Amount.NONE:
        return Amount.SOME <= inner <= Amount.FIVE
    return not (outer == Amount.EVERY and inner == Amount.NONE)


def parts_phrase(outer: Amount, size: Amount) -> str:
    if size == ANY_SIZE:
        return f"the number of parts is {outer.as_size}"
    return f"{outer.words} {'part is' if outer.is_singular else 'parts are'} {size.as_size}"


def sized() -> Iterator[tuple[int, Amount, Amount]]:
    """List the restrictions "so many parts are of such a size", each after its cost."""
    for (outer, cost), (size, more) in product(OUTER.items(), ({ANY_SIZE: 0} | SIZES).items()):
        if (more or cost) and reads_well(outer, size):
            yield 1 + cost + more, outer, size


def one_more(count: int) -> int:
    """Add 1 within `COUNTS`, where 11 is followed by 6."""
    return count + 1 if count < COUNTS[-1] else count + 1 - PERIOD


@cache
def _counts(amount: Amount) -> int:
    match amount.quantifier:
        case Residue(k, modulus):
            return sum(1 << count for count in COUNTS if count % modulus == k)
        case Count(comparison, k):
            return sum(1 << count for count in COUNTS if COMPARE[comparison](count, k))
    return 1 if amount == Amount.EVERY else (1 << len(COUNTS)) - 2
