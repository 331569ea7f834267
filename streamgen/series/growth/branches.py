"""The growth of the coefficients of an algebraic function, by interval arithmetic.

Let P(x, f(x)) = 0. The function can be singular only at a zero of P's discriminant or leading
coefficient, and most such candidates belong to other branches. Counts are not negative, so by
Pringsheim's theorem a nearest singularity is positive. We follow our branch along the real axis
and try the candidates r in turn, with g = f, x*f', x*(x*f')':

- if g tends to a simple root of its own polynomial, f is analytic at r;
- if the kth of them is ~ C*(1 - x/r)^(-b) with b > 0, then a(n) ~ C*n^(b-1-k)/(Gamma(b)*r^n).
"""

from collections.abc import Iterator
from itertools import combinations
from math import gcd
from typing import Any, NamedTuple

import sympy
from flint import arb, arb_poly, ctx, fmpq, fmpq_poly
from sympy import Expr

from streamgen.series.growth.forms import (
    Asymptotics,
    Coefficients,
    Constant,
    Form,
    ball_of,
    on_all_n,
    support_of,
)
from streamgen.series.growth.numbers import Zero, zeros
from streamgen.series.rings import IntractableError, Ratio, coefficients_by, ring_with

_BITS = 900
_NEAR, _WIDTH = fmpq(1, 2**240), fmpq(1, 2**42)
"""How close to a candidate the branch is evaluated, and the width of the box that then holds it."""
_DERIVATIVES = 2
_MOST_WORK = 40_000
_RING = ring_with(2)
_Y, _Z, _X = _RING.gens()


class _Singularity(NamedTuple):
    """It adds `scale` * n^`power` / r^n to the coefficients."""

    power: Expr
    scale: Constant


def algebraic_growth(by_power: list[Any], coefficients: Coefficients) -> Asymptotics:
    """Analyse the root y of the irreducible Sum `by_power[i]`(x)*y^i that has these coefficients.

    There must be enough of them to tell it from every other root.

    >>> from math import comb
    >>> from flint import fmpz_poly
    >>> catalan = [fmpq(comb(2 * n, n), n + 1) for n in range(60)]
    >>> form, = algebraic_growth([fmpz_poly(c) for c in ([1], [-1], [0, 1])], catalan).forms
    >>> form.scale.exact, form.rate.exact, form.power
    (1/sqrt(pi), 4, -3/2)

    Raises:
        IntractableError: Some step could not be proved.
    """
    if any(each < 0 for each in coefficients[1:]):
        raise IntractableError
    curve = sum(_lifted(each) * _Y**power for power, each in enumerate(by_power))
    period, remainder = support_of(coefficients)
    with ctx.workprec(_BITS):
        section = coefficients[remainder::period]
        found = _forms(_deflated(curve, coefficients, period, remainder), section)
        forms: list[Form | None] = [None] * (period * len(found))
        for at, form in enumerate(found):
            forms[period * at + remainder] = on_all_n(form, period, remainder)
    return Asymptotics(tuple(forms), is_rigorous=True)


