"""The statistics of a path that no restriction counts.

Each is stated twice: as a weight that the counter adds up step by step, and as a plain function of
the whole path. A path is a list of places among its species' steps.
"""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import accumulate, groupby, pairwise, takewhile
from typing import ClassVar, TypeAlias

from streamgen.automata.weighted_walks import Point, Weight
from streamgen.families.paths.species import DOWN, LEVEL, UP, PathSpecies

Steps: TypeAlias = Sequence[int]


class Quantity(ABC):
    is_by_height: ClassVar[bool] = False
    """What its steady weight adds for a step must be multiplied by the height before that step."""

    @abstractmethod
    def weight(self, species: PathSpecies) -> Weight: ...

    @abstractmethod
    def value(self, species: PathSpecies, path: Steps) -> int: ...

    def steady_weight(self, species: PathSpecies) -> Weight | None:
        """A weight that has finitely many memories, and repeats with the height, if one is known.

        It has the same sum along each path, but a step may add less than 0.
        """
        return None

    def mirrored(self, species: PathSpecies) -> "Quantity | None":
        """What it is in a path's mirror image, if only that has a steady weight."""
        return None


class Steady(Quantity):
    """Its own weight is steady."""

    def steady_weight(self, species: PathSpecies) -> Weight:
        return self.weight(species)


def heights_of(species: PathSpecies, path: Steps, axis: int = 0) -> list[int]:
    """List one coordinate of each point, from the origin on."""
    return list(accumulate((species.steps[step].move.shift[axis] for step in path), initial=0))


@dataclass(frozen=True)
class Highest(Quantity):
    def weight(self, species: PathSpecies) -> Weight:
        return Weight(0, lambda most, _, to: (max(most, to[0]), 0), lambda most, _: most)

    def value(self, species: PathSpecies, path: Steps) -> int:
        return max(heights_of(species, path))


@dataclass(frozen=True)
class Final(Quantity):
    """One coordinate of the end. Its floor must be 0."""

    axis: int

    def weight(self, species: PathSpecies) -> Weight:
        return Weight(None, lambda *_: (None, 0), lambda _, end: end[self.axis])

    def steady_weight(self, species: PathSpecies) -> Weight:
        return Weight(None, lambda _, step, __: (None, species.steps[step].move.shift[self.axis]))

    def value(self, species: PathSpecies, path: Steps) -> int:
        return heights_of(species, path, self.axis)[-1]


@dataclass(frozen=True)
class Area(Quantity):
    """That below an excursion in which only level steps are wide.

    A step adds its width times the height at its end. That is too much by half its rise, and the
    rises add up to 0. The height at its start serves as well.
    """

    is_by_height = True

    def steady_weight(self, species: PathSpecies) -> Weight:
        return Weight(None, lambda _, step, __: (None, species.steps[step].move.width))

    def weight(self, species: PathSpecies) -> Weight:
        return Weight(None, lambda _, step, to: (None, species.steps[step].move.width * to[0]))

    def value(self, species: PathSpecies, path: Steps) -> int:
        sides = zip(path, pairwise(heights_of(species, path)), strict=True)
        return sum(species.steps[step].move.width * (a + b) for step, (a, b) in sides) // 2


@dataclass(frozen=True)
class AllSteps(Steady):
    def weight(self, species: PathSpecies) -> Weight:
        return Weight(None, lambda *_: (None, 1))

    def value(self, species: PathSpecies, path: Steps) -> int:
        return len(path)


@dataclass(frozen=True)
class Turns(Steady):
    def weight(self, species: PathSpecies) -> Weight:
        return Weight(None, lambda last, step, _: (step, last not in (None, step)))

    def value(self, species: PathSpecies, path: Steps) -> int:
        return sum(one != other for one, other in pairwise(path))


@dataclass(frozen=True)
class Contacts(Steady):
    """Some steps that end where every axis is at 0: on the x-axis, the diagonal, or the origin."""

    steps: frozenset[int]

    def weight(self, species: PathSpecies) -> Weight:
        return Weight(None, lambda _, step, to: (None, step in self.steps and not any(to)))

    def value(self, species: PathSpecies, path: Steps) -> int:
        axes = [heights_of(species, path, axis)[1:] for axis in range(len(species.axes))]
        return sum(s in self.steps and not any(to) for s, *to in zip(path, *axes, strict=True))


@dataclass(frozen=True)
class Crossings(Steady):
    """How often the path gets to one side of the axis, when it was last on the other."""

    def weight(self, species: PathSpecies) -> Weight:
        def step(side: int, _: int, to: Point) -> tuple[int, int]:
            return (to[0] > 0) - (to[0] < 0) or side, side * to[0] < 0

        return Weight(0, step)

    def value(self, species: PathSpecies, path: Steps) -> int:
        return sum(a * b < 0 for a, b in pairwise(filter(None, heights_of(species, path))))


