"""Limits on the time and the memory of code that counts.

A limit works by raising an exception in the code that it limits. It waits for an import to end:
a module that is left half imported, as sympy would be, stays broken until the process exits.
"""

import errno
import resource
import signal
import sys
import threading
import time
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable
from contextlib import AbstractContextManager, nullcontext, suppress
from dataclasses import dataclass
from queue import SimpleQueue
from types import FrameType
from typing import TypeVar

LONGEST = 1e8
"""The longest time limit, in seconds: every interval timer can hold it."""
_SOON = 0.05
_NO_THREAD_OR_LOCK = ("can't start new thread", "can't allocate")
_T = TypeVar("_T")


class TimeLimitReached(BaseException):
    """The time is up. This is no `Exception`, so that the interrupted code cannot swallow it."""


class _MemoryLimitError(MemoryError):
    pass


class _Limits(threading.local):
    def __init__(self) -> None:
        self.running: set[_Limit] = set()


_limits = _Limits()


def time_limit(seconds: float | None) -> AbstractContextManager[None]:
    """Raise `TimeLimitReached` in the block when the time is up."""
    if seconds is None:
        return nullcontext()
    # A program that uses us as a library may call from any thread, or have an alarm of its own.
    is_main = threading.current_thread() is threading.main_thread()
    is_free = is_main and not signal.getitimer(signal.ITIMER_REAL)[0]
    return _BySignal(seconds) if is_free else _ByThread(seconds, TimeLimitReached, lambda: True)


def memory_limit(size: int) -> AbstractContextManager[None]:
    """Raise `MemoryError` in the block when it makes the process hold over `size` bytes.

    Under the system's own limit GMP would abort, and the terms so far would be lost.
    """
    most = max(size, _resident())
    return _ByThread(_SOON, _MemoryLimitError, lambda: _resident() > most)


def growth_limit(size: int | None) -> AbstractContextManager[None]:
    """End the block as if its time were up, once the process has grown by `size` bytes in it."""
    if size is None:
        return nullcontext()
    most = _resident() + size
    return _ByThread(_SOON, TimeLimitReached, lambda: _resident() > most)


def take_within(seconds: float | None, terms: Iterable[_T]) -> list[_T]:
    """Return as many of the terms as there is time for."""
    reached = []
    with suppress(TimeLimitReached), time_limit(seconds):
        for term in terms:
            reached.append(term)
    return reached


def is_lack_of_memory(error: BaseException) -> bool:
    """Tell whether an exception is one of the forms that a refused allocation takes.

    Python 3.11 raises `SystemError` if it cannot grow its stack. A thread needs a stack too, and a
    compiled module a mapping.
    """
    return (
        isinstance(error, MemoryError | SystemError)
        or (isinstance(error, OSError) and error.errno == errno.ENOMEM)
        or (isinstance(error, ImportError) and " map " in str(error))
        or (isinstance(error, RuntimeError) and str(error).startswith(_NO_THREAD_OR_LOCK))
    )


def _resident() -> int:
    """Return the resident size in bytes. Without /proc, as on macOS, it is the peak so far."""
    try:
        with open("/proc/self/statm", "rb") as file:
            return int(file.read().split()[1]) * resource.getpagesize()
    except OSError:
        return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss


class _Limit(ABC):
    """A block that is interrupted once its limit is reached, and never after it has ended."""

    def __enter__(self) -> None:
        if not isinstance(sys.unraisablehook, _UnraisableHook):
            sys.unraisablehook = _UnraisableHook(sys.unraisablehook)
        # A script that is being imported may set a limit itself.
        self._protected_outside = _protected_frames(sys._getframe(1))
        _limits.running.add(self)
        try:
            self._start()
        except BaseException:
            self.__exit__(None)
            raise

    def __exit__(self, error: type[BaseException] | None, *_: object) -> None:
        _limits.running.discard(self)
        self._stop()
        if error is TimeLimitReached:
            # It may be that of an enclosing limit, which our caller will take for ours.
            _raise_again()

    def _may_raise(self, frame: FrameType | None) -> bool:
        return _protected_frames(frame) <= self._protected_outside

    @abstractmethod
    def raise_again(self) -> None:
        """Raise the exception again shortly, if the limit has been reached."""

    @abstractmethod
    def _start(self) -> None: ...

    @abstractmethod
    def _stop(self) -> None: ...


_ENTER_AND_EXIT = (_Limit.__enter__.__code__, _Limit.__exit__.__code__)


def _protected_frames(frame: FrameType | None) -> int:
    """Count the calls on a stack that import a module, or that start or stop a limit."""
    count = 0
    while frame:
        code = frame.f_code
        count += code.co_filename.startswith("<frozen importlib") or code in _ENTER_AND_EXIT
        frame = frame.f_back
    return count


def _raise_again() -> None:
    for limit in list(_limits.running):
        limit.raise_again()


class _BySignal(_Limit):
    def __init__(self, seconds: float) -> None:
        self._seconds = seconds

    def raise_again(self) -> None:
        signal.setitimer(signal.ITIMER_REAL, max(self._deadline - time.monotonic(), _SOON))

    def _start(self) -> None:
        self._deadline = time.monotonic() + self._seconds
        self._previous = signal.signal(signal.SIGALRM, self._expire)
        signal.setitimer(signal.ITIMER_REAL, self._seconds)
        # A signal may come late, so do not start a block whose time is already up.
        if time.monotonic() >= self._deadline:
            raise TimeLimitReached

    def _stop(self) -> None:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, self._previous)

    def _expire(self, _: int, frame: FrameType | None) -> None:
        if self in _limits.running:
            if self._may_raise(frame):
                raise TimeLimitReached
            self.raise_again()


class _ByThread(_Limit):
    """A thread asks `is_due` every so many seconds, and has the interpreter raise `error`."""

    def __init__(
        self, seconds: float, error: type[BaseException], is_due: Callable[[], bool]
    ) -> None:
        self._seconds = seconds
        self._error = error
        self._is_due = is_due
        self._raising = threading.Lock()
        self._over = threading.Event()
        self._wake_ups = SimpleQueue[None]()
        self._has_raised = False

    def raise_again(self) -> None:
        if self._has_raised:
            self._wake_ups.put(None)

    def _start(self) -> None:
        from ctypes import c_ulong, py_object, pythonapi

        thread = threading.get_ident()

        def watch() -> None:
            while not self._over.wait(self._seconds) and not self._is_due():
                pass
            while not self._over.is_set():
                with self._raising:
                    if not self._over.is_set() and self._may_raise(sys._current_frames()[thread]):
                        self._has_raised = True
                        pythonapi.PyThreadState_SetAsyncExc(c_ulong(thread), py_object(self._error))
                if self._has_raised:
                    self._wake_ups.get()
                    self._has_raised = False
                self._over.wait(_SOON)

        threading.Thread(target=watch, daemon=True).start()

    def _stop(self) -> None:
        with self._raising:
            self._over.set()
        self._wake_ups.put(None)


@dataclass(frozen=True, slots=True)
class _UnraisableHook:
    """Python prints and drops an exception that lands in a finalizer. Ours is raised anew.

    That is not rare: after a long collection, the first code to run is often a weak reference's.
    """

    otherwise: Callable[["sys.UnraisableHookArgs"], object]

    def __call__(self, dropped: "sys.UnraisableHookArgs", /) -> None:
        if dropped.exc_type in (TimeLimitReached, _MemoryLimitError):
            _raise_again()
        else:
            self.otherwise(dropped)
