"""Regular zeros, which an entry leaves out by counting on sizes such as 2n or 3n+1."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import islice
from math import gcd
from typing import Any

import sympy

from streamgen.counting.recurrence import Laws
from streamgen.counting.recurrence.fitting import Fit
from streamgen.explain.draft.naming import quantity_in, resized
from streamgen.names.amounts import Size
from streamgen.oeis.matching import MAX_DIFFERING
from streamgen.seam.countable import Countable
from streamgen.seam.definition import Reading
from streamgen.seam.pictures import Picture
from streamgen.series.functions import Series
from streamgen.series.sections import Sampled, section

_LEAST_NONZERO = 3
_N = sympy.Symbol("n")


def nonzero_sizes(terms: Sequence[Any]) -> Size:
    """Find the sizes that have all the objects. The very first may be exceptions.

    >>> [str(nonzero_sizes(each)) for each in ([0, 1, 0, 3, 0, 15, 0, 105], [1, 2, 0, 4, 5, 0, 7])]
    ['2n', 'n']
    """
    sizes = [n for n, term in enumerate(terms, 1) if term]
    for kept in sizes, [n for n in sizes if n > MAX_DIFFERING]:
        if len(kept) >= _LEAST_NONZERO and (step := gcd(*(n - kept[0] for n in kept))) > 1:
            return Size(step, kept[0] % step)
    return Size()


def at_sizes(terms: Sequence[Any], size: Size, zero: Any) -> tuple[Any, list[Any]]:
    """Give what n = 0 has, and then n = 1, 2, …. `zero` is what the size 0 has."""
    return terms[size.plus - 1] if size.plus else zero, list(terms[size.at(1) - 1 :: size.times])


def comment_on(name: str, size: Size, terms: Sequence[Any], laws: Laws | None) -> list[str]:
    """Say that the omitted terms are 0: for ever only if the `laws` of all terms prove it."""
    if size == Size():
        return []
    stray = [n for n, term in enumerate(terms, 1) if term and n % size.times != size.plus]
    if size.times == 2:
        sizes = f"{'even' if size.plus else 'odd'} m > {max(stray, default=0)}"
    else:
        kind = f"congruent to {size.plus} mod" if size.plus else "a multiple of"
        sizes = f"m > {max(stray, default=0)} that is not {kind} {size.times}"
    quantity = resized(quantity_in(name), Size(), "m")
    objects = quantity.removeprefix("the number of ")
    claim = f"{quantity} is 0" if objects == quantity else f"there are no {objects}"
    if not (laws and _are_proved(size, terms, laws)):
        sizes += f", as far as checked (m <= {len(terms)})"
    return [f"For every {sizes}, {claim}."]


def _are_proved(size: Size, terms: Sequence[Any], laws: Laws) -> bool:
    """A recurrence that links only sizes of one residue keeps zeros, unless it divides by 0."""
    if (fit := _stepping(laws, size)) and len(terms) > fit.start + size.times + MAX_DIFFERING:
        roots = sympy.Poly(fit.polynomials[0][::-1], _N).ground_roots()
        if all(root <= len(terms) for root in roots) and len(terms) > fit.order + MAX_DIFFERING:
            return True
    if not (laws.series and laws.is_series_proved):
        return False
    # Which coefficients are 0 does not depend on the factorials.
    series = replace(laws.series, is_exponential=False)
    others = (section(series, size.times, r) for r in range(size.times) if r != size.plus)
    return all(each and each.value.is_Number for each in others)


def _stepping(laws: Laws, size: Size) -> Fit | None:
    """Give the proved recurrence, if it goes back only by multiples of the step."""
    if not (laws.fit and laws.is_fit_proved):
        return None
    used = (back for back, each in enumerate(laws.fit.polynomials) if any(each))
    return None if any(back % size.times for back in used) else laws.fit


class Section(Countable):
    """The terms of a definition at some sizes, with what follows from the `laws` of them all."""

    def __init__(self, whole: Countable, size: Size, laws: Laws) -> None:
        self._whole, self._size, self._laws = whole, size, laws

    @property
    def reading(self) -> Reading:
        return Reading(resized(self._whole.reading.objects, self._size))

    @property
    def threshold(self) -> int:
        return -(-self._whole.threshold // self._size.times)

    @property
    def a0(self) -> Any:
        plus = self._size.plus
        return list(self._whole.terms(plus))[-1] if plus else self._whole.a0

    def terms(self, count: int, saves_memory: bool = False) -> Iterator[Any]:
        size = self._size
        return islice(self._whole.terms(size.at(count)), size.at(1) - 1, None, size.times)

    @property
    def recurrence_bound(self) -> int:
        """Every kth term obeys a recurrence of no higher order."""
        return self._whole.recurrence_bound

    def series(self) -> Series | None:
        return (sampled := self.sampled_series()) and sampled.own()

    def sampled_series(self) -> Sampled | None:
        whole = self._laws.series if self._laws.is_series_proved else None
        return Sampled(whole, *self._size) if whole else None

    @property
    def largest(self) -> int:
        return (self._whole.largest - self._size.plus) // self._size.times

    def objects(self, n: int) -> Iterable[Any]:
        return self._whole.objects(self._size.at(n))

    def draw(self, example: Any) -> Picture:
        return self._whole.draw(example)
