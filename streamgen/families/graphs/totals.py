"""What the families of graphs share: definitions with a *total*, of edges or of components.

The search takes a total only as a definition's first restriction, so that it acts as a variant of
its own, with those symmetries that keep it. It then adds at most one cheap condition on every
element, since each such definition needs several slow counts.
"""

from typing import Any

from streamgen.families.graphs.components import Components, is_local
from streamgen.families.graphs.edges import Edges
from streamgen.names.amounts import Amount
from streamgen.restrictions.codes import HEAD, WIDTH, decode
from streamgen.restrictions.definition import Restricted
from streamgen.restrictions.elements import Elements
from streamgen.restrictions.family import RestrictedFamily, restrictions_costing
from streamgen.restrictions.variant import Restriction, Variant

KINDS: tuple[type[Restriction[Any]], ...] = (Elements, Edges, Components)


class WithTotals(Restricted):
    @property
    def threshold(self) -> int:
        """Each component must have room for what the other restrictions ask."""
        counts = [each.span for each in self.restrictions if isinstance(each, Components)]
        if not counts:
            return super().threshold
        return max(counts) * max(1, self._without(Components).threshold)

    def _without(self, *kinds: type[Restriction[Any]]) -> Any:
        pairs = zip(self.parts, self.restrictions, strict=True)
        return self.with_parts(tuple(part for part, each in pairs if not isinstance(each, kinds)))


class GraphFamily(RestrictedFamily):
    revision = 3
    definition = WithTotals
    counted = "streamgen.families.graphs.counting:CountedWithTotals"

    def children(self, parent: bytes, layer: int) -> list[bytes]:
        """A restriction's first byte is its kind, which is 0 unless it is a total."""
        if not parent[HEAD:]:
            return super().children(parent, layer)
        if not parent[HEAD]:
            return [each for each in super().children(parent, layer) if not each[-WIDTH]]
        variant, cost = self.numbered(parent[HEAD - 1]), layer - parent[0]
        if parent[HEAD + WIDTH :] or cost > _room(decode(variant, parent[HEAD:]), variant):
            return []
        return [
            bytes((layer,)) + parent[1:] + part
            for part in restrictions_costing(variant, cost)
            if not part[0]
            and (each := decode(variant, part)).outer in (Amount.EVERY, Amount.NONE)
            and is_local(each, variant)
        ]


def _room(total: Restriction[Any], variant: Variant) -> int:
    """The greatest cost of a condition beside a total. A few edges leave nothing to ask."""
    if isinstance(total, Edges):
        return 0 if total.outer.is_finite else 1
    is_quick = not (variant.is_slow and variant.is_unlabelled)
    return 2 if total.outer is Amount.TWO and is_quick else 1
