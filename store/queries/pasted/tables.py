"""Terms that come with their indexes: pairs, b-files, and tables of two columns or two rows.

The indexes give only the order and the gaps, since every source has its own offset.
"""

import re
from itertools import pairwise
from typing import TypeAlias

from store.queries.pasted.columns import INDEX, SEPARATOR, are_indexes, is_index_name, two_columns
from store.queries.pasted.numbers import (
    COMMENT,
    ELLIPSIS,
    NOT_CONSECUTIVE,
    is_one_term,
    join_quoted_groups,
    read_cell,
)
from streamgen.errors import InputError

MAX_GAP = 1000

_Pairs: TypeAlias = list[tuple[int, str]]

_ASSIGNMENT = re.compile(
    rf"""(?<![\w-]) (?: [^\W\d_]{{1,20}} (?:\(|\[|_\{{?)? | n\ ?=\ ? )? ({INDEX}) [)\]}}"']?
         \ ? (?:->|=>|:?=|:|→|↦)""",
    re.VERBOSE,
)
_BRACKETED = re.compile(rf"[(\[{{<⟨]\s*({INDEX})\s*[,;]([^()\[\]{{}}<>⟨⟩]+)[)\]}}>⟩]")
_BETWEEN_PAIRS = re.compile(r"(?:\w+ ?=)?[\s,;.()\[\]{}$\\]*")
_RULE = re.compile(r"[-=+|:,;\s]*|\\(?:hline|\w+rule)|sep=.|```\w*")
_ELIDED = re.compile(rf"[0-9][\s,;]+(?:{ELLIPSIS.pattern})[\s,;]+-?[0-9]")


def read_pairs(text: str) -> list[int | None] | None:
    """Return the terms in order, with None in each gap, or None if the text has no indexes."""
    lines = [line for line in map(_content, text.splitlines()) if not _RULE.fullmatch(line)]
    joined = "\n".join(lines)
    pairs = (
        _assigned(joined)
        or _bracketed(joined)
        or _in_rows(lines)
        or _in_columns(two_columns(lines))
    )
    if not pairs and len(lines) == 1:
        pairs = _flattened(lines[0])
    if not pairs:
        return None
    by_index: dict[int, int | None] = {}
    for index, cell in pairs:
        if by_index.setdefault(index, term := read_cell(cell)) != term:
            raise InputError(
                f"these are read as pairs of n and a(n), but the index n = {index} has two terms"
            )
    terms = [by_index[pairs[0][0]]]
    for before, index in pairwise(by_index):
        if not 0 < index - before <= MAX_GAP or len(terms) > 100 * MAX_GAP:
            raise InputError(
                f"these are read as pairs of n and a(n), but n = {index} follows n = {before}; "
                f"n must rise, by {MAX_GAP:,} at most"
            )
        terms += [None] * (index - before - 1) + [by_index[index]]
    # Only indexes can say how many terms an ellipsis stands for.
    if len(terms) == len(by_index) and _ELIDED.search(COMMENT.sub("", text)):
        raise InputError(NOT_CONSECUTIVE)
    return terms


def _content(line: str) -> str:
    line = join_quoted_groups(ELLIPSIS.sub("", COMMENT.sub("", line)))
    return line.strip().removesuffix("\\\\").strip("| ").replace('"', "")


def _assigned(text: str) -> _Pairs:
    """Read `a(1) = 1, a(2) = 9`, or `{1: 1, 2: 9}`."""
    lead, *rest = _ASSIGNMENT.split(text)
    if len(rest) < 4 or not _BETWEEN_PAIRS.fullmatch(lead):
        return []
    cells = (re.sub(r"\s+and$|\.$", "", cell.strip()).strip() for cell in rest[1::2])
    return list(zip(map(int, rest[::2]), cells, strict=True))


def _bracketed(text: str) -> _Pairs:
    """Read `(1, 1), (2, 9)`."""
    pairs = _BRACKETED.findall(text)
    if len(pairs) < 2 or not _BETWEEN_PAIRS.fullmatch(_BRACKETED.sub("", text)):
        return []
    are_pairs = all(is_one_term(cell) for _, cell in pairs)
    return [(int(index), cell) for index, cell in pairs] if are_pairs else []


