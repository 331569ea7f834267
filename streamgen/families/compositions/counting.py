"""A composition is counted as its word if it can be, and otherwise part by part."""

from collections.abc import Iterator
from functools import cached_property
from itertools import islice
from typing import Any

from streamgen.automata.parts import Circles, Compositions, Distinct, Palindromes, Rows, Rule
from streamgen.families.compositions.drawing import as_sum, bars, beads
from streamgen.families.compositions.encoding import AS_WORDS, parts_of
from streamgen.families.compositions.restrictions import Sizes
from streamgen.families.compositions.species import Composition
from streamgen.families.compositions.traits import HAS_DISTINCT_PARTS, IS_PALINDROME
from streamgen.families.words.counting import CountedWord
from streamgen.names.amounts import Amount
from streamgen.restrictions.amounts import ANY_SIZE
from streamgen.restrictions.specified import CountedSpecified
from streamgen.seam.pictures import Conventions, Picture

_ONE_COPY = Rule(lambda copies: copies == 1, int, lambda *_: (0, 0), end=lambda _: 1)
"""Round a circle, two copies of a composition would repeat its parts."""


class CountedAsWord(CountedWord):
    def listing(self, n: int) -> Iterator[tuple[Any, ...]]:
        return map(parts_of, super().listing(n))

    def notation(self, listed: tuple[Any, ...]) -> str:
        return as_sum(listed)


class CountedComposition(Composition, CountedSpecified):
    largest, is_incremental = 8, True

    def terms(self, count: int, saves_memory: bool = False) -> Iterator[int]:
        return self._word.terms(count) if self._word else islice(self._method().terms(), count)

    @property
    def recurrence_bound(self) -> int:
        return self._word.recurrence_bound if self._word else 0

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

    def _method(self) -> Compositions:
        species, own = self.variant, self.on_parts
        is_distinct, is_palindrome = HAS_DISTINCT_PARTS in own, IS_PALINDROME in own
        others = [each for each in own if each not in (HAS_DISTINCT_PARTS, IS_PALINDROME)]
        rules = [each.rule() for each in others]
        if is_palindrome:
            # With more than one part, the first comes again as the last.
            return Palindromes(rules + [Sizes(Amount.ONE, ANY_SIZE).rule()] * is_distinct)
        if is_distinct and not any(each.minds_order for each in others):
            return Distinct(rules, species.is_cyclic)
        rules += [HAS_DISTINCT_PARTS.rule()] * is_distinct
        if species.is_cyclic:
            return Circles(rules + [_ONE_COPY] * is_distinct, species.is_aperiodic)
        return Rows(rules)
