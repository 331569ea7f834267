r"""The rows of a triangle: on lines, between semicolons, or as nested lists.

A first column is taken for n only if a mark or a header such as `n\k` sets it off, since 1, 2, 3 is
a common column too. Rows without either are known by growing longer. What is not known for a
triangle is left to the other readers, and the flat terms that they give find a triangle as well.
"""

import re
from itertools import accumulate, pairwise
from typing import NamedTuple

from store.queries.pasted.columns import are_indexes
from store.queries.pasted.numbers import COMMENT, ELLIPSIS, is_one_term, read_list
from streamgen.errors import InputError

_LEAST_ROWS = 3
_BETWEEN_LISTS = re.compile(r"(?<=[\]})])\s*[,;]?\s*(?=[\[{(]|\"?[0-9]+\"?: ?\[)")
_NESTED = re.compile(r"[\s(]*[\[{(]\s*(?:[\[{(]|\"?[0-9]+\"?: ?\[)")
_MARKUP = re.compile(r"\\(?:hline|\w+rule|(?:begin|end)\{\w+\}(?:\{[^{}]*\})?)|\\\\|[$\"]|\*\*")
_WITHOUT_CELLS = re.compile(r"[-=+_|:,;.&…⋯⋮\s\[\]{}()]*|sep=.|```\w*")
_LABEL = re.compile(
    r"""[{(]? (?: (?:row\ |n\ ?=\ ?){1,2} ([0-9]{1,6}) \ ?(?:[:|]|->)?
                | \[\ *([0-9]{1,6})\]:? (?=\s+\[?[0-9])
                | ([0-9]{1,6}) [\ .]* (?::|->|=>|→|\)(?=\s+[0-9])|\|(?!.*\|)) )""",
    re.IGNORECASE | re.VERBOSE,
)
_HEADER = re.compile(
    r"""(?P<corner>[^0-9]{0,40}) (?P<ks>(?:[0-9]{1,3}\b (?:[\s,;|&.:]|k\ ?=)*){3,}+)
        (?P<sums>(?:row[\ _]?)?(?:sums?|totals?)|all|Σ)? [\s,;|&]*""",
    re.IGNORECASE | re.VERBOSE,
)
_CORNER = re.compile(r"(?i)(?<![a-z])[nk](?![a-z])")
_PROSE = re.compile(r"(?!.*[0-9](?:[,;\s]+[0-9]+){2}).*[^\W\d_]{3}|(?i:total|sum)")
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


def read_rows(text: str) -> list[PastedRow] | None:
    """Return the rows without their labels, or None if the text is not laid out as a triangle.

    Raises:
        InputError: It has the header of a triangle, and a cell that is no term.
    """
    lines = _lines(text)
    start = next((at for at, line in enumerate(lines) if _header(line) or _is_row(line)), 0)
    while lines and not _is_row(lines[-1]):
        lines.pop()
    lines = lines[start:]
    if len(lines) < _LEAST_ROWS:
        return None
    header = _header(lines[0]) if len(lines) > _LEAST_ROWS else None
    try:
        rows = header and _under(header, lines[1:])
        return rows or _labelled(lines) or _growing(lines)
    except InputError:
        if header and header.is_named:
            raise
        return None


def _lines(text: str) -> list[str]:
    text = COMMENT.sub("", text).strip()
    if _NESTED.match(text):
        text = _BETWEEN_LISTS.sub("\n", " ".join(text.split()))
    elif "\n" not in text:
        text = re.sub(r";|\\\\", "\n", _BETWEEN_LISTS.sub("\n", text))
    # The OEIS lines its examples up with dots.
    text = re.sub(r"(?m)(?<=[0-9,|:])\.{2,}(?=[0-9])|^ *\.+(?= *[0-9])", " ", _MARKUP.sub("", text))
    lines = (line.strip().strip("|").strip() for line in text.split("\n"))
    return [line for line in lines if not _WITHOUT_CELLS.fullmatch(ELLIPSIS.sub("", line))]


def _is_row(line: str) -> bool:
    return bool(_LABEL.match(line) or (re.search("[0-9]", line) and not _PROSE.match(line)))


def _header(line: str) -> _Header | None:
    """Read a line of consecutive k, which may have a corner before them and "sum" after them."""
    if not (found := _HEADER.fullmatch(ELLIPSIS.sub(" ", line))):
        return None
    ks = list(map(int, re.findall("[0-9]+", found["ks"])))
    is_named = bool(_CORNER.search(found["corner"]))
    if ks != list(range(ks[0], ks[0] + len(ks))) or not (is_named or ks[0] <= 1):
        return None
    return _Header(len(ks), bool(found["sums"]), is_named)


def _under(header: _Header, lines: list[str]) -> list[PastedRow] | None:
    rows = _labelled(lines) or list(map(_row, lines))
    width = header.columns + header.has_sums
    if not all(map(_LABEL.match, lines)):
        widest = max(len(row.terms) for row in rows)
        has_labels = _are_labels([row.terms[0] if row.terms else None for row in rows])
        if not header.is_named and not (has_labels and widest == width + 1):
            return None
        rows = [row._replace(terms=row.terms[has_labels:]) for row in rows]
    elif not _labelled(lines):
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
    if len(marks) < len(lines) or not _are_labels([*labels]) or all(map(is_one_term, cells)):
        return None
    rows = list(map(_row, cells))
    positions = accumulate((len(row.terms) for row in rows[:-1]), initial=labels[0])
    return None if labels == list(positions) else rows


def _growing(lines: list[str]) -> list[PastedRow] | None:
    """Read bare rows. A b-file's lines grow too, if their digits are grouped."""
    if all(is_one_term(re.split(r"[\s,;|&]+", line, maxsplit=1)[-1]) for line in lines):
        return None
    rows = list(map(_row, lines))
    widths = [
        max((k for k, term in enumerate(row.terms, 1) if term != 0), default=0) for row in rows
    ]
    steps = [b - a for a, b in pairwise(widths)]
    rises, falls = sum(step > 0 for step in steps), sum(step < 0 for step in steps)
    firsts = [row.terms[0] or 0 for row in rows if row.terms]
    if len(set(widths)) < _LEAST_ROWS or rises <= falls or (widths[0] > 1 and are_indexes(firsts)):
        return None
    return rows


def _are_labels(numbers: list[int | None]) -> bool:
    """They go by one, or by two where every other row is empty."""
    first = numbers[0] or 0
    return any(numbers == list(range(first, first + by * len(numbers), by)) for by in (1, 2))


def _row(line: str) -> PastedRow:
    cells = re.sub("[|&]", " ", _EMPTY_CELL.sub(" 0 ", line))
    return PastedRow(read_list(cells), bool(_OPEN_END.search(line)))
