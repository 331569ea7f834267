"""What people paste into a search: terms, a table, a series, rows, an A-number, an id, or words."""

import re
import unicodedata
from itertools import accumulate, chain
from typing import NamedTuple, TypeAlias
from urllib.parse import parse_qs, unquote

from store.queries.pasted.columns import SEPARATOR, is_index_name
from store.queries.pasted.numbers import join_thin_groups, read_list
from store.queries.pasted.rows import PastedRow, read_rows
from store.queries.pasted.series import read_series
from store.queries.pasted.sessions import output_of, read_r_vector
from store.queries.pasted.tables import read_pairs
from store.queries.words import words_in
from streamgen.errors import InputError
from streamgen.logic.numerals import to_decimal
from streamgen.oeis.entries import format_number

MAX_LENGTH = 100_000
CUT_MARK = "# the rest is left out"
"""The last line of a query that is only the start of a longer file or paste."""

Terms: TypeAlias = tuple[int | None, ...]
"""Consecutive terms, with None for one that is not known."""

_ID = re.compile(r"(?:id: ?|\S*/(?:s|sequences)/)?([0-9a-f]{20})/?", re.IGNORECASE)
_A_NUMBER = re.compile(
    r"""[<(\["']* (?:oeis[:\ ]*|id:\ ?|%[A-Z]\ )? A(?!\ [0-9]{1,5}\b\W*\w)  # Not "a 3 X n grid".
        \ ?([0-9]{1,7}) [/>)\]"'.,:]*
        (?:\s+ (?:[-–—:]\s*)? (?!A[0-9]) \(? [^\W\d_] .*)?  # Its name may follow.
      | <? \S{0,40}oeis\.org/(?:\S{0,80}/)? [Ab]([0-9]{1,7}) (?![0-9a-z]) \S*
      | b([0-9]{6,7})\.txt""",
    re.IGNORECASE | re.VERBOSE,
)
_SEARCH_URL = re.compile(r"<?\S{0,40}oeis\.org/search\?([^\s>#]*)\S*", re.IGNORECASE)
_DATA_LINE = re.compile(r"%[STU] +(?:A[0-9]{6,7} +)?([-0-9, ]*)")
_STRIPPED_LINE = re.compile(r"(?m)^(?:A[0-9]{6,7}|[0-9a-f]{20}) ,-?[0-9]")
_LABEL = re.compile(
    r"\A(?:A[0-9]{6,7}\b *[:=]?|[0-9a-f]{20} (?=,[0-9])|(?:seq|signed|terms):"
    r"|[a-z]\w*(?:\([^()]{1,20}\))? *(?::?=|<-)|[\w.]*(?:array|list|tuple)(?=\())",
    re.IGNORECASE,
)
_PROSE = re.compile(r"""["(\[*]*(?=[^\W\d_]).*?(?:[^\W\d_]{3}|[Ab][0-9]{6}|\.f\.)""")
_SOME_TERMS = re.compile(r"[0-9](?:[,;\s]+-?[0-9]+){2}|[0-9] ?[,+]\s*\Z")
_LIKE_A_ROW = re.compile(r"(?!total|sum)[^#]*[\s,;][0-9]+\s*", re.IGNORECASE)
_SPREADSHEET_ERROR = re.compile(r"#N/A\b|#[A-Z]{3,5}(?:/0)?[!?]")
_SUPERSCRIPT = re.compile("[⁰¹²³⁴-⁹⁻]+")
_INVISIBLE = dict.fromkeys(map(ord, "\ufeff\u200b\u200e\u200f\u2060"), " ")


class Query(NamedTuple):
    """Terms, an A-number, an id or words. Twenty decimal digits are both an id and a term."""

    terms: Terms = ()
    a_number: str | None = None
    id: bytes | None = None
    words: tuple[str, ...] = ()
    is_cut: bool = False
    """Whether the user gave further terms, which were not read."""
    rows: tuple[Terms, ...] = ()
    """The same terms, if they were laid out as a triangle."""
    cuts: tuple[int, ...] = ()
    """The places in the terms at which a row may have been cut short."""


def parse_query(text: str) -> Query:
    """Read a query, or raise `InputError` with the first piece that is not a term."""
    if len(text) > MAX_LENGTH:
        raise InputError(f"the query is longer than {MAX_LENGTH:,} characters")
    text = _plain(text)
    if named := _named(text):
        return named
    if len(_STRIPPED_LINE.findall(text)) > 1:
        raise InputError("these are the lines of several sequences, as in a dump; give one of them")
    if data := _DATA_LINE.findall(text):
        text = ",".join(data)
    try:
        return _read_under_titles(text)._replace(is_cut=text.endswith(CUT_MARK))
    except InputError:
        if _is_words(text) and (words := words_in(text)):
            return Query(words=words)
        raise


