"""A time limit on code that counts."""

import signal
import threading
from collections.abc import Iterable, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext, suppress
from typing import TypeVar

LONGEST = 1e8
"""Seconds that every interval timer can hold."""
_T = TypeVar("_T")


class TimeLimitReached(BaseException):
    """Not an `Exception`, so that no handler in the code it interrupts can swallow it."""


def time_limit(seconds: float | None) -> AbstractContextManager[None]:
    """Raise `TimeLimitReached` in the block when the time is up."""
    if seconds is None:
        return nullcontext()
    # A program that uses us as a library may call from any thread, or have an alarm of its own.
    is_main = threading.current_thread() is threading.main_thread()
    is_free = is_main and not signal.getitimer(signal.ITIMER_REAL)[0]
    return _by_signal(seconds) if is_free else _by_timer(seconds)


def take_within(seconds: float | None, terms: Iterable[_T]) -> list[_T]:
    """As many of the terms as there is time for."""
    reached = []
    with suppress(TimeLimitReached), time_limit(seconds):
        for term in terms:
            reached.append(term)
    return reached


@contextmanager
def _by_signal(seconds: float) -> Iterator[None]:
    def expire(*_: object) -> None:
        raise TimeLimitReached

    previous = signal.signal(signal.SIGALRM, expire)
    try:
        signal.setitimer(signal.ITIMER_REAL, seconds)
        yield
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, previous)


@contextmanager
def _by_timer(seconds: float) -> Iterator[None]:
    """Have the interpreter raise in this thread, which it does between two of its instructions."""
    from ctypes import c_ulong, py_object, pythonapi

    thread, is_running = c_ulong(threading.get_ident()), threading.Lock()
    is_over = False

    def expire() -> None:
        with is_running:
            if not is_over:
                pythonapi.PyThreadState_SetAsyncExc(thread, py_object(TimeLimitReached))

    timer = threading.Timer(seconds, expire)
    timer.daemon = True
    try:
        timer.start()
        yield
    finally:
        with is_running:
            is_over = True
        timer.cancel()
