"""Where an endless sum or product may stop, for its terms up to x^n to be right."""

from collections.abc import Callable, Iterator, Mapping
from math import isqrt
from typing import NamedTuple

import sympy
from sympy import Expr
from sympy.core.function import AppliedUndef

from streamgen.series.functions import X, prime

_SAMPLES = (*range(24), 100, 1000)
_LARGE = 1000


class _Bound(NamedTuple):
    text: str
    at: Callable[[int], int]


def last_index(over: Expr, reach: str, outer: Mapping[Expr, Expr]) -> str | None:
    """Give the last index that adds anything up to x^`reach`, if the exponents show it.

    `outer` has the least value of each index around it, and the value U(0) of each unknown.

    >>> from streamgen.series.functions import K, product_over, sum_over
    >>> last_index(sum_over(K, 1, X ** K**2 / (1 - X**K)), "n", {})
    'sqrtint(n)'
    >>> last_index(product_over(K, 1, 1 / (1 - X ** (2 * K - 1))), "n", {})
    '(n+1)\\\\2'
    """
    index, first, _ = over.limits[-1]
    if (order := _order(over, outer)) is None:
        return None
    scale, own = order.as_independent(index, as_Add=False)
    if scale.is_Symbol and outer[scale].is_positive:
        reach, order = f"{_operand(reach)}\\{scale}", own
    order, first = sympy.expand(order.xreplace(outer)), first.xreplace(outer)
    if (slope := order.diff(index)).is_Integer and slope > 0:
        shifted = reach + _signed(-int(order.subs(index, 0)))
        return shifted if slope == 1 else f"{_operand(shifted)}\\{slope}"
    lowest = {int(first) + step: int(order.subs(index, first + step)) for step in _SAMPLES}
    found = []
    for text, at in _bounds(reach, order):
        more = max(k - at(max(power, 0)) for k, power in lowest.items())
        if more <= 2:
            found.append((at(_LARGE) + more, text + _signed(max(more, 0))))
    return min(found)[1] if found else None


def term_of(over: Expr) -> Expr:
    """SymPy joins nested sums, with the outermost index last."""
    return over.func(over.function, *over.limits[:-1]) if over.limits[1:] else over.function


def _bounds(reach: str, order: Expr) -> Iterator[_Bound]:
    yield _Bound(reach, lambda n: n)
    yield _Bound(f"sqrtint({reach})", isqrt)
    yield _Bound(f"sqrtint(2*{_operand(reach)})", lambda n: isqrt(2 * n))
    yield _Bound(f"sqrtnint({reach}, 3)", lambda n: int(sympy.integer_nthroot(n, 3)[0]))
    yield _Bound(f"sqrtnint(6*{_operand(reach)}, 3)", lambda n: sympy.integer_nthroot(6 * n, 3)[0])
    yield _Bound(f"2*logint({reach}+1, 2)", lambda n: 2 * ((n + 1).bit_length() - 1))
    if order.has(prime):
        yield _Bound(f"primepi({reach})", lambda n: int(sympy.primepi(min(n, 10 * _LARGE))))
    for base in {int(each.base) for each in order.atoms(sympy.Pow) if each.base.is_Integer}:
        if base > 1:
            yield _logarithm(reach, base)


def _logarithm(reach: str, base: int) -> _Bound:
    return _Bound(f"logint({reach}+1, {base})", lambda n: sympy.integer_log(n + 1, base)[0])


def _order(over: Expr, outer: Mapping[Expr, Expr]) -> Expr | None:
    """Give the highest exponent e such that a term is void once x^e and all above it are 0."""
    index, first, _ = over.limits[-1]
    term = term_of(over).replace(_starts_at_zero, _without_first)
    inner = {
        limit[0]: limit[1] for each in term.atoms(sympy.Sum, sympy.Product) for limit in each.limits
    }
    powers = {
        power: exponent
        for power in term.atoms(sympy.Pow)
        if power.base == X and (exponent := power.exp.subs(inner)).has(index)
    }
    late = {**outer, index: first.xreplace(outer) + _SAMPLES[-2]}
    sizes = {power: exponent.xreplace(late) for power, exponent in powers.items()}
    at_zero = {key: value for key, value in outer.items() if isinstance(key, AppliedUndef)}
    for power in sorted(powers, key=lambda each: (-sizes[each], str(each))):
        left = term.xreplace({each: sympy.S.Zero for each in powers if sizes[each] >= sizes[power]})
        if left.xreplace(at_zero).replace(_is_void, _void) == _void(over):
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


def _signed(number: int) -> str:
    return f"{number:+}" if number else ""


def _operand(text: str) -> str:
    return text if text.isalnum() else f"({text})"
