"""Counting in the command's own process, under `--time-limit`."""

import signal
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from typing import TypeVar

MAX_TERMS = 100_000
_T = TypeVar("_T")


class TimeLimitReached(BaseException):
    """Not an `Exception`, so that no handler in the code it interrupts can swallow it."""


@contextmanager
def time_limit(seconds: float) -> Iterator[None]:
    def expire(*_: object) -> None:
        raise TimeLimitReached

    previous = signal.signal(signal.SIGALRM, expire)
    try:
        signal.setitimer(signal.ITIMER_REAL, seconds)
        yield
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, previous)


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
