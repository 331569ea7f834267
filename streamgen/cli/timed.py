"""Counting in the command's own process, under `--time-limit`."""

import sys
from collections.abc import Iterable
from contextlib import suppress
from typing import TypeVar

from stages.worker.alarm import TimeLimitReached, time_limit

MAX_TERMS = 100_000
_T = TypeVar("_T")


def take_within(seconds: float, terms: Iterable[_T]) -> list[_T]:
    """As many of the terms as there is time for."""
    reached = []
    with suppress(TimeLimitReached), time_limit(seconds):
        for term in terms:
            reached.append(term)
    return reached


def report_time_limit(seconds: float, reached: int, wanted: int, place: str = "") -> None:
    print(
        f"streamgen: {place}the time limit of {seconds:g} s was reached "
        f"after {reached} of {wanted} terms",
        file=sys.stderr,
    )
