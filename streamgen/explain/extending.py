"""Counting on, so that whoever stops early has the terms so far."""

from collections.abc import Iterator, Sequence
from itertools import islice
from typing import Any

from store.errors import StoreError
from store.tables.records import Record
from streamgen.seam.countable import Countable

MOST_DIGITS = 1_000_000
"""For all the terms of one reply. It bounds what the daemon holds for a client that stalls."""
_FIRST_PASS = 6


def in_passes(subject: Countable, last: int, least: int = 0) -> Iterator[Any]:
    """Yield the terms or rows for n = 1 to `last`.

    Some methods yield nothing until they have every term. So each pass goes twice as far as the
    one before, and the first goes past n = `least`.
    """
    goals, done = [last], 0
    while not subject.is_incremental and goals[-1] // 2 >= max(_FIRST_PASS, least + 1):
        goals.append(goals[-1] // 2)
    for goal in reversed(goals):
        yield from islice(subject.by_size(goal), done, None)
        done = goal


def recounted(record: Record, last: int) -> Iterator[Any]:
    """Yield a record's terms or rows for n = 1 to `last`, by its own definition.

    Raises:
        StoreError: A stored one differs.
    """
    stored: Sequence[Any] = record.terms
    for n, term in enumerate(in_passes(record.definition.countable(), last, len(stored)), 1):
        if n <= len(stored) and term != stored[n - 1]:
            place = f"row {n}" if record.is_triangle else f"a({n})"
            raise StoreError(f"the stored {place} is not the count of the sequence's sentence")
        yield term
