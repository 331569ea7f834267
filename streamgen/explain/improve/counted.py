"""An entry's sequence as its name defines it, under the entry's own indexes."""

import time
from collections.abc import Sequence
from contextlib import suppress
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

from streamgen.alarm import TimeLimitReached, take_within, time_limit
from streamgen.errors import InputError, until_refused
from streamgen.explain.given import agreeing_start
from streamgen.explain.improve.findings import SkippedError
from streamgen.logic.numerals import from_decimal
from streamgen.oeis.entries import Entry
from streamgen.seam.countable import Countable

if TYPE_CHECKING:
    from streamgen.counting.recurrence import Laws

TELLING = 6
"""So many terms other than 0 do not agree by chance."""
_MOST_TERMS, _FOR_A_SHIFT = 20_000, 10


class Clock:
    def __init__(self, seconds: float | None) -> None:
        self._end = seconds and time.monotonic() + seconds

    def share(self, part: float = 0.5) -> float | None:
        """A part of the seconds that are left."""
        return self._end and max(part * (self._end - time.monotonic()), 1e-3)


class Compared(NamedTuple):
    """One of the entry's terms beside our count."""

    place: str
    """Such as "a(5)"."""
    ours: int
    theirs: int


class Bound(NamedTuple):
    """The terms from a(`first`) on obey a recurrence with constant coefficients of this order."""

    order: int
    first: int
    reason: str
    method: str


class Counted:
    """The entry's a(n) is the name's count at n + `shift`. Below 1 it is what the entry says."""

    def __init__(self, subject: Countable, entry: Entry, clock: Clock) -> None:
        self.subject, self.entry, self.clock = subject, entry, clock
        self.offset, self.shift = entry.offset or 0, 0
        self.data = list(map(from_decimal, entry.terms))
        self.end = self.offset + len(self.data) - 1
        self.is_cut_short = False
        self._terms: list[int] = []

    def __getitem__(self, n: int) -> int:
        if n < self.offset:
            raise IndexError(n)
        return self._terms[n + self.shift - 1] if n + self.shift > 0 else self.data[n - self.offset]

    @property
    def last(self) -> int:
        return len(self._terms) - self.shift

    def count_to(self, n: int, seconds: float | None = None) -> bool:
        """Count for so long, or for half of the time that is left. Tell whether n was reached."""
        if len(self._terms) < (wanted := min(n + self.shift, _MOST_TERMS)):
            refusals: list[InputError] = []
            terms = until_refused(self.subject.terms(wanted), refusals.append)
            try:
                reached = take_within(seconds or self.clock.share(), terms)
            except InputError:
                if not self._terms:
                    raise
                return False
            self.is_cut_short |= len(reached) < wanted and not refusals and not seconds
            self._terms = max(self._terms, reached, key=len)
        return self.last >= n

    def own_terms(self, count: int) -> Sequence[int]:
        """The name's counts from 1 on, as far as there is time."""
        self.count_to(count - self.shift)
        return self._terms[:count]

    def align(self) -> list[Compared]:
        """Count the data, and shift the name only where that alone makes them agree.

        Raises:
            SkippedError: The data may be the count's under other indexes, which are not certain.
        """
        if abs(self.end) > _MOST_TERMS:
            raise SkippedError("too-large", f"its data reach n = {self.end:,}")
        self.count_to(self.end)
        if all(each.ours == each.theirs for each in self._compared()):
            return self._compared()
        self.count_to(self.end + _FOR_A_SHIFT + self.subject.threshold)
        if (start := agreeing_start(self._terms, self.entry)) is not None:
            self.shift = start - self.offset
            self.count_to(self.end)
            if agreeing(self._compared()) < TELLING:
                raise SkippedError("unread", "its few terms agree only with a shift of its name")
            if _is_periodic([each.ours for each in self._compared()]):
                raise SkippedError("unread", "its data repeat, so no shift of its name is certain")
        elif agreeing_start(list(filter(None, self._terms)), self.entry) is not None:
            raise SkippedError("unread", "its data leave out zeros, and its name does not")
        return self._compared()

    @property
    def basis(self) -> str:
        """What ties an argument to the entry."""
        moved = f"The entry's a(n) is the count that its name gives for n{self.shift:+}. "
        given = f" Terms before a({1 - self.shift}) are taken from the entry."
        compared = len(self._compared())
        agrees = f"The count agrees with {compared} terms of the data."
        return moved * bool(self.shift) + agrees + given * (compared < len(self.data))

    @cached_property
    def laws(self) -> "Laws | None":
        """These are in the name's own indexes, and may be guesses."""
        from streamgen.explain.laws import laws_of

        subject = self.subject
        with suppress(TimeLimitReached, InputError), time_limit(self.clock.share(0.75)):
            can_prove = subject.recurrence_bound or subject.sentence or subject.series()
            return laws_of(subject, self.clock.share(), self._terms) if can_prove else None
        return None

    @property
    def proved_laws(self) -> "Laws | None":
        """The same, if they have a recurrence that is proved."""
        laws = self.laws
        return laws if laws and laws.is_fit_proved else None

    @property
    def derivation(self) -> tuple[str, str]:
        """Say why the `laws` hold, and by what method."""
        assert self.laws
        states, function, series = (
            self.subject.recurrence_bound,
            self.laws.function,
            self.laws.series,
        )
        if states and len(self.laws.terms) > 2 * states:
            determined = f"So the {len(self.laws.terms)} terms that were counted determine it."
            return f"{_by_matrix(states)} {determined}", _TRANSFER
        method = (series and series.method) or "the counting method"
        if not function or not function.proved:
            return f"The recurrence follows from {method}.", method
        label = "e.g.f." if function.kind == "exponential" else "g.f."
        return f"By {method}, the objects have the {label} {function.text}.", method

    @cached_property
    def bound(self) -> Bound | None:
        if states := self.subject.recurrence_bound:
            return Bound(states, 1 - self.shift, _by_matrix(states), _TRANSFER)
        if not ((laws := self.proved_laws) and (fit := laws.fit) and fit.is_constant):
            return None
        (reason, method), first = self.derivation, fit.start - fit.order - self.shift
        so = f"So the terms from a({first}) on satisfy a linear recurrence of order {fit.order}."
        return Bound(fit.order, first, f"{reason} {so}", method)

    def _compared(self) -> list[Compared]:
        shared = range(max(self.offset, 1 - self.shift), min(self.end, self.last) + 1)
        return [Compared(f"a({n})", self[n], self.data[n - self.offset]) for n in shared]


_TRANSFER = "the transfer-matrix method"


def _by_matrix(states: int) -> str:
    return (
        f"The objects are counted by a transfer matrix with at most {states} states, so by "
        f"Cayley-Hamilton the counts satisfy a linear recurrence of order at most {states}."
    )


def _is_periodic(terms: list[int]) -> bool:
    return any(terms[step:] == terms[:-step] for step in range(1, len(terms) // 2 + 1))


def agreeing(compared: list[Compared]) -> int:
    return sum(0 != each.ours == each.theirs for each in compared)


def is_mostly_different(compared: list[Compared]) -> bool:
    return sum(each.ours != each.theirs for each in compared) >= agreeing(compared)


def differs_only_at_first(compared: list[Compared]) -> bool:
    differs = [each.ours != each.theirs for each in compared]
    return differs == sorted(differs, reverse=True)
