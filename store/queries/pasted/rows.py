r"""The rows of a triangle: on lines, between semicolons, or as nested lists.

A first column is n if a mark or a header such as `n\k` sets it off. Rows without either are known
by growing longer. What is not known for a triangle is left to the other readers, and the flat terms
that they give find a triangle as well.
"""

import re
from itertools import accumulate, pairwise
from typing import NamedTuple

from store.queries.pasted.cells import is_header_of_cells, read_cells
from store.queries.pasted.columns import SEPARATOR, are_indexes, is_index_name
from store.queries.pasted.numbers import (
    COMMENT,
    ELLIPSIS,
    NOT_CONSECUTIVE,
    is_one_term,
    join_quoted_groups,
    read_list,
)
from streamgen.errors import InputError

_LEAST_ROWS = 3
_FEW_COLUMNS = 4
_BETWEEN_LISTS = re.compile(r"(?<=[\]})])\s*[,;]?\s*(?=[\[{(]|\"?[0-9]+\"?: ?\[)")
_NESTED = re.compile(r"[\s(]*[\[{(]\s*(?:[\[{(]|\"?[0-9]+\"?: ?\[)")
_MARKUP = re.compile(r"\\(?:hline|\w+rule|(?:begin|end)\{\w+\}(?:\{[^{}]*\})?)|\\\\|[$\"]|\*\*")
_WITHOUT_CELLS = re.compile(r"[-=+_|:,;.&…⋯⋮\s\[\]{}()]*|sep=.|```\w*|n")
_LABEL = re.compile(
    r"""[{(]? (?: (?:row\ |n\ ?=\ ?){1,2} ([0-9]{1,6}) \ ?(?:[:|]|->)?
                | \[\ *([0-9]{1,6})\]:? (?=\s+\[?[0-9])
                | ([0-9]{1,6}) [\ .]* (?: :|->|=>|→ | \)(?=\s+[0-9]) | \|(?!.*\|)
                                        | (?=\s[\[{][0-9,\s]*[\]}]\W*\Z) ) )""",
    re.IGNORECASE | re.VERBOSE,
)
_HEADER = re.compile(
    r"""(?P<corner>[^0-9]{0,40}) (?P<ks>(?:[0-9]{1,3}\b (?:[\s,;|&.:]|k\ ?=)*){3,}+)
        (?P<sums>(?:row[\ _]?)?(?:sums?|totals?)|all|Σ)? [\s,;|&]*""",
    re.IGNORECASE | re.VERBOSE,
)
_AROUND_K = re.compile(r"\bk_?(?=[0-9])|\bT\(n, ?(?=[0-9]+\))|(?<=[0-9])\)")
_CORNER = re.compile(r"(?i)(?<![a-z])[nk](?![a-z])")
_PROSE = re.compile(r"(?!.*[0-9](?:[,;\s]+[0-9]+){2}).*[^\W\d_]{3}|(?i:total|sum)")
_CAPTION = re.compile(r"\A(?=[^0-9\n]*[^\W\d_]{3})[^0-9\n]*:|^%e +A[0-9]{6,7}", re.MULTILINE)
_GAP = re.compile(r"\.{3}|⋮|\\vdots")
_POINT_ZERO = re.compile(r"(?<![0-9.])([0-9]{1,15})\.00?(?![0-9.])")
_NOT_A_NUMBER = re.compile(r"\b(?:NaN|NA)\b")
_OPEN_END = re.compile(rf"(?:{ELLIPSIS.pattern})[\s,;|&\]}})]*\Z")
_EMPTY_CELL = re.compile(r"(?<=[,;|&]) *(?=[,;|&].*[0-9])|(?<![^\s,;|&])[-.·](?![^\s,;|&])")


class PastedRow(NamedTuple):
    terms: list[int | None]
    may_go_on: bool = False
    """It ends in dots, or at the last column of its table."""


class _Header(NamedTuple):
    columns: int
    has_sums: bool
    is_named: bool
    has_column_n: bool


class _MisnumberedError(InputError):
    """A row is missing, repeated or out of order."""


def read_rows(text: str) -> list[PastedRow] | None:
    """Return the rows without their labels, or None if the text is not laid out as a triangle.

    Raises:
        InputError: It is a triangle by its header or labels, but a row or a cell is wrong.
    """
    lines = _lines(text)
    firsts = _header, _is_row, is_header_of_cells
    start = next((at for at, line in enumerate(lines) if any(test(line) for test in firsts)), 0)
    while lines and not _is_row(lines[-1]):
        lines.pop()
    titles, lines = lines[:start], lines[start:]
    if len(lines) < _LEAST_ROWS or (start and "\n" not in text):
        return None
    if is_header_of_cells(lines[0]):
        return [*map(PastedRow, read_cells(lines[0], lines[1:]) or ())] or None
    header = _header(lines[0])
    try:
        rows = header and _under(header, lines[1:])
        is_table = any(map(is_index_name, SEPARATOR.split("".join(titles[-1:]))[:2]))
        return rows or _labelled(lines) or (None if is_table else _growing(lines))
    except InputError as error:
        if (header and header.is_named) or isinstance(error, _MisnumberedError):
            raise
        return None


