"""The weight of an element: its allowed colourings, by what they add to the outer counters."""

from collections.abc import Iterator
from itertools import product
from math import lcm

from streamgen.counting.by_degree.fragment import HAS_LOOP, LOOP, DegreeForm
from streamgen.counting.by_degree.tallies import Tallies, Tally, combined
from streamgen.counting.compile.compiler import TRUTH_VALUES
from streamgen.logic.syntax import Atom, Formula, Residue, accepts


class Weights:
    """From the degree `start` on, the weights repeat with a `period`. No degree counts a loop."""

    def __init__(self, form: DegreeForm) -> None:
        self.form, self.tallies = form, Tallies(form.outer)
        caps = [c.size - 1 for c in form.degrees if not isinstance(c.wanted, Residue)]
        self.start = max(caps, default=0)
        self.period = lcm(*(c.size for c in form.degrees if isinstance(c.wanted, Residue)))

    def reduced(self, degree: int) -> int:
        return min(degree, self.start + (degree - self.start) % self.period)

    def by_degree(self, offset: int | None = None) -> list[Tally]:
        """Weigh each reduced degree. `offset` leads to the image or along a loop, if any."""
        return [self._weight(degree, offset) for degree in range(self.start + self.period)]

    def rows(self, weights: list[Tally]) -> Iterator[Tally]:
        """Yield Σ C(m, d) · weight(d) for m = 0, 1, …: an element with any arcs to m others."""
        following = [self.reduced(degree + 1) for degree in range(len(weights))]
        while True:
            yield weights[0]
            pairs = zip(weights, following, strict=True)
            weights = [combined([(1, own), (1, weights[more])]) for own, more in pairs]

    def _weight(self, degree: int, offset: int | None) -> Tally:
        form, fold, has_loop = self.form, TRUTH_VALUES.fold, offset == LOOP
        facts = {HAS_LOOP.predicate: has_loop}
        for number, each in enumerate(form.inner):
            count = each.itself[has_loop] + (offset in each.images) + degree * each.has_degree
            facts[f"{number}()"] = accepts(each.wanted, count)

        def holds(atom: Formula) -> int:
            assert isinstance(atom, Atom)
            return facts[atom.predicate]

        found: Tally = {}
        for colouring in product((False, True), repeat=len(form.colours)):
            facts.update(zip(form.colours, colouring, strict=True))
            if all(fold(test, holds) for test in form.required):
                place = self.tallies.place([fold(each.test, holds) for each in form.outer])
                if place is not None:
                    found[place] = found.get(place, 0) + 1
        return found
