"""Linear recurrences that fit some terms, found modulo a prime and then checked exactly.

>>> shortest([1, 1, 2, 3, 5, 8, 13], most=3).polynomials
((1,), (-1,), (-1,))
"""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import partial
from math import gcd, lcm
from typing import NamedTuple, Self, TypeAlias

from flint import fmpz_mat, fmpz_mod_poly_ctx, nmod_mat
from gmpy2 import next_prime

Terms: TypeAlias = Sequence[int | Fraction]

HELD_OUT = 20
"""The terms that a guess must predict without having seen them."""
MOST_ORDER = 24
"""The highest order of a guess whose coefficients are not constants."""
_SPARE = 4
"""The equations that a fit has beyond its unknowns."""
_IRREGULAR = 5
"""The first terms, which a guess need not fit."""
PRIME = 2**61 - 1


class Fit(NamedTuple):
    """The sum over i of `polynomials[i]`(n)·a(n - i) is 0 for every known n from `start` on."""

    polynomials: tuple[tuple[int, ...], ...]
    """Each polynomial as its coefficients, from the constant up."""
    start: int = 0

    @property
    def order(self) -> int:
        return len(self.polynomials) - 1

    @property
    def is_constant(self) -> bool:
        return not any(any(each[1:]) for each in self.polynomials)

    def at(self, n: int) -> list[int]:
        return [sum(c * n**k for k, c in enumerate(each)) for each in self.polynomials]

    def checked(self, terms: Terms) -> Self:
        """Give the fit with the least start from which it holds up to the last of the terms."""
        n = len(terms)
        while n > self.order and not sum(c * terms[n - 1 - i] for i, c in enumerate(self.at(n))):
            n -= 1
        return self._replace(start=n + 1)

    def holds(self, terms: Terms) -> bool:
        """Tell whether it holds from its own start up to the last of the terms."""
        return self.checked(terms).start <= self.start


def shortest(terms: Sequence[int], most: int) -> Fit | None:
    """The least recurrence a(n) = c₁a(n - 1) + … with whole c, if it starts by n = `most` + 1.

    Modulo a prime the least can only be shorter, so one that holds exactly is the least of all.
    """
    widest = max((term.bit_length() for term in terms[: 2 * most + 1]), default=0)
    bits = 64
    while True:
        prime = int(next_prime(1 << bits))
        residues = fmpz_mod_poly_ctx(prime).minpoly([term % prime for term in terms]).coeffs()
        if len(residues) > most + 1:
            return None
        lifted = [(int(each) + prime // 2) % prime - prime // 2 for each in reversed(residues)]
        fit = normal([[each] for each in lifted]).checked(terms)
        if fit.start <= len(lifted):
            return fit
        # A coefficient is a symmetric function of the roots, which the terms' growth bounds.
        if bits > 4 * (widest + most):
            return None
        bits *= 2


def guess(terms: Terms, most_degree: int | None = None, most_order: int = MOST_ORDER) -> Fit | None:
    """The smallest fit to all but the last `HELD_OUT` terms that predicts those too."""
    seen = max(0, len(terms) - HELD_OUT)
    for candidate in _candidates(terms, seen, most_degree, most_order):
        fit = candidate.checked(terms)
        unseen = range(seen + 1, len(terms) + 1)
        if fit.start <= candidate.start and all(fit.at(n)[0] for n in unseen):
            return fit
    return None


def _candidates(known: Terms, seen: int, most_degree: int | None, most_order: int) -> Iterator[Fit]:
    """Fit the first `seen` terms. Constant coefficients come first, as they give a function."""
    terms = known[:seen]
    if len(terms) <= _SPARE:
        return
    whole = [term for term in terms if isinstance(term, int)]
    if len(whole) == len(terms) and (fit := shortest(whole, (len(terms) - _SPARE) // 2)):
        yield fit
    residues = [t.numerator * pow(t.denominator, -1, PRIME) % PRIME for t in known]

    def is_solvable(order: int, degree: int, last: int = seen) -> bool:
        rows = list(_rows(residues[:last], order, degree, PRIME))
        return bool(nmod_mat(rows, PRIME).rank() < len(rows[0]))

    shapes: list[tuple[bool, int, int, int]] = []
    for order in range(1, most_order + 1):
        most = (len(terms) - _IRREGULAR - order - _SPARE) // (order + 1) - 1
        most = most if most_degree is None else min(most, most_degree)
        if most >= 0 and is_solvable(order, most):
            degree = bisect_left(range(most), True, key=partial(is_solvable, order))
            shapes.append((degree > 0, (order + 1) * (degree + 1), order, degree))
    for _, size, order, degree in sorted(shapes)[:3]:
        # Zeros leave so few equations that large shapes fit by chance, and are slow to solve.
        if not is_solvable(order, degree, len(known)):
            continue
        basis, found = fmpz_mat(list(_rows(terms, order, degree))).nullspace()
        if found:
            vector = [int(basis[row, 0]) for row in range(size)]
            parts = [vector[at : at + degree + 1] for at in range(0, size, degree + 1)]
            if any(parts[0]):
                yield normal(parts)._replace(start=_IRREGULAR + order + 1)


def _rows(terms: Terms, order: int, degree: int, prime: int | None = None) -> Iterator[list[int]]:
    """One equation for each n, in the coefficients of all the polynomials."""
    for n in range(_IRREGULAR + order + 1, len(terms) + 1):
        window = terms[n - 1 - order : n][::-1]
        scale = lcm(*(term.denominator for term in window))
        powers = [pow(n, k, prime) for k in range(degree + 1)]
        yield [whole * p for term in window for whole in [int(term * scale)] for p in powers]


def normal(polynomials: list[list[int]]) -> Fit:
    """Drop a common factor and any last zeros, and make the first polynomial positive."""
    while not any(polynomials[-1]):
        polynomials.pop()
    common = gcd(*(c for each in polynomials for c in each))
    common *= 1 if next(c for c in reversed(polynomials[0]) if c) > 0 else -1
    return Fit(tuple(tuple(c // common for c in each) for each in polynomials))
