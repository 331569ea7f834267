"""Limits on the time and the memory of code that counts."""

import resource
import signal
import sys
import threading
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext, suppress
from dataclasses import dataclass
from functools import partial
from queue import SimpleQueue
from typing import TypeVar

LONGEST = 1e8
"""Seconds that every interval timer can hold."""
_SOON = 0.05
_T = TypeVar("_T")


class TimeLimitReached(BaseException):
    """Not an `Exception`, so that no handler in the code it interrupts can swallow it."""


class _MemoryLimitError(MemoryError):
    pass


class _Limits(threading.local):
    def __init__(self) -> None:
        self.running: set[Callable[[], object]] = set()
        """What makes each of this thread's limits strike again."""


_limits = _Limits()


def time_limit(seconds: float | None) -> AbstractContextManager[None]:
    """Raise `TimeLimitReached` in the block when the time is up."""
    if seconds is None:
        return nullcontext()
    # A program that uses us as a library may call from any thread, or have an alarm of its own.
    is_main = threading.current_thread() is threading.main_thread()
    is_free = is_main and not signal.getitimer(signal.ITIMER_REAL)[0]
    return _by_signal(seconds) if is_free else _by_thread(seconds, TimeLimitReached, lambda: True)


def memory_limit(size: int) -> AbstractContextManager[None]:
    """Raise `MemoryError` in the block when it makes the process hold over `size` bytes.

    Under the system's own limit GMP would abort, and the terms so far would be lost.
    """
    most = max(size, _resident())
    return _by_thread(_SOON, _MemoryLimitError, lambda: _resident() > most)


def take_within(seconds: float | None, terms: Iterable[_T]) -> list[_T]:
    """As many of the terms as there is time for."""
    reached = []
    with suppress(TimeLimitReached), time_limit(seconds):
        for term in terms:
            reached.append(term)
    return reached


def _resident() -> int:
    """Without /proc it is the peak, in bytes as macOS gives it."""
    try:
        with open("/proc/self/statm", "rb") as file:
            return int(file.read().split()[1]) * resource.getpagesize()
    except OSError:
        return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss


@contextmanager
def _by_signal(seconds: float) -> Iterator[None]:
    deadline = time.monotonic() + seconds

    def expire(*_: object) -> None:
        raise TimeLimitReached

    def strike_again() -> None:
        signal.setitimer(signal.ITIMER_REAL, max(deadline - time.monotonic(), _SOON))

    previous = signal.signal(signal.SIGALRM, expire)
    try:
        _heed_drops(strike_again)
        signal.setitimer(signal.ITIMER_REAL, seconds)
        # A signal may come late, and a block whose time is already up is not to race it.
        if time.monotonic() >= deadline:
            raise TimeLimitReached
        yield
    finally:
        _limits.running.discard(strike_again)
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, previous)


@contextmanager
def _by_thread(
    seconds: float, error: type[BaseException], is_due: Callable[[], bool]
) -> Iterator[None]:
    """Ask every so many seconds. The interpreter then raises between two of our instructions."""
    from ctypes import c_ulong, py_object, pythonapi

    thread, is_running = c_ulong(threading.get_ident()), threading.Lock()
    over, wakings = threading.Event(), SimpleQueue[None]()

    def watch() -> None:
        while not over.wait(seconds) and not is_due():
            pass
        while not over.is_set():
            with is_running:
                if not over.is_set():
                    pythonapi.PyThreadState_SetAsyncExc(thread, py_object(error))
            wakings.get()
            over.wait(_SOON)

    wake = partial(wakings.put, None)
    try:
        _heed_drops(wake)
        threading.Thread(target=watch, daemon=True).start()
        yield
    finally:
        _limits.running.discard(wake)
        with is_running:
            over.set()
        wake()


def _heed_drops(strike_again: Callable[[], object]) -> None:
    if not isinstance(sys.unraisablehook, _DropHook):
        sys.unraisablehook = _DropHook(sys.unraisablehook)
    _limits.running.add(strike_again)


@dataclass(frozen=True, slots=True)
class _DropHook:
    """Python prints and drops an exception that lands in a finalizer. Ours is raised anew.

    That is not rare: after a long collection, the first code to run is often a weak reference's.
    """

    otherwise: Callable[["sys.UnraisableHookArgs"], object]

    def __call__(self, dropped: "sys.UnraisableHookArgs", /) -> None:
        if dropped.exc_type in (TimeLimitReached, _MemoryLimitError):
            for strike_again in list(_limits.running):
                strike_again()
        else:
            self.otherwise(dropped)
