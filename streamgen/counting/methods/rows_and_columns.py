"""The method "rows and columns": 0-1 matrices of which only the row and column sums matter.

If an element's weight is f(its row's sum) · g(its column's sum), rows and columns are independent.
The rows are then filled in one at a time, and a state is the multiset of the columns' futures: what
each would weigh for every number of ones to come. Whole elements would square the cases to track.

>>> two_in_each = Problem.example("(V x E=2 y B(x, y)) & (V x E=2 y B(y, x))", 6)
>>> list(series_by_rows_and_columns(two_in_each))[2:]
[6, 90, 2040, 67950]
"""

from collections.abc import Iterator
from itertools import product
from math import comb
from typing import NamedTuple, TypeAlias

from streamgen.counting.compile.signed_sums import Summand, collect
from streamgen.counting.compile.vocabulary import Vocabulary
from streamgen.counting.methods.degrees import Polynomial, multiply, pack, spread
from streamgen.counting.problem import Problem

_Weight: TypeAlias = frozenset[tuple[int, int]]
"""A polynomial in the packed marks."""
_Future: TypeAlias = tuple[_Weight, ...]
_Condition: TypeAlias = tuple[int, int, int | None]
"""A side (0 the row, 1 the column), a bit set of values, and how many entries off the diagonal have
one of those values. None means all."""

# For each side and set of values, the 2-tables in which that side's entry has one of the values.
_TWO_TABLES = (0b0000, 0b0101, 0b1010, 0b1111), (0b0000, 0b0011, 0b1100, 0b1111)


class _StarType(NamedTuple):
    loop: int
    conditions: list[_Condition]
    marks: int
    weight: int


def series_by_rows_and_columns(problem: Problem) -> Iterator[int | None] | None:
    """Give values only for the n at which the weights factor. Crowds are quicker for degree 1."""
    has_large_degree = any(count > 1 for degrees in problem.graph.degrees for count in degrees)
    if not (has_large_degree and (stars := _stars_by_sums(problem.vocabulary, problem.summand))):
        return None
    return (_value(stars, problem.summand.mark_counts, n) for n in range(1, problem.terms + 1))


def _stars_by_sums(vocabulary: Vocabulary, summand: Summand) -> list[_StarType] | None:
    """Restate the star types by row and column sums. Give None unless both are counted."""
    if len(vocabulary.binary) != 1:
        return None
    every_cell = vocabulary.others // 0b1111
    masks = [[two_tables * every_cell for two_tables in side] for side in _TWO_TABLES]
    stars = []
    for cell, indicator in enumerate(summand.indicators):
        for (allowed, degrees, marks), weight in indicator:
            choices: list[list[list[_Condition]]] = [
                [
                    [(0, out, None), (1, into, None)]
                    for out, into in product(range(4), repeat=2)
                    if masks[0][out] & masks[1][into] == allowed
                ]
            ]
            choices += [
                [
                    [(side, values, count)]
                    for side, values in product(range(2), range(4))
                    if masks[side][values] & allowed == mask & allowed
                ]
                for mask, count in degrees
            ]
            if not all(choices):
                return None
            conditions = [condition for choice in choices for condition in choice[0]]
            stars.append(_StarType(cell >> len(vocabulary.unary), conditions, marks, weight))
    sides = {side for star in stars for side, _, count in star.conditions if count}
    return stars if len(sides) == 2 else None


def _value(stars: list[_StarType], counts: tuple[int, ...], n: int) -> int | None:
    """Give None unless the weights ignore the loop, and factor for some split of the marks."""
    without, looped = (_weights(stars, loop, n) for loop in (0, 1))
    inner = [
        {key: w for key, w in table.items() if 0 < key[0] < n and 0 < key[1] < n}
        for table in (without, looped)
    ]
    if inner[0] != inner[1] or not inner[0]:
        return None
    weights = without | looped
    (p0, q0, marks0), pivot = next(iter(inner[0].items()))
    every = (1 << len(counts)) - 1
    for row_marks in range(every + 1):
        column_marks = every ^ row_marks
        rows = {
            (p, marks & row_marks): w
            for (p, q, marks), w in weights.items()
            if q == q0 and not (marks ^ marks0) & column_marks
        }
        columns = {
            (q, marks & column_marks): w
            for (p, q, marks), w in weights.items()
            if p == p0 and not (marks ^ marks0) & row_marks
        }
        # No element has a full row and an empty column, or the reverse.
        outer = {
            (p, q, s | t): u * v
            for ((p, s), u), ((q, t), v) in product(rows.items(), columns.items())
            if abs(p - q) < n
        }
        if outer == {key: pivot * w for key, w in weights.items()}:
            halves = (_half(rows, row_marks, counts, n), _half(columns, column_marks, counts, n))
            total: int = _count_matrices(*sorted(halves, key=_variety, reverse=True)) // pivot**n
            return total
    return None


