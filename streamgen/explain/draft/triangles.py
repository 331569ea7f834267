"""What a draft says of a triangle: its name with the range of k, and its first rows."""

from collections.abc import Sequence
from math import gcd

from streamgen.logic.numerals import to_decimal
from streamgen.names.amounts import Size
from streamgen.oeis.layouts import Layout
from streamgen.rows import Row

_EXAMPLE_ROWS, _EXAMPLE_WIDTH = 9, 76


def name_of(name: str, layout: Layout, keyword: str) -> str:
    last = layout.last_k
    columns = f"{layout.first_k} <= k <= {last}" if last else f"k >= {layout.first_k}"
    name = f"{name.removesuffix('.')}, n >= {layout.first_row}, {columns}."
    return name if keyword == "tabl" else f"Irregular t{name[1:]}"


def comments_on(layout: Layout) -> list[str]:
    ending = "Each row ends with its last nonzero term. A row that has none is written as one 0."
    return [] if layout.last_k else [ending]


def notes_on_columns(rows: Sequence[Row]) -> list[str]:
    """Point out regular columns of zeros. No name with 2k can be read, so the draft keeps them.

    >>> notes_on_columns([(1, 0, 2), (1, 0, 6, 0, 4)])
    ['only the columns 2k have objects; an editor may ask you to leave out the others']
    """
    first, *others = sorted({k for row in rows for k, count in enumerate(row) if count})
    if (step := gcd(*(k - first for k in others))) < 2:
        return []
    columns = str(Size(step, first % step)).replace("n", "k")
    return [
        f"only the columns {columns} have objects; an editor may ask you to leave out the others"
    ]


def first_rows(rows: Sequence[Row], row_zero: Row | None, layout: Layout) -> list[str]:
    """Set out the rows that fit a line, in columns, as the OEIS's examples do."""
    written = [list(map(to_decimal, row)) for row in layout.rows(rows, row_zero)]
    lines: list[str] = []
    for count in range(min(len(written), _EXAMPLE_ROWS), 0, -1):
        shown = written[:count]
        widths = [max(len(row[k]) for row in shown if row[k:]) for k in range(max(map(len, shown)))]
        lines = [f"  {', '.join(map(str.rjust, row, widths))};" for row in shown]
        if max(map(len, lines)) <= _EXAMPLE_WIDTH:
            break
    return [f"Triangle begins, at row n = {layout.first_row}:", *lines, "  ..."]
