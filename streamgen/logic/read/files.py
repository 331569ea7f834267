"""Reads the bytes of a file of sentences: one a line, or a whole .wfomcs problem."""

import re
import sys
from collections.abc import Callable, Iterator
from contextlib import nullcontext
from dataclasses import dataclass, replace
from itertools import chain, islice
from pathlib import Path

from streamgen.errors import InputError, ParseError
from streamgen.logic.read.advice import has_wfomc_quantifiers
from streamgen.logic.read.encodings import decode
from streamgen.logic.read.parsing import parse_source
from streamgen.logic.read.source import Source
from streamgen.logic.read.statements import find_domain, without_comments
from streamgen.logic.read.weights import WFOMC_WEIGHT
from streamgen.logic.syntax import Sentence

MAX_BYTES = 16_000_000
MAX_BAD_LINES = 100
"""So many refused lines in a row end a list."""
_FIRST_BYTES = 4096
_FIRST_LINES = 50
_NO_TEXT = r"[\0-\x08\x0e-\x1f\ufffd]"
_SOFT_RULE = (
    r"[-+]?(?:\d+(?:\.\d+)?|\.\d+)(?:[eE][-+]?\d+)?[^\S\n]+"
    r"(?:[~!(]*\w+\(|\(*\\forall|\(*\\exists|EXIST)"
)
_HARD_RULE = r"\S.*[)\]][^\S\n]*\.[^\S\n]*$"
_NO_DOMAIN = "the domain line is missing: put one such as V = 7"
_MARKOV = (
    "this is a Markov logic network (.mln), whose weights are logarithms, so it has no exact "
    "counts; quantify its hard rules, and join them with &, in a .wfomcs file"
)


@dataclass(frozen=True, slots=True)
class FileSentence:
    """A sentence of a file, with the size of the domain if the file names one."""

    line: int
    sentence: Sentence | str
    """A line that is a name stays text."""
    domain_size: str | None = None


def read_file(path: Path) -> bytes:
    """Read a file, or standard input for `-`, no further than shows that it is too large.

    Raises:
        InputError: It cannot be read.
    """
    is_input = str(path) == "-"
    if is_input and sys.stdin is None:
        raise InputError("--file: standard input is closed")
    try:
        with nullcontext(sys.stdin.buffer) if is_input else path.open("rb") as file:
            return file.read(MAX_BYTES + 1)
    except OSError as error:
        raise InputError(f"--file: cannot read {path}: {error.strerror}") from None


def read_sentences(
    data: bytes, name: str = "", is_name: Callable[[str], bool] = lambda _: False
) -> Iterator[FileSentence | InputError]:
    """Yield each sentence of a file, or in its place the error that its line has.

    The file is one problem if its name ends in .wfomcs, or if it has WFOMC's quantifiers and
    either a domain line or a line of weights. A file of another kind is one error.
    """
    if reason := _why_unfit(data):
        yield InputError(reason)
        return
    text, suffix = decode(data), name.lower().rpartition(".")[2]
    source, code = Source(text, 1), without_comments(text)
    domain = find_domain(code, suffix == "wfomcs")
    weight = re.search(rf"(?m)^[^\S\n]*{WFOMC_WEIGHT}", code)
    if (rule := _markov_rule(code, bool(domain))) is not None or suffix == "mln":
        yield source.unsupported(rule or 0, _MARKOV)
    elif not code or code.isspace():
        return
    elif suffix == "wfomcs" or ((domain or weight) and has_wfomc_quantifiers(code)):
        yield _read_problem(source, code, domain, weight)
    else:
        yield from _read_list(text, is_name)


def domain_size(text: str) -> str | None:
    """Return the size on the domain line of one sentence's text, if it has such a line."""
    domain = find_domain(without_comments(text))
    return domain and _size_of(domain)


def _why_unfit(data: bytes) -> str | None:
    """Give the reason, if a file's start or size shows that it is no file of sentences."""
    start = without_comments(decode(data[:_FIRST_BYTES]))
    if data.startswith(b"\x1f\x8b"):
        return "this is a gzip file; if it holds sentences, unpack it first"
    if len(re.findall(_NO_TEXT, start)) > 8 + len(start) // 16:
        return "this is not text; a file of sentences is plain text, with one sentence a line"
    if re.match(r"\s*A[0-9]{6} +[^\s&|<=-]", start):
        return "this is a list of OEIS entries, not of sentences; a dump goes to --oeis-dump"
    if len(data) > MAX_BYTES:
        return f"the file is past the limit of {MAX_BYTES // 10**6} MB; split a longer list"
    return None


def _read_list(text: str, is_name: Callable[[str], bool]) -> Iterator[FileSentence | InputError]:
    entries = (_name_in(line, is_name) or _read(line) for line in _lines(text))
    first = list(islice(entries, _FIRST_LINES))
    errors = [entry for entry in first if isinstance(entry, ParseError)]
    if len(errors) >= max(10, 0.8 * len(first)):
        share = f"{len(errors)} of its first {len(first)} lines cannot be read"
        yield InputError(f"this is no list of sentences: {share}, such as {errors[0]}")
        return
    in_a_row = 0
    for entry in chain(first, entries):
        yield entry
        in_a_row = in_a_row + 1 if isinstance(entry, ParseError) else 0
        if in_a_row == MAX_BAD_LINES:
            yield InputError(f"{in_a_row} lines in a row cannot be read, so the rest is left out")
            return


def _name_in(line: Source, is_name: Callable[[str], bool]) -> FileSentence | ParseError | None:
    text = without_comments(line.text)
    try:
        return FileSentence(line.first_line or 1, text) if is_name(text) else None
    except ParseError as error:
        return type(error)(error.reason, line.first_line, error.column, line.text)
    except InputError as error:
        return ParseError(str(error), line.first_line, 0, line.text)


def _lines(text: str) -> Iterator[Source]:
    """Yield the lines that hold more than blanks and a comment."""
    number, counted_to = 1, 0
    for line in re.finditer(r".+", text):
        number, counted_to = number + text.count("\n", counted_to, line.start()), line.start()
        if without_comments(line[0]).replace("\u200b", "").strip():
            yield Source(line[0], number)


def _size_of(domain: re.Match[str]) -> str:
    size = domain["size"]
    return size if size.isdigit() else str(len(set(re.findall(r"[^\s,{}]+", size))))


def _markov_rule(code: str, has_domain: bool) -> int | None:
    """Find the first rule of a Markov logic network, which no other kind of file can have."""
    rule = f"{_SOFT_RULE}|{_HARD_RULE}" if has_domain else _SOFT_RULE
    found = re.search(rf"(?m)^[^\S\n]*({rule})", code)
    return found and found.start(1)


def _read_problem(
    source: Source, code: str, domain: re.Match[str] | None, weight: re.Match[str] | None
) -> FileSentence | ParseError:
    if weight and (not domain or weight.start() < domain.start()):
        return source.malformed(weight.start("true"), f"{_NO_DOMAIN} between the formula and this")
    entry = _read(source, is_wfomc=True)
    if isinstance(entry, ParseError):
        return entry
    if domain:
        return replace(entry, domain_size=_size_of(domain))
    warning = f"{source.place(len(code.rstrip()))}: {_NO_DOMAIN} after the formula, as WFOMC needs"
    assert isinstance(entry.sentence, Sentence)
    return FileSentence(1, replace(entry.sentence, warnings=(*entry.sentence.warnings, warning)))


def _read(source: Source, is_wfomc: bool = False) -> FileSentence | ParseError:
    try:
        return FileSentence(source.first_line or 1, parse_source(source, is_wfomc))
    except ParseError as error:
        return error
