"""The amounts that the mined forms choose from, each with its cost.

Codes hold places in these tables, so each only grows at its end.
"""

from collections.abc import Iterable, Iterator
from typing import Generic, TypeVar

from streamgen.families.partitions.statistics import Measure
from streamgen.logic.syntax import Comparison
from streamgen.names import aperiodic
from streamgen.names.amounts import Amount
from streamgen.restrictions.amounts import ANY_SIZE
from streamgen.restrictions.sets import SETS

T = TypeVar("T")


class Menu(Generic[T]):
    """Values with costs. Indexing gives a value, and iterating each place with its cost."""

    def __init__(self, *rows: tuple[int, Iterable[T]]) -> None:
        self._costed = [(cost, each) for cost, values in rows for each in values]

    def __getitem__(self, place: int) -> T:
        return self._costed[place][1]

    def __iter__(self) -> Iterator[tuple[int, int]]:
        return ((place, cost) for place, (cost, _) in enumerate(self._costed))


def _each(comparison: Comparison, *numbers: int) -> list[Amount]:
    return [Amount.compared(comparison, k) for k in numbers]


def _multiples(*moduli: int) -> list[Amount]:
    return [Amount.congruent([0], modulus) for modulus in moduli]


_PARITIES = [Amount.EVEN, Amount.ODD]
_RARER = [
    *("pentagonal", "hexagonal", "tetrahedral", "a Catalan number", "a Pell number"),
    *("a factorial", "a semiprime", "a perfect power"),
    *("a prime power (including 1)", "a prime power (not including 1)"),
]

SIZES = Menu(
    (0, [ANY_SIZE]),
    (2, [Amount.ODD & each for each in (aperiodic.PRIME, aperiodic.SQUARE, aperiodic.SQUAREFREE)]),
    (2, [Amount.compared(">", 1) & ~aperiodic.PRIME, *map(aperiodic.RARER.__getitem__, _RARER)]),
    (3, [~each for each in _multiples(*range(10, 14))]),
    *((cost, [each]) for each, cost in SETS.items()),
)
COMMON_SIZES = Menu(
    (0, [ANY_SIZE]),
    (1, [*_PARITIES, Amount.ONE, Amount.compared(">=", 2)]),
    (2, [aperiodic.PRIME, aperiodic.SQUARE, *_multiples(3, 4, 5), ~Amount.congruent([0], 3)]),
)
"""The sizes of which one asks how many parts have them, or how often they occur."""
COUNTS = Menu(
    (0, [Amount.EVERY]),
    (1, [*_each("=", 2, 3), *_each("<=", 2, 3), *_each(">=", 2), *_PARITIES]),
    (2, [*_each("=", 4, 5, 6), *_each("<=", 4, 5, 6), *_each(">=", 3)]),
    (3, [*_each("=", *range(7, 13)), *_each("<=", *range(7, 13)), *_each(">=", 4, 5)]),
)
"""Numbers of parts. "Every" leaves the number free."""
FEW = Menu(
    (0, [Amount.SOME, Amount.ONE, *_PARITIES]),
    (1, [*_each("=", 2, 3), *_each("<=", 1, 2), *_each(">=", 2)]),
    (2, [*_each("=", 4, 5), *_each("<=", 3, 4), *_each(">=", 3)]),
)
"""Numbers of those parts that have some property. "Some" is first."""
TIMES = Menu(
    (0, [Amount.ONE, *_each("<=", 2), *_each(">=", 2)]),
    (1, [*_each("<=", 3, 4), *_each(">=", 3), *_each("=", 2), *_PARITIES]),
    (2, [*_each("<=", *range(5, 10)), *_each(">=", 4, 5), *_each("=", 3), aperiodic.PRIME]),
    (2, [(~each).of_positive for each in (*_each("=", 2, 3), *_multiples(3))]),
)
GAPS = Menu(
    (0, _each(">=", 2)),
    (1, [*_each(">=", 3, 4), *_each("<=", 1), *_each("=", 1)]),
    (2, [*_each(">=", 5, 6), *_each("<=", 2, 3, 4), *_each("=", 2, 3, 4), *_PARITIES]),
    (3, [*_each(">=", 7, 8, 9, 10), *_each("<=", *range(5, 10)), *_each("=", 5, 6)]),
)
_BOUNDS = [*_each("=", 1, 2, 3), *_each(">=", 2), *_PARITIES]
STATISTICS: Menu[tuple[Measure, Amount]] = Menu(
    (0, [(m, each) for m in (Measure.LARGEST, Measure.SMALLEST) for each in _PARITIES]),
    (0, [(Measure.GCD, Amount.ONE)]),
    (1, [(m, each) for m in (Measure.TIMES_LARGEST, Measure.TIMES_SMALLEST) for each in _BOUNDS]),
    (1, [(m, aperiodic.PRIME) for m in (Measure.LARGEST, Measure.SMALLEST)]),
    (1, [(Measure.GCD, Amount.compared(">=", 2))]),
    (1, [(Measure.SPREAD, each) for each in _each("=", 1, 2, 3) + _each("<=", 1, 2, 3)]),
    (2, [(Measure.SPREAD, e) for e in _each("=", *range(4, 10)) + _each("<=", *range(4, 10))]),
    (
        2,
        [(Measure.DURFEE, e) for e in _each("=", 2, 3, 4, 5) + _each("<=", 2, 3, 4, 5) + _PARITIES],
    ),
)
RANKS = Menu(
    (0, [Amount.NONE, Amount.ANY, Amount.SOME, *_PARITIES]),
    (1, [*_each("=", 1, 2, 3), *_each(">=", 2, 3, 4), *_multiples(3, 4, 5)]),
)
BALANCES: Menu[tuple[Amount, Amount]] = Menu(
    (0, [(Amount.EVEN, Amount.ODD)]),
    (1, [(Amount.ONE, Amount.TWO), (Amount.congruent([1], 3), Amount.congruent([2], 3))]),
)
COINS = (2, 5, 10, 20, 25, 50, 100)
"""The coins in use, after that of 1."""
