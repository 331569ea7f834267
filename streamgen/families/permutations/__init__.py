"""Permutations.

The first eight species are variants of our logic, in which an arc leads from an element to its
image. Each of the others has the restrictions that one method counts, so the search never joins
two that no method takes together. A name may.
"""

from collections.abc import Iterable, Mapping
from typing import Any, ClassVar

from streamgen.restrictions.codes import HEAD, WIDTH
from streamgen.restrictions.family import RestrictedFamily
from streamgen.seam.definition import RELATION
from streamgen.triangles.mined import decoded

_REPEATS = 8, 9, 10, 11, 13
"""Without a restriction, these species have the objects of an earlier one."""


class Permutations(RestrictedFamily):
    name, tag, revision, precedence = "permutations", 6, 3, 30
    example = "derangements", 5, 0
    nature = RELATION
    last_plain_layer = 5
    # The noun is shared, and that family's wording gives a definition of either.
    wordings = (
        (
            "streamgen.families.patterns.naming:WORDING",
            r"permutations|bijections|derangements|involutions|\bav(?![a-z])",
        ),
    )
    synonyms: ClassVar[Mapping[str, str]] = {
        **RestrictedFamily.synonyms,
        "with no fixed points": "derangements",
        "alternating permutations": "zigzag",
    }
    species = "streamgen.families.permutations.variants:numbered"

    def children(self, parent: bytes, layer: int) -> list[bytes]:
        """Fixed points alone are left to the first variant, which has the same names.

        A second sign or alternation would say nothing, or leave no permutation past n = 1.
        """
        from streamgen.families.permutations.pieces import Zigzag
        from streamgen.families.permutations.statistics import FixedPoints, Sign
        from streamgen.families.permutations.variants import BY_CYCLES

        kinds = self.variant_of(parent).kinds
        barred = {each for each in parent[HEAD::WIDTH] if kinds[each] in (Sign, Zigzag)}
        if parent[HEAD - 1 :] == bytes((BY_CYCLES,)):
            barred.add(kinds.index(FixedPoints))
        return [each for each in super().children(parent, layer) if each[-WIDTH] not in barred]

    def _derived(self, parent: bytes, layer: int) -> Iterable[bytes]:
        """A triangle is mined only if a formula gives it, and only once for the bare objects."""
        if not (found := list(super()._derived(parent, layer))):
            return ()
        base: Any = self.countable(parent)
        if not base.parts and parent[HEAD - 1] in _REPEATS:
            return ()
        return [code for code in found if base.is_quick(decoded(self, code).statistic)]


FAMILY = Permutations()
