"""Newton's method for a few polynomial equations in power series with whole coefficients."""

from collections.abc import Sequence
from typing import Any

from flint import fmpz_poly

from streamgen.series.rings import by_monomial


class Values:
    """Polynomials in some series and x, to so many terms. Each monomial is computed once."""

    def __init__(self, series: Sequence[Any]) -> None:
        self._series = series
        self._monomials = {(0,) * len(series): fmpz_poly(1)}

    def of(self, polynomial: Any, terms: int) -> Any:
        """No call may ask for more terms than an earlier one."""
        parts = by_monomial(polynomial).items()
        return sum(
            (c.mul_low(self._monomial(powers, terms), terms) for powers, c in parts), fmpz_poly()
        )

    def _monomial(self, powers: tuple[int, ...], terms: int) -> Any:
        if powers not in self._monomials:
            lower = [
                ((*powers[:at], power - 1, *powers[at + 1 :]), at)
                for at, power in enumerate(powers)
                if power
            ]
            rest, at = max(lower, key=lambda each: each[0] in self._monomials)
            self._monomials[powers] = self._monomial(rest, terms).mul_low(self._series[at], terms)
        return self._monomials[powers]


def refined(equations: Sequence[Any], series: Sequence[Any], known: int, terms: int) -> list[Any]:
    """Extend a solution from `known` terms to at most twice as many.

    At x = 0, the leading principal minors of the Jacobian matrix must be 1 or -1.

    >>> from streamgen.series.rings import ring_with
    >>> u, x = ring_with(1).gens()
    >>> refined([1 + x * u**2 - u], [fmpz_poly([1, 1, 2])], 3, 6)[0].coeffs()
    [1, 1, 2, 5, 14, 42]
    """
    values, new, places = Values(series), terms - known, range(len(series))
    errors = [values.of(each, terms).right_shift(known) for each in equations]
    rows = [
        [*(values.of(each.derivative(at), new) for at in places), error]
        for each, error in zip(equations, errors, strict=True)
    ]
    # Gauss and Jordan's elimination. Each round drops the first column.
    for at in places:
        scale = inverse(rows[at][0], new)
        pivot = [each.mul_low(scale, new) for each in rows[at][1:]]
        rows = [
            pivot
            if own == at
            else [a - first.mul_low(b, new) for a, b in zip(rest, pivot, strict=True)]
            for own, (first, *rest) in enumerate(rows)
        ]
    return [each - step.left_shift(known) for each, [step] in zip(series, rows, strict=True)]


def inverse(series: Any, terms: int) -> Any:
    """Give so many terms of the reciprocal of a series that starts with 1 or -1."""
    assert abs(series[0]) == 1
    found, known = fmpz_poly([series[0]]), 1
    for reach in precisions(terms):
        error = series.mul_low(found, reach).right_shift(known)
        found, known = found - found.mul_low(error, reach - known).left_shift(known), reach
    return found


def precisions(terms: int) -> list[int]:
    """List the numbers of terms after 1, each at most twice the last, that lead to so many."""
    return [*precisions(-(-terms // 2)), terms] if terms > 1 else []
