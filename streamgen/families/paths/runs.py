"""Restrictions on ascents, descents and horizontal segments: the maximal runs of like steps."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import product
from typing import Self, TypeAlias

from streamgen.families.paths.blocks import OCCURRENCES
from streamgen.families.paths.species import (
    DOWN,
    HEIGHTS,
    LEVEL,
    UP,
    Finder,
    PathRestriction,
    PathSpecies,
    anchor,
    located,
)
from streamgen.names.amounts import Amount
from streamgen.names.aperiodic import Aperiodic
from streamgen.restrictions.amounts import measured, well_worded
from streamgen.restrictions.codes import among
from streamgen.restrictions.sets import SETS
from streamgen.restrictions.species import Attribute, Noun
from streamgen.seam.statistics import Statistic

RUNS = {UP: "ascent", DOWN: "descent", LEVEL: "horizontal segment"}
_LENGTHS = {
    Amount.ANY: 0,
    **{each: cost for each, cost in SETS.items() if not isinstance(each, Aperiodic)},
    **{Amount.congruent([1], modulus): 5 for modulus in range(7, 11)},
}
"""The sets of lengths that are mined, with their costs. Codes hold places in this table."""

_Running: TypeAlias = tuple[int, bool]


@dataclass(frozen=True, slots=True)
class Run(PathRestriction):
    """So many runs have one of some lengths, and start or end at one of some heights."""

    slope: str = among(RUNS)
    lengths: Amount = among(_LENGTHS)
    heights: Amount = among(HEIGHTS)
    is_end: int = 0

    @classmethod
    def listed(cls, variant: PathSpecies, most: int) -> Iterator[tuple[int, Self]]:
        slopes = [each for each in RUNS if variant.sloping(each)]
        for slope, (lengths, own) in product(slopes, _LENGTHS.items()):
            own += 1 + 2 * (slope == LEVEL)
            if lengths is not Amount.ANY:
                yield own, cls(Amount.NONE, slope, lengths, Amount.ANY)
                for outer, cost in OCCURRENCES.items():
                    if cost and own <= 2:
                        yield own + cost + 1, cls(outer, slope, lengths, Amount.ANY)
            if slope != LEVEL and (lengths is Amount.ANY or lengths in map(_only, (1, 2, 3))):
                for (heights, cost), is_end in product(variant.mined_heights().items(), (0, 1)):
                    if cost:
                        yield 3 + cost, cls(Amount.NONE, slope, lengths, heights, is_end)

    def phrase(self, variant: PathSpecies) -> str:
        if allowed := self._allowed:
            return f"every {RUNS[self.slope]} has {measured('length', allowed)}"
        verb = "is" if self.outer.is_singular else "are"
        return f"there {verb} {self.outer.before(self._noun.of(self.outer))}"

    def attribute(self, variant: PathSpecies) -> Attribute | None:
        return None if self._allowed else Attribute("with", self._noun.counted(self.outer))

    def as_statistic(self, variant: PathSpecies) -> Statistic:
        return self._statistic(variant, self._noun, self.lengths.span + self.heights.span - 2)

    @property
    def span(self) -> int:
        return 2 * (self.lengths.span * (self.outer.span - 1) + self.heights.span - 1)

    @property
    def asked_heights(self) -> tuple[Amount, ...]:
        return (self.heights,)

    def finder(self, species: PathSpecies) -> Finder:
        """A state has the length of the run so far, and whether it is at one of the heights."""
        steps = species.sloping(self.slope)

        def found(state: _Running) -> int:
            return state[0] > 0 and state[1] and state[0] in self.lengths

        def step(state: _Running, taken: int, height: int) -> tuple[_Running, int]:
            is_there = height in self.heights
            if taken not in steps:
                return (0, is_there), found(state)
            return (self.lengths.after(state[0]), is_there if self.is_end else state[1]), 0

        return Finder((0, 0 in self.heights), step, found)

    def mirrored(self, species: PathSpecies) -> Self:
        slope = {UP: DOWN, DOWN: UP}.get(self.slope, LEVEL)
        is_end = self.heights is not Amount.ANY and not self.is_end
        return replace(self, slope=slope, is_end=is_end)

    @property
    def _allowed(self) -> Amount | None:
        """The lengths that every run has, if that reads better than those that none has."""
        if self.outer is not Amount.NONE or self.heights is not Amount.ANY:
            return None
        outer, lengths = well_worded(self.outer, self.lengths)
        return lengths.of_positive if outer is Amount.EVERY else None

    @property
    def _noun(self) -> Noun:
        more = "" if self.lengths is Amount.ANY else f" of {measured('length', self.lengths)}"
        more += located(self.heights, "at" if self.slope == LEVEL else anchor(self.is_end))
        return Noun(f"{RUNS[self.slope]}{more}", f"{RUNS[self.slope]}s{more}")


def _only(length: int) -> Amount:
    return Amount.among([length])
