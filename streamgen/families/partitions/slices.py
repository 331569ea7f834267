"""Plane partitions by their parts, from their diagonal slices (Okounkov and Reshetikhin).

Each diagonal is a partition p, and the next one outwards is any q with p1 >= q1 >= p2 >= q2 >= ….
Let w(p) mark its sum with x and its parts with y. All that lies on one side of p has the series
H(p) = Σ w(q) H(q) over those q, and the whole is Σ w(p) H(p)^2. Both variables are powers of one.
"""

from collections.abc import Callable, Iterator
from itertools import product, zip_longest
from typing import TypeAlias

from flint import fmpz_poly

_Slice: TypeAlias = tuple[int, ...]


def rows_by_slices(weight: Callable[[int], int], lines: int | None, n: int) -> list[list[int]]:
    """Give rows 0, …, n. A part adds its `weight`, and there are at most so many `lines`.

    >>> rows_by_slices(lambda _: 1, None, 4)[4]
    [0, 1, 4, 3, 5]
    """
    slices = sorted(_slices(n, 1, n))
    length = (n + 1) ** 2
    power = {each: sum((n + 1) * part + weight(part) for part in each) for each in slices}
    inner = {each: list(_next_slices(each)) for each in slices}

    def times_w(series: fmpz_poly, own: _Slice, times: int = 1) -> fmpz_poly:
        return series.left_shift(power[own] * times).truncate(length)

    # With w(p) H(p) on the right, the term q = p makes a geometric series.
    right: dict[_Slice, fmpz_poly] = {(): fmpz_poly([1])}
    for each in slices[1:]:
        series = times_w(sum((right[q] for q in inner[each] if q != each), fmpz_poly()), each)
        for doubling in range(n.bit_length()):
            series += times_w(series, each, 1 << doubling) if sum(each) << doubling <= n else 0
        right[each] = series

    def beside(further: dict[_Slice, fmpz_poly], own: _Slice) -> fmpz_poly:
        return sum((further[q] for q in inner[own] if q in further), fmpz_poly())

    left = right
    if lines and lines < n:
        # Only lines - 1 diagonals start below the main one.
        left = {(): fmpz_poly([1])}
        for _ in range(lines - 1):
            left = {each: times_w(beside(left, each), each) for each in slices}
    total = sum((right[e].mul_low(beside(left, e), length) for e in slices), fmpz_poly())
    return [[int(total[(n + 1) * size + k]) for k in range(size + 1)] for size in range(n + 1)]


def _slices(room: int, cells: int, most: int) -> Iterator[_Slice]:
    """List the main diagonals that fit. The ith part needs a hook of 2i - 1 `cells` as high."""
    yield ()
    for part in range(1, min(most, room // cells) + 1):
        yield from ((part, *rest) for rest in _slices(room - part * cells, cells + 2, part))


def _next_slices(own: _Slice) -> Iterator[_Slice]:
    ranges = (range(low, high + 1) for high, low in zip_longest(own, own[1:], fillvalue=0))
    return (tuple(filter(None, each)) for each in product(*ranges))
