"""Many terms of what a grammar derives: the first by a direct count, the rest by a recurrence.

The grammar gives a polynomial system, resultants give one equation, and that gives the recurrence.
Each step is exact, and nothing is fitted to terms. Where the equation is too large, Newton's method
solves the system.
"""

from bisect import bisect_left
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from itertools import chain, islice, repeat
from operator import add, rshift, sub
from typing import Any, NamedTuple, TypeAlias

from flint import fmpq_poly, fmpz_poly

from streamgen.errors import InputError
from streamgen.series.holonomic import Recurrence, recurrence_for
from streamgen.series.newton import Values, inverse, precisions, refined
from streamgen.series.resultants import Point, TooFewTermsError, eliminated, plainly_eliminated
from streamgen.series.rings import IntractableError, by_monomial, coefficients_by, ring_with
from streamgen.series.substitution import Polynomial, TooLargeError, reduced
from streamgen.series.systems import Grammar, signed, system_of

_EARLY = 24
"""So many sizes are counted before the recurrence is sought, unless that is sure to be quick."""
_LATEST_START = 100
"""Iteration finds the terms before a recurrence starts, if they are no more than this."""
_SLIGHT_EFFORT = 0.05
_FULL_EFFORT = 5000
"""Below this size a direct count is quicker than solving the largest systems."""
_PRECISIONS = (4, 24, 72)
"""The numbers of terms that are tried in turn, to tell which factor of a resultant vanishes."""
_MOST_WORK = 20_000_000
_MOST_PRODUCTS = 60
"""A system with more monomials is left to the direct count, and not to Newton's method."""
_MOST_BITS = 1 << 30
_Count: TypeAlias = Callable[[int], Iterator[int]]
_Source: TypeAlias = Callable[[], Grammar | None]


class Parity(NamedTuple):
    """The objects with an odd or an even statistic are (F(x, 1) ∓ F(x, -1))/2.

    That takes two small equations, where one for the whole has the product of their degrees.
    """

    every: _Source
    """The grammar without this condition."""
    marked: _Source
    """The same with the statistic."""
    is_odd: bool

    def terms(self, sizes: range, effort: float, is_urgent: bool) -> Iterator[int] | None:
        """Give None unless both halves can be solved. If it `is_urgent`, they must be quick."""
        halves = []
        for grammar in self._signed, self.every:
            system = _system(grammar(), effort)
            if not system or (is_urgent and not system.plain_equation):
                return None
            if (recurrence := _recurrence(system, sizes[-1])) and recurrence.start <= _LATEST_START:
                halves.append(_from_start(recurrence, system.first_terms(recurrence.start), sizes))
            elif system.is_short and not is_urgent:
                halves.append(islice(system.terms(sizes[-1]), sizes.start, None, sizes.step))
            else:
                return None
        with_signs, every = halves
        return map(rshift, map(sub if self.is_odd else add, every, with_signs), repeat(1))

    def _signed(self) -> Grammar | None:
        return signed(grammar) if (grammar := self.marked()) else None


def continued(
    count: _Count, grammar: _Source, sizes: range, parity: Parity | None = None
) -> Iterator[int]:
    """Yield the terms of these sizes. `count` yields those of the sizes 0, 1, … up to any.

    It is left to count them all if there is no grammar, or if its system is too large.
    A `parity` is another way to the same terms, which is preferred.
    """
    return chain.from_iterable(_stretches(count, grammar, sizes, parity))


def _stretches(
    count: _Count, grammar: _Source, sizes: range, parity: Parity | None
) -> Iterator[Iterable[int]]:
    effort, last = min(1, sizes[-1] / _FULL_EFFORT), sizes[-1]
    slight = min(effort, _SLIGHT_EFFORT)
    if parity and (halved := parity.terms(sizes, slight, is_urgent=True)):
        yield halved
        return
    system = _system(grammar(), slight)
    known: list[int] = []
    if not system or not system.plain_equation:
        known = list(count(min(_EARLY, last)))
        yield known[sizes.start :: sizes.step]
        if not (sizes := sizes[bisect_left(sizes, len(known)) :]):
            return
        if parity and (halved := parity.terms(sizes, effort, is_urgent=False)):
            yield halved
            return
        if not system and effort > slight:
            system = _system(grammar(), effort)
    if system and (recurrence := _recurrence(system, last)):
        if (start := recurrence.start) > len(known):
            known = system.first_terms(start) if start <= _EARLY else list(count(start - 1))
        yield _from_start(recurrence, known, sizes)
    else:
        terms = system.terms(last) if system and system.is_short else count(last)
        yield islice(terms, sizes.start, None, sizes.step)


