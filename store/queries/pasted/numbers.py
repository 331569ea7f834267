"""Reading a list of terms, which may have thousands separators."""

import re

from streamgen.errors import InputError
from streamgen.logic.numerals import from_decimal

ELLIPSIS = re.compile(r"\.{2,}|\\[lcv]?dots|[⋯⋮]")
COMMENT = re.compile(r"(?m)(?:^|(?<=[\s0-9,;]))#.*")
NOT_CONSECUTIVE = (
    "the terms must be consecutive, with '...' only at either end; "
    "write _ for each one that is not known"
)

_THOUSANDS = ("\u2009", "\u202f", "\u200a", "\u2007", "\u00a0", "\\,", "\\ ", "{,}", *"_'’~")
"""The thousands separators other than a comma and a plain space."""
_PUNCTUATION = re.compile(r"""(?:[\s,;()\[\]{}<>⟨⟩"'“”‘’$`]|\\[,;\ {}])+""")
_AROUND = " \t,;()[]{}<>⟨⟩\"'$…"
_MISSING = ("", "na", "n/a", "#n/a", "nan", "null", "none")
_QUOTED_GROUPS = re.compile(r'"[0-9]{1,3}(?:,[0-9]{3})+"')
_ROUNDED = re.compile(r"-?[0-9]+(?:[.,][0-9]+)?[Ee]\+?[0-9]+")


def read_list(text: str) -> list[int | None]:
    """Read terms in any punctuation, apart from comments that start with `#`."""
    text = COMMENT.sub("", text).strip()
    text = _join_groups(ELLIPSIS.sub(" … ", text).removesuffix("."))
    return [read_term(word) for word in " ".join(_PUNCTUATION.split(text)).strip(" …").split()]


def read_cell(text: str) -> int | None:
    """Read what holds one term at most, so that a comma or a space in it can only group digits."""
    text = text.strip(_AROUND)
    if is_grouped(text, ",") or is_grouped(text, " "):
        text = re.sub("[, ]", "", text)
    return None if text.lower() in _MISSING else read_term(text)


def is_one_term(text: str) -> bool:
    text = text.strip(_AROUND)
    return is_grouped(text, ",") or is_grouped(text, " ") or not re.search(r"[\s,;|&]", text)


def read_term(word: str) -> int | None:
    if word in ("_", "?"):
        return None
    if word in ("…", "__"):
        raise InputError(NOT_CONSECUTIVE)
    if _ROUNDED.fullmatch(word):
        raise InputError(
            f"{word[:40]!r} is rounded, as by a spreadsheet; give all its digits, or _ in its place"
        )
    try:
        # A float with up to 15 digits is exact.
        return from_decimal(re.sub(r"\A(-?[0-9]{1,15})\.00?\Z", r"\1", word))
    except ValueError:
        raise InputError(
            f"{word[:40]!r} is not a whole number; expected terms such as 1, 2, 4, 10, "
            "an A-number or an id"
        ) from None


def join_thin_groups(text: str) -> str:
    """Drop a thin space or the like, if it groups thousands wherever it stands between digits."""
    for mark in _THOUSANDS:
        if mark not in text:
            continue
        quoted = re.escape(mark)
        runs = re.findall(rf"(?<![0-9])[0-9]+(?:{quoted}[0-9]+)+", text)
        if all(is_grouped(run, mark) for run in runs):
            text = re.sub(rf"(?<=[0-9]){quoted}(?=[0-9])", "", text)
    return text


def join_quoted_groups(text: str) -> str:
    """Drop the commas of a CSV cell such as "1,584"."""
    return _QUOTED_GROUPS.sub(lambda quoted: quoted[0].replace(",", ""), text)


def is_grouped(text: str, mark: str) -> bool:
    in_threes = rf"[1-9][0-9]{{0,2}}(?:{re.escape(mark)}[0-9]{{3}})+"
    return bool(re.fullmatch(rf"-?(?:[0-9]+|{in_threes})", text))


def _join_groups(text: str) -> str:
    """Read `12, 117, 1,584` and `12, 117, 1 584` as three terms.

    A comma or space is a thousands separator only if something else separates the terms, and if
    three digits follow it wherever it stands within a term.
    """
    by_spaces = _cells(re.split(r"""[\s;"]+""", text))
    if len(by_spaces) >= 3 and all(is_grouped(cell, ",") for cell in by_spaces):
        text = re.sub(r"(?<=[0-9]),(?=[0-9])", "", text)
    by_commas = _cells(re.split(r"[,;\t\r\n]", text))
    # Without commas, these may as well be lines of several terms, unless the first has just one.
    is_parted = len(by_commas) >= 2 and (re.search("[,;]", text) or " " not in by_commas[0])
    if is_parted and all(is_grouped(cell, " ") for cell in by_commas):
        return re.sub(r"(?<=[0-9]) (?=[0-9])", "", text)
    return text


def _cells(pieces: list[str]) -> list[str]:
    cells = (piece.strip(_AROUND) for piece in pieces)
    return ["0" if cell in ("_", "?") else cell for cell in cells if cell]
