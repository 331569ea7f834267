"""The statistics of a path that no restriction counts.

Each is stated twice: as a weight that the counter adds up step by step, and as a plain function of
the whole path. A path is a list of places among its species' steps.
"""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate, groupby, pairwise, takewhile
from typing import TypeAlias

from streamgen.automata.weighted_walks import Point, Weight
from streamgen.families.paths.species import DOWN, UP, PathSpecies

Steps: TypeAlias = Sequence[int]


class Quantity(ABC):
    @abstractmethod
    def weight(self, species: PathSpecies) -> Weight: ...

    @abstractmethod
    def value(self, species: PathSpecies, path: Steps) -> int: ...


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

    def value(self, species: PathSpecies, path: Steps) -> int:
        return heights_of(species, path, self.axis)[-1]


@dataclass(frozen=True)
class Area(Quantity):
    """That below an excursion in which only level steps are wide.

    A step adds its width times the height at its end. That is too much by half its rise, and the
    rises add up to 0.
    """

    def weight(self, species: PathSpecies) -> Weight:
        return Weight(None, lambda _, step, to: (None, species.steps[step].move.width * to[0]))

    def value(self, species: PathSpecies, path: Steps) -> int:
        sides = zip(path, pairwise(heights_of(species, path)), strict=True)
        return sum(species.steps[step].move.width * (a + b) for step, (a, b) in sides) // 2


@dataclass(frozen=True)
class AllSteps(Quantity):
    def weight(self, species: PathSpecies) -> Weight:
        return Weight(None, lambda *_: (None, 1))

    def value(self, species: PathSpecies, path: Steps) -> int:
        return len(path)


@dataclass(frozen=True)
class Turns(Quantity):
    def weight(self, species: PathSpecies) -> Weight:
        return Weight(None, lambda last, step, _: (step, last not in (None, step)))

    def value(self, species: PathSpecies, path: Steps) -> int:
        return sum(one != other for one, other in pairwise(path))


@dataclass(frozen=True)
class Contacts(Quantity):
    """Some steps that end where every axis is at 0: on the x-axis, the diagonal, or the origin."""

    steps: frozenset[int]

    def weight(self, species: PathSpecies) -> Weight:
        return Weight(None, lambda _, step, to: (None, step in self.steps and not any(to)))

    def value(self, species: PathSpecies, path: Steps) -> int:
        axes = [heights_of(species, path, axis)[1:] for axis in range(len(species.axes))]
        return sum(s in self.steps and not any(to) for s, *to in zip(path, *axes, strict=True))


@dataclass(frozen=True)
class Crossings(Quantity):
    """How often the path gets to one side of the axis, when it was last on the other."""

    def weight(self, species: PathSpecies) -> Weight:
        def step(side: int, _: int, to: Point) -> tuple[int, int]:
            return (to[0] > 0) - (to[0] < 0) or side, side * to[0] < 0

        return Weight(0, step)

    def value(self, species: PathSpecies, path: Steps) -> int:
        return sum(a * b < 0 for a, b in pairwise(filter(None, heights_of(species, path))))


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
class FirstPeak(_OfPeaks):
    def _at_peak(self, kept: int, height: int) -> tuple[int, int]:
        return 1, 0 if kept else height

    def value(self, species: PathSpecies, path: Steps) -> int:
        return sum(self._peaks(species, path)[:1])


@dataclass(frozen=True)
class LastPeak(_OfPeaks):
    def _at_peak(self, kept: int, height: int) -> tuple[int, int]:
        return height, 0

    def _at_end(self, kept: int) -> int:
        return kept

    def value(self, species: PathSpecies, path: Steps) -> int:
        return sum(self._peaks(species, path)[-1:])


@dataclass(frozen=True)
class AllPeaks(_OfPeaks):
    def _at_peak(self, kept: int, height: int) -> tuple[int, int]:
        return 0, height

    def value(self, species: PathSpecies, path: Steps) -> int:
        return sum(self._peaks(species, path))


@dataclass(frozen=True)
class _OfRuns(Quantity):
    """A function of the lengths of the maximal runs of some steps."""

    steps: frozenset[int]

    def _lengths(self, path: Steps) -> list[int]:
        return [len(list(run)) for is_one, run in groupby(path, self.steps.__contains__) if is_one]


class AllRuns(_OfRuns):
    def weight(self, species: PathSpecies) -> Weight:
        own = self.steps
        return Weight(False, lambda is_in, step, _: (step in own, step in own and not is_in))

    def value(self, species: PathSpecies, path: Steps) -> int:
        return len(self._lengths(path))


class InitialRun(_OfRuns):
    """The one with which the path starts."""

    def weight(self, species: PathSpecies) -> Weight:
        return Weight(True, lambda is_in, step, _: (on := is_in and step in self.steps, on))

    def value(self, species: PathSpecies, path: Steps) -> int:
        return len(list(takewhile(self.steps.__contains__, path)))


class FirstRun(_OfRuns):
    def weight(self, species: PathSpecies) -> Weight:
        def step(phase: str, taken: int, _: Point) -> tuple[str, int]:
            if taken in self.steps and phase != "after":
                return "within", 1
            return "before" if phase == "before" else "after", 0

        return Weight("before", step)

    def value(self, species: PathSpecies, path: Steps) -> int:
        return sum(self._lengths(path)[:1])


class LastRun(_OfRuns):
    def weight(self, species: PathSpecies) -> Weight:
        def step(memory: tuple[bool, int], taken: int, _: Point) -> tuple[tuple[bool, int], int]:
            is_in, last = memory
            return (True, last * is_in + 1) if taken in self.steps else (False, last), 0

        return Weight((False, 0), step, lambda memory, _: memory[1])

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
