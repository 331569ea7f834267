"""What the families of graphs share: definitions with a *total*, of edges or of components.

The search takes a total only as a definition's first restriction, so that it acts as a variant of
its own, with those symmetries that keep it. It then adds at most one cheap condition on every
element, since each such definition needs several slow counts.
"""

from collections.abc import Sequence
from functools import lru_cache
from typing import Any

from streamgen.families.graphs.components import Components, is_local
from streamgen.families.graphs.edges import Edges
from streamgen.families.graphs.measures import Measure
from streamgen.names.amounts import Amount
from streamgen.restrictions.codes import decode, encode
from streamgen.restrictions.definition import Restricted
from streamgen.restrictions.elements import Elements
from streamgen.restrictions.family import restrictions_costing
from streamgen.restrictions.species import Restriction
from streamgen.restrictions.variant import Variant
from streamgen.rows import Row
from streamgen.seam.family import imported
from streamgen.seam.statistics import Statistic

KINDS: tuple[type[Restriction[Any]], ...] = (Elements, Edges, Components)


class WithTotals(Restricted):
    family: Any

    @property
    def statistics(self) -> Sequence[Statistic]:
        return _statistics(self.family.statistics, self.variant)

    def row_at_zero(self, statistic: Statistic) -> Row | None:
        """A greatest or least value of no elements is a matter of convention."""
        extremes = Measure.HEIGHT, Measure.GREATEST_DEGREE, Measure.LEAST_DEGREE
        return None if statistic.what in extremes and self.a0 else super().row_at_zero(statistic)

    @property
    def threshold(self) -> int:
        """Each component must have room for what the other restrictions ask."""
        counts = [each.span for each in self.restrictions if isinstance(each, Components)]
        if not counts:
            return super().threshold
        return max(counts) * max(1, self._without(Components).threshold)

    def _cost_of_objects(self) -> int:
        """Graphs take many cheap conditions, which would otherwise fill the best lists."""
        return super()._cost_of_objects() + 70

    def _without(self, *kinds: type[Restriction[Any]]) -> Any:
        pairs = zip(self.parts, self.restrictions, strict=True)
        return self.with_parts(tuple(part for part, each in pairs if not isinstance(each, kinds)))


@lru_cache(1 << 8)
def _statistics(listing: str, variant: Variant) -> Sequence[Statistic]:
    return tuple(imported(listing)(variant))


def additions(variant: Variant, own: Sequence[Restriction[Any]], cost: int) -> list[bytes]:
    """The restrictions of a cost that make a total the first, or that may follow one."""
    if not own:
        mined = (*Edges.mined(variant), *Components.mined(variant))
        totals = (each for at, each in mined if at == cost and type(each) in variant.kinds)
        return [encode(variant, each) for each in totals]
    if isinstance(own[0], Elements) or own[1:] or cost > _room(own[0], variant):
        return []
    return [
        part
        for part in restrictions_costing(variant, cost)
        if (each := decode(variant, part)).outer in (Amount.EVERY, Amount.NONE)
        and is_local(each, variant)
    ]


def _room(total: Restriction[Any], variant: Variant) -> int:
    """The greatest cost of a condition beside a total. A few edges leave nothing to ask."""
    if isinstance(total, Edges):
        return 0 if total.outer.is_finite else 1
    is_quick = not (variant.is_slow and variant.is_unlabelled)
    return 2 if total.outer is Amount.TWO and is_quick else 1
