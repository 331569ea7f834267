"""A definition about paths. One that is a set of steps has their bit set at the end of its code."""

from collections.abc import Sequence
from math import lcm

from streamgen.families.paths.blocks import Block, End
from streamgen.families.paths.pools import POOLS
from streamgen.families.paths.runs import Run
from streamgen.families.paths.species import PathSpecies
from streamgen.families.paths.statistics import statistics_of
from streamgen.names.amounts import Amount
from streamgen.names.aperiodic import Aperiodic
from streamgen.restrictions import score
from streamgen.restrictions.codes import HEAD
from streamgen.restrictions.specified import Specified
from streamgen.seam.definition import WORD, Nature, Points
from streamgen.seam.statistics import Statistic


class Path(Specified):
    variant: PathSpecies

    @property
    def a0(self) -> int | None:
        """The empty path has height 0, and none of whatever a restriction counts."""
        ends_there = all(axis.end in (None, 0) for axis in self.variant.axes)
        return int(ends_there and all(0 in each.outer for each in self.restrictions))

    @property
    def statistics(self) -> Sequence[Statistic]:
        return statistics_of(self.variant)

    @property
    def threshold(self) -> int:
        """Each step of a long move, or of a far floor or end, may take one to make up for it."""
        species, moves = self.variant, [step.move for step in self.variant.steps]
        longest = max(abs(each) for move in moves for each in move.shift)
        far = sum(abs(axis.floor or 0) + abs(axis.end or 0) for axis in species.axes)
        runs = (each.lengths for each in self.restrictions if isinstance(each, Run))
        periods = [each.period for each in runs if not isinstance(each, Aperiodic)]
        own = super().threshold + 2 * (lcm(*periods) - max(periods, default=1))
        steps = max(1, longest) * (own + 2 * len(species.axes)) + 2 * far
        length = steps * max(move.width for move in moves)
        return max(0, -((species.length.plus - length) // species.length.times))

    @property
    def points(self) -> Points:
        """A block at a height, a colour and each step of a set are choices that look arbitrary."""
        species = self.variant
        cost = 60 + 60 * any(step.move.ways > 1 for step in species.steps)
        for each in self.restrictions:
            cost += 60 * (isinstance(each, Block | Run) and each.heights is not Amount.ANY)
            cost += 20 * each.length if isinstance(each, Block | End) else 0
        cost += (60 + 20 * len(species.axes) * len(species.steps)) * bool(self._chosen)
        points = score.points(species, self.layer, self.parts, cost)
        return points if self._chosen else points._replace(formula=score.FOR_AN_EQUATION)

    @property
    def nature(self) -> Nature:
        """Without a floor, it is only a word of steps with so many of each."""
        has_floor = any(axis.floor is not None for axis in self.variant.axes)
        return Nature(frozenset({"path"}), kin="Catalan") if has_floor else WORD

    @property
    def outline(self) -> bytes:
        return self.code[2:HEAD] if self._chosen else super().outline

    @property
    def parent(self) -> bytes | None:
        return self.code[:HEAD] if self._chosen else super().parent

    @property
    def is_valid(self) -> bool:
        return POOLS[self.code[3]].is_valid(self._chosen) if self._chosen else super().is_valid

    @property
    def _chosen(self) -> bytes:
        return self.code[HEAD:] if self.code and self.code[3] in POOLS else b""
