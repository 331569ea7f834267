"""The triangles and totals of patterns that are mined.

The search keeps Av(123) and hides its mirror image Av(321), whose fixed points are quite another
triangle. So these are not made from the kept definitions. Each statistic takes every set of
patterns, up to the symmetries that keep that statistic, and its parent is the species' root.
"""

from collections.abc import Iterator
from functools import cache
from typing import Any

from streamgen.restrictions.codes import HEAD
from streamgen.restrictions.family import RestrictedFamily
from streamgen.seam.lengths import SHORT
from streamgen.triangles.mined import TRIANGLE, Mined, MinedTotal, MinedTriangle, derived_from

_DIAGONAL, _HALF_TURN = (0, 3, 4, 7), (0, 3)
_SYMMETRIES = {
    "fixed points": _DIAGONAL,
    "cycles": _DIAGONAL,
    "descents": _HALF_TURN,
    "excedances": (0, 7),
    "inversions": _DIAGONAL,
    "peaks": (0, 1),
    "components": _DIAGONAL,
    "successions": _DIAGONAL,
    "longest increasing subsequence length": _DIAGONAL,
}
"""The statistics that are mined, each with the places among a pattern's images that keep it.

Ascents, valleys and deficiencies are those of other images.
"""


class _OfRoot(Mined):
    @property
    def parent(self) -> bytes:
        return self.base.code[:HEAD]


class _Triangle(_OfRoot, MinedTriangle):
    pass


class _Total(_OfRoot, MinedTotal):
    pass


def decoded(family: RestrictedFamily, code: bytes) -> Mined:
    return (_Triangle if code[HEAD - 1] == TRIANGLE else _Total)(family, code)


@cache
def codes_in(family: RestrictedFamily, root: bytes, layer: int) -> list[bytes]:
    """The root's own are left to the family of permutations."""
    seen, codes = set[tuple[str, bytes]](), list[bytes]()
    for base in sorted(_descendants(family, root, layer - 1), key=family.simplicity):
        counted: Any = family.countable(base)
        own = [decoded(family, each) for each in derived_from(counted, layer)]
        for noun, symmetries in _SYMMETRIES.items():
            if (form := (noun, counted.least_image(symmetries))) not in seen:
                seen.add(form)
                chosen = (each for each in own if each.statistic.noun == noun)
                codes += (each.code for each in chosen if _is_cheap(counted, each))
    return codes


def _descendants(family: RestrictedFamily, code: bytes, last_layer: int) -> Iterator[bytes]:
    for layer in range(code[0] + 1, last_layer + 1):
        for child in family.children(code, layer):
            yield child
            yield from _descendants(family, child, last_layer)


def _is_cheap(base: Any, derived: Mined) -> bool:
    """Growth is too slow for the twelve rows of a consecutive pattern, or of a large class.

    A total needs twelve rows, so only the plainest statistics have theirs.
    """
    if not base.basis:
        return bool(base.is_quick(derived.statistic))
    is_large = base.length == SHORT and len(base.basis) == len(base.demands)
    return derived.is_triangle or (not is_large and derived.statistic.cost == 1)
