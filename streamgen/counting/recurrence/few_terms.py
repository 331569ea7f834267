"""A short recurrence for the few terms that someone has pasted, where no more can be counted.

>>> short_fit([1, 2, 5, 14, 42, 132, 429]).polynomials  # (n + 1)·a(n) = (4n - 2)·a(n - 1)
((1, 1), (2, -4))
>>> short_fit([2, 3, 5, 7, 11, 13, 17, 19, 23, 29]) is None
True
"""

from collections.abc import Sequence
from itertools import product

from flint import fmpz_mat

from streamgen.counting.recurrence.fitting import Fit, normal

_SPARE = 3
"""The terms that a fit must get right beyond those that settle its coefficients."""
_MOST_ORDER, _MOST_DEGREE = 6, 2
_MOST_TERMS, _MOST_BITS = 40, 1000
"""The coefficients come from so many terms of that size, and must then fit all."""


def short_fit(terms: Sequence[int]) -> Fit | None:
    """The recurrence with the fewest coefficients that gives each term from those before it."""
    seen = terms[:_MOST_TERMS]
    if any(term.bit_length() > _MOST_BITS for term in seen):
        return None
    shapes = product(range(1, _MOST_ORDER + 1), range(_MOST_DEGREE + 1))
    for size, degree, order in sorted(((o + 1) * (d + 1), d, o) for o, d in shapes):
        rows = [
            [seen[n - 1 - back] * n**k for back in range(order + 1) for k in range(degree + 1)]
            for n in range(order + 1, len(seen) + 1)
        ]
        # Equations that repeat, or have only zeros, test nothing.
        if len({tuple(row) for row in rows if any(row)}) < size - 1 + _SPARE:
            continue
        basis, found = fmpz_mat(rows).nullspace()
        vector = [int(basis[row, 0]) for row in range(size)]
        parts = [vector[at : at + degree + 1] for at in range(0, size, degree + 1)]
        if found == 1 and any(parts[0]):
            fit = normal(parts)._replace(start=order + 1)
            if fit.holds(terms) and all(fit.at(n)[0] for n in range(fit.start, len(terms) + 1)):
                return fit
    return None
