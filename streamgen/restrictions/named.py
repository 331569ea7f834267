"""A definition that was read from a name. Its size may be 2n+1, and its amounts may depend on n."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import chain, islice
from typing import TYPE_CHECKING, Any

from streamgen.errors import InputError
from streamgen.logic.syntax import Sentence
from streamgen.names.amounts import Amount, Size, Varying
from streamgen.names.said import UncountableError
from streamgen.restrictions.phrasing import name_of, reading_of
from streamgen.restrictions.specified import CountedSpecified
from streamgen.rows import Row, total_of
from streamgen.seam.countable import MAX_LISTED, Countable
from streamgen.seam.definition import Reading
from streamgen.seam.pictures import Conventions, Picture
from streamgen.seam.statistics import Statistic

if TYPE_CHECKING:
    from streamgen.series.functions import Series
    from streamgen.series.sections import Sampled

_EMPTY = "(empty)"


class Named(Countable):
    def __init__(self, counted: CountedSpecified, size: Size) -> None:
        self._counted, self._size = counted, size
        self._varies = any(isinstance(each.outer, Varying) for each in counted.restrictions)
        n, rest = divmod(-size.plus, size.times)
        if n > 0 and not rest and (at := self._at(n)) and at.a0 is None:
            raise UncountableError(self._at_size_zero(n, "the count"))

    @property
    def family_name(self) -> str:
        return self._counted.family_name

    @cached_property
    def name(self) -> str:
        """The reader needs it of every parse, and it takes no sentence, as the `reading` does."""
        variant = self._counted.variant
        return name_of(variant, self._counted.parts, variant.of_size(self._size))

    @cached_property
    def reading(self) -> Reading:
        variant = self._counted.variant
        head = variant.of_size(self._size)
        legend = self._counted.reading.legend if self.sentence else ()
        return reading_of(variant, self._counted.parts, head)._replace(legend=legend)

    @property
    def sentence(self) -> Sentence | None:
        return None if self._varies or self._size != Size() else self._counted.sentence

    @property
    def threshold(self) -> int:
        """An amount that depends on n has its effect once its constant is outgrown."""
        varying = [e.outer for e in self._counted.restrictions if isinstance(e.outer, Varying)]
        steady = tuple(e for e in self._counted.restrictions if e.outer not in varying)
        own = self._counted.with_parts(steady).threshold + sum(abs(e.size.plus) for e in varying)
        return max(0, -((self._size.plus - own) // self._size.times))

    @cached_property
    def a0(self) -> int | None:
        return None if self._size.plus < 0 else self._term(0)

    @property
    def recurrence_bound(self) -> int:
        """Every kth term obeys a recurrence of no higher order, after the sizes below 1."""
        bound = 0 if self._varies else self._counted.recurrence_bound
        return bound and bound + self._first - 1

    def series(self) -> "Series | None":
        return (sampled := self.sampled_series()) and sampled.own()

    def total_series(self, statistic: Statistic) -> "Series | None":
        if self._varies or not (whole := self._counted.total_series(statistic)):
            return None
        row = self._counted.row_at_zero(statistic)
        sampled = self._sampled(whole, None if row is None else total_of(row))
        return sampled and sampled.own()

    def sampled_series(self) -> "Sampled | None":
        """The function for all sizes, with the sizes that are taken from it."""
        return self._sampled(self._whole, self._counted.a0) if self._whole else None

    def terms(self, count: int, saves_memory: bool = False) -> Iterator[int]:
        return chain.from_iterable(self._stretches(count, saves_memory))

    def _stretches(self, count: int, saves_memory: bool) -> Iterator[Iterator[int]]:
        apart = count if self._varies else min(count, self._first - 1)
        yield (self._term(n) or 0 for n in range(1, apart + 1))
        if apart < count:
            terms = self._counted.terms(self._size.at(count), saves_memory)
            yield islice(terms, self._size.at(self._first) - 1, None, self._size.times)

    @property
    def statistics(self) -> Sequence[Statistic]:
        return self._counted.statistics

    def rows(self, statistic: Statistic, count: int) -> Iterator[list[int]]:
        apart = count if self._varies else min(count, self._first - 1)
        for n in range(1, apart + 1):
            if (row := self._row(statistic, n)) is None:
                number = "" if statistic.is_measure else "number of "
                raise InputError(self._at_size_zero(n, f"the {number}{statistic.noun}"))
            yield list(row)
        if apart < count:
            rows = self._counted.rows(statistic, self._size.at(count))
            yield from islice(rows, self._size.at(self._first) - 1, None, self._size.times)

    def row_at_zero(self, statistic: Statistic) -> Row | None:
        return None if self._size.plus < 0 else self._row(statistic, 0)

    def value(self, statistic: Statistic, listed: tuple[Any, ...]) -> int:
        return self._counted.value(statistic, listed)

    def recurrence_bound_by(self, statistic: Statistic) -> int:
        bound = 0 if self._varies else self._counted.recurrence_bound_by(statistic)
        return bound and bound + self._first - 1

    def wider(self) -> Iterator[Countable]:
        plain = self._counted.wider() if self._size.plus >= 0 else ()
        return (Named(each, self._size) for each in plain)

    @property
    def largest(self) -> int:
        return max(0, (self._counted.largest - self._size.plus) // self._size.times)

    def objects(self, n: int) -> list[Any]:
        if (size := self._size.at(n)) < 1:
            return [None] * (self._term(n) or 0)
        return list(at.objects(size)) if (at := self._at(n)) else []

    def total(self, objects: list[Any]) -> int:
        return 1 if objects == [None] else self._counted.total(objects)

    def draw(self, example: Any) -> Picture:
        return Picture([_EMPTY]) if example is None else self._counted.draw(example)

    @property
    def conventions(self) -> Conventions:
        return self._counted.conventions

    def listing(self, n: int) -> Iterator[tuple[Any, ...]]:
        if (size := self._size.at(n)) > MAX_LISTED:
            raise InputError(f"at n = {n} the size is {size}, and the limit is {MAX_LISTED}")
        if size < 1:
            empty = ((), ()) if self.conventions.colours else ()
            return iter([empty] * (self._term(n) or 0))
        return at.listing(size) if (at := self._at(n)) else iter(())

    def notation(self, listed: tuple[Any, ...]) -> str:
        return self._counted.notation(listed) or _EMPTY

    @property
    def _first(self) -> int:
        """The first n at which the size is positive."""
        return max(1, -self._size.plus // self._size.times + 1)

    def _at(self, n: int) -> CountedSpecified | None:
        """The definition with its amounts as they are at one n, or None if one is impossible."""
        if not self._varies:
            return self._counted
        parts = [replace(each, outer=each.outer.at(n)) for each in self._counted.restrictions]
        if any(each.outer is Amount.EMPTY for each in parts):
            return None
        return self._counted.with_parts(tuple(e for e in parts if e.outer is not Amount.ANY))

    @cached_property
    def _whole(self) -> "Series | None":
        return None if self._varies else self._counted.series()

    def _sampled(self, whole: "Series", at_zero: int | None) -> "Sampled | None":
        from streamgen.series.constants import with_constant
        from streamgen.series.sections import Sampled

        times, plus = self._size
        if at_zero is None and plus < 0 and not plus % times:
            return None
        # A range that ends before it starts counts as one of size 0.
        if at_zero and self._size.at(1) < self._size_at(1):
            return None
        return Sampled(whole if plus > 0 else with_constant(whole, at_zero or 0), times, plus)

    def _at_size_zero(self, n: int, what: str) -> str:
        return (
            f"at n = {n} the size is 0, where {what} is a matter of convention; "
            f"write {Size(self._size.times)} for the size"
        )

    def _size_at(self, n: int) -> int:
        size = self._size.at(n)
        return max(size, 0) if self._counted.variant.is_of_a_range else size

    def _row(self, statistic: Statistic, n: int) -> Row | None:
        size, at = self._size_at(n), self._at(n)
        if size < 0 or not at:
            return []
        if not size:
            return at.row_at_zero(statistic)
        return next(islice(at.rows(statistic, size), size - 1, None))

    def _term(self, n: int) -> int | None:
        size, at = self._size_at(n), self._at(n)
        if size < 0 or not at:
            return 0
        term: int | None = next(islice(at.terms(size), size - 1, None)) if size else at.a0
        return term
