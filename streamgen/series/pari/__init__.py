"""A few lines of PARI that define `seq(n)`, the vector of the terms from the offset up to index n.

statements  the steps that solve a function's equations and expand it
precision   how many terms those steps must work with
bounds      where an endless sum or product may stop
syntax      an expression as PARI reads it
"""

from collections.abc import Sequence
from contextlib import suppress
from typing import TYPE_CHECKING

import sympy
from sympy import Expr

from streamgen.series.expansion import NoSeriesError, counts
from streamgen.series.functions import Series
from streamgen.series.pari.statements import statements_of
from streamgen.series.pari.syntax import NoProgramError, in_pari
from streamgen.series.sections import Sampled

if TYPE_CHECKING:
    from streamgen.counting.formula import ClosedForm
    from streamgen.counting.recurrence.fitting import Fit

_N, _K = sympy.symbols("n k")
_CHECKED = 6
_WIDTH = 120
"""A longer definition is broken into lines."""


def program_of(
    series: Series | Sampled | None,
    fit: "Fit | None",
    terms: Sequence[int],
    offset: int,
    formula: "ClosedForm | None" = None,
) -> list[str] | None:
    """Give the shortest program that any of three proved laws allows. `terms[0]` is a(`offset`).

    >>> from streamgen.series.functions import X
    >>> program_of(Series(1 / (1 - X - X**2)), None, [1, 1, 2, 3, 5], 0)
    ['seq(n) = Vec(1/(1 - x - x^2) + O(x*x^n));']
    """
    quick: list[list[str]] = []
    slow: list[list[str]] = []
    with suppress(NoProgramError, NoSeriesError):
        quick += [_by_series(series, terms, offset)] if series else []
    with suppress(NoProgramError):
        quick += [_by_recurrence(fit, terms, offset)] if fit else []
    with suppress(NoProgramError):
        if formula:
            general = sympy.sympify(formula.general)
            lines = _by_formula(general, dict(formula.exceptions), terms, offset)
            (quick if _depth(general) <= 1 else slow).append(lines)
    return min(quick or slow, key=lambda lines: sum(map(len, lines)), default=None)


def _by_series(series: Series | Sampled, terms: Sequence[int], offset: int) -> list[str]:
    """Where a(n) is a function's term at a size such as 2n, all are expanded and some picked."""
    if isinstance(series, Series):
        return _defined(statements_of(series, terms, offset))
    whole, times, more = series
    given = {times * n + more: term for n, term in enumerate(terms[:_CHECKED], offset)}
    own = [int(each) for each in counts(whole, max(0, *given))]
    own[0] = given.get(0, own[0])
    if any(term != (own[size] if size >= 0 else 0) for size, term in given.items()):
        raise NoProgramError("the function has other terms")
    size, place = _tight(times * _N + more), _tight(times * (_K - 1 + offset) + more + 1)
    picked = f"v[{place}]"
    if min(given) < 0:
        size, picked = f"max({size}, 0)", f"if({place} > 0, {picked}, 0)"
    picking = [f"my(v = b({size}))", f"vector({_tight(_N + 1 - offset)}, k, {picked})"]
    return [*_defined(statements_of(whole, own, 0), "b"), *_defined(picking)]


def _defined(statements: list[str], name: str = "seq") -> list[str]:
    """In gp a definition ends with its line, unless it is in braces.

    A statement has line breaks where it may be broken.
    """
    line = f"{name}(n) = {'; '.join(statements)}".replace("\n  ", " ")
    if len(line) <= _WIDTH or len(statements) == 1:
        return [f"{line};"]
    short = (each.replace("\n  ", " ") if len(each) < _WIDTH else each for each in statements)
    return [f"{name}(n) = {{", *(f"  {each}" for each in ";\n".join(short).splitlines()), "};"]


def _by_recurrence(fit: "Fit", terms: Sequence[int], offset: int) -> list[str]:
    """The first terms are listed, up to the last at which the recurrence would divide by 0."""
    first, *others = (sympy.Poly(each[::-1], _K) for each in fit.polynomials)
    roots = [int(root) + 1 for root in first.ground_roots() if root.is_Integer]
    start = max(fit.start, offset + max(fit.order, 1), *roots)
    if start - offset > len(terms):
        raise NoProgramError("the recurrence starts after the terms")

    def place(back: int) -> str:
        return f"a[{_tight(_K - back + 1 - offset)}]"

    right = ""
    for back, polynomial in enumerate(others, 1):
        if polynomial:
            is_added = polynomial.LC() < 0
            factor = sympy.factor((-polynomial if is_added else polynomial).as_expr())
            times = "" if factor == 1 else f"({_tight(factor)})*"
            times = times if factor.is_Add else times and f"{_tight(factor)}*"
            right += f" {'+' if is_added else '-'} {times}{place(back)}"
    right = right[3:] if right.startswith(" +") else f"-{right[3:]}" if right else "0"
    if (divisor := sympy.factor(first.as_expr())) != 1:
        right = f"({right})/" + (_tight(divisor) if divisor.is_Atom else f"({_tight(divisor)})")
    return _defined(
        [
            f"my(a = Vec({list(terms[: start - offset])}, {_tight(_N + 1 - offset)}))",
            f"for(k={start}, n, {place(0)} = {right})",
            "a",
        ]
    )


def _by_formula(
    general: Expr, exceptions: dict[int, str], terms: Sequence[int], offset: int
) -> list[str]:
    if offset == 0 and not _gives_at_zero(general, terms[0]):
        exceptions = {0: str(terms[0])} | exceptions
    cases = "".join(f"n=={n}, {term}, " for n, term in exceptions.items() if n >= offset)
    right = f"if({cases}{in_pari(general)})" if cases else in_pari(general)
    length, index = _tight(_N + 1 - offset), _tight(_K - 1 + offset)
    return [f"a(n) = {right};", f"seq(n) = vector({length}, k, a({index}));"]


def _gives_at_zero(general: Expr, term: int) -> bool:
    """A formula is for n ≥ 1. At 0, SymPy and PARI agree only while no argument is negative."""
    zeros = dict.fromkeys(general.atoms(sympy.Symbol), sympy.S.Zero)
    arguments = [each for call in general.atoms(sympy.Function) for each in call.args]
    arguments += [last for each in general.atoms(sympy.Sum) for *_, last in each.limits]
    arguments += [each.exp for each in general.atoms(sympy.Pow) if not each.base.is_Number]
    if not all(each.xreplace(zeros).is_nonnegative for each in arguments):
        return False
    return bool(general.subs(_N, 0).doit() == term)


def _depth(expression: Expr) -> int:
    """How deep its sums lie in one another. Each level costs another factor of n."""
    own = len(expression.limits) if isinstance(expression, sympy.Sum) else 0
    return own + max(map(_depth, expression.args), default=0)


def _tight(expression: Expr) -> str:
    return in_pari(expression).replace(" ", "")
