"""A triangle with one cell on each line, under a header such as `n,k,count`."""

import re
from collections import defaultdict

from store.queries.pasted.columns import is_term_name
from store.queries.pasted.numbers import read_cell
from streamgen.errors import InputError

_MOST_CELLS = 100_000
_OF_N_AND_K = re.compile(r"\b[a-z][(\[]n, ?k[)\]]")


def is_header_of_cells(line: str) -> bool:
    return bool(_columns(line))


def read_cells(header: str, lines: list[str]) -> list[list[int | None]] | None:
    """Return the rows, or None if no n has two cells. A cell that is left out is 0."""
    rows: dict[int, dict[int, int | None]] = defaultdict(dict)
    width, *places = _columns(header)
    for line in lines:
        cells = _split(line, width)
        if len(cells) < width:
            return None
        n, k, cell = (cells[at] for at in places)
        if not re.fullmatch("[0-9]{1,6} [0-9]{1,6}", f"{n} {k}"):
            return None
        if rows[int(n)].setdefault(int(k), term := read_cell(cell)) != term:
            raise InputError(f"these are read as n, k and T(n,k), but T({n},{k}) has two values")
    if all(len(row) == 1 for row in rows.values()):
        return None
    if sum(map(max, rows.values())) > _MOST_CELLS:
        raise InputError(f"these rows have over {_MOST_CELLS:,} cells with their zeros; give fewer")
    return [[rows[n].get(k, 0) for k in range(max(rows[n]) + 1)] for n in sorted(rows)]


def _columns(header: str) -> tuple[int, ...]:
    """Give the number of columns and the places of n, k and the count, or nothing."""
    names = _split(_OF_N_AND_K.sub("count", header.lower()))
    others = [at for at, name in enumerate(names) if name not in ("n", "k", "")]
    counts = [at for at in others if is_term_name(names[at]) or names[at] == "t"] or others
    if not {"n", "k"} <= {*names} or len(counts) != 1:
        return ()
    return len(names), names.index("n"), names.index("k"), counts[0]


def _split(line: str, width: int = 0) -> list[str]:
    """Cut at one kind of separator, since any other can only group digits."""
    mark = next((mark for mark in "\t;|," if mark in line), None)
    return [cell.strip() for cell in line.split(mark, width - 1)]