def _weights(stars: list[_StarType], loop: int, n: int) -> dict[tuple[int, int, int], int]:
    """Give an element's weight by its row sum, its column sum and its marks."""

    def sums(star: _StarType, side: int) -> list[int]:
        return [
            ones + loop
            for ones in range(n)
            if all(
                (values >> 1) * ones + (values & 1) * (n - 1 - ones) == (count or n - 1)
                for at, values, count in star.conditions
                if at == side
            )
        ]

    return collect(
        ((p, q, star.marks), star.weight)
        for star in stars
        if star.loop == loop
        for p, q in product(sums(star, 0), sums(star, 1))
    )


class _Half(NamedTuple):
    weights: _Future
    """The weight of one row, or of one column, by its sum."""
    mark_counts: int


def _half(
    weights: dict[tuple[int, int], int], marks: int, counts: tuple[int, ...], n: int
) -> _Half:
    by_sum = tuple(
        frozenset((spread(carried), w) for (total, carried), w in weights.items() if total == ones)
        for ones in range(n + 1)
    )
    return _Half(by_sum, pack(tuple(count * (marks >> i & 1) for i, count in enumerate(counts))))


def _variety(half: _Half) -> int:
    """Count the different futures half way through."""
    length = len(half.weights) // 2
    return len({half.weights[ones : ones + length] for ones in range(length + 1)})


def _count_matrices(rows: _Half, columns: _Half) -> int:
    n = len(rows.weights) - 1
    # A multiset of futures is packed with a field for each. Moves keep the row's sum in field 0.
    width = n.bit_length()
    field = (1 << width) - 1
    fullest = max(ones for ones, weight in enumerate(rows.weights) if weight)
    futures = [columns.weights]
    states: dict[int, Polynomial] = {n: {0: 1}}
    for _ in range(n):
        later = dict.fromkeys(part for f in futures for part in (f[:-1], f[1:]) if any(part))
        codes = {future: 1 << width * i for i, future in enumerate(later, 1)}
        steps = [(codes.get(future[:-1], 0), codes.get(future[1:], 0)) for future in futures]
        following: dict[int, Polynomial] = {}
        for state, values in states.items():
            moves = {0: 1}
            for i, (zero, one) in enumerate(steps):
                if m := state >> width * i & field:
                    fillings = [
                        (ones, ones * (one + 1) + (m - ones) * zero, comb(m, ones))
                        for ones in range(0 if zero else m, min(m if one else 0, fullest) + 1)
                    ]
                    moves = collect(
                        [
                            (move + change, ways * more)
                            for move, ways in moves.items()
                            for ones, change, more in fillings
                            if (move & field) + ones <= fullest
                        ]
                    )
            gains = {w: _gain(values, w, rows.mark_counts) for w in set(rows.weights)}
            for move, ways in moves.items():
                for marks, value in gains[rows.weights[move & field]]:
                    totals = following.setdefault(move >> width, {})
                    totals[marks] = totals.get(marks, 0) + value * ways
        futures, states = list(later), following

    total = 0
    for state, values in states.items():
        weight = {0: values.get(rows.mark_counts, 0)}
        for i, (last,) in enumerate(futures):
            for _ in range(state >> width * i & field):
                weight = multiply(weight, dict(last), columns.mark_counts)
        total += weight.get(columns.mark_counts, 0)
    return total


def _gain(values: Polynomial, weight: _Weight, counts: int) -> list[tuple[int, int]]:
    return list(multiply(values, dict(weight), counts).items()) if weight else []
