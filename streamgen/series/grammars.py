"""The generating function of an unambiguous context-free grammar (Chomsky and Schuetzenberger).

Each symbol U stands for a series, and U = Σ c x^s y^k V W … over its rules, where y marks a
statistic. The statistic's total is the derivative by y at 1, and by the product rule the
derivatives obey such a system too.
"""

from collections import Counter
from collections.abc import Callable, Hashable, Iterable
from typing import Any, NamedTuple, TypeAlias

from streamgen.series.algebraic import solved
from streamgen.series.functions import Series
from streamgen.series.substitution import Polynomial, TooLargeError, reduced

_MOST_RULES = 20_000
_MOST_SYMBOLS = 300
"""After equal ones are merged."""


class Rule(NamedTuple):
    parts: tuple[Hashable, ...] = ()
    size: int = 0
    found: int = 0
    """What it adds to the statistic."""
    ways: int = 1


class Grammar(NamedTuple):
    start: Hashable
    rules_of: Callable[[Any], Iterable[Rule]]
    """It may raise `TooLargeError`."""


_Rules: TypeAlias = dict[Hashable, list[Rule]]
"""The start comes first."""


class _Derivative(NamedTuple):
    of: Hashable
    by: str = "y"


def series_of(grammar: Grammar, method: str, is_total: bool = False) -> Series | None:
    """Count what a grammar derives by its size, or add up the statistic. None means too large.

    Binary trees by their internal nodes, and the total of their leaves:

    >>> from streamgen.series.printing import text_of
    >>> trees = Grammar("T", lambda _: [Rule(found=1), Rule(("T", "T"), size=1)])
    >>> text_of(series_of(trees, "the symbolic method"))
    '(1 - sqrt(1 - 4*x))/(2*x)'
    >>> text_of(series_of(trees, "the symbolic method", is_total=True))
    '1/sqrt(1 - 4*x)'
    """
    try:
        rules = _useful(grammar)
        system = _merged(_useful(_differentiated(rules)) if is_total else rules)
        return solved(*reduced(system), method)
    except TooLargeError:
        return None


def _useful(grammar: Grammar) -> _Rules:
    """Keep the symbols that take part in some finished derivation."""
    rules, finished = _reached(grammar), set[Hashable]()
    known = -1
    while known < (known := len(finished)):
        for symbol in reversed(rules):
            if symbol not in finished and any(finished.issuperset(r.parts) for r in rules[symbol]):
                finished.add(symbol)
    kept = {u: [r for r in own if finished.issuperset(r.parts)] for u, own in rules.items()}
    return _reached(Grammar(grammar.start, kept.__getitem__))


def _reached(grammar: Grammar) -> _Rules:
    rules: _Rules = {grammar.start: []}
    symbols, room = [grammar.start], _MOST_RULES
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


def _differentiated(rules: _Rules) -> Grammar:
    def rules_of(symbol: Hashable) -> Iterable[Rule]:
        if not isinstance(symbol, _Derivative):
            yield from rules[symbol]
            return
        for parts, size, found, ways in rules[symbol.of]:
            if found:
                yield Rule(parts, size, ways=ways * found)
            for at, part in enumerate(parts):
                yield Rule((*parts[:at], _Derivative(part), *parts[at + 1 :]), size, ways=ways)

    return Grammar(_Derivative(next(iter(rules))), rules_of)


def _merged(rules: _Rules) -> list[Polynomial]:
    """Give one unknown to the symbols that no equation tells apart, as in Moore's algorithm."""
    classes, count = dict.fromkeys(rules, 0), 1
    while count <= _MOST_SYMBOLS:
        numbers: dict[Hashable, int] = {}
        rights = {symbol: _right(own, classes) for symbol, own in rules.items()}
        for symbol, right in rights.items():
            signature = classes[symbol], frozenset(right.items())
            classes[symbol] = numbers.setdefault(signature, len(numbers))
        if count == (count := len(numbers)):
            return list({classes[symbol]: right for symbol, right in rights.items()}.values())
    raise TooLargeError


def _right(rules: list[Rule], classes: dict[Hashable, int]) -> Polynomial:
    right = Counter[tuple[int, tuple[int, ...]]]()
    for parts, size, _, ways in rules:
        right[size, tuple(sorted([classes[part] for part in parts]))] += ways
    return right
