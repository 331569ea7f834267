"""The definitions of permutations: those of our logic, and those that are counted without it."""

from collections.abc import Sequence
from functools import cached_property

from streamgen.families.permutations.demands import SELF_INVERSE, Demand, Demanding
from streamgen.families.permutations.sentences import LEGEND, sentence_of
from streamgen.families.permutations.usual import LABELLED, statistics_of
from streamgen.logic.syntax import Sentence
from streamgen.restrictions.definition import Restricted
from streamgen.restrictions.phrasing import reading_of
from streamgen.restrictions.specified import Specified
from streamgen.seam.definition import Points, Reading
from streamgen.seam.statistics import Statistic

INVOLUTIONS = "involutions"


class InLogic(Restricted):
    """A definition on one of the variants of our logic."""

    @property
    def statistics(self) -> Sequence[Statistic]:
        return statistics_of(self.variant)


class Permuting(Specified):
    @property
    def demanding(self) -> list[Demanding]:
        return [each for each in self.restrictions if isinstance(each, Demanding)]

    @property
    def demands(self) -> list[Demand]:
        own = [demand for each in self.demanding for demand in each.demands()]
        is_inverse = self.variant.objects.startswith(INVOLUTIONS)
        return own + [SELF_INVERSE] * is_inverse

    @cached_property
    def sentence(self) -> Sentence | None:
        """The methods for permutations count it all the same, since they are faster."""
        return sentence_of(self.demands)

    @property
    def reading(self) -> Reading:
        """The permutation needs its letter only where a restriction uses it."""
        objects = self.variant.objects
        head = objects if self.parts else objects.replace(" p of ", " of ")
        reading = reading_of(self.variant, self.parts, head)
        return reading._replace(legend=[LEGEND]) if self.sentence else reading

    @property
    def name(self) -> str:
        return f"Number of {self.reading.objects}."

    @property
    def a0(self) -> int | None:
        """Whether the empty permutation is indecomposable, or simple, is a convention."""
        adjectives = {each.attribute(self.variant) for each in self.restrictions}
        if adjectives & {("", "indecomposable"), ("", "simple")}:
            return None
        return int(all(0 in each.outer for each in self.restrictions))

    @property
    def statistics(self) -> Sequence[Statistic]:
        return LABELLED

    @property
    def points(self) -> Points:
        return Points(super().points.brevity - sum(each.oddity for each in self.demanding))
