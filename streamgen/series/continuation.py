"""Many terms of what a grammar derives: the first by a direct count, the rest by a recurrence.

The grammar gives a polynomial system, resultants give one equation, and that gives the recurrence.
Each step is exact, and nothing is fitted to terms.
"""

from bisect import bisect_left
from collections.abc import Callable, Iterator
from contextlib import suppress
from itertools import islice
from typing import Any

from flint import fmpq_poly, fmpz_poly

from streamgen.series.holonomic import Recurrence, recurrence_for
from streamgen.series.resultants import Point, TooFewTermsError, eliminated
from streamgen.series.rings import IntractableError, coefficients_by, ring_with
from streamgen.series.substitution import Polynomial, TooLargeError, reduced
from streamgen.series.systems import Grammar, system_of

_EARLY = 24
"""So many sizes are counted before the recurrence is sought."""
_PRECISIONS = (4, 24, 72)
_MOST_DEGREE = 10
_MOST_WORK = 200_000


def continued(
    count: Callable[[int], Iterator[int]], grammar: Callable[[], Grammar | None], sizes: range
) -> Iterator[int]:
    """Yield the terms of these sizes. `count` yields those of the sizes 0, 1, … up to any.

    It is left to count them all if there is no grammar, or if its equation is too large.
    """
    known = list(count(min(_EARLY, sizes[-1])))
    early = bisect_left(sizes, len(known))
    yield from (known[size] for size in sizes[:early])
    if not (sizes := sizes[early:]):
        return
    recurrence = _recurrence(grammar())
    if not recurrence or recurrence.start > sizes[-1]:
        yield from islice(count(sizes[-1]), sizes.start, None, sizes.step)
        return
    if recurrence.start > len(known):
        known = list(count(recurrence.start - 1))
    early = bisect_left(sizes, len(known))
    yield from (known[size] for size in sizes[:early])
    yield from recurrence.after(known, sizes[early:])


def _recurrence(grammar: Grammar | None) -> Recurrence | None:
    with suppress(TooLargeError, IntractableError):
        if grammar and len(equation := _equation(system_of(grammar))) <= _MOST_DEGREE + 1:
            return recurrence_for(equation)
    return None


def _equation(system: list[Polynomial]) -> list[Any]:
    """The coefficients of 1, y, y², … in the irreducible equation of the first unknown."""
    value, left = reduced(system)
    ring, places = ring_with(len(left) + 1), [*left, len(system)]

    def moved(polynomial: Any) -> Any:
        terms = polynomial.terms()
        return ring.from_dict({(0, *(powers[at] for at in places)): c for powers, c in terms})

    rights = zip(ring.gens(), [value, *left.values()], strict=False)
    equations = [unknown * moved(below) - moved(above) for unknown, (above, below) in rights]
    if not left:
        return coefficients_by(equations[0], 0)
    for precision in _PRECISIONS:
        series = _solution(system, precision)
        point = Point([fmpq_poly(series[at]) for at in (0, *left)], precision)
        with suppress(TooFewTermsError):
            return coefficients_by(eliminated(equations, point, _MOST_WORK), 0)
    raise IntractableError


def _solution(system: list[Polynomial], precision: int) -> list[Any]:
    """Iterate from 0 until so many terms stay as they are. Each size has finitely many objects."""
    series, before = [fmpz_poly() for _ in system], None
    while series != before:
        before = series.copy()
        for at in reversed(range(len(system))):
            total = fmpz_poly()
            for (power, places), ways in system[at].items():
                term = fmpz_poly([0] * power + [ways])
                for place in places:
                    term = term.mul_low(series[place], precision)
                total += term
            series[at] = total.truncate(precision)
    return series
