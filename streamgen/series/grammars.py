"""The generating function of an unambiguous context-free grammar (Chomsky and Schuetzenberger).

Each symbol U stands for a series, and U = Σ c x^s y^k V W … over its rules, where y marks a
statistic. The statistic's total is the derivative by y at 1, and by the product rule the
derivatives obey such a system too.
"""

from collections import Counter
from collections.abc import Callable, Hashable, Iterable
from typing import Any, NamedTuple, TypeAlias

import sympy

from streamgen.series.algebraic import as_root, solved
from streamgen.series.elimination import algebraic_of
from streamgen.series.functions import Equation, Series, X
from streamgen.series.polynomials import IntractableError
from streamgen.series.printing import text_of
from streamgen.series.substitution import Polynomial, TooLargeError, reduced

_MOST_RULES = 20_000
_MOST_SYMBOLS = 300
"""After equal ones are merged."""
_LONGEST = 600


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


_Rules: TypeAlias = dict[Hashable, list[Rule]]
"""The start comes first."""


class _Derivative(NamedTuple):
    of: Hashable
    is_by_depth: bool


def series_of(grammar: Grammar, method: str) -> Series | None:
    """Count what a grammar derives by its size. None means that the result is too large to read.

    >>> trees = Grammar("T", lambda _: [Rule(), Rule(("T", "T"), size=1)])
    >>> text_of(series_of(trees, "the symbolic method"))
    '(1 - sqrt(1 - 4*x))/(2*x)'
    """
    try:
        value, equations = reduced(_merged(_useful(grammar)))
    except TooLargeError:
        return None
    stated = Series(value, equations, method=method)
    return solved(value, equations, method) or _solved_apart(stated) or shortest([stated])


def total(grammar: Grammar, is_by_depth: bool = False) -> Grammar:
    """Mark one unit of the statistic. `is_by_depth` counts it once for each level that it is deep.

    These are the leaves of the binary trees, by internal nodes:

    >>> trees = Grammar("T", lambda _: [Rule(found=1), Rule(("T", "T"), size=1)])
    >>> text_of(series_of(total(trees), "the symbolic method"))
    '1/sqrt(1 - 4*x)'
    """

    def rules_of(symbol: Hashable) -> Iterable[Rule]:
        if not isinstance(symbol, _Derivative):
            yield from grammar.rules_of(symbol)
            return
        for parts, size, found, ways, deepens in grammar.rules_of(symbol.of):
            if found and not symbol.is_by_depth:
                yield Rule(parts, size, ways=ways * found)
            if deepens and symbol.is_by_depth:
                yield Rule((_Derivative(parts[0], False), *parts[1:]), size, ways=ways)
            for at, part in enumerate(parts):
                yield Rule(
                    (*parts[:at], symbol._replace(of=part), *parts[at + 1 :]), size, ways=ways
                )

    return Grammar(_Derivative(grammar.start, is_by_depth), rules_of)


def signed(grammar: Grammar) -> Grammar:
    """Put y = -1, so that whatever has an odd statistic counts as -1."""

    def rules_of(symbol: Hashable) -> Iterable[Rule]:
        return (r._replace(ways=-r.ways) if r.found % 2 else r for r in grammar.rules_of(symbol))

    return Grammar(grammar.start, rules_of)


def of_one_parity(every: Series | None, with_signs: Series | None, is_odd: bool) -> Series | None:
    """The objects with an even statistic are (F(x, 1) + F(x, -1))/2, and the odd ones the rest."""
    if not every or not with_signs:
        return None
    names, values, equations = map(sympy.Function, "BCEFGHLMNPQR"), [], list[Equation]()
    for series in every, with_signs:
        new = {each.unknown: next(names) for each in series.equations}
        renamed = {old(X): own(X) for old, own in new.items()}
        values.append(series.value.xreplace(renamed))
        equations += (
            type(each)(new[each.unknown], each[1].xreplace(renamed), *each[2:])
            for each in series.equations
        )
    both = values[0] - values[1] if is_odd else values[0] + values[1]
    above, below = sympy.fraction(sympy.together(both / 2))
    forms = sympy.Mul(sympy.S.Half, both, evaluate=False), sympy.expand_mul(above) / below
    return shortest(Series(each, tuple(equations), method=every.method) for each in forms)


def shortest(forms: Iterable[Series | None]) -> Series | None:
    """Choose among equal functions, if any is short enough to read."""
    lengths = {each: len(text_of(each)) for each in forms if each}
    best = min(lengths, key=lengths.__getitem__, default=None)
    return best if best and lengths[best] <= _LONGEST else None


def _solved_apart(series: Series) -> Series | None:
    """Find the equations of the numerator and the denominator first.

    Unknowns that lie in one field can make the value 0/0 at a wrong choice of their conjugates,
    and then a resultant says nothing of it.
    """
    above, below = sympy.symbols("U V", cls=sympy.Function)
    try:
        roots = [
            as_root(algebraic_of(Series(side, series.equations)), unknown)
            for side, unknown in zip(sympy.fraction(series.value), (above, below), strict=True)
        ]
    except IntractableError:
        return None
    return solved(above(X) / below(X), roots, series.method)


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
    for parts, size, _, ways, _ in rules:
        right[size, tuple(sorted([classes[part] for part in parts]))] += ways
    return right
