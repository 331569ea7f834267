"""The rows of a triangle. Row n has T(n,0), T(n,1), …, up to the last that is not 0.

It is the list of coefficients of a polynomial in the weight y, which marks a statistic.
"""

from collections.abc import Iterable, Sequence
from typing import Any, TypeAlias

Row: TypeAlias = Sequence[int]


def are_rows(stored: Sequence[Any]) -> bool:
    """Tell a triangle's rows from the terms of a plain sequence."""
    return bool(stored) and isinstance(stored[0], tuple | list)


def trimmed(counts: Iterable[Any]) -> list[Any]:
    """Drop the zeros at the end.

    >>> trimmed([0, 1, 3, 0, 0]), trimmed([0])
    ([0, 1, 3], [])
    """
    row = list(counts)
    while row and not row[-1]:
        row.pop()
    return row


def first_nonzero(row: Row) -> int:
    """The least k with a count, or 0 for an empty row."""
    return next((k for k, count in enumerate(row) if count), 0)


def unpacked(value: int, width: int) -> list[int]:
    """Read a row off its polynomial's value at y = 256^width, which every count is below.

    So an engine that counts in integers gives a whole row, if it shifts where it meets a y.

    >>> unpacked((1 + 256) ** 4, 1)
    [1, 4, 6, 4, 1]
    """
    packed = value.to_bytes((value.bit_length() + 7) // 8, "little")
    return [
        int.from_bytes(packed[at : at + width], "little") for at in range(0, len(packed), width)
    ]


def total_of(row: Row) -> int:
    """The sum of the statistic over all the objects of a row."""
    return sum(k * count for k, count in enumerate(row))


def table(rows: Sequence[Sequence[str]], first: int = 1) -> list[str]:
    r"""Set out rows of numerals under their k, each after its n. An empty row shows one 0.

    >>> print("\n".join(table([["0", "1"], ["0", "1", "1"], ["0", "1", "13", "1"]])))
    n\k  0  1   2  3
      1  0  1
      2  0  1   1
      3  0  1  13  1
    """
    body = [[str(n), *(row or ["0"])] for n, row in enumerate(rows, first)]
    lines = [["n\\k", *map(str, range(max(map(len, body), default=1) - 1))], *body]
    widths = [max(len(each[at]) for each in lines if each[at:]) for at in range(len(lines[0]))]
    return ["  ".join(map(str.rjust, each, widths)) for each in lines]
