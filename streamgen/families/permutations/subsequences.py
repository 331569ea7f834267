"""The restriction on the longest monotone subsequence. It is a statistic of all permutations."""

from collections.abc import Iterator
from dataclasses import dataclass

from streamgen.families.permutations.demands import Demand, Permutation, Utmost
from streamgen.families.permutations.pieces import lengths_of
from streamgen.names.amounts import Amount, K
from streamgen.restrictions.species import Species
from streamgen.seam.statistics import Statistic


@dataclass(frozen=True, slots=True)
class Monotone(Utmost):
    """`outer` is the length of the longest increasing subsequence, or of the decreasing one."""

    is_increasing: bool

    def demands(self) -> Iterator[Demand]:
        assert self.outer.bounds
        least, most = self.outer.bounds
        yield Demand(Amount.SOME, "patterns", self._run(least))
        if most is not None:
            yield from self.bounded(most)

    def phrase(self, variant: Species) -> str:
        return f"the longest {self._way} subsequence has length {self.outer.as_size}"

    def bounded(self, k: int) -> list[Demand]:
        return [Demand(Amount.NONE, "patterns", self._run(k + 1))]

    def as_statistic(self, variant: Species | None = None) -> Statistic:
        said = f"longest {self._way} subsequence"
        what = Monotone(K, self.is_increasing)
        return Statistic(f"{said} length", "", what, synonyms=lengths_of(said))

    def value(self, permutation: Permutation) -> int:
        ending_at: dict[int, int] = {}
        for each in permutation if self.is_increasing else reversed(permutation):
            ending_at[each] = 1 + max((k for e, k in ending_at.items() if e < each), default=0)
        return max(ending_at.values(), default=0)

    def _run(self, length: int) -> Permutation:
        return tuple(range(length))[:: 1 if self.is_increasing else -1]

    @property
    def _way(self) -> str:
        return "increasing" if self.is_increasing else "decreasing"
