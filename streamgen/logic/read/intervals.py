"""Ranges of numbers: all of 1..n, and those that end at another variable, as `range(i)` does."""

from streamgen.logic.read.items import Compared, Item, Products, Word
from streamgen.logic.read.scanner import Scanner
from streamgen.logic.read.source import plain_name
from streamgen.logic.syntax import Comparison

_DOTS = r"(?:\.{2,3}|…|\\[lc]?dots)"
ONE_TO_N = rf"[01]\s*(?:,\s*[12]\s*)?,?\s*{_DOTS}\s*,?\s*[nN](?:\s*-\s*1)?\b"
ALL_N = (
    rf"[\[{{]\s*(?:[nN]|{ONE_TO_N}|1\s*,\s*n)\s*[\]}}]|{ONE_TO_N}|Fin n\b"
    r"|range\((?:[nN]|len\(\w+\)|1,\s*n\s*\+\s*1)\)|(?:\\mathbb\{Z\}|[Zℤ])_n\b"
    r"|V\([A-Z]\)|\w+\.(?:nodes|vertices|V)\b(?:\(\))?|\\(?:Omega|Delta)\b"
)
OFFSET = r"\s*([-−+])\s*([0-9]+)\b"
_END = r"(?P<end>(?![nN]\b)[^\W\d]\w*)(?:\s*(?P<sign>[-−+])\s*(?P<k>[0-9]+))?"
_TO = rf"\s*,?\s*{_DOTS}\s*,?\s*"
_INTERVALS: dict[str, Comparison] = {
    rf"range\((?:0,\s*)?{_END}\)": "<",
    rf"range\({_END},\s*[nN]\)": ">=",
    rf"(\{{\s*)?1{_TO}{_END}(?(1)\s*\}})": "<=",
    rf"(\{{\s*)?{_END}{_TO}[nN]\b(?!\s*[-−+]\s*\d)(?(1)\s*\}})": ">=",
}


def read_interval(scanner: Scanner, variables: list[Word]) -> list[Item] | None:
    """The condition on each variable, if such a range comes next."""
    for spelling, comparison in _INTERVALS.items():
        if found := scanner.take(spelling):
            at = found.start("end")
            end: Products = [(1, [Word(plain_name(found["end"]), at)])]
            if found["k"]:
                end.append((1 if found["sign"] == "+" else -1, [Word(found["k"], at)]))
            return [Compared([(1, [each])], comparison, end, at) for each in variables]
    return None
