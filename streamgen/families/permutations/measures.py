"""Restrictions on a measure that the word of a permutation's ascents and descents decides."""

from collections.abc import Iterator
from dataclasses import dataclass

from streamgen.automata.machines import Machine
from streamgen.families.permutations.demands import FALL, RISE, Demand, Demanding
from streamgen.names.amounts import K
from streamgen.restrictions.codes import among
from streamgen.restrictions.species import Species
from streamgen.seam.statistics import Statistic


def _first_run(direction: int) -> Machine:
    """The state tells whether the run goes on. Its first entry is counted at the end."""
    return Machine(True, lambda is_on, letter: (is_on and letter == direction,) * 2, lambda _: 1)


MEASURES = {
    "major index": Machine(1, lambda place, letter: (place + 1, place * (letter == FALL))),
    "first increasing run length": _first_run(RISE),
    "first decreasing run length": _first_run(FALL),
}
"""The major index is the sum of the places i with p(i) > p(i+1)."""


@dataclass(frozen=True, slots=True)
class Measure(Demanding):
    """`outer` is the sum of all that the noun's machine finds."""

    noun: str = among(MEASURES)

    def demands(self) -> Iterator[Demand]:
        yield Demand(self.outer, "descents", MEASURES[self.noun])

    def phrase(self, variant: Species) -> str:
        return f"the {self.noun} is {self.outer.as_size}"

    def as_statistic(self, variant: Species | None = None) -> Statistic:
        return Statistic(self.noun, "", Measure(K, self.noun))

    @property
    def span(self) -> int:
        return self.outer.span + 1
