"""The recurrence of an algebraic series, which gives each further term in a few multiplications.

If P(x, y) = 0 has the degree d in y, then 1, y, y', y'', … all lie in Q(x)[y]/P, whose dimension
is d. So the first d + 1 obey a linear relation, and its coefficient of x^n is a recurrence whose
coefficients are polynomials in n (Comtet).
"""

from collections import deque
from collections.abc import Iterator, Sequence
from itertools import accumulate, islice, pairwise, repeat, zip_longest
from math import gcd
from operator import mul
from typing import Any, NamedTuple

from flint import fmpz_poly

from streamgen.series import unrolling
from streamgen.series.rings import IntractableError, past_roots, primitive, relation


class Recurrence(NamedTuple):
    """From n = `start` on, the sum of `polynomials[i]`(n)·a(n - i) is 0."""

    polynomials: list[Any]
    start: int

    def after(self, known: Sequence[int], wanted: range) -> Iterator[int]:
        """Yield a(n) for the n that are `wanted`, given at least a(0), …, a(`start` - 1).

        Those n must lie past the known terms. Where only every kth term matters, as for paths of
        even length, no other is computed.
        """
        step = gcd(wanted.step, *(at for at, each in enumerate(self.polynomials) if each))
        first = len(known) + (wanted.start - len(known)) % step
        polynomials = self.polynomials[::step]
        earlier = [known[first - step * back] for back in range(1, len(polynomials))]
        rows = [list(map(int, each.coeffs())) for each in polynomials]
        bound = sum(abs(c) * wanted.stop**power for row in rows for power, c in enumerate(row))
        if bound < unrolling.WORD:
            terms: Iterator[int] = unrolling.Unrolling(rows, earlier, first, step)
        else:
            terms = _unrolled(polynomials, earlier, first, step)
        skipped, stride = (wanted.start - first) // step, wanted.step // step
        return islice(islice(terms, skipped, None, stride), len(wanted))


def _unrolled(polynomials: list[Any], earlier: list[int], first: int, step: int) -> Iterator[int]:
    """Do what `Unrolling` does, for coefficients of any size."""
    leading, *others = polynomials
    window = deque(earlier)
    rows = zip(*(_values(each, first, step) for each in others), repeat(0), strict=False)
    for divisor, row in zip(_values(-leading, first, step), rows, strict=False):
        window.appendleft(term := sum(map(mul, row, window)) // divisor)
        window.pop()
        yield term


def recurrence_for(equation: list[Any]) -> Recurrence:
    """Take the coefficients of 1, y, y², … in an irreducible equation or a squarefree quadratic.

    Catalan's is 1 - y + x y²:

    >>> recurrence_for([fmpz_poly(1), fmpz_poly(-1), fmpz_poly([0, 1])]).polynomials
    [x + 1, (-4)*x + 2]

    Raises:
        IntractableError: The differential equation is too large.
    """
    alone, *factors = _differential_equation(equation)
    # The term x^j y^(i) has (m)(m - 1)…(m - i + 1) a(m) at x^(m + j - i).
    terms = [(j - i, i, c) for i, p in enumerate(factors) for j, c in enumerate(p.coeffs()) if c]
    least, most = min(terms)[0], max(terms)[0]
    falling = [fmpz_poly(1)]
    for i in range(len(factors) - 1):
        falling.append(falling[-1] * fmpz_poly([-i, 1]))
    sums = [fmpz_poly() for _ in range(least, most + 1)]
    for delay, i, c in terms:
        sums[delay - least] += c * falling[i]
    polynomials = [each(fmpz_poly([-back, 1])) for back, each in enumerate(sums)]
    start = max(len(polynomials), alone.degree() - least + 1, past_roots(polynomials[0]))
    return Recurrence(primitive(polynomials), start)


def _differential_equation(equation: list[Any]) -> list[Any]:
    """Give q, p₀, p₁, … with q + p₀y + p₁y' + … = 0.

    An element of the field is a list: its denominator, and then its coefficients of 1, y, y², ….
    """
    degree, one, zero = len(equation) - 1, fmpz_poly(1), fmpz_poly()
    if degree == 1:
        return equation
    if degree == 2:
        # w = 2ay + b is the root of the discriminant D, so 2Dw' = D'w.
        c, b, a = equation
        square = b * b - 4 * a * c
        q, p = (2 * square * each.derivative() - square.derivative() * each for each in (b, 2 * a))
        return primitive([q, p, 4 * a * square])
    slope = _slope(equation)
    elements = [[one, one], [one, zero, one], slope]
    while len(elements) <= degree:
        below, *above = elements[-1]
        by_x = [below * each.derivative() - below.derivative() * each for each in above]
        by_y = _product([below * each for each in _by_y(above)], slope[1:])
        whole = [slope[0] * a + b for a, b in zip_longest(by_x, by_y, fillvalue=zero)]
        elements.append(_reduced([below**2 * slope[0], *whole], equation))
    return primitive(_relation(elements))


def _slope(equation: list[Any]) -> list[Any]:
    """Write y' = -P_x/P_y as a polynomial in y, from a relation among P_y, y P_y, … and P_x."""
    one, zero, by_y = fmpz_poly(1), fmpz_poly(), _by_y(equation)
    multiples = [[one, *[zero] * power, *by_y] for power in range(len(by_y))]
    by_x = [one, *(each.derivative() for each in equation)]
    *above, below = _relation([_reduced(each, equation) for each in [*multiples, by_x]])
    return primitive([below, *above])


def _relation(elements: list[list[Any]]) -> list[Any]:
    if not (found := relation([dict(enumerate(above)) for _, *above in elements])):
        raise IntractableError
    return [factor * each[0] for factor, each in zip(found, elements, strict=True)]


def _reduced(element: list[Any], equation: list[Any]) -> list[Any]:
    """Take out the powers of y from the degree of the equation on, and cancel."""
    *lower, highest = equation
    while len(element) > len(equation):
        *kept, top = element
        element = [highest * each for each in kept]
        for at, each in enumerate(lower, len(kept) - len(lower)):
            element[at] -= top * each
    return primitive(element)


def _by_y(coefficients: list[Any]) -> list[Any]:
    return [power * each for power, each in enumerate(coefficients)][1:]


def _product(these: list[Any], those: list[Any]) -> list[Any]:
    found = [fmpz_poly() for _ in range(len(these) + len(those) - 1)]
    for i, one in enumerate(these):
        for j, other in enumerate(those):
            found[i + j] += one * other
    return found


def _values(polynomial: Any, first: int, step: int) -> Iterator[int]:
    """Its values at `first`, `first` + `step`, …, by adding up its differences."""
    row = [int(polynomial(first + step * k)) for k in range(max(polynomial.degree(), 0) + 1)]
    starts = []
    while row:
        starts.append(row[0])
        row = [b - a for a, b in pairwise(row)]
    values: Iterator[int] = repeat(starts.pop())
    while starts:
        values = accumulate(values, initial=starts.pop())
    return values
