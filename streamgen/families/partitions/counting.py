"""Without colours, all that matters of a block is its size. So a partition is a set of sizes.

Each block adds to one counter for each restriction. The partitions are SET(blocks), labelled or
not, with the counters carried along: the symbolic method.
"""

from collections.abc import Iterator
from functools import cache, cached_property
from itertools import combinations
from typing import Any

from streamgen.counting.local.series import Algebra, Counts, Series
from streamgen.families.partitions.restrictions import Summands
from streamgen.names.amounts import Amount
from streamgen.restrictions.counting import Counted
from streamgen.restrictions.elements import Elements
from streamgen.restrictions.listing import structures
from streamgen.restrictions.sizes import Sized
from streamgen.restrictions.variant import Structure


class CountedPartition(Counted):
    def terms(self, count: int, saves_memory: bool = False) -> Iterator[int]:
        if self.variant.colours:
            return super().terms(count, saves_memory)
        whole = self._algebra.sets(Series(lambda size: [(self._found(size), 1)] if size else ()))
        rows = (whole[n].items() for n in range(1, count + 1))
        return (sum(ways for counts, ways in row if self._passes(counts)) for row in rows)

    @property
    def is_incremental(self) -> bool:
        return not self.variant.colours or super().is_incremental

    def objects(self, n: int) -> list[Structure]:
        if self.sentence:
            return super().objects(n)
        listed = set(self.listing(n))
        notation = self.variant.notation
        assert notation
        return [
            e for e in structures(self.variant, n) if notation.plain(sorted(e.arcs), n) in listed
        ]

    def listing(self, n: int) -> Iterator[tuple[Any, ...]]:
        """A part is tried only if the rest can be completed, so no time goes on dead ends."""
        if self.variant.colours:
            return super().listing(n)
        add, found, is_of_a_set = (
            self._algebra.add,
            cache(self._found),
            not self.variant.is_unlabelled,
        )

        @cache
        def choices(left: int, most: int, counts: Counts) -> list[tuple[int, Counts]]:
            """The sizes of the next part, with the counters after it."""
            sums = (
                (size, add(counts, found(size)))
                for size in range(min(left, most), 0, -1)
                if found(size) is not None
            )
            return [
                (size, after)
                for size, after in sums
                if after is not None
                and (
                    self._passes(after)
                    if size == left
                    else choices(left - size, n if is_of_a_set else size, after)
                )
            ]

        def of_number(left: int, most: int, counts: Counts) -> Iterator[tuple[int, ...]]:
            for size, after in choices(left, most, counts):
                for rest in of_number(left - size, size, after) if size < left else [()]:
                    yield size, *rest

        def of_set(left: tuple[int, ...], counts: Counts) -> Iterator[tuple[Any, ...]]:
            for size, after in choices(len(left), n, counts):
                for mates in combinations(left[1:], size - 1):
                    others = tuple(each for each in left[1:] if each not in mates)
                    for rest in of_set(others, after) if others else [()]:
                        yield (left[0], *mates), *rest

        zero = self._algebra.zero
        return of_set(tuple(range(1, n + 1)), zero) if is_of_a_set else of_number(n, n, zero)

    def notation(self, listed: tuple[Any, ...]) -> str:
        is_of_a_number = self.variant.is_unlabelled and not self.variant.colours
        return "+".join(map(str, listed)) if is_of_a_number else super().notation(listed)

    @cached_property
    def _amounts(self) -> list[Amount]:
        return [each.outer for each in self.restrictions]

    @cached_property
    def _algebra(self) -> Algebra:
        return Algebra((0,) * len(self.parts), self._reduced, self.variant.is_unlabelled)

    def _found(self, size: int) -> Counts | None:
        """What one block adds. A restriction on elements counts each of its elements."""
        found = []
        for each in self.restrictions:
            assert isinstance(each, Elements)
            weight = 1 if isinstance(each, Summands) else size
            found.append(weight * Sized(each.outer, each.inner).counts(size))
        return self._reduced(tuple(found))

    def _reduced(self, counts: Counts) -> Counts | None:
        """Give None where a count is too high for good."""
        pairs = list(zip(self._amounts, counts, strict=True))
        if any(amount.is_finite and count >= amount.start for amount, count in pairs):
            return None
        return tuple(amount.reduced(count) for amount, count in pairs)

    def _passes(self, counts: Counts) -> bool:
        return all(count in amount for amount, count in zip(self._amounts, counts, strict=True))
