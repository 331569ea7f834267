"""The terms, the rows, the key and the objects of a definition of permutations without logic."""

from collections.abc import Iterator
from itertools import islice, permutations
from math import comb
from typing import TYPE_CHECKING

from streamgen.families.permutations.definition import INVOLUTIONS, Permuting
from streamgen.families.permutations.demands import Demanding, Permutation
from streamgen.families.permutations.displacements import Displacements
from streamgen.families.permutations.drawing import in_cycles, plotted
from streamgen.families.permutations.methods import Plan
from streamgen.families.permutations.normal_forms import normal_form
from streamgen.families.permutations.rows import has_formula, rows_of
from streamgen.families.permutations.statistics import STATISTICS, Tallied
from streamgen.names.amounts import Amount
from streamgen.restrictions.specified import CountedSpecified
from streamgen.seam.pictures import Conventions, Picture
from streamgen.seam.statistics import Statistic

if TYPE_CHECKING:
    from streamgen.series.functions import Series


class CountedPermutations(Permuting, CountedSpecified):
    largest, is_incremental = 6, True

    def terms(self, count: int, saves_memory: bool = False) -> Iterator[int]:
        return islice(Plan(self.demands).terms(), count)

    def rows(self, statistic: Statistic, count: int) -> Iterator[list[int]]:
        return rows_of(self.demands, statistic.what, count)

    def series(self) -> "Series | None":
        from streamgen.families.permutations.generating import series_of

        return series_of(self.demands)

    def total_series(self, statistic: Statistic) -> "Series | None":
        from streamgen.families.permutations.generating import total_of

        return total_of(self.demands, statistic.what)

    def value(self, statistic: Statistic, listed: Permutation) -> int:
        what: Demanding = statistic.what
        return what.value(tuple([each - 1 for each in listed]))

    def is_quick(self, statistic: Statistic) -> bool:
        """Whether its rows are counted without enumeration."""
        return has_formula(self.demands, statistic.what)

    def recurrence_bound_by(self, statistic: Statistic) -> int:
        """A step's displacement and its inversions depend on the state alone, so they add none."""
        is_involution = self.variant.objects.startswith(INVOLUTIONS)
        match statistic.what:
            case Displacements() | Tallied(_, "fixed point"):
                return self.recurrence_bound
            case Tallied(_, noun) if (aspect := STATISTICS[noun].aspect) != "inversions":
                return self.recurrence_bound * (aspect == "displacements")
            case Tallied() if not is_involution:
                return self.recurrence_bound
        return 0

    def key(self) -> bytes | None:
        """Several species have the same objects, and the first one's root stands for all."""
        if self.parts or not self.code:
            return super().key()
        is_inverse = self.variant.objects.startswith(INVOLUTIONS)
        decoded = map(self.family.decode, self.family.roots())
        first = next(e for e in decoded if (INVOLUTIONS in e.name) == is_inverse).countable()
        return super().key() if first == self else first.key()

    @property
    def recurrence_bound(self) -> int:
        """Within a band, the transfer matrix has a state for each set of taken columns.

        That of involutions has 2^k states for a reach of k, which is no more.
        """
        match self.restrictions:
            case [Displacements(Amount.EVERY, least, most)] if least < 0 < most:
                return comb(most - least, most)
        return 0

    def objects(self, n: int) -> list[Permutation]:
        demands = self.demands
        found = (p for p in permutations(range(n)) if all(each.holds(p) for each in demands))
        return list(map(_from_one, found))

    def listing(self, n: int) -> Iterator[Permutation]:
        return map(_from_one, Plan(self.demands).listing(n))

    def notation(self, listed: Permutation) -> str:
        return " ".join(map(str, listed))

    def draw(self, example: Permutation) -> Picture:
        """It is written in cycles if those are all that the definition speaks of."""
        is_about_cycles = {each.aspect for each in self.demands} - {"inversions"} == {"cycles"}
        return plotted(example, in_cycles(example) if is_about_cycles else self.notation(example))

    @property
    def conventions(self) -> Conventions:
        return Conventions("permutation")

    def _normal_form(self) -> bytes | None:
        return normal_form(self.demands)


def _from_one(permutation: Permutation) -> Permutation:
    return tuple([each + 1 for each in permutation])