def _lines(text: str) -> list[str]:
    text = _CAPTION.sub("", COMMENT.sub("", join_quoted_groups(text))).strip()
    # A data frame has floats, and NaN where a row has ended.
    text = _NOT_A_NUMBER.sub("0", _POINT_ZERO.sub(r"\1", text))
    if _NESTED.match(text):
        text = _BETWEEN_LISTS.sub("\n", " ".join(text.split()))
    elif "\n" not in text:
        text = re.sub(r";|\\\\", "\n", _BETWEEN_LISTS.sub("\n", text))
    # The OEIS lines its examples up with dots.
    text = re.sub(r"(?m)(?<=[0-9,|:])\.{2,}(?=[0-9])|^ *\.+(?= *[0-9])", " ", _MARKUP.sub("", text))
    lines = (line.strip().strip("|").strip() for line in text.split("\n"))
    return [
        line
        for line in lines
        if _GAP.fullmatch(line) or not _WITHOUT_CELLS.fullmatch(ELLIPSIS.sub("", line))
    ]


def _is_row(line: str) -> bool:
    return bool(_LABEL.match(line) or (re.search("[0-9]", line) and not _PROSE.match(line)))


def _header(line: str) -> _Header | None:
    """Read a line of consecutive k, which may have a corner before them and "sum" after them."""
    if not (found := _HEADER.fullmatch(_AROUND_K.sub(" ", ELLIPSIS.sub(" ", line)))):
        return None
    ks = list(map(int, re.findall("[0-9]+", found["ks"])))
    is_named = bool(names := _CORNER.findall(found["corner"]))
    if ks != list(range(ks[0], ks[0] + len(ks))) or not (is_named or ks[0] <= 1):
        return None
    return _Header(len(ks), bool(found["sums"]), is_named, "n" in map(str.lower, names))


def _under(header: _Header, lines: list[str]) -> list[PastedRow] | None:
    labelled = _labelled(lines)
    rows = labelled or list(map(_row, lines))
    width = header.columns + header.has_sums
    if not all(map(_LABEL.match, lines)):
        widest = max(len(row.terms) for row in rows)
        firsts = [row.terms[0] or 0 for row in rows if row.terms]
        if header.has_column_n:
            _check_labels(firsts)
        has_labels = _are_labels(firsts)
        if not header.is_named and not (has_labels and widest == width + 1):
            return None
        rows = [row._replace(terms=row.terms[has_labels:]) for row in rows]
    elif not labelled:
        return None
    cells = [row.terms[:-1] if header.has_sums else row.terms for row in rows]
    return [
        PastedRow(terms, row.may_go_on or len(terms) == header.columns)
        for terms, row in zip(cells, rows, strict=True)
    ]


def _labelled(lines: list[str]) -> list[PastedRow] | None:
    """Read lines such as `3: 1 3 3 1`, but not pairs of n and a(n), nor a list with positions."""
    marks = [mark for mark in map(_LABEL.match, lines) if mark]
    labels = [int(mark[mark.lastindex or 0]) for mark in marks]
    cells = [mark.string[mark.end() :] for mark in marks]
    if len(marks) < len(lines) or all(map(is_one_term, cells)):
        return None
    rows = list(map(_row, cells))
    positions = accumulate((len(row.terms) for row in rows[:-1]), initial=labels[0])
    if labels == list(positions):
        return None
    _check_labels(labels)
    return rows


def _growing(lines: list[str]) -> list[PastedRow] | None:
    """Read bare rows. The lines of a b-file or a list grow too, if their digits are grouped."""
    ends = (re.split(r"[\s,;|&]+", line, maxsplit=1)[-1] for line in lines)
    if all(map(is_one_term, ends)) or all(map(_LABEL.match, lines)):
        return None
    rows = list(map(_row, lines))
    if len(read_list(ELLIPSIS.sub("", ";".join(map(_cells, lines))))) < sum(
        len(row.terms) for row in rows
    ):
        return None
    widths = [
        max((k for k, term in enumerate(row.terms, 1) if term != 0), default=0) for row in rows
    ]
    steps = [b - a for a, b in pairwise(widths)]
    rises, falls = sum(step > 0 for step in steps), sum(step < 0 for step in steps)
    if len(set(widths)) < _LEAST_ROWS or rises <= 2 * falls:
        return None
    firsts = [row.terms[0] or 0 for row in rows if row.terms]
    if not are_indexes(firsts):
        return rows
    # A table of n, a(n) and more has all its few columns from the start, if only as zeros.
    is_padded = len({len(row.terms) for row in rows[1:-1]}) == 1 and len(rows) > _LEAST_ROWS
    if is_padded and rises < len(steps) and max(widths) <= _FEW_COLUMNS:
        return None
    # In 1; 2, 1; 3, 3, 1 the first column is no n, since row 1 would be empty.
    if (widths[0] if is_padded else len(rows[0].terms)) <= 1:
        return rows
    has_labels = firsts[0] <= 1 and _are_labels(firsts)
    return [row._replace(terms=row.terms[1:]) for row in rows] if has_labels else None


def _are_labels(numbers: list[int]) -> bool:
    """They go by one, or by two where every other row is empty."""
    return {b - a for a, b in pairwise(numbers)} in ({1}, {2})


def _check_labels(labels: list[int]) -> None:
    if labels[1:] and not _are_labels(labels):
        before, after = next((a, b) for a, b in pairwise(labels) if b != a + 1)
        raise _MisnumberedError(
            f"these are read as the rows of a triangle, but row {after} follows row {before}; "
            "give consecutive rows, each on one line"
        )


def _row(line: str) -> PastedRow:
    if _GAP.fullmatch(line):
        raise InputError(NOT_CONSECUTIVE)
    return PastedRow(read_list(_cells(line)), bool(_OPEN_END.search(line)))


def _cells(line: str) -> str:
    return re.sub("[|&]", " ", _EMPTY_CELL.sub(" 0 ", line))
