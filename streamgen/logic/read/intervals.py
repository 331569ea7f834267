"""Ranges of numbers: all of 1..n, parts of it, and those that end at another variable."""

import re
from typing import NamedTuple

from streamgen.logic.read.items import Compared, Item, Products, Word
from streamgen.logic.read.scanner import Scanner
from streamgen.logic.read.source import plain_name
from streamgen.logic.read.spellings import AT_MOST, OFFSET, number_of
from streamgen.logic.syntax import Comparison

_DOTS = r"(?:\.{2,3}|…|\\[lc]?dots)"
_TO = rf"\s*(?:,\s*)?{_DOTS}\s*(?:,\s*)?"
ONE_TO_N = rf"(?:1(?:\s*,\s*2)?{_TO}[nN]\b(?!\s*[-−+]\s*\d)|0(?:\s*,\s*1)?{_TO}[nN]\s*[-−]\s*1\b)"
ALL_N = (
    rf"[\[{{]\s*(?:[nN]|{ONE_TO_N}|1\s*,\s*n)\s*[\]}}]|{ONE_TO_N}|Fin\s+n\b"
    r"|range\((?:[nN]|len\(\w+\)|1,\s*n\s*\+\s*1)\)|(?:\\mathbb\{Z\}|[Zℤ])_n\b"
    r"|V\([A-Z]\)|\w+\.(?:nodes|vertices|V)\b(?:\(\))?|\\(?:Omega|Delta)\b"
)
END = r"(?:[0-9]+\b|[^\W\d]\w*'*(?:\s*[-−+]\s*[0-9]+\b)?)"
_RANGE = rf"range\(\s*(?:(?P<low>{END})\s*,\s*)?(?P<high>{END})\s*\)"
_DOTTED = (
    rf"(?P<open>[{{\[]\s*)?(?P<low>{END})(?:\s*,\s*(?P<second>[0-9]+))?{_TO}(?P<high>{END})"
    r"(?(open)\s*[}\]])"
)
_UP_TO = r"\[\s*(?P<high>[nN]\s*[-−]\s*[0-9]+)\s*\]"
_FROM_ZERO = (
    rf"\b0(?:\s*,\s*1)?{_TO}|Fin\s+n|[Zℤ]\}}?_n"
    rf"|\b0\s*(?:{AT_MOST})\s*\w+(?:\s*[,<]\s*\w+)*\s*<\s*n\b"
)


class End(NamedTuple):
    """A name plus k, or with no name the number k."""

    name: str
    k: int
    at: int


def counts_from_zero(text: str) -> bool:
    """Python's ranges do, unless one of them takes in n."""
    is_python = re.search(r"\bin\s+range\(", text) and not re.search(
        r",\s*[nN]\s*\+\s*1\s*\)", text
    )
    return bool(is_python or re.search(_FROM_ZERO, text))


def end_of(spelling: str, at: int) -> End:
    if spelling.isdecimal():
        return End("", number_of(spelling), at)
    name, *offset = re.split(OFFSET, spelling)
    k = number_of(offset[1]) * (1 if offset[0] == "+" else -1) if offset else 0
    return End(plain_name(name), k, at)


def read_interval(scanner: Scanner, variables: list[Word]) -> list[Item] | None:
    """The conditions on each variable, if a range comes next."""
    found = scanner.take(_RANGE) or scanner.take(_DOTTED) or scanner.take(_UP_TO)
    if not found:
        return None
    at, parts, is_python = found.start(), found.groupdict(), found[0].startswith("range(")
    low = end_of(parts.get("low") or ("0" if is_python else "1"), at)
    high = end_of(re.sub(r"^N\b", "n", found["high"]), found.start("high"))
    if parts.get("second") and (low.name or number_of(found["second"]) != low.k + 1):
        raise scanner.source.unsupported(at, "a range goes up in steps of 1")
    if not high.name:
        reason = "a range ends at n or at a variable, since the domain has n elements"
        raise scanner.source.unsupported(high.at, reason)
    return [
        *bounds(scanner, variables, ">=", low),
        *bounds(scanner, variables, "<" if is_python else "<=", high),
    ]


def bounds(scanner: Scanner, variables: list[Word], comparison: Comparison, end: End) -> list[Item]:
    """That each variable compares so with the end, or nothing if all the elements do."""
    name, k, at = end
    if not name or (name == "n" and "n" not in scanner.notes.variables):
        k += scanner.notes.is_from_zero
        if (name, comparison, k) in (("", ">=", 1), ("n", "<=", 0), ("n", "<", 1)):
            return []
        if k > 0 if name else k < 1:
            reason = "this goes past the domain, whose n elements are 1..n, or 0..n-1"
            raise scanner.source.unsupported(at, reason)
    right: Products = [(1, [Word(name, at)])] if name else []
    right += [(1 if k > 0 else -1, [Word(str(abs(k)), at)])] if k else []
    return [Compared([(1, [each])], comparison, right, at, is_from_one=True) for each in variables]
