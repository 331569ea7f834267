"""Restrictions on multiplicities, differences, kinds and statistics of the parts."""

from dataclasses import dataclass

from streamgen.families.partitions.division import Division
from streamgen.families.partitions.restrictions import Condition
from streamgen.families.partitions.statistics import (
    Measure,
    described,
    of_measure,
    of_sizes,
    of_sum,
)
from streamgen.names.amounts import Amount, listed
from streamgen.restrictions.amounts import ANY_SIZE, measured
from streamgen.restrictions.leads import is_lead, lead_in_words
from streamgen.restrictions.sizes import of_size
from streamgen.restrictions.species import Attribute, Noun
from streamgen.seam.statistics import Statistic

RANK_IS = "the rank is the largest part minus the number of parts"
_TIMES = {"1": "once", "2": "twice"}


@dataclass(frozen=True, slots=True)
class Repeats(Condition):
    """Of the sizes that occur and are in `size`, so many have a multiplicity in `times`."""

    size: Amount
    times: Amount

    def phrase(self, variant: Division) -> str:
        outer, times = self.outer, self.times
        is_all = variant.is_of_a_number and outer in (Amount.EVERY, Amount.NONE)
        noun = described("part" if is_all else f"{variant.noun.one} size", self.size)
        if times is Amount.SOME:
            return f"the number of {noun.many} is {outer.as_size}"
        if times is Amount.ONE and outer is Amount.EVERY:
            return f"all {noun.many} are distinct"
        said = f"{Noun('has', 'have').of(outer)} {measured('multiplicity', times)}"
        if times.bounds and times.quantifier:
            *bound, k = times.as_size.split()
            often = f"{' '.join(bound) or 'exactly'} {_TIMES.get(k, f'{k} times')}"
            said = f"{Noun('occurs', 'occur').of(outer)} {often}"
        return f"{outer.before(noun.of(outer))} {said}"

    def attribute(self, variant: Division) -> Attribute | None:
        noun = described(f"{variant.noun.one} size", self.size)
        if self == DISTINCT:
            return Attribute("with", f"distinct {noun.many}")
        is_short = self.times is Amount.SOME and self.outer.words
        return Attribute("with", noun.counted(self.outer)) if is_short else None

    def as_statistic(self, variant: Division) -> Statistic:
        return of_sizes(variant.noun, self.size, self.times)


DISTINCT = Repeats(Amount.EVERY, ANY_SIZE, Amount.ONE)


@dataclass(frozen=True, slots=True)
class Summed(Condition):
    """The parts of some sizes add up to a number in `outer`."""

    size: Amount

    def phrase(self, variant: Division) -> str:
        return f"the {self.as_statistic(variant).noun} is {self.outer.as_size}"

    def as_statistic(self, variant: Division) -> Statistic:
        return of_sum(variant.noun, self.size)

    @property
    def span(self) -> int:
        return self.outer.span + self.size.span


@dataclass(frozen=True, slots=True)
class Gaps(Condition):
    """Each part exceeds the next by a number in `gaps`. Equal parts differ by 0."""

    gaps: Amount

    def phrase(self, variant: Division) -> str:
        gaps = self.gaps
        if not gaps.bounds:
            return f"the difference between consecutive parts is {gaps.as_size}"
        return f"{'consecutive' if gaps.is_finite else 'any two'} parts differ by {gaps.as_size}"


@dataclass(frozen=True, slots=True)
class Apart(Condition):
    """No two parts, consecutive or not, differ by one of a few positive numbers."""

    barred: Amount

    def phrase(self, variant: Division) -> str:
        return f"no two parts differ by {listed(sorted(self.barred.members), 'or')}"


@dataclass(frozen=True, slots=True)
class OfMeasure(Condition):
    """A measure of the whole partition is in `outer`."""

    measure: Measure

    def phrase(self, variant: Division) -> str:
        noun = "part" if variant.is_of_a_number else f"{variant.noun.one} size"
        if self.measure is Measure.GCD and self.outer is Amount.ONE:
            return f"the {noun}s are relatively prime"
        return f"the {self.measure.format(noun)} is {self.outer.as_size}"

    def as_statistic(self, variant: Division) -> Statistic:
        return of_measure(variant.noun, self.measure)

    @property
    def holds_when_empty(self) -> bool | None:
        return 0 in self.outer if self.measure is Measure.DURFEE else None

    @property
    def span(self) -> int:
        """A Durfee square of side k has k^2 cells."""
        return (self.outer.span - 1) ** 2 if self.measure is Measure.DURFEE else self.outer.span + 1


@dataclass(frozen=True, slots=True)
class Rank(Condition):
    """Dyson's rank is in `values`. A negative one is only if they are whole residue classes."""

    values: Amount

    def phrase(self, variant: Division) -> str:
        values = self.values
        said = listed(sorted(values.members), "or") if values.is_finite else values.as_size
        return f"the rank is {'nonnegative' if values is Amount.ANY else said}"

    def glosses(self, variant: Division) -> tuple[str, ...]:
        return (RANK_IS,)

    @property
    def holds_when_empty(self) -> None:
        return None


@dataclass(frozen=True, slots=True)
class Balance(Condition):
    """The parts of these sizes outnumber those of others by a lead, which may be 0."""

    these: Amount
    those: Amount
    lead: Amount

    def phrase(self, variant: Division) -> str:
        return f"there are {self.attribute(variant).text}"

    def attribute(self, variant: Division) -> Attribute:
        these, those = (of_size(each, variant.noun) for each in (self.these, self.those))
        return Attribute("with", lead_in_words(self.lead, these, those.many))

    def allows(self, excess: int) -> bool:
        return is_lead(self.lead, excess)

    @property
    def holds_when_empty(self) -> bool:
        return self.allows(0)

    @property
    def span(self) -> int:
        extra = max(self.lead.span - 3, 0) * (self.these.span - 1)
        return self.these.span + self.those.span + extra


@dataclass(frozen=True, slots=True)
class Kinds(Condition):
    """A part or block of one of these sizes is of one of so many kinds. `outer` is one number."""

    size: Amount

    def phrase(self, variant: Division) -> str:
        return f"there are {self.attribute(variant).text}"

    def attribute(self, variant: Division) -> Attribute:
        kinds = f"{self.outer.as_size} {Noun('kind', 'kinds').of(self.outer)}"
        return Attribute("with", f"{kinds} of each {of_size(self.size, variant.noun).one}")

    @property
    def holds_when_empty(self) -> bool:
        return True

    @property
    def span(self) -> int:
        return self.size.span
