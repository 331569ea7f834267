"""A time limit for work that a command does in its own process."""

import signal
from collections.abc import Iterator
from contextlib import contextmanager, suppress


class _TimeLimitReached(BaseException):
    """Not an `Exception`, so that no handler in the code it interrupts can swallow it."""


@contextmanager
def move_on_after(seconds: float) -> Iterator[None]:
    """Leave the block, quietly, once the time is up."""

    def expire(*_: object) -> None:
        raise _TimeLimitReached

    previous = signal.signal(signal.SIGALRM, expire)
    with suppress(_TimeLimitReached):
        try:
            signal.setitimer(signal.ITIMER_REAL, seconds)
            yield
        finally:
            signal.setitimer(signal.ITIMER_REAL, 0)
            signal.signal(signal.SIGALRM, previous)
