"""A definition of permutations that is counted without logic."""

from streamgen.families.permutations.demands import Demand, Demanding, so_many
from streamgen.names.amounts import Amount
from streamgen.restrictions.specified import Specified
from streamgen.seam.definition import Points

INVOLUTIONS = "involutions"


class Permuting(Specified):
    @property
    def demanding(self) -> list[Demanding]:
        return [each for each in self.restrictions if isinstance(each, Demanding)]

    @property
    def demands(self) -> list[Demand]:
        own = [demand for each in self.demanding for demand in each.demands()]
        is_inverse = self.variant.objects.startswith(INVOLUTIONS)
        return own + [so_many(Amount.EVERY, "cycles", Amount.among([1, 2]))] * is_inverse

    @property
    def a0(self) -> int | None:
        """Whether the empty permutation is indecomposable, or simple, is a convention."""
        adjectives = {each.attribute(self.variant) for each in self.restrictions}
        if adjectives & {("", "indecomposable"), ("", "simple")}:
            return None
        return int(all(0 in each.outer for each in self.restrictions))

    @property
    def points(self) -> Points:
        return Points(super().points.brevity - sum(each.oddity for each in self.demanding))
