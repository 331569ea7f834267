"""Counting on, so that whoever stops early has the terms so far."""

from collections.abc import Iterator
from itertools import islice
from typing import Any

from streamgen.seam.countable import Countable

_FIRST_PASS = 6


def in_passes(subject: Countable, last: int, done: int = 0) -> Iterator[Any]:
    """Yield the terms or rows for n = `done` + 1 to `last`.

    Some methods yield nothing until they have every term, so each pass goes twice as far as the
    one before, and ends the count if it is past a limit.
    """
    goals = [last]
    while not subject.is_incremental and goals[-1] // 2 >= max(_FIRST_PASS, done + 1):
        goals.append(goals[-1] // 2)
    for goal in reversed(goals):
        yield from islice(subject.by_size(goal), done, None)
        done = goal
