"""Partitions that are defined by their diagrams: self-conjugate ones, cores, and plane partitions.

Their series are products, but not size by size. So they take no restrictions.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from typing import ClassVar

from streamgen.families.partitions.statistics import Parts, Sizes, is_open_when_empty, of_diagrams
from streamgen.restrictions.sizes import PART
from streamgen.restrictions.species import Noun, Species
from streamgen.restrictions.specified import Specified
from streamgen.rows import Row
from streamgen.seam.definition import Nature, Points
from streamgen.seam.statistics import Statistic

_COUNTED = "streamgen.families.partitions.hooks:CountedDiagram"


@dataclass(frozen=True, slots=True, eq=False)
class Diagram(Species):
    is_self_conjugate: bool
    core: int
    """No hook has this length, unless it is 0."""
    rows: int | None
    """The most rows of a plane partition, or None for any number. A plain partition has 1."""
    noun: ClassVar[Noun] = PART

    @property
    def statistics(self) -> Sequence[Statistic]:
        return of_diagrams(self.rows != 1, self.is_self_conjugate, bool(self.core))

    def has(self, statistic: Statistic) -> bool:
        """Beside the listed ones, the engines take parts of any sizes, and on a rim any sizes."""
        what = statistic.what
        if isinstance(what, Parts) or (isinstance(what, Sizes) and self.rows == 1):
            return True
        return any(each.what == what for each in self.statistics)


class Shaped(Specified):
    variant: Diagram
    a0 = 1

    @property
    def statistics(self) -> Sequence[Statistic]:
        return self.variant.statistics

    def row_at_zero(self, statistic: Statistic) -> Row | None:
        return None if is_open_when_empty(statistic) else [1]

    @property
    def nature(self) -> Nature:
        return Nature(frozenset({"diagram"}))

    @property
    def threshold(self) -> int:
        return (
            max(self.variant.core * (1 + self.variant.is_self_conjugate), self.variant.rows or 0)
            + 1
        )

    @property
    def points(self) -> Points:
        """They are unlabelled, which earns as much as for other partitions."""
        return Points(super().points.brevity + 70 - 100 * (self.threshold > 2))


@cache
def diagram(is_self_conjugate: bool = False, core: int = 0, rows: int | None = 1) -> Diagram:
    words = ["self-conjugate"] * is_self_conjugate + [f"{core}-core"] * bool(core)
    words += ["plane" if rows is None else f"{rows}-line"] * (rows != 1)
    cost = (
        2 if not core and rows in (1, None) else 4 + max(core, rows or 0) // 6 + is_self_conjugate
    )
    objects = f"{' '.join(words)} partitions of n"
    return Diagram(
        objects, cost, (), is_self_conjugate, core, rows, definition=Shaped, counted=_COUNTED
    )


def mined_diagrams() -> Iterator[Diagram]:
    """Codes hold places in this order, so it only grows at its end."""
    yield diagram(True)
    yield diagram(rows=None)
    for k in range(2, 14):
        yield from (diagram(rows=k), diagram(core=k), diagram(True, k + 1))
