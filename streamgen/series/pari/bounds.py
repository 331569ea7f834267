"""Where an endless sum or product may stop, for its terms up to x^n to be right."""

from collections.abc import Callable, Iterator, Mapping
from typing import NamedTuple

import sympy
from sympy import Expr

from streamgen.series.functions import Equation, X, prime, term_of
from streamgen.series.pari.precision import constants_of, valuation
from streamgen.series.pari.syntax import in_pari, plus

_STEPS = (*range(24), 100, 1000)
"""A bound is fitted to the exponents so far past the first index."""
_MOST_ADDED = 2
_LARGE = 1000
"""The n at which bounds are compared."""


class _Bound(NamedTuple):
    text: str
    at: Callable[[int], int]


def last_index(
    over: Expr, reach: str, equations: tuple[Equation, ...], outer: Mapping[Expr, Expr]
) -> str | None:
    r"""Give the last index that adds anything up to x^`reach`, if the exponents show it.

    `outer` has the least value of each index around the sum or product.

    >>> from streamgen.series.functions import term_of, K, product_over, sum_over
    >>> last_index(sum_over(K, 1, X ** K**2 / (1 - X**K)), "n", (), {})
    'sqrtint(n)'
    >>> print(last_index(product_over(K, 1, 1 / (1 - X ** (2 * K - 1))), "n", (), {}))
    (n+1)\2
    """
    index, first, _ = over.limits[-1]
    if (order := _order(over, equations, outer)) is None:
        return None
    scale, own = order.as_independent(index, as_Add=False)
    if scale.is_Symbol and outer[scale].is_positive:
        reach, order = f"{_operand(reach)}\\{scale}", own
    order = sympy.expand(order.xreplace(outer))
    if not is_linear(order, index):
        return _fitted(order, index, int(first.xreplace(outer)), reach)
    slope, shifted = order.coeff(index), plus(reach, -int(order.coeff(index, 0)))
    return shifted if slope == 1 else f"{_operand(shifted)}\\{_operand(str(slope))}"


def is_linear(exponent: Expr, index: Expr) -> bool:
    return bool(exponent.is_polynomial(index) and sympy.degree(exponent, index) == 1)


def _fitted(order: Expr, index: Expr, first: int, reach: str) -> str | None:
    """Take the least of the usual bounds that lets in each index once n is its exponent."""
    exponents = {first + step: int(order.subs(index, first + step)) for step in _STEPS}
    found = []
    for text, at in _bounds(reach, order):
        more = max(0, *(k - at(max(power, 0)) for k, power in exponents.items()))
        if more <= _MOST_ADDED or text == reach:
            found.append((at(_LARGE) + more, plus(text, more)))
    last, text = min(found)
    if order.subs(index, last) <= _LARGE**2:
        return text
    # Just past its end, an exponent such as k! would overflow. So count those that are in reach.
    return plus(f"sum({index}={first}, {text}, {in_pari(order)} <= {reach})", first - 1)


def _bounds(reach: str, order: Expr) -> Iterator[_Bound]:
    def root(times: int, degree: int) -> _Bound:
        inner = reach if times == 1 else f"{times}*{_operand(reach)}"
        text = f"sqrtint({inner})" if degree == 2 else f"sqrtnint({inner}, {degree})"
        return _Bound(text, lambda n: int(sympy.integer_nthroot(times * n, degree)[0]))

    def logarithm(times: int, base: int) -> _Bound:
        text = f"{times}*" * (times > 1) + f"logint({plus(reach, 1)}, {base})"
        return _Bound(text, lambda n: times * int(sympy.integer_log(n + 1, base)[0]))

    yield from (_Bound(reach, int), root(1, 2), root(2, 2), root(1, 3), root(6, 3), logarithm(2, 2))
    if order.has(prime):
        yield _Bound(f"primepi({reach})", lambda n: int(sympy.primepi(min(n, 10 * _LARGE))))
    for base, _ in (each.args for each in order.atoms(sympy.Pow)):
        if base.is_Integer and base > 1:
            yield logarithm(1, int(base))


def _order(over: Expr, equations: tuple[Equation, ...], outer: Mapping[Expr, Expr]) -> Expr | None:
    """Give the highest exponent e such that a term is void once x^e and all above it are 0.

    A power of any multiple of x counts as that power of x.
    """
    index, first, _ = over.limits[-1]
    term = term_of(over).replace(_starts_at_zero, _without_first)
    inner = {
        limit[0]: limit[1] for each in term.atoms(sympy.Sum, sympy.Product) for limit in each.limits
    }
    powers = {
        power: exponent
        for power in term.atoms(sympy.Pow)
        if power.base.free_symbols == {X} and (exponent := power.exp.subs(inner)).has(index)
        if power.base == X or valuation(power.base, equations) > 0
    }
    late = {**outer, index: first.xreplace(outer) + _STEPS[-2]}
    sizes = {power: exponent.xreplace(late) for power, exponent in powers.items()}
    constants = constants_of(equations)
    for power in sorted(powers, key=lambda each: (-sizes[each], str(each))):
        left = term.xreplace({each: sympy.S.Zero for each in powers if sizes[each] >= sizes[power]})
        if left.xreplace(constants).replace(_is_void, _void) == _void(over):
            return powers[power]
    return None


def _starts_at_zero(part: Expr) -> bool:
    return isinstance(part, sympy.Sum | sympy.Product) and part.limits[-1][1] == 0


def _without_first(over: Expr) -> Expr:
    term, (index, _, last) = term_of(over), over.limits[-1]
    first, rest = term.subs(index, 0), over.func(term, (index, 1, last))
    return first + rest if isinstance(over, sympy.Sum) else first * rest


def _is_void(part: Expr) -> bool:
    return isinstance(part, sympy.Sum | sympy.Product) and part.function == _void(part)


def _void(part: Expr) -> Expr:
    return sympy.S.One if isinstance(part, sympy.Product) else sympy.S.Zero


def _operand(text: str) -> str:
    return text if text.isalnum() else f"({text})"
