"""The series of a summand that sees only the row sums and column sums of one binary predicate.

If an element's weight is a function of its row's sum times a function of its column's sum, the two
are independent halves. The rows are then filled in one at a time, and a state is only the multiset
of the columns' *futures*: what each would weigh for every number of ones that it may still get.
Removing whole elements would track a row and a column together, in the square of as many kinds.
"""

from collections.abc import Iterator
from itertools import product
from math import comb
from typing import NamedTuple, TypeAlias

from streamgen.counting.arithmetic import Arithmetic
from streamgen.counting.compile.forms import Summand, collect
from streamgen.counting.compile.vocabulary import Vocabulary
from streamgen.counting.methods.needs import Polynomial, multiply, pack, spread
from streamgen.counting.problem import Problem

_Weight: TypeAlias = frozenset[tuple[int, int]]
"""A polynomial in the packed tags."""
_Future: TypeAlias = tuple[_Weight, ...]
_Condition: TypeAlias = tuple[int, int, int | None]
"""A side (0 the row, 1 the column), a bit set of values, and how many entries off the diagonal have
one of those values. None means all."""

# For each side and set of values, the links in which that side's entry has one of the values.
_LINKS = (0b0000, 0b0101, 0b1010, 0b1111), (0b0000, 0b0011, 0b1100, 0b1111)


class _Role(NamedTuple):
    loop: int
    conditions: list[_Condition]
    tags: int
    weight: int


def series_by_lines(problem: Problem, _: Arithmetic) -> Iterator[int | None] | None:
    """It takes only those n at which the weights factor. Needs of 1 are quicker as crowds."""
    is_needy = any(count > 1 for needs in problem.graph.needs for count in needs)
    if not (is_needy and (roles := _line_roles(problem.vocabulary, problem.summand))):
        return None
    return (_value(roles, problem.summand.targets, n) for n in range(1, problem.terms + 1))


def _line_roles(vocabulary: Vocabulary, summand: Summand) -> list[_Role] | None:
    """None unless each condition concerns one side, and both sides have needs."""
    if len(vocabulary.binary) != 1:
        return None
    every_cell = vocabulary.others // 0b1111
    rows = [[links * every_cell for links in side] for side in _LINKS]
    roles = []
    for cell, local in enumerate(summand.locals):
        for (allowed, needs, tags), weight in local:
            choices: list[list[list[_Condition]]] = [
                [
                    [(0, out, None), (1, into, None)]
                    for out, into in product(range(4), repeat=2)
                    if rows[0][out] & rows[1][into] == allowed
                ]
            ]
            choices += [
                [
                    [(side, values, count)]
                    for side, values in product(range(2), range(4))
                    if rows[side][values] & allowed == row & allowed
                ]
                for row, count in needs
            ]
            if not all(choices):
                return None
            conditions = [condition for choice in choices for condition in choice[0]]
            roles.append(_Role(cell >> len(vocabulary.unary), conditions, tags, weight))
    sides = {side for role in roles for side, _, count in role.conditions if count}
    return roles if len(sides) == 2 else None


def _value(roles: list[_Role], targets: tuple[int, ...], n: int) -> int | None:
    """None unless the weights ignore the loop, and factor for some sharing out of the tags."""
    without, looped = (_weights(roles, loop, n) for loop in (0, 1))
    inner = [
        {key: w for key, w in table.items() if 0 < key[0] < n and 0 < key[1] < n}
        for table in (without, looped)
    ]
    if inner[0] != inner[1] or not inner[0]:
        return None
    weights = without | looped
    (p0, q0, tags0), pivot = next(iter(inner[0].items()))
    every = (1 << len(targets)) - 1
    for row_tags in range(every + 1):
        column_tags = every ^ row_tags
        rows = {
            (p, tags & row_tags): w
            for (p, q, tags), w in weights.items()
            if q == q0 and not (tags ^ tags0) & column_tags
        }
        columns = {
            (q, tags & column_tags): w
            for (p, q, tags), w in weights.items()
            if p == p0 and not (tags ^ tags0) & row_tags
        }
        # No element has a full row and an empty column, or the reverse.
        outer = {
            (p, q, s | t): u * v
            for ((p, s), u), ((q, t), v) in product(rows.items(), columns.items())
            if abs(p - q) < n
        }
        if outer == {key: pivot * w for key, w in weights.items()}:
            halves = _half(rows, row_tags, targets, n), _half(columns, column_tags, targets, n)
            total: int = _count_matrices(*sorted(halves, key=_variety, reverse=True)) // pivot**n
            return total
    return None


def _weights(roles: list[_Role], loop: int, n: int) -> dict[tuple[int, int, int], int]:
    """An element's weight by its row sum, its column sum and its tags."""

    def sums(role: _Role, side: int) -> list[int]:
        return [
            ones + loop
            for ones in range(n)
            if all(
                (values >> 1) * ones + (values & 1) * (n - 1 - ones) == (count or n - 1)
                for at, values, count in role.conditions
                if at == side
            )
        ]

    return collect(
        ((p, q, role.tags), role.weight)
        for role in roles
        if role.loop == loop
        for p, q in product(sums(role, 0), sums(role, 1))
    )


class _Half(NamedTuple):
    weights: _Future
    """Of a line, by its sum."""
    targets: int


def _half(
    weights: dict[tuple[int, int], int], tags: int, targets: tuple[int, ...], n: int
) -> _Half:
    by_sum = tuple(
        frozenset((spread(carried), w) for (total, carried), w in weights.items() if total == ones)
        for ones in range(n + 1)
    )
    return _Half(by_sum, pack(tuple(count * (tags >> i & 1) for i, count in enumerate(targets))))


def _variety(half: _Half) -> int:
    """The number of futures half way through."""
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
            gains = {w: _gain(values, w, rows.targets) for w in set(rows.weights)}
            for move, ways in moves.items():
                for tags, value in gains[rows.weights[move & field]]:
                    totals = following.setdefault(move >> width, {})
                    totals[tags] = totals.get(tags, 0) + value * ways
        futures, states = list(later), following

    total = 0
    for state, values in states.items():
        weight = {0: values.get(rows.targets, 0)}
        for i, (last,) in enumerate(futures):
            for _ in range(state >> width * i & field):
                weight = multiply(weight, dict(last), columns.targets)
        total += weight.get(columns.targets, 0)
    return total


def _gain(values: Polynomial, weight: _Weight, targets: int) -> list[tuple[int, int]]:
    return list(multiply(values, dict(weight), targets).items()) if weight else []
