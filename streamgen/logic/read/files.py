"""Reads the bytes of a file of sentences: one a line, or a whole .wfomcs problem."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace

from streamgen.errors import ParseError
from streamgen.logic.read.advice import has_wfomc_quantifiers
from streamgen.logic.read.encodings import decode
from streamgen.logic.read.parsing import parse_source
from streamgen.logic.read.source import Source
from streamgen.logic.read.statements import find_domain, without_comments
from streamgen.logic.read.weights import WFOMC_WEIGHT
from streamgen.logic.syntax import Sentence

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
    sentence: Sentence
    domain_size: str | None = None


def read_sentences(data: bytes, name: str = "") -> Iterator[FileSentence | ParseError]:
    """Yield each sentence of a file, or in its place the error that its line has.

    The file is one problem if its name ends in .wfomcs, or if it has WFOMC's quantifiers and
    either a domain line or a line of weights. A Markov logic network is one error.
    """
    text, suffix = decode(data), name.lower().rpartition(".")[2]
    source, code = Source(text, 1), without_comments(text)
    domain = find_domain(code, suffix == "wfomcs")
    weight = re.search(rf"(?m)^[^\S\n]*{WFOMC_WEIGHT}", code)
    if (rule := _markov_rule(code, bool(domain))) is not None or suffix == "mln":
        yield source.unsupported(rule or 0, _MARKOV)
    elif suffix == "wfomcs" or ((domain or weight) and has_wfomc_quantifiers(code)):
        yield _read_problem(source, code, domain, weight)
    else:
        for number, line in enumerate(text.split("\n"), start=1):
            if without_comments(line).replace("\u200b", "").strip():
                yield _read(Source(line, number))


def domain_size(text: str) -> str | None:
    """What the domain line of one sentence's text says, if it has one."""
    domain = find_domain(without_comments(text))
    return domain and _size_of(domain)


def _size_of(domain: re.Match[str]) -> str:
    size = domain["size"]
    return size if size.isdigit() else str(len(set(re.findall(r"[^\s,{}]+", size))))


def _markov_rule(code: str, has_domain: bool) -> int | None:
    """Where the text has a rule of a Markov logic network, which no other file can have."""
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
    return FileSentence(1, replace(entry.sentence, warnings=(*entry.sentence.warnings, warning)))


def _read(source: Source, is_wfomc: bool = False) -> FileSentence | ParseError:
    try:
        return FileSentence(source.first_line or 1, parse_source(source, is_wfomc))
    except ParseError as error:
        return error
