"""Reads the bytes of a file of sentences: one a line, or a whole .wfomcs problem."""

import codecs
import re
from collections.abc import Iterator
from dataclasses import dataclass

from streamgen.logic.parsing import DOMAIN_LINE, parse_source
from streamgen.logic.source import ParseError, Source, unify_newlines
from streamgen.logic.syntax import Sentence

# The marks of UTF-32 come first because one of them starts with a mark of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)


@dataclass(frozen=True, slots=True)
class Entry:
    """A sentence of a file, with the size of the domain if the file names one."""

    line: int
    sentence: Sentence
    domain_size: str | None = None


def decode(data: bytes) -> str:
    """Decode UTF-8, UTF-16 or marked UTF-32.

    A byte that fits none becomes U+FFFD, so that it spoils only its own line, or no line if it
    is in a comment.
    """
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), "utf-8")
    if encoding == "utf-8" and data.count(0) > len(data) // 4:
        encoding = "utf-16-le" if data[1::2].count(0) > data[::2].count(0) else "utf-16-be"
    text = data.decode(encoding, errors="replace")
    # Files joined with `cat` have marks inside, and old DOS tools end a file with Ctrl-Z.
    return unify_newlines(text.replace("\ufeff", "").rstrip("\x1a\0"))


def read_sentences(data: bytes, name: str = "") -> Iterator[Entry | ParseError]:
    """Yield each sentence of a file, or in its place the error that its line has.

    The file is one problem if its name ends in .wfomcs, or if it has WFOMC's quantifiers and a
    domain line.
    """
    text = decode(data)
    domain = DOMAIN_LINE.search(text)
    if name.lower().endswith(".wfomcs") or (
        domain and re.search(r"\\(forall|exists)[^:\n]{1,40}:|ExactlyOne\[", text)
    ):
        yield _read(text, 1, _size(domain["size"]) if domain else None)
        return
    for number, line in enumerate(text.split("\n"), start=1):
        if line.partition("#")[0].replace("\u200b", "").strip():
            yield _read(line, number, None)


def _size(domain: str) -> str:
    return domain if domain.isdigit() else str(len(re.findall(r"\w+", domain)))


def _read(text: str, line: int, domain_size: str | None) -> Entry | ParseError:
    try:
        return Entry(line, parse_source(Source(text, line)), domain_size)
    except ParseError as error:
        return error