def _deflated(curve: Any, coefficients: Coefficients, period: int, remainder: int) -> Any:
    """Give the equation of g, where f = (a polynomial) + x^`remainder` * g(x^`period`).

    If it has only powers of x^`period`, then g(w*x) is a root with the same start for each root
    of unity w, and hence is the same root. That proves the zeros.
    """
    head = fmpq_poly([c * (n % period != remainder) for n, c in enumerate(coefficients)])
    if head.denom() != 1:
        raise IntractableError
    terms = curve.compose(_lifted(head.numer()) + _X**remainder * _Y, _Z, _X).to_dict()
    lowest = min(power for *_, power in terms)
    if any((power - lowest) % period for *_, power in terms):
        raise IntractableError
    return _RING.from_dict({(y, z, (x - lowest) // period): c for (y, z, x), c in terms.items()})


def _forms(curve: Any, coefficients: Coefficients) -> list[Form]:
    """Give one form, or if -r is as strong a singularity as r, those for even and for odd n."""
    critical = coefficients_by(_resultant(curve, curve.derivative(0)), 0)[0]
    candidates = zeros(critical)
    for zero in (each for each in candidates if each.is_positive):
        if own := _singularity(curve, zero, _branch(curve, coefficients, candidates, zero, 1)):
            break
    else:
        raise IntractableError
    rivals = [e for e in candidates if e is not zero and abs(e.place).overlaps(zero.place.real)]
    other = None
    if rivals:
        mirrored = zero.factor(fmpq_poly([0, -1]))
        if len(rivals) > 1 or mirrored % rivals[0].factor or not rivals[0].place.imag.is_zero():
            raise IntractableError
        value = _branch(curve, coefficients, candidates, zero, -1)
        other = _singularity(curve.compose(_Y, _Z, -_X), zero, value)
    if not other or other.power < own.power:
        return [Form(zero.reciprocal, *own)]
    (a, exact_a), (b, exact_b) = own.scale, other.scale
    if not a > abs(b):
        raise IntractableError
    scales = [Constant(a + s * b, exact_a and exact_b and exact_a + s * exact_b) for s in (1, -1)]
    return [Form(zero.reciprocal, own.power, each) for each in scales]


def _branch(
    curve: Any, coefficients: Coefficients, candidates: list[Zero], zero: Zero, sign: int
) -> Any:
    """Give f just short of `sign` * r, where f is known to converge for |x| < r.

    Real roots keep their order between two candidates. The series tells which is ours, since
    a(n) <= M/t^n if t < r and M bounds the roots at t.
    """
    radius = zero.place.real
    real = (sign * each.place.real for each in candidates if each.place.imag.is_zero())
    before = max((each for each in real if 0 < each < radius), default=arb(0))
    inner, outer = (_fraction(before + (radius - before) * at / 32, 40) for at in (1, 31))
    if not before < inner < outer < radius:
        raise IntractableError
    bound = sum(map(abs, _real_roots(curve, outer)), abs(coefficients[0]))
    ratio = arb(inner / outer)
    tail = bound * ratio ** len(coefficients) / (1 - ratio)
    value = arb_poly(list(coefficients))(arb(sign * inner)) + tail * arb(0, 1)
    ours = [at for at, y in enumerate(_real_roots(curve, sign * inner)) if y.overlaps(value)]
    if len(ours) != 1:
        raise IntractableError
    return _real_roots(curve, sign * _just_short(zero))[ours[0]]


def _singularity(curve: Any, zero: Zero, value: Any) -> _Singularity | None:
    """Give None if the branch, which has `value` just short of the zero, is analytic there."""
    x = arb(_just_short(zero))
    for order, (above, below) in enumerate(_derivatives(curve)):
        slope = _at(coefficients_by(above, 0), x, value) / _at(coefficients_by(below, 0), x, value)
        factors = _resultant(curve, _Z * below - above).factor()[1]
        own = coefficients_by(next(each for each, _ in factors if each.degrees()[1]), 1)
        if _is_simple_root(own, x.union(zero.place.real), slope):
            return None
        if found := _blow_up(own, zero, slope):
            exponent, (ball, exact) = found
            scale = Constant(
                ball / ball_of(exponent).gamma(), exact and exact / sympy.gamma(exponent)
            )
            return _Singularity(exponent - 1 - order, scale)
    raise IntractableError


def _derivatives(curve: Any) -> Iterator[Ratio]:
    """Give f, x*f', x*(x*f')', … as quotients in x and f."""
    found = Ratio(_Y, _RING.constant(1))
    yield found
    for _ in range(_DERIVATIVES):
        above, below = found
        by_y, by_x = (above.derivative(v) * below - above * below.derivative(v) for v in (0, 2))
        total = by_x * curve.derivative(0) - by_y * curve.derivative(2)
        yield (found := Ratio.of(_X * total, below**2 * curve.derivative(0)))


def _is_simple_root(by_power: list[Any], xs: Any, value: Any) -> bool:
    """Tell whether a box around `value` keeps the root in, and has no multiple root."""
    low, high = (value + sign * (1 + abs(value)) * _WIDTH for sign in (-1, 1))
    slope = [power * each for power, each in enumerate(by_power)][1:]
    is_kept = _at(by_power, xs, low) * _at(by_power, xs, high) < 0
    return bool(is_kept and abs(_at(slope, xs, low.union(high))) > 0)


def _blow_up(by_power: list[Any], zero: Zero, value: Any) -> tuple[Expr, Constant] | None:
    """Find b > 0 and C with y ~ C*u^(-b), where u = 1 - x/r, from the Newton polygon.

    Put y = w*u^(-b) and divide by the least power of u. If the result is not 0 on two sides of
    the present w for any smaller u, then w stays between them, and so does its limit C.
    """
    parts = {at: zero.divided_out(each) for at, each in enumerate(by_power) if each}
    r, x = zero.place.real, arb(_just_short(zero))
    u, xs = 1 - x / r, x.union(r)
    unit = -r * arb_poly(zero.factor.derivative())(xs)  # The factor over u, by the mean value.
    slopes = {sympy.Rational(parts[j][0] - parts[i][0], j - i) for i, j in combinations(parts, 2)}
    for exponent in sorted(each for each in slopes if each > 0):
        orders = {at: order - at * exponent for at, (order, _) in parts.items()}
        excess = {at: order - min(orders.values()) for at, order in orders.items()}
        terms = {
            at: arb_poly(rest)(xs)
            * unit**order
            * ((u ** ball_of(excess[at])).union(arb(0)) if excess[at] else 1)
            for at, (order, rest) in parts.items()
        }
        sides = [value * u ** ball_of(exponent) * (1 + sign * _WIDTH) for sign in (-1, 1)]
        if all(abs(sum(c * w**at for at, c in terms.items())) > 0 for w in sides):
            ball = sides[0].union(sides[1])
            edge = {at: parts[at] for at in parts if not excess[at]}
            return exponent, Constant(ball, _edge_root(edge, zero, ball))
    return None


def _edge_root(edge: dict[int, tuple[int, Any]], zero: Zero, ball: Any) -> Expr | None:
    """Give C in radicals, if r is at most quadratic, and so is the edge's equation in some C^k."""
    low, high = min(edge), max(edge)
    step = gcd(*(at - low for at in edge))
    if zero.factor.degree() > 2 or high - low > 2 * step:
        return None
    terms = {at: rest * zero.slope**order for at, (order, rest) in edge.items()}
    monic: list[Expr] = [
        zero.quotient(terms.get(at, fmpq_poly()), terms[high]).exact for at in (low, low + step)
    ]
    c, b = monic
    root = sympy.sqrtdenest(sympy.sqrt(sympy.expand(b * b - 4 * c)))
    powers = [-c] if high - low == step else [(root - b) / 2, (-root - b) / 2]
    sign = 1 if ball > 0 else -1
    roots = (
        sign * sympy.sqrtdenest(sympy.root(abs(each), step)) for each in powers if each.is_real
    )
    ours = {each for each in roots if ball_of(each).overlaps(ball)}
    return ours.pop() if len(ours) == 1 else None


def _resultant(curve: Any, other: Any) -> Any:
    (m, _, p), (n, _, q) = curve.degrees(), other.degrees()
    if (m + n) * m * (m * q + n * p) > _MOST_WORK:
        raise IntractableError
    return curve.resultant(other, 0)


def _real_roots(curve: Any, x: Any) -> list[Any]:
    roots: Any = fmpq_poly([each(x) for each in coefficients_by(curve, 0)]).numer().complex_roots()
    return sorted((y.real for y, _ in roots if y.imag.is_zero()), key=lambda y: y.mid())


def _just_short(zero: Zero) -> Any:
    return _fraction(zero.place.real * (1 - _NEAR), 280)


def _fraction(ball: Any, bits: int) -> Any:
    return fmpq((ball * 2**bits).mid().floor().unique_fmpz(), 2**bits)


def _at(by_power: list[Any], x: Any, y: Any) -> Any:
    return arb_poly([arb_poly(each)(x) for each in by_power])(y)


def _lifted(polynomial: Any) -> Any:
    return _RING.from_dict({(0, 0, n): c for n, c in enumerate(polynomial.coeffs()) if c})
