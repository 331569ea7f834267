"""A time limit on the main thread of a process that counts, by SIGALRM."""

import signal
from collections.abc import Iterator
from contextlib import contextmanager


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