def _recurrence(system: "_System", last: int) -> Recurrence | None:
    """Derive one, if that pays for the sizes up to the last."""
    with suppress(IntractableError):
        if _is_worth_deriving(equation := system.equation(), last):
            recurrence = recurrence_for(equation)
            return recurrence if recurrence.start <= last else None
    return None


def _from_start(recurrence: Recurrence, known: list[int], sizes: range) -> Iterator[int]:
    later = recurrence.after(known, sizes[bisect_left(sizes, len(known)) :])
    return chain(known[sizes.start :: sizes.step], later)


def _system(grammar: Grammar | None, effort: float) -> "_System | None":
    """A grammar that was found too large is left half explored, and must not be used again."""
    with suppress(TooLargeError, IntractableError):
        return _System(system_of(grammar, effort)) if grammar else None
    return None


def _is_worth_deriving(equation: list[Any], size: int) -> bool:
    """The work grows as d³ times the degree in x. Past this bound, Newton's method is quicker."""
    degree = len(equation) - 1
    return degree < 3 or bool(degree**3 * max(each.degree() for each in equation) <= 2 * size)


class _System:
    """The few equations that are left after substitution, and the series as a quotient."""

    def __init__(self, rights: list[Polynomial]) -> None:
        value, left = reduced(rights)
        *unknowns, x = ring_with(len(left)).gens()
        variables = dict(zip(left, unknowns, strict=True))
        images = [*(variables.get(at, x) for at in range(len(rights))), x]

        def moved(polynomial: Any) -> Any:
            return polynomial.compose(*images, ctx=x.context())

        self._rights, self._places = rights, list(left)
        self._above, self._below = map(moved, value)
        self._equations = [
            variables[at] * moved(below) - moved(above) for at, (above, below) in left.items()
        ]
        y, *others = ring_with(len(left) + 1).gens()
        above, below, *equations = (
            each.compose(*others) for each in (self._above, self._below, *self._equations)
        )
        self._with_value = [y * below - above, *equations]
        self.plain_equation = plainly_eliminated(self._with_value)

    def first_terms(self, count: int) -> list[int]:
        series = _solution(self._rights, count)[0]
        return [int(series[n]) for n in range(count)]

    def equation(self) -> list[Any]:
        """The coefficients of 1, y, y², … in an equation that `recurrence_for` takes.

        Raises:
            IntractableError: It is too large.
        """
        if self.plain_equation:
            return self.plain_equation
        for precision in _PRECISIONS:
            series = _solution(self._rights, precision)
            point = Point([fmpq_poly(series[at]) for at in (0, *self._places)], precision)
            with suppress(TooFewTermsError):
                return coefficients_by(eliminated(self._with_value, point, _MOST_WORK), 0)
        raise IntractableError

    @property
    def is_short(self) -> bool:
        """Whether Newton's method takes few products."""
        polynomials = self._above, self._below, *self._equations
        return (
            len({powers for each in polynomials for powers in by_monomial(each)}) <= _MOST_PRODUCTS
        )

    def terms(self, size: int) -> Iterator[int]:
        """Yield those of the sizes 0, 1, …, `size` by Newton's method, each round's at its end.

        Raises:
            InputError: The next round would take too much memory.
        """
        first = _solution(self._rights, 1)
        series, known = [first[at] for at in self._places], 1
        yield int(first[0][0])
        for reach in precisions(size + 1):
            if any(2 * reach * each.height_bits() > _MOST_BITS for each in series):
                raise InputError(f"a series of this length would take over {_MOST_BITS >> 23} MB")
            values = Values(series := refined(self._equations, series, known, reach))
            scale = inverse(values.of(self._below, reach), reach)
            found = values.of(self._above, reach).mul_low(scale, reach)
            yield from (int(found[n]) for n in range(known, reach))
            known = reach


def _solution(system: list[Polynomial], precision: int) -> list[Any]:
    """Iterate from 0 until so many terms stay as they are. Each size has finitely many objects."""
    terms = [
        [(fmpz_poly([0] * power + [ways]), places) for (power, places), ways in right.items()]
        for right in system
    ]
    zero = fmpz_poly()
    series, before = [zero] * len(system), None
    while series != before:
        before = series.copy()
        for at in reversed(range(len(system))):
            total = zero
            for term, places in terms[at]:
                for place in places:
                    term = term.mul_low(series[place], precision)
                total += term
            series[at] = total.truncate(precision)
    return series
