"""Without colours, all that matters of a block is its size. So a partition is a multiset of sizes.

The restrictions make one automaton over the multiplicities, which a product of series counts for a
number, and an exponential for a set: the symbolic method.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cached_property, partial
from itertools import chain, islice, permutations
from math import factorial, log
from operator import attrgetter
from typing import TYPE_CHECKING, Any

from streamgen.counting.exponentials import block_by_block, size_by_size
from streamgen.counting.multiplicities import Automaton, Item, Tracker, accepted
from streamgen.counting.products import product, short_product
from streamgen.families.partitions import drawing
from streamgen.families.partitions.conditions import Balance, Kinds, OfMeasure
from streamgen.families.partitions.definition import Partitioned
from streamgen.families.partitions.division import LIST
from streamgen.families.partitions.gauges import all_kinds_at_once, item_by_item, marked
from streamgen.families.partitions.keys import normal_form
from streamgen.families.partitions.listing import Piece, filled, overlined
from streamgen.families.partitions.restrictions import FOR_ALL, BySize, Summands, Within
from streamgen.families.partitions.rows import rows_of
from streamgen.families.partitions.statistics import Measure, Other, Parts
from streamgen.families.partitions.trackers import always, tracker_of
from streamgen.families.partitions.values import value_of
from streamgen.names.amounts import Amount
from streamgen.restrictions.amounts import ANY_SIZE
from streamgen.restrictions.counting import Counted
from streamgen.restrictions.variant import Structure
from streamgen.seam.lengths import LINE, Length
from streamgen.seam.pictures import Conventions, Picture
from streamgen.seam.statistics import Statistic

if TYPE_CHECKING:
    from streamgen.series.functions import Series

_MOST_COLOURINGS = 600
"""The gallery stops at the size that has about so many times more objects for its kinds."""
_FIRST_PASS = 62
_FAR_OFF, _LONG_PASS = 200, 1000
"""A cheap count of more terms than the first takes a pass of up to the second at once."""
_FEW_SIZES = 100
"""With no larger part than this, it is quickest to read the sizes one by one."""
_ONE_OVERLINE = Tracker(
    0,
    attrgetter("kind"),
    lambda _, kind, times: None if kind * times > 1 else 0,
    always,
    (2, 1),
)


class CountedPartition(Partitioned, Counted):
    """With a sentence its `objects` are models, and without one they are as they are listed."""

    _series: Sequence[int] = (1,)
    """The terms that are known, after one that stands in for a(0)."""

    def terms(self, count: int, saves_memory: bool = False) -> Iterator[int]:
        if bounded := self._with_small_parts():
            series = partial(short_product, *bounded)
            is_long = count > _FAR_OFF and len(self.rules) == 1
            return self._in_passes(series, _LONG_PASS if is_long else _FIRST_PASS, count)
        variant, automaton = self.variant, self._automaton()
        if variant.is_of_a_number:
            marks, parts = 1 + variant.has_overlines, self._most_parts
            return self._in_passes(
                lambda n: product(automaton, self._kinds_up_to(n), marks, parts),
                _FIRST_PASS,
                count,
                lambda: automaton.is_small,
            )
        if self._takes_any_order:
            return islice(block_by_block(automaton, self._ways, variant.is_ordered), count)
        is_ordered = variant.is_ordered
        return self._in_passes(
            lambda n: size_by_size(automaton, self._ways, is_ordered, n), 30, count
        )

    def rows(self, statistic: Statistic, count: int) -> Iterator[list[int]]:
        """An overline is counted as a second kind of part, of which a size has at most one."""
        variant, what = self.variant, statistic.what
        if variant.has_overlines:
            trackers = [*map(all_kinds_at_once, self._trackers()), _ONE_OVERLINE]
        else:
            trackers = list(map(item_by_item, self._trackers()))
        found = marked(trackers, partial(self._items, what), what, self._takes_any_order)
        return rows_of(found, count, not variant.is_of_a_number, variant.is_ordered)

    def series(self) -> "Series | None":
        from streamgen.families.partitions.series import series_of

        return series_of(self.variant, self.rules)

    def total_series(self, statistic: Statistic) -> "Series | None":
        from streamgen.families.partitions.series import series_of

        return series_of(self.variant, self.rules, statistic.what)

    def value(self, statistic: Statistic, listed: tuple[Any, ...]) -> int:
        pairs = self._pairs(listed)
        if statistic.what is Other.OVERLINED:
            return sum(kind for _, kind in pairs)
        is_of_a_number = self.variant.is_of_a_number
        return value_of(statistic.what, [e if is_of_a_number else len(e) for e, _ in pairs])

    @property
    def is_incremental(self) -> bool:
        return True

    @property
    def length(self) -> Length:
        return LINE

    @property
    def largest(self) -> int:
        """Where the number of kinds depends on n, it is taken for 5."""
        kinds = max((e.outer.span - 2 if e.outer.is_finite else 5 for e in self._kinds), default=1)
        most = self.variant.largest
        return most if kinds < 2 else min(most, int(log(_MOST_COLOURINGS, kinds)))

    def objects(self, n: int) -> list[Any]:
        return super().objects(n) if self._has_models else list(self.listing(n))

    def total(self, objects: list[Any]) -> int:
        return len(objects)

    def listing(self, n: int) -> Iterator[tuple[Any, ...]]:
        """Where there are kinds or overlines, each part or block is a pair with its kind."""
        kinds = self._kinds_up_to(n)
        pieces = [(k, kind + 1) for k in range(n, 0, -1) for kind in range(kinds[k - 1])]
        for places in accepted(self._automaton(), [size for size, _ in pieces], n):
            for each in self._with_pieces([pieces[at] for at in places], n):
                yield each if self._has_pairs else tuple(part for part, _ in each)

    def notation(self, listed: tuple[Any, ...]) -> str:
        return drawing.notation(self.variant, self._pairs(listed))

    def draw(self, example: Any) -> Picture:
        if isinstance(example, Structure):
            return super().draw(example)
        return drawing.picture(self.variant, self._pairs(example))

    @property
    def conventions(self) -> Conventions:
        if self._has_models:
            return super().conventions
        notes = ["_k marks the kth kind"] * bool(self._kinds)
        notes += ["' is an overline"] * self.variant.has_overlines
        return Conventions(self.variant.drawing.name, notes=notes)

    def _normal_form(self) -> bytes | None:
        return normal_form(self.rules)

    def _in_passes(
        self,
        series: Callable[[int], list[int]],
        first: int,
        count: int,
        is_cheap: Callable[[], bool] = lambda: False,
    ) -> Iterator[int]:
        """Yield terms from series of about twice the length each time, so the first come early.

        A later call that asks for a few more gets a whole pass, as when leading zeros are searched.
        If the passes so far show that it `is_cheap`, a long count takes far larger strides.
        """
        return chain.from_iterable(self._passes(series, first, count, is_cheap))

    def _passes(
        self,
        series: Callable[[int], list[int]],
        first: int,
        count: int,
        is_cheap: Callable[[], bool],
    ) -> Iterator[Iterable[int]]:
        is_first_call, done = len(self._series) == 1, 0
        while done < count:
            if done + 1 >= len(self._series):
                reach = max(first, 2 * done)
                if done >= first and count > _FAR_OFF and is_cheap():
                    reach = min(count, max(_LONG_PASS, 2 * reach))
                self._series = series(
                    count if is_first_call and count <= reach + reach // 8 else reach
                )
            new = self._series[done + 1 : count + 1]
            done += len(new)
            yield new

    def _with_small_parts(self) -> tuple[Automaton, int] | None:
        """Give an automaton and a small bound on the parts, if only such parts need to be read.

        Conjugation turns the number of parts into the largest part.
        """
        rules = [each for each in self.rules if isinstance(each, Summands)]
        if not self.variant.is_of_a_number or self.variant.has_overlines or rules != self.rules:
            return None
        if len(rules) == 1 and (end := self._most_parts) and end <= _FEW_SIZES:
            return Automaton([tracker_of(OfMeasure(rules[0].outer, Measure.LARGEST))]), end
        allowed = (
            e.inner if e.outer is Amount.EVERY else ~e.inner for e in rules if e.outer in FOR_ALL
        )
        end = min((each.start for each in allowed if each.is_finite), default=0)
        return (self._automaton(), end) if 0 < end <= _FEW_SIZES else None

    @property
    def _most_parts(self) -> int | None:
        counts = (e.outer for e in self.rules if isinstance(e, Summands) and e.inner is ANY_SIZE)
        return min((e.start for e in counts if e is not Amount.EVERY and e.is_finite), default=None)

    def _automaton(self) -> Automaton:
        return Automaton(self._trackers())

    def _trackers(self) -> list[Tracker]:
        return [tracker_of(each) for each in self.rules if not isinstance(each, Kinds)]

    @property
    def _takes_any_order(self) -> bool:
        return all(isinstance(each, BySize | Within | Balance | Kinds) for each in self.rules)

    def _items(self, what: object, size: int) -> list[Item]:
        power = what.weight(size) if isinstance(what, Parts) else 0
        if self.variant.has_overlines:
            overlined = Item(size, 1, power=power + (what is Other.OVERLINED), is_last=False)
            return [overlined, Item(size, power=power)]
        if not self.variant.is_of_a_number:
            return [Item(size, ways=self._ways(size), power=power)]
        kinds = self._kinds_of(size)
        return [Item(size, k, power=power, is_last=k == kinds - 1) for k in range(kinds)]

    @cached_property
    def _kinds(self) -> list[Kinds]:
        return [each for each in self.rules if isinstance(each, Kinds)]

    def _kinds_of(self, size: int) -> int:
        return max((min(e.outer.members) for e in self._kinds if size in e.size), default=1)

    def _kinds_up_to(self, n: int) -> list[int]:
        return list(map(self._kinds_of, range(1, n + 1))) if self._kinds else [1] * n

    def _ways(self, size: int) -> int:
        """The number of blocks that can be made of so many elements."""
        return self._kinds_of(size) * (factorial(size) if self.variant.noun is LIST else 1)

    def _with_pieces(self, pieces: list[Piece], n: int) -> Iterator[tuple[tuple[Any, int], ...]]:
        variant = self.variant
        if variant.has_overlines:
            return overlined([size for size, _ in pieces])
        if variant.is_of_a_number:
            return iter([tuple(pieces)])
        found = filled(pieces, tuple(range(1, n + 1)), variant.noun is LIST)
        return (
            (e for blocks in found for e in permutations(blocks)) if variant.is_ordered else found
        )

    @property
    def _has_models(self) -> bool:
        """Whether it has a sentence, or has one at each n if an amount depends on n."""
        variant = self.variant
        return variant.has_sentence and all(each.has_formula(variant) for each in self.restrictions)

    @property
    def _has_pairs(self) -> bool:
        return bool(self._kinds) or self.variant.has_overlines

    def _pairs(self, listed: tuple[Any, ...]) -> list[tuple[Any, int]]:
        return list(listed) if self._has_pairs else [(each, 0) for each in listed]
