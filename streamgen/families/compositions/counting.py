"""A composition is counted as its word if it can be, and otherwise part by part."""

from collections.abc import Iterator
from functools import cached_property
from itertools import islice
from typing import TYPE_CHECKING, Any

from streamgen.automata.parts import Circles, Compositions, Distinct, Palindromes, Rows, Rule
from streamgen.families.compositions.drawing import as_sum, bars, beads
from streamgen.families.compositions.encoding import AS_WORDS, AsWord, Parts, parts_of
from streamgen.families.compositions.periods import largest_telling_size
from streamgen.families.compositions.restrictions import Sizes
from streamgen.families.compositions.species import IN_A_ROW, Composition
from streamgen.families.compositions.statistics import What, marker_of, minds_order, value_in
from streamgen.families.compositions.traits import HAS_DISTINCT_PARTS, IS_PALINDROME
from streamgen.families.words.counting import CountedWord
from streamgen.names.amounts import Amount
from streamgen.restrictions.amounts import ANY_SIZE
from streamgen.restrictions.specified import CountedSpecified
from streamgen.seam.pictures import Conventions, Picture
from streamgen.seam.statistics import Statistic

if TYPE_CHECKING:
    from streamgen.series.functions import Series

_ONE_COPY = Rule(lambda copies: copies == 1, int, lambda *_: (0, 0), end=lambda _: 1)
"""Round a circle, two copies of a composition would repeat its parts."""


class CountedAsWord(AsWord, CountedWord):
    def rows(self, statistic: Statistic, count: int) -> Iterator[list[int]]:
        if on_words := _on_words(statistic):
            return super().rows(on_words, count)
        return self._by_parts.rows(statistic, count)

    def total_series(self, statistic: Statistic) -> "Series | None":
        return self._by_parts.total_series(statistic)

    def value(self, statistic: Statistic, listed: tuple[Any, ...]) -> int:
        return value_in(statistic.what, listed, is_cyclic=False)

    def recurrence_bound_by(self, statistic: Statistic) -> int:
        if on_words := _on_words(statistic):
            return super().recurrence_bound_by(on_words)
        return self._by_parts.recurrence_bound_by(statistic)

    def listing(self, n: int) -> Iterator[tuple[Any, ...]]:
        return map(parts_of, super().listing(n))

    def notation(self, listed: tuple[Any, ...]) -> str:
        return as_sum(listed)

    @property
    def _by_parts(self) -> "CountedComposition":
        restrictions: list[Any] = self.restrictions
        sizes = tuple(Sizes(each.outer, each.size) for each in restrictions)
        return CountedComposition(self.family, b"", IN_A_ROW, sizes)


class CountedComposition(Composition, CountedSpecified):
    largest, is_incremental = 8, True

    def terms(self, count: int, saves_memory: bool = False) -> Iterator[int]:
        return self._word.terms(count) if self._word else islice(self._method().terms(), count)

    @property
    def recurrence_bound(self) -> int:
        return self._word.recurrence_bound if self._word else self._order_bound(None)

    def rows(self, statistic: Statistic, count: int) -> Iterator[list[int]]:
        if self._word and _on_words(statistic):
            return self._word.rows(statistic, count)
        return self._method(statistic.what).rows(count)

    def series(self) -> "Series | None":
        from streamgen.families.compositions.series import series_of

        return None if self._word else series_of(self.variant, self.on_parts)

    def total_series(self, statistic: Statistic) -> "Series | None":
        from streamgen.families.compositions.series import series_of

        return series_of(self.variant, self.on_parts, statistic.what)

    def value(self, statistic: Statistic, listed: tuple[Any, ...]) -> int:
        return value_in(statistic.what, listed, self.variant.is_cyclic)

    def recurrence_bound_by(self, statistic: Statistic) -> int:
        if self._word and _on_words(statistic):
            return self._word.recurrence_bound_by(statistic)
        return self._order_bound(statistic.what)

    def objects(self, n: int) -> Iterator[tuple[int, ...]]:
        return self._method().listed(n)

    def notation(self, listed: tuple[Any, ...]) -> str:
        return as_sum(listed)

    def draw(self, example: tuple[int, ...]) -> Picture:
        picture = beads(example) if self.variant.is_cyclic else bars(example)
        return picture._replace(data={"atoms": {}, "layout": list(example)})

    @property
    def conventions(self) -> Conventions:
        if self.variant.is_cyclic:
            return Conventions("cyclic composition", ordered=False, unlabelled=True)
        return Conventions("composition")

    def key(self) -> bytes | None:
        """Without a restriction, those in a row are mined as words."""
        if self.parts or self.variant.is_cyclic:
            return super().key()
        return self.family.countable(self.family.code(0, b"\0")).key()

    def _normal_form(self) -> bytes:
        return b"".join([b"parts", *sorted(self.parts)])

    @cached_property
    def _word(self) -> CountedAsWord | None:
        word = self.as_word
        return CountedAsWord(self.family, b"", AS_WORDS, word.parts) if word else None

    def _order_bound(self, by: What | None) -> int:
        largest = 0 if self.variant.is_cyclic else largest_telling_size(self.on_parts, by)
        return largest and self._method(by).order_bound(largest)

    def _method(self, by: What | None = None) -> Compositions:
        species, own = self.variant, self.on_parts
        is_distinct, is_palindrome = HAS_DISTINCT_PARTS in own, IS_PALINDROME in own
        others = [each for each in own if each not in (HAS_DISTINCT_PARTS, IS_PALINDROME)]
        rules = [each.rule() for each in others]
        marker = marker_of(by, is_palindrome) if by else None
        if is_palindrome:
            # With more than one part, the first comes again as the last.
            return Palindromes(rules + [Sizes(Amount.ONE, ANY_SIZE).rule()] * is_distinct, marker)
        is_ordered = any(each.minds_order for each in others) or (by and minds_order(by))
        if is_distinct and not is_ordered:
            return Distinct(rules, species.is_cyclic, marker)
        rules += [HAS_DISTINCT_PARTS.rule()] * is_distinct
        if species.is_cyclic:
            return Circles(rules + [_ONE_COPY] * is_distinct, species.is_aperiodic, marker)
        return Rows(rules, marker)


def _on_words(statistic: Statistic) -> Statistic | None:
    """The same statistic of a composition's word, if a finite machine can count it."""
    match statistic.what:
        case Sizes(outer, size) as sizes if sizes.is_periodic:
            return statistic._replace(what=Parts(outer, size))
    return None
