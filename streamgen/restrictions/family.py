"""The search of a family: each layer adds one restriction to the definitions that were kept.

Only the first definition with a key is kept, and it gains only restrictions of no higher *rank*
than its own. Nothing is lost. Of the cheapest definitions of some objects, take one with a
restriction r of the least rank. Without r, its objects are those of a kept definition, up to a
symmetry. That one and the image of r are a cheapest definition too, so none of its restrictions has
a lower rank than r, and the search makes it.
"""

from bisect import bisect_right
from collections.abc import Iterable, Mapping, Sequence
from functools import cache, lru_cache
from itertools import count
from typing import Any, ClassVar

from streamgen.restrictions.codes import HEAD, WIDTH, Part, encode
from streamgen.restrictions.species import Species
from streamgen.restrictions.specified import CountedSpecified, Specified
from streamgen.seam.countable import Countable
from streamgen.seam.definition import Definition
from streamgen.seam.family import Family, imported
from streamgen.triangles import mined


class RestrictedFamily(Family):
    synonyms: ClassVar[Mapping[str, str]] = {"red or": "colored", "[n]": "labeled"}
    species: ClassVar[str]
    """The function that makes its species, each under the number that codes have for it.

    It is named as `module:name`, like the next two, and imported on first use. Every command loads
    all the families, and most use one.
    """
    definition: ClassVar[str] = "streamgen.restrictions.definition:Restricted"
    counted: ClassVar[str] = "streamgen.restrictions.counting:Counted"
    """The subclass of `definition` that counts."""
    last_triangle_layer: ClassVar[int] = 4
    """The triangles and totals of the definitions that it keeps are mined up to this layer."""

    def roots(self) -> list[bytes]:
        variants = _variants(type(self)).items()
        return [self.code(variant.cost, bytes((number,))) for number, variant in variants]

    def children(self, parent: bytes, layer: int) -> list[bytes]:
        variant, cost = self.variant_of(parent), layer - parent[0]
        if parent[HEAD:] and not variant.takes_several:
            return []
        start = bytes((layer,)) + parent[1:]
        return [start + each for each in _additions(variant, parent[HEAD:][-WIDTH:], cost)]

    def decode(self, code: bytes) -> Definition:
        if mined.is_derived(code):
            return mined.decoded(self, code)
        return self.specified(code)

    def specified(self, code: bytes) -> Specified:
        """Decode a definition that is no triangle and no total."""
        variant = self.variant_of(code)
        definition: type[Specified] = variant.definition or imported(self.definition)
        return definition(self, code, variant)

    def countable(self, code: bytes) -> Countable:
        if mined.is_derived(code):
            return mined.decoded(self, code)
        return self.counting(self.variant_of(code), code)

    def is_triangle(self, code: bytes) -> bool:
        return code[3] == mined.TRIANGLE

    def counting(
        self, variant: Species, code: bytes = b"", parts: tuple[Part, ...] | None = None
    ) -> CountedSpecified:
        """Make a definition that counts, from its code or else from its parts."""
        counted: type[CountedSpecified] = imported(variant.counted or self.counted)
        return counted(self, code, variant, parts)

    def numbered(self, number: int) -> Any:
        """The species that codes have this number for, of whatever class the family gave it."""
        return _variants(type(self))[number]

    def variant_of(self, code: bytes) -> Species:
        return _variants(type(self))[code[3]]

    def _candidates(self, parent: bytes, layer: int) -> Sequence[bytes]:
        """A definition's triangles and totals follow its children, and have none themselves."""
        if mined.is_derived(parent):
            return []
        found = super()._candidates(parent, layer)
        if not parent[0] < layer <= self.last_triangle_layer:
            return found
        return [*found, *self._derived(parent, layer)]

    def _derived(self, parent: bytes, layer: int) -> Iterable[bytes]:
        """The triangles and totals of a definition that are mined in a layer."""
        return mined.derived_from(self.decode(parent), layer)


@cache
def restrictions_costing(variant: Species, cost: int) -> list[bytes]:
    """List their codes in order of rank, and within a rank those without a link first."""
    listed = (each for kind in variant.kinds for each in kind.listed(variant, cost))
    found = sorted((each.is_linking, encode(variant, each)) for own, each in listed if own == cost)
    return sorted((code for _, code in found), key=_rank)


@cache
def _variants(family: type[RestrictedFamily]) -> Mapping[int, Species]:
    species: Mapping[int, Species] = imported(family.species)()
    return species


@lru_cache(1 << 16)
def _additions(variant: Species, last: bytes, cost: int) -> list[bytes]:
    """The restrictions of a cost that rank no higher than a parent's last one, if it has any."""
    if last and cost > _cost(variant, last):
        return []
    listed = restrictions_costing(variant, cost)
    is_tied = last and cost == _cost(variant, last)
    return listed[: bisect_right(listed, _rank(last), key=_rank)] if is_tied else listed


def _rank(part: bytes) -> bytes:
    """Restrictions of one cost rank by their kind and outer amount, which no symmetry changes."""
    return part[:2]


@cache
def _cost(variant: Species, part: bytes) -> int:
    return next(cost for cost in count(1) if part in _set_costing(variant, cost))


@cache
def _set_costing(variant: Species, cost: int) -> frozenset[bytes]:
    return frozenset(restrictions_costing(variant, cost))
