"""The counting jobs: many definitions on a short budget, or one term by term."""

import time
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import accumulate, islice

from stages.worker.comparing import Comparison
from stages.worker.rows import pack_rows
from store.engine.packing import pack
from store.tables.backlog import Waiting
from store.tables.records import Attempt, Status
from streamgen.alarm import TimeLimitReached, growth_limit, time_limit
from streamgen.errors import InputError
from streamgen.seam.countable import Countable
from streamgen.seam.definition import Definition
from streamgen.seam.family import Family

BUDGET = 2.0
"""Seconds for a definition's first attempt."""
GROWTH = 50 * 10**6
"""The bytes that it may add to its worker. The bulk family's never come near that."""
_SHARED = 0.02
"""The part of its budget that a definition may lose to those before it."""


def count_batch(
    family: Family,
    terms: int,
    waiting: Sequence[Waiting],
    budget: float,
    time_slice: float,
    one_by_one: bool,
) -> Iterator[Sequence[Attempt]]:
    """Yield the attempts in order, and start no more of them once the time slice is over."""
    attempts: list[Attempt] = []
    waiting = waiting[:]
    end = time.monotonic() + time_slice
    while len(attempts) < len(waiting):
        done = len(attempts)
        # Setting an alarm costs as much as a count, so those that start together share one.
        until = 0 if one_by_one else min(end, time.monotonic() + budget * _SHARED)
        try:
            with time_limit(budget), growth_limit(None if family.is_bulk else GROWTH):
                for code, key in islice(waiting, done, None):
                    attempts.append(_attempt(family, code, terms, key))
                    if time.monotonic() >= until:
                        break
        except TimeLimitReached:
            overrun = waiting[len(attempts) : len(attempts) + 1]
            attempts += map(overran, overrun)
        if one_by_one:
            yield attempts[done:]
        if time.monotonic() >= end:
            break
    yield [] if one_by_one else pack_rows(attempts, Attempt)


def overran(waiting: Waiting) -> Attempt:
    """Make the attempt that sends a definition to the slow lane."""
    return Attempt(*waiting, "slow", pack(()))


def count_slowly(definition: Definition, terms: int, saves_memory: bool = True) -> Iterator[int]:
    """Yield each term as it is found. A definition that the counter refuses ends early."""
    with suppress(InputError):
        yield from definition.countable().by_size(terms, saves_memory)


def identify_slowly(definition: Definition, terms: int) -> Iterator[Attempt]:
    """Yield a `slow` attempt whenever there are more terms, and then the final one."""
    countable, reached = definition.countable(), list[int]()
    growing = (
        accumulate([term] for term in countable.terms(terms, True))
        if definition.family.is_bulk
        else countable.identify(terms)
    )
    try:
        for reached in growing:
            yield Attempt(definition.code, b"", "slow", pack(reached))
    except InputError:
        yield Attempt(definition.code, b"", "refused", pack(reached))
    else:
        yield _counted(countable, definition.code, b"", reached)


def settle_slowly(comparison: Comparison) -> Iterator[Sequence[int]]:
    """Yield the definition's terms once they tell it from the other, or reach the threshold."""
    with suppress(InputError):
        yield comparison.settled().own.terms


def count_briefly(
    definition: Definition, terms: int, budget: float = BUDGET, key: bytes = b""
) -> Attempt:
    try:
        with time_limit(budget):
            return _attempt(definition.family, definition.code, terms, key)
    except TimeLimitReached:
        return overran((definition.code, key))


def _attempt(family: Family, code: bytes, terms: int, key: bytes) -> Attempt:
    countable = family.countable(code)
    try:
        if family.is_bulk:
            reached = countable.all_terms(terms)
        else:
            *_, reached = countable.identify(terms)
    except InputError:
        return Attempt(code, key, "refused", pack(()))
    return _counted(countable, code, key, reached)


def _counted(countable: Countable, code: bytes, key: bytes, terms: list[int]) -> Attempt:
    status: Status = "zero" if countable.is_trivial(terms) else "counted"
    return Attempt(code, key, status, pack(terms), countable.recurrence_bound)
