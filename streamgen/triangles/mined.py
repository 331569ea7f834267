"""The triangles and totals that are mined, as definitions of their base's family.

After the family's tag, a code has `TRIANGLE` or `TOTAL` where others have their species, then the
place of the statistic among the base's, and then the rest of the base's code.
"""

from collections.abc import Iterator
from hashlib import blake2b
from typing import ClassVar

from streamgen.seam.definition import Definition, Nature, Points
from streamgen.seam.family import Family
from streamgen.triangles.derived import Derived, Total, Triangle

TOTAL, TRIANGLE = 254, 255
_FORM, _PLACE, _BODY = 3, 4, 5
_FOR_EACH_LAYER = 40


class Mined(Definition, Derived):
    form: ClassVar[int]
    delay: ClassVar[int]
    """How many layers after the triangle it comes."""
    penalty: ClassVar[int]
    base: Definition

    def __init__(self, family: Family, code: bytes) -> None:
        Definition.__init__(self, family, code)
        rest = family.prefix + code[_BODY:]
        # The statistics depend on the species alone, so any layer will do to find them.
        statistic = family.decode(code[:1] + rest).statistics[code[_PLACE]]
        base = family.decode(bytes((code[0] - statistic.cost - self.delay,)) + rest)
        Derived.__init__(self, base, statistic)

    @property
    def points(self) -> Points:
        brevity, formula = self.base.points
        return Points(brevity - _FOR_EACH_LAYER * self.statistic.cost - self.penalty, formula)

    @property
    def kind(self) -> str:
        return self.base.kind

    @property
    def nature(self) -> Nature:
        return self.base.nature

    @property
    def outline(self) -> bytes:
        return self.base.outline and self.code[_FORM:_BODY] + self.base.outline

    @property
    def parent(self) -> bytes:
        return self.base.code

    @property
    def is_valid(self) -> bool:
        return self.base.is_valid and bool(self.statistic.cost)

    def key(self) -> bytes:
        """Its own. Bases with one key may be mirror images, with other rows for one statistic."""
        return self.code[_FORM:_PLACE] + blake2b(self.code[1:], digest_size=16).digest()


class MinedTriangle(Mined, Triangle):
    form, delay, penalty = TRIANGLE, 0, 40


class MinedTotal(Mined, Total):
    form, delay, penalty = TOTAL, 1, 120


def is_derived(code: bytes) -> bool:
    """Tell a triangle or a total from the other codes of a family that has them."""
    return code[_FORM] >= TOTAL


def decoded(family: Family, code: bytes) -> Mined:
    return (MinedTriangle if code[_FORM] == TRIANGLE else MinedTotal)(family, code)


def derived_from(base: Definition, layer: int) -> Iterator[bytes]:
    """Yield the codes of a definition's triangles and totals that lie in a layer."""
    for kind in (MinedTotal, MinedTriangle):
        for place, statistic in enumerate(base.statistics):
            if statistic.cost and base.layer + statistic.cost + kind.delay == layer:
                yield base.family.code(layer, bytes((kind.form, place)) + base.code[_FORM:])
