"""The generating function of an unambiguous context-free grammar (Chomsky and Schuetzenberger).

Each symbol U stands for a series, and U = Σ c x^s y^k V W … over its rules, where y marks a
statistic. The statistic's total is the derivative by y at 1, and by the product rule the
derivatives obey such a system too.
"""

from collections.abc import Hashable, Iterable
from typing import Any, NamedTuple

import sympy
from sympy import Expr

from streamgen.series.algebraic import as_root, solved
from streamgen.series.elimination import algebraic_of
from streamgen.series.functions import Equation, FixedPoint, Series, X
from streamgen.series.printing import text_of
from streamgen.series.rings import IntractableError
from streamgen.series.substitution import Polynomial, Quotient, TooLargeError, reduced
from streamgen.series.systems import Grammar, Rule, system_of

_LONGEST = 600
_NAMES = "BCEFGH"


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
        value, equations = _stated(system_of(grammar))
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


def _stated(system: list[Polynomial]) -> tuple[Expr, tuple[FixedPoint, ...]]:
    value, left = reduced(system)
    unknowns = {at: sympy.Function(name) for at, name in zip(left, _NAMES, strict=False)}
    symbols = {len(system): X} | {at: unknown(X) for at, unknown in unknowns.items()}
    equations = (FixedPoint(u, _expression(left[at], symbols)) for at, u in unknowns.items())
    return _expression(value, symbols), tuple(equations)


def _expression(right: Quotient, symbols: dict[int, Expr]) -> Expr:
    def side(polynomial: Any) -> Expr:
        return sympy.Add(
            *(
                sympy.Mul(int(factor), *(each ** int(powers[at]) for at, each in symbols.items()))
                for powers, factor in polynomial.terms()
            )
        )

    return side(right.above) / side(right.below)
