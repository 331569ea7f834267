"""Reads a range that ends at another variable: `range(i)`, `range(i + 1, n)`, `1..i`."""

from streamgen.logic.read.items import Compared, Item, Products, Word
from streamgen.logic.read.scanner import Scanner
from streamgen.logic.read.source import plain_name
from streamgen.logic.syntax import Comparison

DOTS = r"(?:\.{2,3}|…|\\[lc]?dots)"
_END = r"(?P<end>(?![nN]\b)[^\W\d]\w*)(?:\s*(?P<sign>[-−+])\s*(?P<k>[0-9]+))?"
_TO = rf"\s*,?\s*{DOTS}\s*,?\s*"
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
