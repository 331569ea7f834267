"""What a species of paths states, and what all restrictions on paths share."""

from abc import abstractmethod
from collections.abc import Callable, Hashable
from dataclasses import dataclass, fields, replace
from typing import Any, NamedTuple, Self, TypeAlias

from streamgen.automata.lattice import Axis, Move
from streamgen.names.amounts import Amount, Size
from streamgen.names.aperiodic import Aperiodic
from streamgen.restrictions.amounts import measured
from streamgen.restrictions.species import Noun, Restriction, Species
from streamgen.seam.statistics import Statistic

Vector: TypeAlias = tuple[int, ...]
UP, DOWN, LEVEL, LEFT = "up", "down", "level", "left"

HEIGHTS = {
    Amount.ANY: 0,
    **{Amount.among([k]): cost for k, cost in enumerate((1, 1, 1, 2, 2))},
    Amount.EVEN: 1,
    Amount.ODD: 1,
    Amount.SOME: 2,
    Amount.compared(">=", 2): 2,
    **{Amount.congruent([k], 3): 3 for k in range(3)},
}
"""The sets of heights that are mined, with their costs. Codes hold places in this table."""
SYMMETRIC = (Amount.ANY, Amount.NONE, Amount.SOME, Amount.EVEN, Amount.ODD)
"""The sets that have one meaning below the axis, where a height stands for its absolute value."""


class Step(NamedTuple):
    vector: Vector
    move: Move
    """What it does to the length, and to the coordinates that are bounded."""
    letter: str = ""

    @property
    def name(self) -> str:
        return self.letter or written(self.vector)

    @property
    def slope(self) -> str:
        forward, rise = self.vector[:2]
        return LEFT if forward < 0 else UP if rise > 0 else DOWN if rise else LEVEL


@dataclass(frozen=True, slots=True, eq=False)
class PathSpecies(Species):
    steps: tuple[Step, ...]
    axes: tuple[Axis, ...]
    length: Size
    """The length of the paths that a(n) counts. A Dyck path's is 2n."""
    has_heights: bool = False
    """It goes from left to right, and its one axis is its height."""
    given: tuple["PathRestriction", ...] = ()
    """What its noun implies, as "little" does."""
    mirror: tuple[int, ...] = ()
    """The image of each step, if reading its paths from right to left gives its paths again."""
    is_walk: bool = False
    """Its axes are its coordinates."""

    @property
    def follows_diagonal(self) -> bool:
        """Whether it goes to a corner of the plane, and its axis is at 0 on the line y = x."""
        if self.has_heights or self.is_walk or self.axes[1:]:
            return False
        gaps = [(x - y, move.shift[0]) for (x, y), move, _ in self.steps]
        scale = next((shift // gap for gap, shift in gaps if gap), 0)
        return bool(scale) and all(shift == scale * gap for gap, shift in gaps)

    @property
    def is_grounded(self) -> bool:
        return self.has_heights and self.axes[0].floor == 0

    @property
    def steepest(self) -> int:
        return max(abs(step.move.shift[0]) for step in self.steps)

    def sloping(self, *slopes: str) -> frozenset[int]:
        return frozenset(at for at, step in enumerate(self.steps) if step.slope in slopes)

    def mined_heights(self) -> dict[Amount, int]:
        if self.is_grounded:
            return HEIGHTS
        return {each: HEIGHTS[each] for each in SYMMETRIC[: None if self.has_heights else 1]}


class Finder(NamedTuple):
    """Reads a path from left to right, and counts what it finds."""

    start: Hashable
    step: Callable[[Any, int, int], tuple[Hashable, int]]
    """From a state, a step and the height after it, to the next state and how many were found."""
    end: Callable[[Any], int] = lambda _: 0


@dataclass(frozen=True, slots=True)
class PathRestriction(Restriction[PathSpecies]):
    """Its `span` is a number of steps."""

    @abstractmethod
    def finder(self, species: PathSpecies) -> Finder: ...

    @abstractmethod
    def mirrored(self, species: PathSpecies) -> Self:
        """What it says of a path that is read from right to left."""

    def up_to(self, length: int, rise: int = 1) -> Self:
        """One with finitely many states that says the same of all paths up to this length.

        No step of theirs changes the height by more than `rise`.
        """
        values = ((each.name, getattr(self, each.name)) for each in fields(self))
        bounded = {
            name: each & Amount.compared("<=", length * rise if name == "heights" else length)
            for name, each in values
            if isinstance(each, Aperiodic)
        }
        return replace(self, **bounded) if bounded else self

    @property
    def is_periodic(self) -> bool:
        """Whether all its sets of numbers repeat, so that one finder serves every length."""
        return self.up_to(0) is self

    @property
    def asked_heights(self) -> tuple[Amount, ...]:
        """The finder treats two heights alike unless one of these sets tells them apart."""
        return ()

    @property
    def finds(self) -> Amount:
        """How many things the finder may find."""
        return self.outer

    def _statistic(self, species: PathSpecies, noun: Noun, steps: int) -> Statistic:
        """Give the number of the things that the finder finds.

        It takes so many `steps` to reach the numbers in the noun, and as many to make up for them.
        """
        one = replace(self, outer=Amount.ONE)
        gloss = "; ".join(one.glosses(species))
        longest = max(move.width + max(map(abs, move.shift)) for _, move, _ in species.steps)
        span = -(-steps * longest // species.length.times)
        return Statistic(noun.many, noun.one, one, gloss=gloss, span=span)


def height_noun(species: PathSpecies) -> str:
    """The "height" of a path that may end anywhere is often that of its end."""
    return "height" if species.axes[0].end == 0 else "maximum height"


def written(vector: tuple[object, ...]) -> str:
    return f"({','.join(map(str, vector))})"


def located(heights: Amount, joint: str) -> str:
    """Write " at even height" or " starting at height 0", and nothing for any height."""
    return "" if heights is Amount.ANY else f" {joint} {measured('height', heights)}"


def anchor(is_end: int) -> str:
    return "ending at" if is_end else "starting at"
