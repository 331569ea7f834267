"""A definition counted by a statistic: its triangle, the statistic's total, and one column."""

import re
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from itertools import chain, islice
from typing import TYPE_CHECKING, Any

from streamgen.errors import InputError
from streamgen.names.amounts import Amount, listed
from streamgen.rows import Row, total_of, trimmed
from streamgen.seam.countable import Countable
from streamgen.seam.definition import Definition, Described, Reading
from streamgen.seam.lengths import LENGTHS, ROW_LENGTHS, Length
from streamgen.seam.pictures import Conventions, Picture
from streamgen.seam.statistics import Statistic

if TYPE_CHECKING:
    from streamgen.series.functions import Series

_FIRST_ROWS = 6
_EMPTY_ROWS = 200
"""After so many in a row, past the threshold, a flat triangle is taken to have no more terms."""


class Derived(Countable):
    def __init__(self, base: Described, statistic: Statistic) -> None:
        self.base, self.statistic = base, statistic

    @cached_property
    def counted(self) -> Countable:
        """The base, able to count. The store never asks for this."""
        if isinstance(self.base, Countable):
            return self.base
        assert isinstance(self.base, Definition)
        return self.base.countable()

    def own_rows(self, count: int) -> Iterator[tuple[Any, ...]]:
        return (tuple(trimmed(row)) for row in self.counted.rows(self.statistic, count))

    @property
    def row_zero(self) -> Row | None:
        row = self.base.row_at_zero(self.statistic)
        return None if row is None else trimmed(row)

    @property
    def family_name(self) -> str | None:
        return self.base.family_name

    @property
    def threshold(self) -> int:
        return self.base.threshold + self.statistic.span

    @property
    def warnings(self) -> Sequence[str]:
        return (*self.base.warnings, *self._doubts)

    @property
    def largest(self) -> int:
        return self.counted.largest

    @property
    def conventions(self) -> Conventions:
        return self.counted.conventions

    def _with(self, amount: str) -> Reading:
        """Word the objects "with" some amount. The comma says that it is the whole object's."""
        objects, structures, _, parts, *_ = self.base.reading
        comma = "," * bool(objects != structures or re.search(" (with|in|using) ", objects))
        said = f"{objects}{comma} with {amount}{self._remark}"
        return Reading(said, structures, said.removeprefix(structures).strip(", "), parts)

    @property
    def _remark(self) -> str:
        return f" ({gloss})" if (gloss := self.statistic.gloss) else ""


class Triangle(Derived):
    """Its `terms` are its rows one after another, from n = 1 and k = 0."""

    is_triangle = True

    @property
    def reading(self) -> Reading:
        return self._with(self._valued("k"))._replace(lead="T(n,k) counts the")

    def with_value(self, value: str) -> str:
        """Name the objects whose statistic has a value such as "n - k"."""
        return self._with(self._valued(value)).objects

    @property
    def name(self) -> str:
        return f"Triangle read by rows: T(n,k) is the number of {self.reading.objects}."

    @property
    def text(self) -> str:
        """A sentence's triangle has no name that could be read, so it goes by the sentence."""
        return self.name if self.family_name else self.base.text

    @property
    def echo(self) -> str:
        return self.name if self.family_name else f"{self.text}, by {self.statistic.noun}"

    def as_read(self) -> dict[str, Any]:
        return super().as_read() | {"statistic": self.statistic.noun}

    @property
    def a0(self) -> int | None:
        """T(0,0), if that is the whole of row 0."""
        return None if (row := self.row_zero) is None or row[1:] else sum(row)

    def by_size(self, count: int, saves_memory: bool = False) -> Iterator[tuple[Any, ...]]:
        return self.own_rows(count)

    def terms(self, count: int, saves_memory: bool = False) -> Iterator[Any]:
        return islice(chain.from_iterable(self._all_rows()), count)

    @property
    def length(self) -> Length:
        return ROW_LENGTHS[LENGTHS.index(self.counted.length)]

    def identify(self, least: int) -> Iterator[list[Any]]:
        rows, length = list[Any](), self.length
        while not length.is_reached(rows, least):
            reach = min(length.most, max(_FIRST_ROWS, 2 * len(rows)))
            yield (rows := length.take(self.own_rows(reach), least))

    def is_trivial(self, identifying: list[Any]) -> bool:
        """With at most two counts in each row, it is no more than one or two plain sequences."""
        return not any(map(is_spread, identifying))

    @property
    def recurrence_bound(self) -> int:
        return self.counted.recurrence_bound_by(self.statistic)

    def objects(self, n: int) -> Iterable[Any]:
        return self.counted.objects(n)

    def draw(self, example: Any) -> Picture:
        return self.counted.draw(example)

    def total(self, objects: list[Any]) -> int:
        return self.counted.total(objects)

    def gallery(self, n: int, limit: int) -> dict[str, Any]:
        return self.counted.gallery(n, limit)

    def listing(self, n: int) -> Iterator[tuple[Any, ...]]:
        """Each of row n's objects is a pair with its k."""
        return (
            (each, self.counted.value(self.statistic, each)) for each in self.counted.listing(n)
        )

    def notation(self, listed: tuple[Any, ...]) -> str:
        return f"{self.counted.notation(listed[0])}  k = {listed[1]}"

    def _valued(self, value: str) -> str:
        noun = self.statistic.noun
        return f"{noun} {value}" if self.statistic.is_measure else f"{value} {noun}"

    def _all_rows(self) -> Iterator[Row]:
        done, empty = 0, 0
        while True:
            for row in islice(self.own_rows(max(_FIRST_ROWS, 2 * done)), done, None):
                done, empty = done + 1, 0 if row else empty + 1
                if empty > _EMPTY_ROWS + self.threshold:
                    raise InputError(f"rows {done - empty + 1} to {done} are all empty")
                yield row