def _read_under_titles(text: str) -> Query:
    """Read the terms. If that fails, try again without lines of prose above and below them."""
    text = output_of(_SPREADSHEET_ERROR.sub("?", text))
    if rows := read_rows(text) or read_rows(_LABEL.sub("", text)):
        return rows_query(rows)
    try:
        return terms_query(_read_terms(text))
    except InputError:
        if (bare := _without_titles(text)) == text:
            raise
    return terms_query(_read_terms(bare))


def _without_titles(text: str) -> str:
    lines = text.split("\n")
    data = [at for at, line in enumerate(lines) if _is_data(line)]
    if not data:
        return text
    # A last line without digits may be a header, which says what the columns are.
    titles = (at + 1 for at in range(data[0]) if re.match("[^#]*[0-9]", lines[at]))
    start, end = max(titles, default=0), data[-1] + 1
    # A line under a header, or one below the terms that ends in a number, is a mistyped row.
    has_header = any(is_index_name(SEPARATOR.split(line)[0].strip('"')) for line in lines[:start])
    if has_header or any(map(_LIKE_A_ROW.fullmatch, lines[end:])):
        return text
    return "\n".join(lines[start:end]).strip()


def _is_data(line: str) -> bool:
    line = line.partition("#")[0].strip()
    is_prose = _PROSE.match(line) and not _SOME_TERMS.search(line)
    return not is_prose and bool(re.search("[0-9]", line))


def _read_terms(text: str) -> list[int | None]:
    for read in read_r_vector, read_series, read_pairs:
        if (terms := read(text)) is not None:
            return terms
    # A line of a stripped file, the OEIS's or ours, starts with its label.
    return read_list(_LABEL.sub("", text))


def _is_words(text: str) -> bool:
    """Tell words from a mistyped list, id or A-number, and from the name of a file."""
    bare = re.sub(r"\{[0-9,. n]*\}", "", text)
    words, numbers = re.findall(r"[^\W\d_]{3,}", bare), re.findall(r"[0-9]+", bare)
    is_other = re.search(
        r"[0-9] *[,;](?! (?:and|with) )|[,;] *-?[0-9]|[a-z][0-9]|[0-9][a-z]|[/\\\n=]|\.[a-z]",
        bare,
        re.I,
    )
    return bool(words) and len(words) >= len(numbers) and not is_other


def terms_query(terms: list[int | None]) -> Query:
    known = [place for place, term in enumerate(terms) if term is not None]
    if not known:
        raise InputError("expected terms such as 1, 2, 4, 10, an A-number or an id")
    return Query(tuple(terms[: known[-1] + 1]))


def rows_query(rows: list[PastedRow]) -> Query:
    flat = terms_query([*chain.from_iterable(row.terms for row in rows)])
    ends = accumulate(len(row.terms) for row in rows)
    cuts = tuple(end for end, row in zip(ends, rows, strict=True) if row.may_go_on)
    return flat._replace(rows=tuple(tuple(row.terms) for row in rows), cuts=cuts)


def is_name(text: str) -> bool:
    """Tell whether the text is an id or an A-number, perhaps mistyped, and so no sentence."""
    text = _plain(text[:MAX_LENGTH])
    return "(" not in text and bool(_named(text) or re.fullmatch(r"[0-9a-fA-F]{6,}", text))


def parse_name(text: str) -> Query:
    """Read what names one sequence: an id or an A-number."""
    named = _named(_plain(text[:MAX_LENGTH]))
    if named is None:
        raise InputError(
            f"an id is 20 hexadecimal digits, and {text[:40]!r} is not, nor is it an A-number "
            "such as A000085; search finds a sequence by its terms"
        )
    return named


def read_as(query: Query, text: str) -> str | None:
    """Show the first terms as they were read, unless they are just the numbers in the text."""
    if query.rows:
        shown = "; ".join(", ".join(_numerals(row)) for row in query.rows)
        return f"{len(query.rows):,} rows of a triangle: {shown[:200]}{'…' * (len(shown) > 200)}"
    numerals = _numerals(query.terms)
    if query.id or not numerals or numerals == re.findall(r"-?[0-9]+|_", text):
        return None
    shown = ", ".join(numerals)
    return shown if len(shown) <= 200 else f"{shown[:200]}… ({len(numerals):,} terms)"


def _numerals(terms: Terms) -> list[str]:
    return ["_" if term is None else to_decimal(term) for term in terms]


def _plain(text: str) -> str:
    text = text.translate(_INVISIBLE).strip()
    if url := _SEARCH_URL.fullmatch(text):
        text = parse_qs(url[1]).get("q", [""])[0]
    # Normalising alone would make 102 of 10².
    text = _SUPERSCRIPT.sub(r"^\g<0>", re.sub(r"\r\n?", "\n", text))
    return unicodedata.normalize("NFKC", join_thin_groups(text)).replace("−", "-").strip()


def _named(text: str) -> Query | None:
    if found := _ID.fullmatch(text):
        return Query((int(text),) if text.isdigit() else (), id=bytes.fromhex(found[1]))
    if "%S" not in text and (found := _A_NUMBER.fullmatch(unquote(text))):
        return Query(a_number=format_number(int(found[found.lastindex or 0])))
    return None
