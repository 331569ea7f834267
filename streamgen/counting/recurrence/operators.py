"""Proving one recurrence from another, by the division of operators.

An operator is a list of polynomials in n. It takes a sequence a to the sum of pᵢ(n)·a(n - i).
"""

from collections.abc import Callable, Iterable
from fractions import Fraction
from functools import reduce
from itertools import zip_longest
from typing import Any, TypeAlias

from flint import fmpz_poly

from streamgen.counting.recurrence.fitting import Fit, Terms
from streamgen.series.rings import MOST_DEGREE, past_roots, primitive

Counter: TypeAlias = Callable[[int], Iterable[int | Fraction]]
"""Gives so many terms from n = 1."""
Operator: TypeAlias = list[Any]

_MOST_TERMS = 20_000


def follows(fit: Fit, claimed: Fit, count: Counter) -> int | None:
    """Give the least n from which a claimed recurrence holds for ever, given one that is proved.

    None means that it fails for ever larger n, or that a proof would be too large. No term before
    a(1) is used, and the claim's own `start` is ignored. `count` is asked only for terms that the
    proved recurrence does not determine.

    What the claim leaves over is a sequence c. Euclid's algorithm gives operators with
    U·claimed = V·fit, so c obeys U, and is 0 for ever once it is 0 for as long as U's order.

    >>> derangements = Fit(((1,), (1, -1), (1, -1)), 3)
    >>> follows(derangements, Fit(((1,), (0, -1))), lambda _: [0, 1]) is None
    True
    >>> follows(derangements, Fit(((1,), (2, -1), (3, -2), (2, -1))), lambda _: [0, 1])
    4
    """
    if not (found := _annihilator(operator_of(claimed), operator_of(fit))):
        return None
    left, reach = found
    ends = past_roots(next(each for each in left if each) * left[-1])
    last = max(fit.start + reach, len(left) + claimed.order, ends)
    if last > _MOST_TERMS:
        return None
    terms = extended(fit, count, last)
    start = claimed.checked(terms).start
    return start if len(terms) == last and start <= last + 2 - len(left) else None


def extended(fit: Fit, count: Counter, last: int) -> Terms:
    """Give a(1), …, a(`last`), the later ones by a proved recurrence. A count may stop short."""
    operator = operator_of(fit)
    needed = min(last, max(fit.start, len(operator), past_roots(operator[0])) - 1)
    terms = list(count(needed))[:last] if needed else []
    while needed <= len(terms) < last:
        first, *others = (int(each(len(terms) + 1)) for each in operator)
        term = Fraction(-sum(c * terms[-back] for back, c in enumerate(others, 1) if c), first)
        terms.append(term.numerator if term.denominator == 1 else term)
    return terms


def operator_of(fit: Fit) -> Operator:
    return [fmpz_poly(list(each)) for each in fit.polynomials]


def delayed(operator: Operator, steps: int) -> Operator:
    """The same relation, stated at n - `steps`."""
    return [fmpz_poly()] * steps + [each(fmpz_poly([-steps, 1])) for each in operator]


def _annihilator(claimed: Operator, proved: Operator) -> tuple[Operator, int] | None:
    """Give U, and a bound on the order of V, with U·claimed = V·proved."""
    if all(each.degree() < 1 for each in proved):
        # A term of the sequence is a sum of p(n)·rⁿ, and the claim adds its degree to that of p.
        power = max(each.degree() for each in claimed) + 1
        left = (fmpz_poly([each[0] for each in proved]) ** power).coeffs()
        return list(map(fmpz_poly, left)), len(left) + len(claimed)
    # Each row is R, U and V, with R = U·claimed + V·proved.
    one = [fmpz_poly(1)]
    row, pivot = [_trimmed(claimed), one, []], [_trimmed(proved), [], one]
    while row[0]:
        if len(row[0]) < len(pivot[0]):
            row, pivot = pivot, row
        moved = [delayed(each, len(row[0]) - len(pivot[0])) for each in pivot]
        p, q = primitive([moved[0][-1], row[0][-1]])
        row = [
            _trimmed([p * a - q * b for a, b in zip_longest(*pair, fillvalue=0)])
            for pair in zip(row, moved, strict=True)
        ]
        common = reduce(fmpz_poly.gcd, (c for each in row for c in each))
        row = [[c / common for c in each] for each in row]
        if max(c.degree() for each in row for c in each) > MOST_DEGREE:
            return None
    return row[1], len(row[2])


def _trimmed(operator: Operator) -> Operator:
    return operator[: max((at + 1 for at, each in enumerate(operator) if each), default=0)]
