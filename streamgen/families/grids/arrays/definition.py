"""The species of arrays of one shape, and what can be said of a definition without counting."""

import re
from dataclasses import dataclass
from functools import cache, cached_property

from streamgen.families.grids.arrays.checks import Frame
from streamgen.families.grids.arrays.rules import Rule
from streamgen.families.grids.arrays.statistics import of_arrays
from streamgen.families.grids.arrays.stock.kind import Stock
from streamgen.names.amounts import Size
from streamgen.restrictions.phrasing import reading_of
from streamgen.restrictions.species import Species
from streamgen.restrictions.specified import Specified
from streamgen.seam.definition import Points, Reading
from streamgen.seam.statistics import Statistic

_ARBITRARY = 450
"""What a rule loses that is not one of the textbook's. Editors do not want more such arrays."""


@dataclass(frozen=True, slots=True, eq=False)
class Arrays(Species):
    frame: Frame
    """A width of 0 stands for n X n arrays."""

    def of_size(self, size: Size) -> str:
        return re.sub(r"\bn\b", f"({size})" if size.plus else str(size), self.objects)


class Ruled(Specified):
    variant: Arrays

    @cached_property
    def rules(self) -> list[Rule]:
        """A mined restriction stands for several."""
        values = self.variant.frame.values
        lists = (e.rules(values) if isinstance(e, Stock) else [e] for e in self.restrictions)
        return [rule for rules in lists for rule in rules if isinstance(rule, Rule)]

    @property
    def reading(self) -> Reading:
        return reading_of(self.variant, self.rules, self.variant.objects)

    @property
    def name(self) -> str:
        return f"Number of {self.reading.objects}."

    @property
    def threshold(self) -> int:
        return sum(each.span for each in self.rules)

    @property
    def a0(self) -> int | None:
        if any(each.needs_a_cell for each in self.rules):
            return None
        return int(all(0 in each.outer for each in self.rules))

    @property
    def statistics(self) -> tuple[Statistic, ...]:
        """The narrowest binary arrays give many Riordan arrays, whatever their rule."""
        values, width, _ = self.variant.frame
        return of_arrays(values, is_mined=self._is_plain or values == width == 2)

    @property
    def points(self) -> Points:
        return Points(640 - 50 * self.layer - _ARBITRARY * (not self._is_plain))

    @property
    def outline(self) -> bytes:
        return self.code[2:3] + self.code[4:5] if self.parts else b""

    @property
    def _is_plain(self) -> bool:
        return any(isinstance(each, Stock) and each.is_plain for each in self.restrictions)


@cache
def arrays(frame: Frame, kinds: tuple[type[Stock], ...] = ()) -> Arrays:
    values, width, is_transposed = frame
    shape = f"{width} X n" if is_transposed else f"n X {width or 'n'}"
    return Arrays(
        f"{shape} {'binary' if values == 2 else f'0..{values - 1}'} arrays",
        max(width - 3, 0) // 2 + min(values - 2, 4),
        kinds,
        frame,
        definition=Ruled,
        counted="streamgen.families.grids.arrays.counting:Counted",
        takes_several=False,
    )
