"""The first variant keeps its sentences, but lifted inference is slow on the order of 1..n."""

from collections.abc import Iterator
from itertools import islice

from streamgen.families.permutations.demands import Demand, Offsets
from streamgen.families.permutations.methods import Plan
from streamgen.names.amounts import Amount
from streamgen.restrictions.counting import Counted
from streamgen.restrictions.elements import Elements
from streamgen.restrictions.family import RestrictedFamily
from streamgen.restrictions.variant import Variant


class CountedByDisplacement(Counted):
    family: RestrictedFamily

    def terms(self, count: int, saves_memory: bool = False) -> Iterator[int]:
        """Amounts of excedances, and the like, are counted by a formula where there is one."""
        own = [e for e in self.restrictions if isinstance(e, Elements) and not e.is_linking]
        # A name may add axioms or conditions to the variant.
        is_plain = self.variant is self.family.numbered(0) and 0 < len(own) == len(self.parts)
        if is_plain and (terms := Plan(list(map(self._demand, own))).by_formula()):
            return islice(terms, count)
        return super().terms(count, saves_memory)

    def _demand(self, said: Elements[Variant]) -> Demand:
        these, those = (self.variant.conditions[each].sorts for each in (said.subject, said.target))
        if said.outer is Amount.EVERY:
            return Demand(Amount.NONE, "displacements", _offsets(these & ~those))
        return Demand(said.outer, "displacements", _offsets(these & those))


def _offsets(sorts: int) -> Offsets:
    """The bits stand for the elements that are fixed, go down, go up by one, and go further up."""
    is_fixed, goes_down, goes_up_by_one, goes_further = (bool(sorts >> k & 1) for k in range(4))
    exceptions = [0] * is_fixed + [1] * (goes_up_by_one != goes_further)
    return Offsets(frozenset(exceptions), goes_down, goes_further)
