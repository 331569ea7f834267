"""Turning a system into a `Series`, with exponentials, sums and products for its operators."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from itertools import permutations

import sympy
from sympy import Expr
from sympy.core.function import AppliedUndef

from streamgen.series.algebraic import solved
from streamgen.series.functions import FixedPoint, K, Series, X, product_over, sum_over
from streamgen.series.polya.fractions import shortest
from streamgen.series.polya.shortening import Solution, shortened
from streamgen.series.polya.systems import Copies, Cycles, Sets, System, UnwieldyError
from streamgen.series.rational import quotient

_NAMES = "TUVWBCD"
_MOST_SIZE, _MOST_PERIOD = 260, 6


def derived(is_unlabelled: bool, method: str, make: Callable[[System], Expr]) -> Series | None:
    """Give the series that `make` builds in a system, or None if it is too long to be read.

    >>> from streamgen.series.printing import text_of
    >>> text_of(derived(False, "", lambda _: Sets(Cycles(1 - X) - X)))
    'exp(-x)/(1 - x)'
    """
    system = System(is_unlabelled)
    try:
        solution = shortened(Solution(make(system), system.equations, is_unlabelled))
    except UnwieldyError:
        return None
    if len(solution.equations) > len(_NAMES) or solution.size > _MOST_SIZE or solution.is_nested:
        return None
    letters = "A" * isinstance(solution.value, AppliedUndef) + _NAMES
    names = dict(zip(solution.equations, map(sympy.Function, letters), strict=False))
    renamed = {old: new(X) for old, new in names.items()}
    write = partial(_written, is_unlabelled)
    value = write(solution.tidy(solution.value, renamed))
    if not names and value.is_rational_function(X):
        value = quotient(*sympy.fraction(sympy.together(value)))
    rights = (write(solution.tidy(each, renamed)) for each in solution.equations.values())
    equations = tuple(map(FixedPoint, names.values(), rights))
    parts = [solution.value, *solution.equations.values()]
    is_algebraic = names and not is_unlabelled and not any(e.has(Sets, Cycles) for e in parts)
    if is_algebraic and (closed := solved(value, equations, method)) and not closed.equations:
        return replace(closed, is_exponential=True)
    return Series(value, equations, not is_unlabelled, method)


def _written(is_unlabelled: bool, expression: Expr) -> Expr:
    if not expression.has(Sets, Cycles, Copies):
        return expression
    write = partial(_written, is_unlabelled)
    if isinstance(expression, Copies):
        return sum_over(K, 1, expression.args[1] * _copied(write(expression.args[0])))
    if isinstance(expression, Cycles):
        log = sympy.log(write(expression.args[0]))
        return -sum_over(K, 1, sympy.totient(K) * _copied(log) / K) if is_unlabelled else -log
    if expression.is_Add:
        return _hyperbolic(sympy.Add(*map(write, expression.args)))
    members, factors = sympy.S.Zero, []
    for factor in sympy.Mul.make_args(expression):
        base, power = factor.as_base_exp()
        if not isinstance(base, Sets):
            factors.append(
                factor.func(*map(write, factor.args)) if factor.is_Pow else write(factor)
            )
        elif isinstance(cycles := base.args[0], Cycles):
            factors.append(product_over(K, 1, 1 / _copied(write(cycles.args[0]))) ** power)
        else:
            members += power * base.args[0]
    return sympy.Mul(
        *factors, _sets(write(members)) if is_unlabelled else sympy.exp(write(members))
    )


def _sets(members: Expr) -> Expr:
    """SET(f(x²) - f(x)) counts the sets of even size less those of odd size."""
    if members == 0:
        return sympy.S.One
    if (factors := _as_product(members)) is not None:
        return factors
    taken = -sympy.Add(*(e for e in sympy.Add.make_args(members) if e.could_extract_minus_sign()))
    if shortest(members + taken - taken.xreplace({X: X**2})) == 0:
        return sympy.exp(sum_over(K, 1, (-1) ** K * _copied(taken) / K))
    sign = -1 if members == -taken else 1
    return sympy.exp(sign * sum_over(K, 1, _copied(sign * members) / K))


def _as_product(members: Expr) -> Expr | None:
    """Where the numbers of members of each size repeat, give a factor for each residue class."""
    for period in range(1, _MOST_PERIOD + 1) if members.is_rational_function(X) else ():
        if (firsts := sympy.cancel(members * (1 - X**period))).is_polynomial(X):
            terms = sympy.Poly(firsts, X).terms()
            if len(terms) > _MOST_PERIOD or not all(number.is_Integer for _, number in terms):
                return None
            factors = ((1 - X ** (period * (K - 1) + n)) ** -number for (n,), number in terms)
            return product_over(K, 1, sympy.Mul(*factors))
    return None


def _copied(expression: Expr) -> Expr:
    return expression.xreplace({X: X**K})


def _hyperbolic(total: Expr) -> Expr:
    """Write c exp(f) ± c exp(-f) with cosh or sinh."""
    for one, other in permutations(sympy.Add.make_args(total), 2):
        (scale, up), (own, down) = (
            each.as_independent(sympy.exp, as_Add=False) for each in (one, other)
        )
        is_pair = up.func == down.func == sympy.exp and sympy.expand(up.exp + down.exp) == 0
        if is_pair and own in (scale, -scale) and not scale.could_extract_minus_sign():
            function = sympy.cosh if own == scale else sympy.sinh
            return _hyperbolic(total - one - other) + 2 * scale * function(up.exp)
    return total
