"""Making a system's equations few and short, by steps that keep its solution.

Each equation gives a term of its unknown from earlier terms, so the solution is unique. Hence
unknowns are 0, or are equal, if that assumption agrees with their equations.
"""

from collections.abc import Iterator
from contextlib import suppress
from functools import lru_cache
from itertools import permutations
from typing import NamedTuple

import sympy
from sympy import Expr, S
from sympy.core.function import AppliedUndef, UndefinedFunction

from streamgen.series.functions import K, X
from streamgen.series.polya.fractions import divides_by_x, shortest, size_of, solved_for
from streamgen.series.polya.systems import Copies, Cycles, Equations, Sets, UnwieldyError

_MOST_SHORTENED, _MOST_REBASED = 24, 3
"""The numbers of unknowns up to which it is tried at all, and by adding one to another."""
_EQUATION_SIZE, _CIRCLE_SIZE = 8, 4
"""What an equation counts for besides its symbols, and how much more if it is not solved."""
_OPERATORS = Sets, Cycles, Copies


class Solution(NamedTuple):
    value: Expr
    equations: Equations
    is_unlabelled: bool

    @property
    def size(self) -> int:
        is_named = isinstance(self.value, AppliedUndef)
        written = sum(map(size_of, [self.value, *self.equations.values()]))
        circular = sum(right.has(unknown) for unknown, right in self.equations.items())
        return written + _CIRCLE_SIZE * circular + _EQUATION_SIZE * (len(self.equations) - is_named)

    @property
    def is_nested(self) -> bool:
        return self.is_unlabelled and any(map(_is_nested, [self.value, *self.equations.values()]))

    def needs(self, expression: Expr) -> list[UndefinedFunction]:
        """List the unknowns on which an expression depends, the nearest first."""
        found = list(_unknowns(expression))
        for unknown in found:
            found += [each for each in _unknowns(self.equations[unknown]) if each not in found]
        return found

    def tidy(self, expression: Expr, values: Equations) -> Expr:
        """Put some values for unknowns, and give the usual form."""
        applied = (each for each in expression.atoms(AppliedUndef) if each.func in values)
        changes = {each: values[each.func].xreplace({X: each.args[0]}) for each in applied}
        return _tidy(expression.xreplace(changes), self.is_unlabelled)

    def changed(self, values: Equations, equations: Equations | None = None) -> "Solution":
        """Replace some `equations`, put `values` everywhere, and keep what is still needed."""
        rights, value = self.equations | (equations or {}), self.tidy(self.value, values)
        kept, waiting = Equations(), list(_unknowns(value))
        for unknown in waiting:
            if unknown not in kept:
                kept[unknown] = self.tidy(rights[unknown], values)
                waiting += _unknowns(kept[unknown])
        return self._replace(value=value, equations=kept)


def shortened(solution: Solution) -> Solution:
    """Take the steps that always help, and then any other for as long as one gives a shorter text.

    >>> T, U = map(sympy.Function, "TU")
    >>> shortened(Solution(X + U(X), {U: X * Sets(X + U(X)) - X}, True))[:2]
    (U(x), {U: x*Sets(U(x))})
    """
    solution = _merged(_without_zeros(solution))
    if len(solution.equations) > _MOST_SHORTENED:
        raise UnwieldyError
    solution = _explicit(solution)
    while better := next((e for e in _steps(solution) if e.size < solution.size), None):
        solution = _explicit(better)
    return solution


def _without_zeros(solution: Solution) -> Solution:
    zeros, known = dict.fromkeys(solution.needs(solution.value), S.Zero), -1
    while known != len(zeros):
        known = len(zeros)
        for unknown in reversed(list(zeros)):
            if solution.tidy(solution.equations[unknown], zeros) != 0:
                del zeros[unknown]
    return solution.changed(zeros)


def _merged(solution: Solution) -> Solution:
    """Take all unknowns to be equal, and part those whose equations then differ."""
    equations = solution.equations
    leaders = {each: next(iter(equations))(X) for each in equations}
    while True:
        firsts: dict[tuple[Expr, Expr], Expr] = {}
        finer = {
            each: firsts.setdefault((leaders[each], solution.tidy(right, leaders)), each(X))
            for each, right in equations.items()
        }
        if finer == leaders:
            return solution.changed(leaders)
        leaders = finer


def _explicit(solution: Solution) -> Solution:
    """Put in each unknown that has a closed form, unless that would stand inside a sum over k."""
    for unknown, right in solution.equations.items():
        closed = solved_for(unknown(X), unknown(X) - right)
        if closed is None or _unknowns(closed):
            continue
        everything = solution.value, *solution.equations.values()
        is_inside = any(e.has(unknown) for each in everything for e in each.atoms(*_OPERATORS))
        if closed.is_polynomial(X) or not (solution.is_unlabelled and is_inside):
            return _explicit(solution.changed({unknown: closed}))
    return solution


