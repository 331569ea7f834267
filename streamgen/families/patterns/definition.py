"""A definition of permutations by their patterns."""

from streamgen.families.permutations.definition import Permuting
from streamgen.families.permutations.demands import Permutation
from streamgen.names.amounts import Amount
from streamgen.seam.definition import RELATION, Nature, Points


class Avoiding(Permuting):
    @property
    def basis(self) -> list[Permutation]:
        """The classical patterns that it avoids."""
        classical = (each for each in self.demands if each.aspect == "patterns")
        return [each.of for each in classical if each.amount is Amount.NONE]

    @property
    def points(self) -> Points:
        """A short basis is a natural one, whichever patterns it has."""
        return Points(super().points.brevity + 100 * bool(self.parts))

    @property
    def nature(self) -> Nature:
        """Each class is an object of its own. But a rising or falling block only speaks of runs."""
        blocks = [each.of for each in self.demands if each.aspect == "blocks"]
        are_runs = all(list(each) in (sorted(each), sorted(each, reverse=True)) for each in blocks)
        if not self.basis and are_runs:
            return RELATION
        return Nature(frozenset({self.code[1:].hex()}), kin="patterns")

    @property
    def threshold(self) -> int:
        """A pattern matters from its length on, whatever the others.

        But without 12…a and b…21, none is larger than (a-1)(b-1), by Erdős and Szekeres.
        """
        rising, falling = (
            min((len(p) for p in self.basis if list(p) == sorted(p, reverse=way)), default=1)
            for way in (False, True)
        )
        return max((rising - 1) * (falling - 1) + 1, *(e.span for e in self.restrictions), 0)
