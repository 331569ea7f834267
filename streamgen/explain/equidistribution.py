"""Which statistics of equinumerous objects have the same distribution: a first step to a bijection.

Dyck paths by peaks and plane trees by leaves give one triangle. The descents of the permutations
that avoid 132 give it too, once k is moved by 1. So triangles are compared by their *shape*, the
rows without their leading zeros, read in either direction. Two with one shape agree if one's k is
the other's ±k + cn + d.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import NamedTuple

from streamgen import schema
from streamgen.alarm import TimeLimitReached, time_limit
from streamgen.errors import InputError, until_refused
from streamgen.rows import Row, first_nonzero
from streamgen.seam.countable import Countable
from streamgen.triangles.derived import Triangle, is_spread

_SECONDS = 5.0
_LEAST_ROWS, _MOST_ROWS, _LONGEST_PROOF = 6, 24, 40
_TO_SORT, _TO_TELL = 400, 2_000
"""Triangles are sorted by shape, and then compared, up to a row with so many objects.

Some statistics are counted by listing, so it is the objects that take the time.
"""


class Change(NamedTuple):
    """The map from k to `sign` k + `slope` n + `plus`."""

    sign: int
    slope: int
    plus: int

    def __str__(self) -> str:
        """Write it with a positive term first.

        >>> str(Change(-1, 1, 1)), str(Change(1, 0, -1)), str(Change(1, -2, 0))
        ('n - k + 1', 'k - 1', 'k - 2n')
        """
        terms = [(self.sign, "k"), (self.slope, "n"), (self.plus, "")]
        terms.sort(key=lambda each: each[0] < 0 or not each[1])
        signed = (
            f"{'-' if c < 0 else '+'} {abs(c) if abs(c) > 1 or not of else ''}{of}"
            for c, of in terms
            if c
        )
        return " ".join(signed).removeprefix("+ ")

    @property
    def oddness(self) -> tuple[bool, int, int]:
        return self.sign < 0, abs(self.slope), abs(self.plus)


class _Counted:
    """A triangle, and as many of its rows as were needed so far."""

    def __init__(self, triangle: Triangle, telling: int) -> None:
        self.triangle, self.telling, self._rows = triangle, telling, list[Row]()

    def rows(self, count: int) -> list[Row]:
        if len(self._rows) < count:
            self._rows = list(self.triangle.by_size(count))
        return self._rows[:count]


class _Agreement(NamedTuple):
    other: _Counted
    change: Change
    rows: int
    is_proved: bool


def equidistributions(sides: Sequence[Countable]) -> schema.Equidistributions:
    """Compare the usual statistics of each with those of the others, for a few seconds."""
    found: list[schema.Equidistribution] = []
    with suppress(TimeLimitReached), time_limit(_SECONDS):
        sides = [each for each in sides if each.statistics]
        for alike in _by_shape(sides) if sides[1:] else ():
            found += _agreeing(alike)
        return {"statistics": found, "complete": True}
    return {"statistics": found, "complete": False}


def change_between(these: Sequence[Row], those: Sequence[Row]) -> Change | None:
    """The plainest change of k that turns these rows into those.

    >>> str(change_between([(1,), (1, 1), (1, 3, 1)], [(0, 1), (0, 1, 1), (0, 1, 3, 1)]))
    'k + 1'
    """
    changes = []
    for sign in (1, -1):
        if [_shape(row)[::sign] for row in these] != list(map(_shape, those)):
            continue
        ends = ((n, one, other) for n, (one, other) in enumerate(zip(these, those, strict=True), 1))
        moves = {
            n: first_nonzero(other) - (first_nonzero(one) if sign > 0 else 1 - len(one))
            for n, one, other in ends
            if one
        }
        *_, before, last = moves
        slope = (moves[last] - moves[before]) // (last - before)
        change = Change(sign, slope, moves[last] - slope * last)
        changes += [change] * all(move == slope * n + change.plus for n, move in moves.items())
    return min(changes, key=lambda each: each.oddness, default=None)


def _by_shape(sides: Sequence[Countable]) -> Iterator[list[list[_Counted]]]:
    """For each shape of the first rows that several sides have, each one's triangles with it."""
    shapes: dict[object, dict[int, list[_Counted]]] = defaultdict(lambda: defaultdict(list))
    first, telling = _rows_up_to(sides[0], _TO_SORT), _rows_up_to(sides[0], _TO_TELL)
    for place, side in enumerate(sides):
        for statistic in side.statistics:
            counted = _Counted(Triangle(side, statistic), telling)
            with suppress(InputError):
                rows = list(map(_shape, counted.rows(first)))
                if sum(map(bool, rows)) > 1:
                    shape = min(rows, [row[::-1] for row in rows])
                    shapes[tuple(shape)][place].append(counted)
    return (list(each.values()) for each in shapes.values() if len(each) > 1)


def _rows_up_to(side: Countable, objects: int) -> int:
    terms = enumerate(until_refused(side.terms(min(_MOST_ROWS, side.length.most))), 1)
    n = 0
    for n, term in terms:
        if n >= _LEAST_ROWS and term > objects:
            break
    return n


def _agreeing(alike: list[list[_Counted]]) -> Iterator[schema.Equidistribution]:
    """Take the triangles in turn, each with the one of each later side that fits most plainly."""
    taken: set[_Counted] = set()
    for place, side in enumerate(alike):
        for first in (each for each in side if each not in taken):
            fits = [
                list(filter(None, (_agreement(first, e) for e in others if e not in taken)))
                for others in alike[place + 1 :]
            ]
            taken.update(each.other for some in fits for each in some)
            if best := [min(some, key=lambda each: each.change.oddness) for some in fits if some]:
                yield _described(first, best)


def _agreement(one: _Counted, other: _Counted) -> _Agreement | None:
    """Compare rows that are telling, and as many as their own numbers can hide in.

    If both are counted by automata, the rows are polynomials that obey linear recurrences of orders
    s and t, whatever the change of k. Their difference obeys one of order s + t, so that many
    rows prove it.
    """
    with suppress(InputError):
        if not change_between(one.rows(one.telling), other.rows(one.telling)):
            return None
        triangles = one.triangle, other.triangle
        bounds = [each.recurrence_bound for each in triangles]
        is_proved = all(bounds) and sum(bounds) <= _LONGEST_PROOF
        enough = sum(bounds) if is_proved else max(each.threshold for each in triangles)
        count = max(one.telling, enough)
        change = change_between(one.rows(count), other.rows(count))
        if change and any(map(is_spread, one.rows(count))):
            return _Agreement(other, change, count, is_proved)
    return None


def _described(first: _Counted, others: list[_Agreement]) -> schema.Equidistribution:
    rows, is_proved = min(each.rows for each in others), all(each.is_proved for each in others)
    changed = [(first, Change(1, 0, 0)), *((each.other, each.change) for each in others)]
    return {
        "sides": [
            {
                "name": each.triangle.base.name,
                "statistic": each.triangle.statistic.noun,
                "value": str(change),
                "text": each.triangle.with_value(str(change)),
            }
            for each, change in changed
        ],
        "rows": rows,
        "proved": is_proved,
    }


def _shape(row: Row) -> tuple[int, ...]:
    return tuple(row[first_nonzero(row) :])