def _in_rows(lines: list[str]) -> _Pairs:
    """Read a row of indexes that starts with their name, above a row of terms."""
    if len(lines) != 2:
        return []
    (name, *indexes), (_, *cells) = (SEPARATOR.split(line) for line in lines)
    if not is_index_name(name) or not all(re.fullmatch(INDEX, index) for index in indexes):
        return []
    if indexes and len(indexes) != len(cells):
        raise InputError(f"the table has {len(indexes)} values of n, but {len(cells)} terms")
    return list(zip(map(int, indexes), cells, strict=False))


def _in_columns(lines: list[str]) -> _Pairs:
    """Read lines of n and a(n). Without a header, n is known by rising mostly by one."""
    header, lines = _split_header(lines)
    rows = [(*SEPARATOR.split(line, 1), "")[:2] for line in lines]
    rows = [(index.removesuffix(".0"), cell) for index, cell in rows]
    stray = next((index for index, _ in rows if not re.fullmatch(INDEX, index)), None)
    has_terms = 2 * sum(bool(cell.strip(",; ")) for _, cell in rows) > len(rows)
    is_named = bool(header) and is_index_name(header[0])
    if is_named and stray is not None:
        raise InputError(f"the column {header[0]} has {stray[:40]!r}, which is not a whole number")
    if is_named and not has_terms:
        raise InputError(f"the table has the column {header[0]}, but hardly a term beside it")
    pairs: _Pairs = []
    if stray is None and has_terms:
        pairs = [(int(index), cell) for index, cell in rows]
        pairs = pairs if is_named or are_indexes([index for index, _ in pairs]) else []
    if header and not pairs:
        cells = filter(None, SEPARATOR.split(lines[0])) if len(lines) == 1 else lines
        pairs = list(enumerate(cells))
    wide = next((cell for _, cell in pairs if not is_one_term(cell)), None)
    if wide is None:
        return pairs
    if header or len({len(SEPARATOR.split(line)) for line in lines}) == 1:
        raise InputError(
            f"{wide[:40]!r} is not one term; a table needs just the columns n and a(n)"
        )
    # The rows of a triangle.
    return []


def _split_header(lines: list[str]) -> tuple[list[str], list[str]]:
    """Return the names of the columns, and the rows, with the column n first."""
    is_header = [_is_header(line) for line in lines[:-1]]
    # Titles of any kind may stand above a header that names n.
    named = (at for at, line in enumerate(lines[:-1]) if is_index_name(SEPARATOR.split(line)[0]))
    start = next((at for at in named if is_header[at]), 0)
    while start < len(is_header) and is_header[start]:
        start += 1
    if not start:
        return [], lines
    header, lines = SEPARATOR.split(lines[start - 1].lstrip(",; ")), lines[start:]
    rows = [SEPARATOR.split(line) for line in lines]
    # A data frame numbers its rows in a column without a name.
    is_wider = all(len(row) == len(header) + 1 for row in rows)
    # One line alone may as well be the terms, under a title that has a word fewer.
    is_frame = len(rows) > 1 or (len(header) == 2 and any(map(is_index_name, header)))
    if len(header) > 1 and is_wider and is_frame and rows[0][0] in ("0", "1"):
        lines = [SEPARATOR.split(line, 1)[1] for line in lines]
    if len(header) == 2 and is_index_name(header[1]):
        return header[::-1], [" ".join(SEPARATOR.split(line)[::-1]) for line in lines]
    return header, lines


def _flattened(line: str) -> _Pairs:
    """Read a table whose line ends a shell or a search box has turned into spaces."""
    words = line.split()
    if len(words) >= 3 and all(re.fullmatch(r"[^,;]+[,;][^,;]+", word) for word in words):
        return _in_columns(words)
    indexes = words[::2]
    if len(words) % 2 or len(indexes) < 5 or not all(re.fullmatch(INDEX, n) for n in indexes):
        return []
    pairs = list(zip(map(int, indexes), words[1::2], strict=True))
    return pairs if all(b == a + 1 for (a, _), (b, _) in pairwise(pairs)) else []


def _is_header(line: str) -> bool:
    has_number = any(re.fullmatch(r"\W*[0-9]+\W*", cell) for cell in SEPARATOR.split(line))
    return not has_number and not line[0].isdigit() and any(map(str.isalpha, line))
