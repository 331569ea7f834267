"""The first variant keeps its sentences, but lifted inference is slow on the order of 1..n."""

from collections.abc import Iterator
from itertools import islice

from streamgen.families.permutations.demands import Demand, Offsets
from streamgen.families.permutations.methods import Plan
from streamgen.names.amounts import Amount
from streamgen.restrictions.counting import Counted
from streamgen.restrictions.elements import ITSELF, Elements
from streamgen.restrictions.family import RestrictedFamily


class CountedByDisplacement(Counted):
    family: RestrictedFamily

    def terms(self, count: int, saves_memory: bool = False) -> Iterator[int]:
        """An amount of excedances, or the like, is counted by a formula where there is one."""
        match self.restrictions:
            case [Elements(outer, subject, link, _, target)] if link == ITSELF and self._is_plain:
                these, those = (self.variant.conditions[each].sorts for each in (subject, target))
                if outer is Amount.EVERY:
                    outer, those = Amount.NONE, ~those
                demand = Demand(outer, "displacements", _offsets(these & those))
                if terms := Plan([demand]).by_formula():
                    return islice(terms, count)
        return super().terms(count, saves_memory)

    @property
    def _is_plain(self) -> bool:
        """A name may add axioms or conditions to the variant."""
        return self.variant is self.family.numbered(0)


def _offsets(sorts: int) -> Offsets:
    """The bits stand for the elements that are fixed, go down, go up by one, and go further up."""
    is_fixed, goes_down, goes_up_by_one, goes_further = (bool(sorts >> k & 1) for k in range(4))
    exceptions = [0] * is_fixed + [1] * (goes_up_by_one != goes_further)
    return Offsets(frozenset(exceptions), goes_down, goes_further)
