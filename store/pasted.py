"""What people paste into a search: terms in any punctuation, an A-number, or an id."""

import re
import unicodedata
from typing import NamedTuple

from streamgen.logic.errors import InputError
from streamgen.logic.numerals import from_decimal

MAX_LENGTH = 100_000

_ID = re.compile(r"[0-9a-f]{20}", re.IGNORECASE)
_A_NUMBER = re.compile(r"(?:\S*oeis\.org/)?A([0-9]{1,7})/?", re.IGNORECASE)
_LABEL = re.compile(r"\A(?:A[0-9]{6,7}\b:?|[0-9a-f]{20} (?=,[0-9]))", re.IGNORECASE)
_GROUPED = re.compile(r"[0-9]+|[1-9][0-9]{0,2}(?:,[0-9]{3})+")
_ELLIPSIS = re.compile(r"\.{2,}|\\[lc]?dots|⋯")
_PUNCTUATION = re.compile(r"""[\s,;()\[\]{}<>⟨⟩"'$\u200b\ufeff]+""")


class Query(NamedTuple):
    """Twenty decimal digits are both an id and a term. Otherwise one field is set."""

    terms: tuple[int, ...] = ()
    a_number: str | None = None
    id: bytes | None = None


def parse_id(text: str) -> bytes:
    if not _ID.fullmatch(text.strip()):
        raise InputError(f"an id is 20 hexadecimal digits, and {text[:40]!r} is not")
    return bytes.fromhex(text.strip())


def parse_query(text: str) -> Query:
    """Raises `InputError`, naming the first piece that is not a term."""
    if len(text) > MAX_LENGTH:
        raise InputError(f"the query is longer than {MAX_LENGTH:,} characters")
    text = unicodedata.normalize("NFKC", text).strip()
    if a_number := _A_NUMBER.fullmatch(text):
        return Query(a_number=f"A{int(a_number[1]):06}")
    if _ID.fullmatch(text):
        return Query((int(text),) if text.isdigit() else (), id=parse_id(text))
    # A line of a stripped file, the OEIS's or ours, starts with its label.
    text = _ELLIPSIS.sub(" … ", _LABEL.sub("", _without_indexes(text))).removesuffix(".")
    words = " ".join(_PUNCTUATION.split(_without_grouping(text))).strip(" …").split()
    if not words:
        raise InputError("expected terms such as 1, 2, 4, 10, an A-number or an id")
    return Query(tuple(map(_term, words)))


def _without_indexes(text: str) -> str:
    """Keep the second column of a b-file: three or more lines `n a(n)` with consecutive n."""
    rows = [line.split() for line in text.splitlines() if line.strip() and line[0] != "#"]
    if len(rows) < 3 or not all(len(r) == 2 and re.fullmatch("[0-9]{1,6}", r[0]) for r in rows):
        return text
    is_indexed = all(int(row[0]) == n for n, row in enumerate(rows, int(rows[0][0])))
    return " ".join(row[1] for row in rows) if is_indexed else text


def _without_grouping(text: str) -> str:
    """Read `12, 117, 1,584` as three terms, if spaces part them and every comma left groups."""
    pieces = [piece.strip(",;()[]{}…") for piece in text.split()]
    numbers = [piece for piece in pieces if piece]
    if len(numbers) >= 3 and all(map(_GROUPED.fullmatch, numbers)):
        return re.sub(r"(?<=[0-9]),(?=[0-9])", "", text)
    return text


def _term(word: str) -> int:
    if word == "…":
        raise InputError("the terms must be consecutive, with '...' only at either end")
    try:
        return from_decimal(word.replace("−", "-"))
    except ValueError:
        raise InputError(
            f"{word[:40]!r} is not a whole number; expected terms such as 1, 2, 4, 10, "
            "an A-number or an id"
        ) from None
