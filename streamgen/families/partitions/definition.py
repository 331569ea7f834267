"""One definition of partitions: its restrictions in plain form, its name and its points."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from functools import cached_property, reduce
from operator import and_
from typing import Any

from streamgen.families.partitions.conditions import DISTINCT, Apart, Gaps, Kinds, Rank, Repeats
from streamgen.families.partitions.division import BY_GAPS, BY_SIZES, Division
from streamgen.families.partitions.mined import Mined
from streamgen.families.partitions.restrictions import (
    FOR_ALL,
    Condition,
    Further,
    Into,
    Summands,
    by_size,
)
from streamgen.families.partitions.statistics import is_open_when_empty, usual
from streamgen.families.partitions.threshold import threshold_of
from streamgen.names.amounts import Amount, Varying
from streamgen.names.aperiodic import Aperiodic
from streamgen.names.said import UncountableError
from streamgen.restrictions.amounts import ANY_SIZE
from streamgen.restrictions.definition import Restricted
from streamgen.restrictions.phrasing import reading_of
from streamgen.restrictions.sizes import worded
from streamgen.restrictions.species import Restriction
from streamgen.rows import Row
from streamgen.seam.definition import Nature, Points, Reading
from streamgen.seam.statistics import Statistic


class Divided(Restricted):
    """Any partitions that take restrictions. Coloured ones need no more than this."""

    variant: Division

    @property
    def statistics(self) -> Sequence[Statistic]:
        return usual(self.variant)

    def row_at_zero(self, statistic: Statistic) -> Row | None:
        return None if is_open_when_empty(statistic) and self.a0 else super().row_at_zero(statistic)


class Partitioned(Divided):
    @cached_property
    def rules(self) -> list[Restriction[Any]]:
        """The restrictions, with those that stand for several taken apart."""
        taken_apart = (rule for e in self.restrictions for rule in _taken_apart(self.variant, e))
        return list(dict.fromkeys(taken_apart))

    @property
    def statistics(self) -> Sequence[Statistic]:
        """Distinct parts may have one size if their kinds differ, so they are not the sizes."""
        if any(isinstance(each, Kinds) for each in self.rules):
            return [each._replace(loose_synonyms=()) for each in super().statistics]
        return super().statistics

    @property
    def reading(self) -> Reading:
        variant = self.variant
        reading = reading_of(variant, as_named(variant, self.rules), variant.objects)
        return reading._replace(legend=self._legend() if self.sentence else ())

    @property
    def name(self) -> str:
        parts = as_named(self.variant, self.rules)
        return f"Number of {reading_of(self.variant, parts, self.variant.objects).objects}."

    @property
    def threshold(self) -> int:
        return threshold_of(self.rules)

    @property
    def a0(self) -> int | None:
        holding = [
            each.holds_when_empty if isinstance(each, Condition) else 0 in each.outer
            for each in self.rules
        ]
        return 0 if False in holding else None if None in holding else 1

    @property
    def nature(self) -> Nature:
        if not self.variant.is_of_a_number:
            return super().nature
        return BY_GAPS if any(map(_is_of_gaps, self.rules)) else BY_SIZES

    @property
    def points(self) -> Points:
        mined = (each for each in self.restrictions if isinstance(each, Mined))
        return Points(super().points.brevity - sum(e.arbitrariness(self.variant) for e in mined))


def _is_of_gaps(rule: Restriction[Any]) -> bool:
    """The multiplicities are the gaps of the conjugate."""
    is_of_all = isinstance(rule, Repeats) and rule.size is ANY_SIZE
    return isinstance(rule, Gaps | Apart | Rank) or (is_of_all and rule.outer in FOR_ALL)


def _taken_apart(variant: Division, restriction: Restriction[Any]) -> Iterator[Restriction[Any]]:
    match restriction:
        case Mined():
            yield from restriction.rules(variant)
        case Into(count, size, is_distinct):
            pieces = *worded(count, ANY_SIZE), *worded(Amount.EVERY, size)
            yield from (by_size(variant, *each) for each in pieces)
            yield from [DISTINCT] * is_distinct
        case Further():
            yield by_size(variant, restriction.outer, restriction.inner)
        case _:
            yield restriction


def as_named(variant: Division, rules: Sequence[Restriction[Any]]) -> list[Restriction[Any]]:
    """Join the number of parts, their sizes and "distinct", if any is more than a plain size."""
    summands = [each for each in rules if isinstance(each, Summands) and variant.is_of_a_number]
    sizes = [each for each in summands if each.outer is Amount.EVERY]
    is_distinct = variant.is_of_a_number and DISTINCT in rules
    if not is_distinct and not any(isinstance(each.inner, Aperiodic) for each in sizes):
        return list(rules)
    if sizes[1:] and (common := _common(each.inner for each in sizes)):
        others = [each for each in rules if each not in sizes]
        return as_named(variant, [*others, by_size(variant, Amount.EVERY, common)])
    counts = [
        each
        for each in summands
        if each.inner is ANY_SIZE
        and _is_into(variant, each)
        and not isinstance(each.outer, Varying)
    ]
    count = min(counts, key=lambda each: each.outer.words, default=None)
    size = min(
        sizes, key=lambda e: (not isinstance(e.inner, Aperiodic), e.inner.as_size), default=None
    )
    into = Into(
        count.outer if count else Amount.EVERY, size.inner if size else ANY_SIZE, is_distinct
    )
    return [into] + [
        Further(each.outer, 0, 0, each.inner, 0)
        if isinstance(each, Summands) and _is_into(variant, each)
        else each
        for each in rules
        if each not in (count, size, DISTINCT)
    ]


def _is_into(variant: Division, restriction: Summands) -> bool:
    return (attribute := restriction.attribute(variant)) is not None and attribute.joint == "into"


def _common(sizes: Iterable[Amount]) -> Amount | None:
    """The intersection, if it has a wording."""
    with suppress(UncountableError):
        common = reduce(and_, sizes).of_positive
        return common if common.as_size else None
    return None
