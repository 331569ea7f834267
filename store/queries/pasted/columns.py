"""The cells of a table, and which two of its columns are n and a(n)."""

import re
from itertools import pairwise

from store.queries.pasted.numbers import is_one_term

INDEX = r"-?[0-9]{1,6}"
SEPARATOR = re.compile(r"\s*[,;|&]\s*|\s+")
_INDEX_NAMES = ("n", "i", "k", "index")
_TERM_NAME = re.compile(r"\$?(?:[a-z](?:\(n\)|\[n\]|_n|_\{n\})|counts?|terms?|values?)\$?", re.I)


def is_index_name(cell: str) -> bool:
    return cell.strip("$:=").lower() in _INDEX_NAMES


def is_term_name(cell: str) -> bool:
    return bool(_TERM_NAME.fullmatch(cell))


def are_indexes(numbers: list[int]) -> bool:
    """Tell whether most steps are ±1. From four rows on, some may be repeated or misplaced."""
    steps = [b - a for a, b in pairwise(numbers)]
    if len(numbers) < (2 if numbers[0] in (0, 1) else 3) or (len(steps) < 3 and min(steps) <= 0):
        return False
    return 2 * (steps.count(1) + steps.count(-1)) > len(steps)


def two_columns(lines: list[str]) -> list[str]:
    """Cut a table of more columns down to n and a(n). Any other lines stay as they are.

    Without a header they are the first two. With one, a(n) is known by its name, or by being the
    only other column of whole numbers.
    """
    start = next((at for at, line in enumerate(lines) if re.match("-?[0-9]", line)), len(lines))
    if len(lines) - start < 2:
        return lines
    # The character after the first index separates columns. Any other can only group digits.
    mark = re.match(r"[-0-9.]+ *([,;|&\t]?)", lines[start])
    separator = rf" *{re.escape(mark[1])} *" if mark and mark[1] else r"\s+"
    rows = [re.split(separator, line) for line in lines[start:]]
    names = re.split(separator, lines[start - 1]) if start else []
    width = len(rows[0])
    is_even = all(len(row) == width for row in rows)
    if width > 2 and is_even and any(map(is_index_name, names)) and width - len(names) in (0, 1):
        # A data frame numbers its rows in a column without a name.
        places = _named_columns([""] * (width - len(names)) + names, rows)
        return (
            ["n;a(n)", *(";".join(row[at] for at in places) for row in rows)] if places else lines
        )
    are_single = [is_one_term(SEPARATOR.split(line, 1)[-1]) for line in lines[start:]]
    is_named = len(names) > 2 and len(names) == width
    # `1 2 100` may be a(1) = 2100, but no sequence here starts so high.
    is_third = is_even and width > 2 and rows[0][0] in ("0", "1")
    if (all(are_single) and not is_third) or is_named or not _is_table(rows):
        return lines
    return [
        line if is_single and not is_even else " ".join(row[:2])
        for line, row, is_single in zip(lines[start:], rows, are_single, strict=True)
    ]


def _named_columns(names: list[str], rows: list[list[str]]) -> tuple[int, int] | None:
    index = next(at for at, name in enumerate(names) if is_index_name(name))
    others = [at for at, name in enumerate(names) if name and not is_index_name(name)]
    by_name = [at for at in others if is_term_name(names[at])]
    ours = [at for at in by_name if names[at].strip("$") == "a(n)"]
    whole = [at for at in others if all(re.fullmatch("-?[0-9]+", row[at]) for row in rows)]
    choices = (others, ours, by_name, whole)
    return next(((index, places[0]) for places in choices if len(places) == 1), None)


def _is_table(rows: list[list[str]]) -> bool:
    """Tell a table from the rows of a triangle, which may start with 1, 2, 3 as well."""
    if not all(re.fullmatch(INDEX, row[0]) for row in rows):
        return False
    widths = {sum(bool(re.fullmatch("-?[0-9]+", cell)) for cell in row) for row in rows}
    return len(widths) <= len(rows) // 2 and are_indexes([int(row[0]) for row in rows])