class _Listed(Derived):
    """Its objects are picked from the base's listing, and shown in their notation."""

    def objects(self, n: int) -> Iterable[Any]:
        return self.listing(n)

    def draw(self, example: Any) -> Picture:
        return Picture([self.notation(example)])

    @property
    def conventions(self) -> Conventions:
        return Conventions()

    @property
    def is_incremental(self) -> bool:
        return False


class Total(_Listed):
    """The sum of k T(n,k). It counts the pairs of an object and a number from 1 to its k."""

    _is_spread = False

    @property
    def reading(self) -> Reading:
        objects, noun = self.base.reading.objects, self.statistic.noun + self._remark
        if self.statistic.is_measure:
            summed = noun.removeprefix("sum of the ")
            return Reading(f"sum of the {summed} over all {objects}", lead="a(n) is the")
        return Reading(f"{noun} in all {objects}")

    @property
    def name(self) -> str:
        said = self.reading.objects
        return f"S{said[1:]}." if self.statistic.is_measure else f"Total number of {said}."

    @property
    def a0(self) -> int | None:
        return None if (row := self.row_zero) is None else total_of(row)

    def terms(self, count: int, saves_memory: bool = False) -> Iterator[Any]:
        for row in self.own_rows(count):
            self._is_spread = self._is_spread or is_spread(row)
            yield total_of(row)

    @property
    def length(self) -> Length:
        """A row costs more than a term, so it has the length below its base's."""
        return LENGTHS[max(0, LENGTHS.index(self.counted.length) - 1)]

    def is_trivial(self, identifying: list[Any]) -> bool:
        """So it is if the triangle is, in the rows that were counted."""
        return not self._is_spread

    @property
    def recurrence_bound(self) -> int:
        """It is the derivative by y at 1, and that squares the denominator."""
        return 2 * self.counted.recurrence_bound_by(self.statistic)

    def series(self) -> "Series | None":
        return self.counted.total_series(self.statistic)

    def listing(self, n: int) -> Iterator[tuple[Any, ...]]:
        for each in self.counted.listing(n):
            yield from ((each, at + 1) for at in range(self.counted.value(self.statistic, each)))

    def notation(self, listed: tuple[Any, ...]) -> str:
        return (
            f"{self.counted.notation(listed[0])}  {self.statistic.singular or 'unit'} {listed[1]}"
        )


class Column(_Listed):
    """The objects whose statistic is one of some numbers, where no condition of theirs says it."""

    def __init__(self, base: Described, statistic: Statistic, amount: Amount) -> None:
        super().__init__(base, statistic)
        self._amount = amount

    @property
    def reading(self) -> Reading:
        amount, statistic = self._amount, self.statistic
        if statistic.is_measure:
            return self._with(f"{statistic.noun} {amount.as_size}")
        is_one = amount.is_singular and amount is not Amount.NONE
        return self._with(amount.before(statistic.singular if is_one else statistic.noun))

    @property
    def threshold(self) -> int:
        return super().threshold + self._amount.span * max(1, self.statistic.span)

    @property
    def a0(self) -> int | None:
        return None if (row := self.row_zero) is None else self._picked(row)

    def terms(self, count: int, saves_memory: bool = False) -> Iterator[Any]:
        return map(self._picked, self.own_rows(count))

    def listing(self, n: int) -> Iterator[tuple[Any, ...]]:
        value, statistic = self.counted.value, self.statistic
        return (each for each in self.counted.listing(n) if value(statistic, each) in self._amount)

    def notation(self, listed: tuple[Any, ...]) -> str:
        return self.counted.notation(listed)

    def _picked(self, row: Row) -> int:
        return sum(count for k, count in enumerate(row) if k in self._amount)


def known_to(subject: Described) -> str:
    """Say which statistics a definition has, for a refusal."""
    nouns = [f'"{each.noun}"' for each in subject.statistics]
    return f"they can be counted by {listed(nouns, 'or')}" if nouns else "they have none"


def is_spread(row: Row) -> bool:
    return len(row) - row.count(0) > 2
