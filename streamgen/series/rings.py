"""FLINT's polynomials in x and other variables: quotients, bounds and linear relations."""

from functools import lru_cache, reduce
from math import comb, prod
from typing import Any, NamedTuple

from flint import fmpz_mpoly_ctx, fmpz_poly

MOST_TERMS = 20_000
MOST_DEGREE = 1000


class IntractableError(ValueError):
    """The expression is of another kind than is needed, or the work would be too large."""


class Ratio(NamedTuple):
    """A quotient of polynomials with whole coefficients, in lowest terms."""

    above: Any
    below: Any

    @classmethod
    def of(cls, above: Any, below: Any) -> "Ratio":
        if max(len(above), len(below)) > MOST_TERMS:
            raise IntractableError
        common = above.gcd(below)
        return cls(above / common, below / common)

    def __add__(self, other: "Ratio") -> "Ratio":  # type: ignore[override]
        above = self.above * other.below + other.above * self.below
        return Ratio.of(above, self.below * other.below)

    def __mul__(self, other: "Ratio") -> "Ratio":  # type: ignore[override]
        return Ratio.of(self.above * other.above, self.below * other.below)

    def __pow__(self, exponent: int) -> "Ratio":
        size = abs(exponent)
        if any(most_terms([(each, size)]) > MOST_TERMS for each in self if each):
            raise IntractableError
        above, below = self if exponent >= 0 else self[::-1]
        return Ratio(above**size, below**size)


@lru_cache(1 << 5)
def ring_with(others: int) -> Any:
    """The polynomials in x, which is the last variable, and in so many others."""
    return fmpz_mpoly_ctx.get((*(f"u{at}" for at in range(others)), "x"), "lex")


def most_terms(powers: list[tuple[Any, int]]) -> int:
    """A bound on the number of terms in a product of powers of polynomials."""
    degrees = [[int(d) * power for d in each.degrees()] for each, power in powers]
    sparse = prod(comb(len(each) + power - 1, power) for each, power in powers)
    return min(sparse, prod(sum(each) + 1 for each in zip(*degrees, strict=True)))


def by_monomial(polynomial: Any) -> dict[tuple[int, ...], Any]:
    """The coefficient, a polynomial in x, of each monomial in the other variables."""
    found: dict[tuple[int, ...], Any] = {}
    for (*others, power), coefficient in polynomial.terms():
        if power > MOST_TERMS:
            raise IntractableError
        found.setdefault(tuple(map(int, others)), fmpz_poly())[power] = coefficient
    return found


def coefficients_by(polynomial: Any, variable: int) -> list[Any]:
    """Give the coefficient, a polynomial in x, of each power of the one other variable in it."""
    parts = {powers[variable]: each for powers, each in by_monomial(polynomial).items()}
    return [parts.get(power, fmpz_poly()) for power in range(max(parts, default=0) + 1)]


def primitive(polynomials: list[Any]) -> list[Any]:
    """Divide by their greatest common divisor."""
    common = reduce(fmpz_poly.gcd, polynomials)
    return [each / common for each in polynomials] if common else polynomials


def past_roots(polynomial: Any) -> int:
    """The least positive n from which it is never 0."""
    return max([0, *(int(root) for root, _ in polynomial.roots())]) + 1


def relation(vectors: list[dict[Any, Any]]) -> list[Any] | None:
    """Polynomials, not all 0, that combine the vectors to 0: Gauss's method without fractions.

    Raises:
        IntractableError: Their degrees grow too high.
    """
    keys = sorted({each for vector in vectors for each in vector})
    pivots: list[tuple[int, list[Any]]] = []
    for index, vector in enumerate(vectors):
        row = [vector.get(each, fmpz_poly()) for each in keys]
        row += [fmpz_poly(int(at == index)) for at in range(len(vectors))]
        for at, pivot in pivots:
            row = primitive([pivot[at] * a - row[at] * b for a, b in zip(row, pivot, strict=True)])
        if not any(row[: len(keys)]):
            return row[len(keys) :]
        if max(each.degree() for each in row) > MOST_DEGREE:
            raise IntractableError
        pivots.append((next(at for at, each in enumerate(row) if each), row))
    return None
