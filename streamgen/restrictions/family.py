"""The search of a family: each layer adds one restriction to the definitions that were kept.

Only the first definition with a key is kept, and it gains only restrictions of no higher *rank*
than its own. Nothing is lost. Of the cheapest definitions of some objects, take one with a
restriction r of the least rank. Without r, its objects are those of a kept definition, up to a
symmetry. That one and the image of r are a cheapest definition too, so none of its restrictions has
a lower rank than r, and the search makes it.
"""

from abc import abstractmethod
from bisect import bisect_right
from collections.abc import Mapping
from functools import cache
from typing import ClassVar

from streamgen.restrictions.codes import HEAD, WIDTH, encode
from streamgen.restrictions.definition import Restricted
from streamgen.restrictions.variant import Variant
from streamgen.seam.countable import Countable
from streamgen.seam.family import Family


class RestrictedFamily(Family):
    revision = 2
    synonyms: ClassVar[Mapping[str, str]] = {"red or": "coloured", "{1,...,n}": "labelled"}
    definition: ClassVar[type[Restricted]] = Restricted

    @staticmethod
    @abstractmethod
    def variants() -> Mapping[int, Variant]:
        """Make the variants, each under the number that codes have for it."""

    def roots(self) -> list[bytes]:
        variants = _variants(type(self)).items()
        return [self.code(variant.cost, bytes((number,))) for number, variant in variants]

    def children(self, parent: bytes, layer: int) -> list[bytes]:
        variant, cost = _variants(type(self))[parent[3]], layer - parent[0]
        last, start = parent[HEAD:][-WIDTH:], bytes((layer,)) + parent[1:]
        if last and cost > _cost(variant, last):
            return []
        additions = restrictions_costing(variant, cost)
        if last and cost == _cost(variant, last):
            additions = additions[: bisect_right(additions, _rank(last), key=_rank)]
        return [start + addition for addition in additions]

    def decode(self, code: bytes) -> Restricted:
        return self.definition(self, code, _variants(type(self))[code[3]])

    def countable(self, definition: Restricted) -> Countable:
        from streamgen.restrictions.counting import Counted

        return Counted(self, definition.code, definition.variant)


@cache
def restrictions_costing(variant: Variant, cost: int) -> list[bytes]:
    """List their codes in order of rank, and within a rank those without a link first."""
    listed = (each for kind in variant.kinds for each in kind.listed(variant, cost))
    found = sorted((each.is_linking, encode(variant, each)) for own, each in listed if own == cost)
    return sorted((code for _, code in found), key=_rank)


@cache
def _variants(family: type[RestrictedFamily]) -> Mapping[int, Variant]:
    return family.variants()


def _rank(part: bytes) -> bytes:
    """Restrictions of one cost rank by their kind and outer amount, which no symmetry changes."""
    return part[:2]


@cache
def _cost(variant: Variant, part: bytes) -> int:
    cost = 1
    while part not in restrictions_costing(variant, cost):
        cost += 1
    return cost
