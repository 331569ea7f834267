"""A killable worker process, with a blocking interface that needs no event loop."""

import math
import os
import pickle
import resource
import socket
import subprocess
import sys
from collections.abc import Callable, Iterator
from contextlib import suppress
from typing import Any, Literal, NamedTuple, TypeAlias, TypeVar

from stages.worker import wire

T = TypeVar("T")
Job: TypeAlias = Callable[[], Iterator[T]]


class TimeLimits(NamedTuple):
    """A job's time limits: the seconds that it may take in all, and between two items."""

    total: float = math.inf
    silence: float = math.inf


UNTIMED = TimeLimits()
_NEARLY_FULL = 0.7
_NICENESS = 10


class WorkerDiedError(ChildProcessError):
    """The process ended without being asked to."""


class JobFailedError(RuntimeError):
    """A job raised an exception, which is a bug. The message is its traceback."""


class Child:
    """A process that runs one job at a time. It sends `idle` at the start and after every job."""

    def __init__(self, memory: int | None = None, role: str = "general") -> None:
        """It dies rather than allocate more than `memory` bytes. `ps` shows its role."""
        ours, theirs = socket.socketpair()
        # Under `socket.setdefaulttimeout` they would not block.
        for end in (ours, theirs):
            end.setblocking(True)
        lifeline, self._lifeline = os.pipe()
        descriptors = (theirs.fileno(), lifeline)
        arguments = map(str, (*descriptors, memory or 0, role))
        self.limit_refusal: str | None = None
        """Why the system refused to limit its memory, if it did. Each `idle` carries this."""
        self._memory = memory
        self._connection = ours
        try:
            # -P and our own path: a folder called `store` where the user stands must not win.
            self._process = subprocess.Popen(
                [sys.executable, "-P", "-m", "stages.worker", *arguments],
                pass_fds=descriptors,
                stdin=subprocess.DEVNULL,
                stdout=subprocess.DEVNULL,
                env=os.environ | {"PYTHONPATH": os.pathsep.join(map(os.path.abspath, sys.path))},
                process_group=0,
            )
        finally:
            theirs.close()
            os.close(lifeline)

    def fileno(self) -> int:
        """A descriptor that is readable when `receive` has something to return or raise."""
        return self._connection.fileno()

    def send(self, job: Job[object]) -> None:
        try:
            wire.send(self._connection, job)
        except OSError:
            raise WorkerDiedError("a worker process died") from None

    def receive(self) -> tuple[Literal["item", "idle"], Any]:
        """Wait for the next message. A job's `StoreError` is no bug, and is raised as it is."""
        try:
            kind, value = pickle.loads(wire.receive(self._connection))
        except (EOFError, OSError):
            raise WorkerDiedError("a worker process died") from None
        if kind == "error":
            raise JobFailedError(value)
        if kind == "failure":
            raise value
        if kind == "idle":
            self.limit_refusal = value
        return kind, value

    def give_way(self) -> None:
        """Lower its priority, so that the answers to requests do not wait for a core."""
        with suppress(OSError):
            os.setpriority(os.PRIO_PROCESS, self._process.pid, os.nice(0) + _NICENESS)

    def is_alive(self) -> bool:
        return self._process.poll() is None

    def allocated(self) -> int:
        """Give the bytes that count against its limit, or 0 if there is no /proc."""
        with suppress(OSError), open(f"/proc/{self._process.pid}/statm", "rb") as file:
            return int(file.read().split()[5]) * resource.getpagesize()
        return 0

    def has_outgrown(self, size: float) -> bool:
        """Tell whether it has allocated more than `size` bytes, or most of its limit."""
        return self.allocated() > min(size, _NEARLY_FULL * (self._memory or math.inf))

    def kill(self) -> None:
        """End the process whatever it is doing, and release everything. Call it exactly once."""
        self._process.kill()
        self._process.wait()
        self._connection.close()
        os.close(self._lifeline)
