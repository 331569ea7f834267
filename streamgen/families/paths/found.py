"""The statistic that a restriction gives: how many peaks, blocks or runs its finder finds."""

from dataclasses import dataclass
from itertools import groupby, product

from streamgen.automata.machines import Machine, explored
from streamgen.automata.weighted_walks import Weight
from streamgen.families.paths.blocks import Block
from streamgen.families.paths.features import HUMP, Marked
from streamgen.families.paths.quantities import Steady, Steps, heights_of
from streamgen.families.paths.runs import Run
from streamgen.families.paths.species import LEVEL, PathRestriction, PathSpecies


@dataclass(frozen=True)
class Found(Steady):
    """Below the axis, a height stands for its absolute value."""

    things: PathRestriction

    def weight(self, species: PathSpecies) -> Weight:
        start, step, end = self.things.finder(species)
        return Weight(
            start,
            lambda state, taken, to: step(state, taken, abs(to[0])),
            lambda state, _: end(state),
        )

    def states(self, species: PathSpecies, heights: int) -> int:
        """Count the states that the finder can have at the lowest so many heights."""
        start, step, _ = self.things.finder(species)
        read = list(product(range(len(species.steps)), range(heights)))
        table = explored(Machine(start, lambda state, at: step(state, *read[at])), len(read))
        return len(table) // (2 * len(read) + 1)

    def value(self, species: PathSpecies, path: Steps) -> int:
        things, heights = self.things, heights_of(species, path)
        slopes = [species.steps[step].slope for step in path]
        match things:
            case Block():
                word = things.word(species)
                starts = [at for at in range(len(path)) if list(path[at : at + len(word)]) == word]
                points = [at + len(word) * things.is_end for at in starts]
            case Marked():
                points = _features(things, slopes)
            case Run():
                points = _runs(things, slopes)
        return sum(abs(heights[at]) in things.asked_heights[0] for at in points)


def _features(things: Marked, slopes: list[str]) -> list[int]:
    """List the point that gives its height to each, by the number of steps before it."""
    feature = things.feature
    kept = [at for at, slope in enumerate(slopes) if feature is not HUMP or slope != LEVEL]
    windows = zip(*(kept[skip:] for skip in range(len(feature.slopes))), strict=False)
    return [
        window[0] + feature.point
        for window in windows
        if all(slopes[at] in allowed for at, allowed in zip(window, feature.slopes, strict=True))
    ]


def _runs(things: Run, slopes: list[str]) -> list[int]:
    points, start = [], 0
    for slope, run in groupby(slopes):
        length = len(list(run))
        if slope == things.slope and length in things.lengths:
            points.append(start + length * things.is_end)
        start += length
    return points
