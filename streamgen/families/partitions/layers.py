"""Plane partitions by their different parts, from their horizontal layers.

Layer h has the cells whose part is at least h, so the layers are partitions, each inside the last.
There are as many part sizes as different layers, and the smallest part is the number of copies of
the lowest. Let F(p) count those whose lowest layer is p, with x for the sum and y for the sizes.
Then F(p) is y x^|p|/(1 - x^|p|) times the sum of F(q) over all other q inside p, and F(()) is 1.
"""

from collections.abc import Iterator
from typing import TypeAlias

from streamgen.rows import unpacked

_Layer: TypeAlias = tuple[int, ...]


def rows_by_part_sizes(lines: int, n: int) -> list[list[int]]:
    """Give rows 0, …, n, where there are at most so many `lines`.

    >>> rows_by_part_sizes(4, 4)[4]
    [0, 8, 5]
    """
    rows = [1] + [0] * n
    for size, _, above in _stacks(lines, n):
        for at, row in enumerate(above, size):
            rows[at] += row << 8 * _width(n)
    return [unpacked(row, _width(n)) for row in rows]


def rows_by_smallest_part(lines: int, n: int) -> list[list[int]]:
    """The same by the smallest part.

    >>> rows_by_smallest_part(4, 4)[4]
    [0, 10, 2, 0, 1]
    """
    rows = [[0] * (n + 1) for _ in range(n + 1)]
    for size, copies, above in _stacks(lines, n):
        for at, row in enumerate(above, size):
            rows[at][copies] += sum(unpacked(row, _width(n)))
    return rows


def _stacks(lines: int, n: int) -> Iterator[tuple[int, int, list[int]]]:
    """For each lowest layer and number of its copies, yield their cells, that number, and the rest.

    The rest is a series in x of packed polynomials in y. Entry i of `sums[p]` adds up F(q) over the
    q inside p that differ from it only in the first i rows. Such a q agrees with p in row i - 1
    too, or else lies inside what is left of p without the last cell of that row.
    """
    sums: dict[_Layer, list[list[int]]] = {(): [[1] + [0] * n]}
    for layer in sorted(_layers(n, n, lines))[1:]:
        size = sum(layer)
        others = [[0] * (n + 1 - size)]
        for at, part in enumerate(layer):
            if layer[at + 1 : at + 2] == (part,):
                others.append(others[-1])
                continue
            less = sums[(*layer[:at], *[part - 1] * (part > 1), *layer[at + 1 :])]
            others.append(_plus(others[-1], less[min(at + 1, len(less) - 1)]))
        own = [0] * (n + 1)
        for copies in range(1, n // size + 1):
            above = others[-1][: n + 1 - size * copies]
            yield size * copies, copies, above
            for at, row in enumerate(above, size * copies):
                own[at] += row << 8 * _width(n)
        sums[layer] = [_plus(each, own) for each in others]


def _plus(series: list[int], longer: list[int]) -> list[int]:
    return [a + b for a, b in zip(series, longer, strict=False)]


def _width(n: int) -> int:
    """The bytes of a count. There are at most 3^n plane partitions of n."""
    return n // 4 + 1


def _layers(room: int, most: int, lines: int) -> Iterator[_Layer]:
    yield ()
    for part in range(1, min(most, room) + 1) if lines else ():
        yield from ((part, *rest) for rest in _layers(room - part, part, lines - 1))
