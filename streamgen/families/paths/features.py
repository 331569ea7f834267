"""Restrictions on peaks, valleys, level steps and the like, and on a path's height."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import product
from typing import NamedTuple, Self

from streamgen.families.paths.blocks import OCCURRENCES, occurrences
from streamgen.families.paths.quantities import Highest
from streamgen.families.paths.species import (
    DOWN,
    HEIGHTS,
    LEFT,
    LEVEL,
    UP,
    Finder,
    PathRestriction,
    PathSpecies,
    height_noun,
    located,
)
from streamgen.names.amounts import Amount
from streamgen.names.said import UncountableError
from streamgen.restrictions.codes import among
from streamgen.restrictions.heights import BOUNDS
from streamgen.restrictions.species import Attribute, Noun
from streamgen.seam.statistics import Statistic


class Feature(NamedTuple):
    noun: str
    slopes: tuple[tuple[str, ...], ...]
    """Those that each of its steps may have."""
    point: int
    """Its height is that of the point after so many of its steps."""
    cost: int = 1
    joint: str = "at"


PEAK = Feature("peak", ((UP,), (DOWN,)), 1)
VALLEY = Feature("valley", ((DOWN,), (UP,)), 1)
LEVEL_STEP = Feature("level step", ((LEVEL,),), 1)
HUMP = Feature("hump", ((UP,), (DOWN,)), 1, 3)
"""A peak that may have level steps on its top."""
RETURN = Feature("return", ((UP, DOWN, LEFT),), 1)
"""A step that reaches the axis."""
STEPS = {
    (slope, is_end): Feature(f"{slope} step", ((slope,),), is_end, 3, joint)
    for slope in (UP, DOWN)
    for is_end, joint in enumerate(("starting at", "ending at"))
}
FEATURES = (PEAK, VALLEY, LEVEL_STEP, HUMP, RETURN, *STEPS.values())
"""Codes hold places in this list."""
_IMAGES = {each: STEPS[DOWN if at[0] == UP else UP, 1 - at[1]] for at, each in STEPS.items()}


@dataclass(frozen=True, slots=True)
class Marked(PathRestriction):
    """So many peaks, say, are at some heights."""

    feature: Feature = among(FEATURES)
    heights: Amount = among(HEIGHTS)

    @classmethod
    def listed(cls, variant: PathSpecies, most: int) -> Iterator[tuple[int, Self]]:
        places = variant.mined_heights().items()
        for feature, (heights, more) in product(FEATURES, places):
            for outer, cost in OCCURRENCES.items():
                if (found := cls(outer, feature, heights))._is_mined(variant):
                    # A parity is as natural for these as their absence.
                    is_plain = heights is Amount.ANY and outer in (Amount.EVEN, Amount.ODD)
                    yield (2 if is_plain else feature.cost + more + cost), found

    def phrase(self, variant: PathSpecies) -> str:
        verb = "is" if self.outer.is_singular else "are"
        return f"there {verb} {self.outer.before(self._noun.of(self.outer))}"

    def attribute(self, variant: PathSpecies) -> Attribute:
        return Attribute("with", self._noun.counted(self.outer))

    def as_statistic(self, variant: PathSpecies) -> Statistic:
        return self._statistic(variant, self._noun, self.heights.span - 1)

    @property
    def span(self) -> int:
        return 4 * (self.outer.span - 1) + 2 * (self.heights.span - 1)

    @property
    def asked_heights(self) -> tuple[Amount, ...]:
        return (Amount.NONE if self.feature is RETURN else self.heights,)

    def finder(self, species: PathSpecies) -> Finder:
        pattern = [species.sloping(*slopes) for slopes in self.feature.slopes]
        skipped = species.sloping(LEVEL) if self.feature is HUMP else frozenset()
        return occurrences(pattern, self.feature.point, self.asked_heights[0], skipped)

    def mirrored(self, species: PathSpecies) -> Self:
        """A path that ends on the axis leaves it as often as it returns."""
        if self.heights is Amount.ANY:
            return self
        return replace(self, feature=_IMAGES.get(self.feature, self.feature))

    def _is_mined(self, species: PathSpecies) -> bool:
        feature, has_level = self.feature, bool(species.sloping(LEVEL))
        if feature in (LEVEL_STEP, HUMP) and not has_level:
            return False
        if self.heights is not Amount.ANY:
            return feature is not RETURN
        if self.outer is Amount.NONE:
            return has_level and feature in (PEAK, VALLEY)
        # Without heights, "starting at" and "ending at" are one.
        return feature not in _IMAGES or not feature.point

    @property
    def _noun(self) -> Noun:
        where = located(self.heights, self.feature.joint)
        return Noun(f"{self.feature.noun}{where}", f"{self.feature.noun}s{where}")


@dataclass(frozen=True, slots=True)
class Height(PathRestriction):
    """The height of the path's highest point is `outer`."""

    outer: Amount = among(BOUNDS)

    @classmethod
    def listed(cls, variant: PathSpecies, most: int) -> Iterator[tuple[int, Self]]:
        return ((cost, cls(each)) for each, cost in BOUNDS.items() if variant.is_grounded)

    def phrase(self, variant: PathSpecies) -> str:
        return f"the {height_noun(variant)} is {self.outer.as_size}"

    def attribute(self, variant: PathSpecies) -> Attribute:
        joint = "of" if variant.objects.endswith(",") else "and"
        return Attribute(joint, f"{height_noun(variant)} {self.outer.as_size}")

    def as_statistic(self, variant: PathSpecies) -> Statistic:
        return Statistic(height_noun(variant), what=Highest())

    @property
    def span(self) -> int:
        return 2 * self.outer.span

    @property
    def asked_heights(self) -> tuple[Amount, ...]:
        if not self.outer.bounds:
            raise UncountableError('a height can be a number, a range, "at most" or "at least" one')
        least, most = self.outer.bounds
        below = Amount.ANY if most is None else Amount.compared("<=", most)
        return Amount.compared(">=", least), below

    @property
    def finds(self) -> Amount:
        return Amount.NONE

    def finder(self, species: PathSpecies) -> Finder:
        """It finds each point that is too high, and an end before any was high enough."""
        enough, allowed = self.asked_heights
        return Finder(
            0 in enough,
            lambda has_been, _, height: (has_been or height in enough, height not in allowed),
            lambda has_been: not has_been,
        )

    def mirrored(self, species: PathSpecies) -> Self:
        return self
