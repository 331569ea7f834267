"""The variants keep their sentences, but lifted inference is slow on the order of 1..n.

It also knows nothing of descents or inversions. So whatever links no two elements is turned into
demands, for the methods that count permutations.
"""

from collections import Counter
from collections.abc import Iterator
from functools import cached_property, partial
from itertools import islice
from math import comb
from typing import TYPE_CHECKING, Any, NamedTuple

from streamgen.families.graphs.variants import SYMMETRIC
from streamgen.families.permutations.definition import InLogic
from streamgen.families.permutations.demands import SELF_INVERSE, Demand, Demanding, Offsets
from streamgen.families.permutations.joint import without_labels
from streamgen.families.permutations.methods import Plan, listable_sizes
from streamgen.families.permutations.rows import has_formula, rows_of
from streamgen.names.amounts import Amount, K
from streamgen.restrictions.counting import Counted
from streamgen.restrictions.elements import ITSELF, Elements
from streamgen.restrictions.family import RestrictedFamily
from streamgen.restrictions.formulas import CONNECTED
from streamgen.restrictions.variant import Variant
from streamgen.seam.statistics import Statistic

if TYPE_CHECKING:
    from streamgen.series.functions import Series

_OF_AXIOMS = {CONNECTED: Demand(Amount.ONE, "cycles", Amount.ANY), SYMMETRIC: SELF_INVERSE}


class _Unlinked(NamedTuple):
    """Conditions on the permutation, and others on its colours, with none on both."""

    demands: list[Demand]
    of_colours: list[tuple[Amount, bool]]
    """So many elements are red, or else blue."""


class CountedInLogic(InLogic, Counted):
    family: RestrictedFamily

    def terms(self, count: int, saves_memory: bool = False) -> Iterator[int]:
        """Amounts of excedances, and the like, are counted by a formula where there is one."""
        own = self._unlinked if self.parts and self.variant is self.family.numbered(0) else None
        if own and (terms := Plan(own.demands).by_formula()):
            return islice(terms, count)
        return super().terms(count, saves_memory)

    def rows(self, statistic: Statistic, count: int) -> Iterator[list[int]]:
        """Take a formula if there is one, or else the sentence, or else enumerate."""
        if not isinstance(what := statistic.what, Demanding):
            return super().rows(statistic, count)
        if not self.is_quick(statistic) and (in_logic := self._in_logic(statistic)):
            return super().rows(in_logic, count)
        if not (own := self._unlinked):
            return (self._tallied(statistic, n) for n in listable_sizes(self.terms(count)))
        if self.variant.is_unlabelled:
            terms = partial(without_labels, colours=1 + len(self.variant.colours))
            return rows_of(own.demands, what, count, terms)
        rows = enumerate(rows_of(own.demands, what, count), 1)
        return (list(map(self._colourings(n).__mul__, row)) for n, row in rows)

    def series(self) -> "Series | None":
        from streamgen.families.permutations.generating import series_of

        own = None if self.variant.colours else self._unlinked
        return (own and series_of(own.demands, self.variant.is_unlabelled)) or super().series()

    def total_series(self, statistic: Statistic) -> "Series | None":
        from streamgen.families.permutations.generating import total_of

        if not isinstance(what := statistic.what, Demanding):
            return super().total_series(statistic)
        if self._unlinked and not self.variant.colours:
            return total_of(self._unlinked.demands, what, self.variant.is_unlabelled)
        in_logic = self._in_logic(statistic)
        return in_logic and super().total_series(in_logic)

    def value(self, statistic: Statistic, listed: tuple[Any, ...]) -> int:
        if not isinstance(what := statistic.what, Demanding):
            return super().value(statistic, listed)
        images = listed[0] if self.variant.colours else listed
        return what.value(tuple([each - 1 for each in images]))

    def is_quick(self, statistic: Statistic) -> bool:
        """Whether a formula gives its rows. For the colours, the sentence does if it is bare."""
        if not isinstance(what := statistic.what, Demanding):
            return not self.parts
        own = self._unlinked
        return own is not None and (self.variant.is_unlabelled or has_formula(own.demands, what))

    @cached_property
    def _unlinked(self) -> _Unlinked | None:
        """A name may add axioms or conditions to a variant, and no demand says the latter."""
        variant = self.variant
        number = 4 * bool(variant.colours) + 2 * variant.is_unlabelled + (CONNECTED in variant.base)
        mined: Variant = self.family.numbered(number)
        if not set(variant.base[1:]).issubset(_OF_AXIOMS):
            return None
        found = _Unlinked([_OF_AXIOMS[each] for each in variant.base[1:]], [])
        width = mined.conditions[0].sorts.bit_length() // (1 + len(variant.colours))
        everything = (1 << width) - 1
        for said in self.restrictions:
            if not isinstance(said, Elements) or said.is_linking:
                return None
            if max(said.subject, said.target) >= len(mined.conditions):
                return None
            these, those = (mined.conditions[each].sorts for each in (said.subject, said.target))
            is_every = said.outer is Amount.EVERY
            amount, sorts = (
                (Amount.NONE, these & ~those) if is_every else (said.outer, these & those)
            )
            blue, red = sorts & everything, sorts >> width
            if blue == red or not variant.colours:
                found.demands.append(Demand(amount, "displacements", _offsets(blue, width)))
            elif {blue, red} == {0, everything} and not variant.is_unlabelled:
                found.of_colours.append((amount, bool(red)))
            else:
                return None
        return found

    def _colourings(self, n: int) -> int:
        assert self._unlinked
        return sum(
            comb(n, red)
            for red in range(n + 1 if self.variant.colours else 1)
            if all(
                (red if is_red else n - red) in amount
                for amount, is_red in self._unlinked.of_colours
            )
        )

    def _in_logic(self, statistic: Statistic) -> Statistic | None:
        """The same statistic as a kind of element, if the variant has a condition for that."""
        for place, condition in enumerate(self.variant.conditions):
            if condition.noun.many == statistic.noun:
                said: Elements[Variant] = Elements(K, 0, ITSELF, Amount.SOME, place)
                return said.as_statistic(self.variant)
        return None

    def _tallied(self, statistic: Statistic, n: int) -> list[int]:
        counts = Counter(self.value(statistic, each) for each in self.listing(n))
        return [counts[k] for k in range(max(counts, default=-1) + 1)]


def _offsets(sorts: int, width: int) -> Offsets:
    """The bits stand for the elements that are fixed, go down, go up by one, and go further up.

    Without the order of 1..n there are only two, of which the second is for all that move.
    """
    bits = (bool(sorts >> min(k, width - 1) & 1) for k in range(4))
    is_fixed, goes_down, goes_up_by_one, goes_further = bits
    exceptions = [0] * is_fixed + [1] * (goes_up_by_one != goes_further)
    return Offsets(frozenset(exceptions), goes_down, goes_further)