def _steps(solution: Solution) -> Iterator[Solution]:
    for values, equations, value in _changes(solution):
        with suppress(UnwieldyError):
            found = solution._replace(value=value).changed(values, equations)
            if not found.is_nested:
                yield found


def _changes(solution: Solution) -> Iterator[tuple[Equations, Equations, Expr]]:
    """Yield values for unknowns, new equations, and the value of the whole."""
    value, equations, _ = solution
    for unknown, right in equations.items():
        alone = solved_for(unknown(X), unknown(X) - right)
        if alone is not None and not alone.has(unknown):
            yield {unknown: alone}, {}, value
        if alone is not None and alone != right:
            yield {}, {unknown: alone}, value
    for unknown, right in equations.items():
        for more in X, 2 * X, shortest(value - unknown(X)):
            if more != 0 and not _unknowns(more) and more.is_polynomial(X):
                yield {unknown: unknown(X) - more}, {unknown: right + more}, value
    for one, other in permutations(equations if len(equations) <= _MOST_REBASED else (), 2):
        yield {one: one(X) - other(X)}, {one: equations[one] + equations[other]}, value
    yield from _without_sets(solution)


def _without_sets(solution: Solution) -> Iterator[tuple[Equations, Equations, Expr]]:
    """As T = x SET(T), whatever T does not depend on may have T/x for SET(T)."""
    value, equations, _ = solution
    for unknown, right in equations.items():
        for atom in sorted(right.atoms(Sets), key=str):
            if (equal := solved_for(atom, unknown(X) - right)) is None:
                continue
            if not value.has(1 / atom):
                yield {}, {}, value.xreplace({atom: equal})
            for other in equations:
                if other != unknown and other not in solution.needs(right):
                    changed = equations[other].xreplace({atom: equal})
                    if changed != equations[other] and not divides_by_x(changed):
                        yield {}, {other: changed}, value


@lru_cache(1 << 12)
def _unknowns(expression: Expr) -> tuple[UndefinedFunction, ...]:
    return tuple(sorted({each.func for each in expression.atoms(AppliedUndef)}, key=str))


def _is_nested(expression: Expr) -> bool:
    """Sets of cycles are written as one product, but nothing else has a sum within a sum."""
    return any(
        each.args[0].has(*_OPERATORS) and (each.func, each.args[0].func) != (Sets, Cycles)
        for each in expression.atoms(*_OPERATORS)
    )


def _tidy(expression: Expr, is_unlabelled: bool) -> Expr:
    return shortest(_split(expression, is_unlabelled))


@lru_cache(1 << 12)
def _split(expression: Expr, is_unlabelled: bool) -> Expr:
    """Apply each operator to the smallest pieces, so that equal series look alike."""
    if not expression.has(*_OPERATORS):
        return expression
    if not isinstance(expression, _OPERATORS):
        return expression.func(*(_split(each, is_unlabelled) for each in expression.args))
    inner = _tidy(expression.args[0], is_unlabelled)
    if isinstance(expression, Cycles):
        is_one_kind = is_unlabelled and (1 - inner).as_base_exp()[0] == X
        return (1 - inner) / inner if inner == 1 or is_one_kind else Cycles(inner)
    if isinstance(expression, Sets):
        return _sets(inner, is_unlabelled)
    if not is_unlabelled:
        return inner
    weight, total, rest = expression.args[1], S.Zero, S.Zero
    for term in sympy.Add.make_args(sympy.expand_mul(inner, deep=False)):
        number, part = term.as_coeff_Mul()
        if isinstance(part, Copies) and (weight, part.args[1]) == (1, sympy.totient(K)):
            # Phi adds up to k over the divisors of k.
            total += number * Copies(part.args[0], K)
        elif weight == 1 and part.as_base_exp()[0] == X:
            total += term / (1 - part)
        else:
            rest += term
    return total + (Copies(shortest(rest), weight) if rest != 0 else 0)


def _sets(inner: Expr, is_unlabelled: bool) -> Expr:
    """SET(f + g) = SET(f) SET(g), for those terms that surely have no constant term."""
    product, rest = S.One, S.Zero
    spread = sympy.expand_mul(inner) if inner.is_polynomial(X) else inner
    for term in sympy.Add.make_args(spread):
        number, part = term.as_coeff_Mul()
        is_power = part.as_base_exp()[0] == X
        if is_power and is_unlabelled:
            product /= (1 - part) ** number
        elif isinstance(part, Cycles) and not is_unlabelled:
            product /= part.args[0] ** number
        elif isinstance(part, sympy.log):
            product *= part.args[0] ** number
        elif is_power or isinstance(part, AppliedUndef | Cycles):
            product *= Sets(part / number.q) ** number.p
        else:
            rest += term
    return product * (Sets(shortest(rest)) if rest != 0 else 1)
