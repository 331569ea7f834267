"""Context-free grammars, and the polynomial system U = Σ c x^s V W … that the rules of one give."""

from collections.abc import Callable, Hashable, Iterable
from typing import Any, NamedTuple, TypeAlias

from streamgen.series.substitution import Polynomial, TooLargeError

_MOST_RULES = 20_000
_MOST_SYMBOLS = 300
"""After equal ones are merged."""


class Rule(NamedTuple):
    parts: tuple[Hashable, ...] = ()
    size: int = 0
    found: int = 0
    """What it adds to the statistic."""
    ways: int = 1
    deepens: bool = False
    """Its first part lies one level deeper than its symbol."""


class Grammar(NamedTuple):
    start: Hashable
    rules_of: Callable[[Any], Iterable[Rule]]
    """It may raise `TooLargeError`."""
    limit: Callable[[float], None] = lambda effort: None
    """Tells `rules_of` the effort, if it has work of its own to bound."""


_Rules: TypeAlias = dict[Hashable, list[Rule]]
"""The start comes first."""


def signed(grammar: Grammar) -> Grammar:
    """Put y = -1, so that whatever has an odd statistic counts as -1."""

    def rules_of(symbol: Hashable) -> Iterable[Rule]:
        return (r._replace(ways=-r.ways) if r.found % 2 else r for r in grammar.rules_of(symbol))

    return grammar._replace(rules_of=rules_of)


def system_of(grammar: Grammar, effort: float = 1) -> list[Polynomial]:
    """Give the right sides of the equations, with that of the start first.

    Raises:
        TooLargeError: There are too many rules or symbols. A lower `effort` allows fewer.
    """
    grammar.limit(effort)
    return _merged(_useful(grammar, effort * _MOST_RULES), effort * _MOST_SYMBOLS)


def _useful(grammar: Grammar, most: float) -> _Rules:
    """Keep the symbols that take part in some finished derivation."""
    rules, finished = _reached(grammar, most), set[Hashable]()
    known = -1
    while known < (known := len(finished)):
        for symbol in reversed(rules):
            if symbol not in finished and any(finished.issuperset(r.parts) for r in rules[symbol]):
                finished.add(symbol)
    if len(finished) == len(rules):
        return rules
    kept = {u: [r for r in own if finished.issuperset(r.parts)] for u, own in rules.items()}
    return _reached(Grammar(grammar.start, kept.__getitem__), most)


def _reached(grammar: Grammar, room: float) -> _Rules:
    rules: _Rules = {grammar.start: []}
    symbols = [grammar.start]
    for symbol in symbols:
        for rule in grammar.rules_of(symbol):
            if (room := room - 1) < 0:
                raise TooLargeError
            rules[symbol].append(rule)
            for part in rule.parts:
                if part not in rules:
                    rules[part] = []
                    symbols.append(part)
    return rules


def _merged(rules: _Rules, most: float) -> list[Polynomial]:
    """Give one unknown to the symbols that no equation tells apart, as in Moore's algorithm."""
    classes, count = dict.fromkeys(rules, 0), 1
    while count <= most:
        numbers: dict[Hashable, int] = {}
        rights = {symbol: _right(own, classes) for symbol, own in rules.items()}
        for symbol, right in rights.items():
            signature = classes[symbol], frozenset(right.items())
            classes[symbol] = numbers.setdefault(signature, len(numbers))
        if count == (count := len(numbers)):
            return list({classes[symbol]: right for symbol, right in rights.items()}.values())
    raise TooLargeError


def _right(rules: list[Rule], classes: dict[Hashable, int]) -> Polynomial:
    right: dict[tuple[int, tuple[int, ...]], int] = {}
    for parts, size, _, ways, _ in rules:
        term = size, tuple(sorted(map(classes.__getitem__, parts)))
        right[term] = right.get(term, 0) + ways
    return right