@dataclass(frozen=True)
class FirstReturn(Quantity):
    """The abscissa at which a step that is not level first ends on the axis, in some unit."""

    unit: int

    def weight(self, species: PathSpecies) -> Weight:
        def step(x: int | None, taken: int, to: Point) -> tuple[int | None, int]:
            if x is None:
                return None, 0
            forward, rise = species.steps[taken].vector
            return (None, (x + forward) // self.unit) if rise and not to[0] else (x + forward, 0)

        return Weight(0, step)

    def value(self, species: PathSpecies, path: Steps) -> int:
        steps = [species.steps[step] for step in path]
        abscissae = accumulate(step.vector[0] for step in steps)
        ends = zip(steps, abscissae, heights_of(species, path)[1:], strict=True)
        return next((x // self.unit for step, x, y in ends if step.slope != LEVEL and not y), 0)


@dataclass(frozen=True)
class PyramidWeight(Quantity):
    """The sum of the heights h of the maximal blocks U^h D^h."""

    def weight(self, species: PathSpecies) -> Weight:
        """It remembers how many steps of the last ascent no down step has matched yet."""

        def step(memory: tuple[int, bool], taken: int, _: Point) -> tuple[tuple[int, bool], int]:
            (unmatched, is_rising), slope = memory, species.steps[taken].slope
            if slope == UP:
                return (unmatched * is_rising + 1, True), 0
            is_matched = slope == DOWN and unmatched > 0
            return ((unmatched - 1) * is_matched, False), is_matched

        return Weight((0, False), step)

    def value(self, species: PathSpecies, path: Steps) -> int:
        return sum(height for _, height in _pyramids(species, path))


@dataclass(frozen=True)
class BasePyramids(Steady):
    """The blocks U^h D^h that start on the axis."""

    def weight(self, species: PathSpecies) -> Weight:
        """It remembers the slope along such a block, or None off it."""

        def step(last: str | None, taken: int, to: Point) -> tuple[str | None, int]:
            slope = species.steps[taken].slope
            goes_on = (last, slope) in ((UP, UP), (UP, DOWN), (DOWN, DOWN))
            return (slope if goes_on else None, 0) if to[0] else (UP, goes_on)

        return Weight(UP, step)

    def value(self, species: PathSpecies, path: Steps) -> int:
        return sum(not base for base, _ in _pyramids(species, path))


def _pyramids(species: PathSpecies, path: Steps) -> Iterator[tuple[int, int]]:
    """Yield the height of the base of each maximal block U^h D^h, and its h."""
    slopes, heights, done = (species.steps[s].slope for s in path), heights_of(species, path), 0
    runs = [(slope, len(list(run))) for slope, run in groupby(slopes)]
    for (one, ups), (other, downs) in pairwise(runs):
        done += ups
        if (one, other) == (UP, DOWN):
            yield heights[done] - min(ups, downs), min(ups, downs)


class _OfPeaks(Quantity):
    """A function of the heights of the peaks. The weight remembers the height after an up step."""

    @abstractmethod
    def _at_peak(self, kept: int, height: int) -> tuple[int, int]:
        """From what was kept of earlier peaks, to what is kept now, and what is added."""

    def _at_end(self, kept: int) -> int:
        return 0

    def weight(self, species: PathSpecies) -> Weight:
        ups, downs = species.sloping(UP), species.sloping(DOWN)

        def step(memory: tuple[int, int], taken: int, to: Point) -> tuple[tuple[int, int], int]:
            top, kept = memory
            kept, added = self._at_peak(kept, top) if top and taken in downs else (kept, 0)
            return (to[0] * (taken in ups), kept), added

        return Weight((0, 0), step, lambda memory, _: self._at_end(memory[1]))

    def _peaks(self, species: PathSpecies, path: Steps) -> list[int]:
        slopes = pairwise(species.steps[step].slope for step in path)
        between = zip(slopes, heights_of(species, path)[1:], strict=False)
        return [height for pair, height in between if pair == (UP, DOWN)]


@dataclass(frozen=True)
class NthPeak(_OfPeaks):
    earlier: int
    """How many peaks come before it."""

    def _at_peak(self, kept: int, height: int) -> tuple[int, int]:
        return min(kept, self.earlier) + 1, height * (kept == self.earlier)

    def steady_weight(self, species: PathSpecies) -> Weight | None:
        """Add up the rises until that peak. In an excursion that lacks it, they add up to 0."""
        ups, downs = species.sloping(UP), species.sloping(DOWN)

        def step(memory: tuple[int, bool], taken: int, _: Point) -> tuple[tuple[int, bool], int]:
            peaks = memory[0] + (memory[1] and taken in downs)
            is_before = peaks <= self.earlier
            return (peaks, is_before and taken in ups), is_before * species.steps[taken].vector[1]

        return Weight((0, False), step) if species.axes[0].end == 0 else None

    def value(self, species: PathSpecies, path: Steps) -> int:
        return sum(self._peaks(species, path)[self.earlier :][:1])


@dataclass(frozen=True)
class LastPeak(_OfPeaks):
    def _at_peak(self, kept: int, height: int) -> tuple[int, int]:
        return height, 0

    def _at_end(self, kept: int) -> int:
        return kept

    def mirrored(self, species: PathSpecies) -> Quantity:
        return NthPeak(0)

    def value(self, species: PathSpecies, path: Steps) -> int:
        return sum(self._peaks(species, path)[-1:])


@dataclass(frozen=True)
class AllPeaks(_OfPeaks):
    is_by_height = True

    def steady_weight(self, species: PathSpecies) -> Weight:
        ups, downs = species.sloping(UP), species.sloping(DOWN)
        return Weight(False, lambda is_up, step, _: (step in ups, is_up and step in downs))

    def _at_peak(self, kept: int, height: int) -> tuple[int, int]:
        return 0, height

    def value(self, species: PathSpecies, path: Steps) -> int:
        return sum(self._peaks(species, path))


@dataclass(frozen=True)
class _OfRuns(Quantity):
    """A function of the lengths of the maximal runs of some steps."""

    steps: frozenset[int]

    def _images(self, species: PathSpecies) -> frozenset[int]:
        return frozenset(species.mirror[step] for step in self.steps)

    def _lengths(self, path: Steps) -> list[int]:
        return [len(list(run)) for is_one, run in groupby(path, self.steps.__contains__) if is_one]


class AllRuns(_OfRuns, Steady):
    def weight(self, species: PathSpecies) -> Weight:
        own = self.steps
        return Weight(False, lambda is_in, step, _: (step in own, step in own and not is_in))

    def value(self, species: PathSpecies, path: Steps) -> int:
        return len(self._lengths(path))


class InitialRun(_OfRuns, Steady):
    """The one with which the path starts."""

    def weight(self, species: PathSpecies) -> Weight:
        return Weight(True, lambda is_in, step, _: (on := is_in and step in self.steps, on))

    def value(self, species: PathSpecies, path: Steps) -> int:
        return len(list(takewhile(self.steps.__contains__, path)))


class FinalRun(_OfRuns):
    """The one with which the path ends."""

    def weight(self, species: PathSpecies) -> Weight:
        own = self.steps
        return Weight(0, lambda run, step, _: ((run + 1) * (step in own), 0), lambda run, _: run)

    def mirrored(self, species: PathSpecies) -> Quantity:
        return InitialRun(self._images(species))

    def value(self, species: PathSpecies, path: Steps) -> int:
        return len(list(takewhile(self.steps.__contains__, reversed(path))))


@dataclass(frozen=True)
class NthRun(_OfRuns, Steady):
    earlier: int
    """How many runs come before it."""

    def weight(self, species: PathSpecies) -> Weight:
        """It remembers how often the path has entered or left a run, until this one is over."""
        within = 2 * self.earlier + 1

        def step(changes: int, taken: int, _: Point) -> tuple[int, int]:
            changes += changes <= within and (taken in self.steps) != changes % 2
            return changes, changes == within

        return Weight(0, step)

    def value(self, species: PathSpecies, path: Steps) -> int:
        return sum(self._lengths(path)[self.earlier :][:1])


class LastRun(_OfRuns):
    def weight(self, species: PathSpecies) -> Weight:
        def step(memory: tuple[bool, int], taken: int, _: Point) -> tuple[tuple[bool, int], int]:
            is_in, last = memory
            return (True, last * is_in + 1) if taken in self.steps else (False, last), 0

        return Weight((False, 0), step, lambda memory, _: memory[1])

    def mirrored(self, species: PathSpecies) -> Quantity:
        return NthRun(self._images(species), 0)

    def value(self, species: PathSpecies, path: Steps) -> int:
        return sum(self._lengths(path)[-1:])


class LongestRun(_OfRuns):
    def weight(self, species: PathSpecies) -> Weight:
        def step(memory: tuple[int, int], taken: int, _: Point) -> tuple[tuple[int, int], int]:
            run = memory[0] + 1 if taken in self.steps else 0
            return (run, max(run, memory[1])), 0

        return Weight((0, 0), step, lambda memory, _: memory[1])

    def value(self, species: PathSpecies, path: Steps) -> int:
        return max(self._lengths(path), default=0)
