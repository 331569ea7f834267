"""Worker processes for Trio tasks. Cancelling a job kills the process that runs it."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Container
from contextlib import suppress
from functools import cache
from typing import Self, TypeVar

import structlog
import trio

from stages.runtime import priority
from stages.runtime.dispatch import Dispatcher, PooledWorker
from stages.worker import early
from stages.worker.child import UNTIMED, Child, Job, TimeLimits, WorkerDiedError
from store.errors import ReadersFullError

T = TypeVar("T")

LEAN = 80 * 10**6
"""The bytes that a worker needs to keep its libraries and some caches."""
LOOK_FOR_ROOM_EVERY = 1.0
"""How often a waiting task looks at `Workers.size`, which grows when a cluster does."""
_ATTEMPTS = 8
_RETRY_READ_AFTER = 1.0
log = structlog.get_logger()


class Workers(ABC):
    """Somewhere to run jobs: this machine's processes, or a cluster's."""

    @property
    @abstractmethod
    def size(self) -> int:
        """How many jobs keep the workers busy. It may change."""

    @property
    def cores(self) -> int:
        """How many jobs can run at the same moment."""
        return self.size

    @abstractmethod
    async def stream(
        self, job: Job[T], take: Callable[[T], None], time_limits: TimeLimits = UNTIMED
    ) -> None:
        """Run a job, and pass on what it yields. The clocks start once a worker is ready for it.

        Raises:
            trio.TooSlowError: The job, or the wait for one item, took too long.
            WorkerDiedError: The worker died in the course of the job.
        """

    async def run(self, job: Job[T]) -> T:
        """Run a job that yields once, and try again if its worker dies."""
        results: list[T] = []
        for _ in range(_ATTEMPTS):
            try:
                await self.stream(job, results.append)
            except WorkerDiedError:
                log.warning("a worker died; its job will be run again")
            else:
                return results[-1]
        raise ChildProcessError(
            f"one job killed its worker {_ATTEMPTS} times, most likely out of memory; "
            "it may need a higher --worker-memory"
        )


class Wrapped(Workers):
    """Other workers, with something done around each job."""

    def __init__(self, workers: Workers) -> None:
        self._workers = workers

    @property
    def size(self) -> int:
        return self._workers.size

    @property
    def cores(self) -> int:
        return self._workers.cores


class Pool(Workers):
    """Up to `size` workers, started when first needed and kept until the `with` block ends.

    A job that is a partial of a function in `caching` goes by preference to a worker that last ran
    that function. A job that finds the store's table of readers full is run again until it gets a
    place. With `keeps`, a worker is ended if a job leaves it with more bytes than that gives, or
    with most of its memory filled. That bounds every cache, whatever the size of its entries.
    """

    def __init__(
        self,
        size: int,
        memory: int | None = None,
        caching: Container[object] = (),
        keeps: Callable[[], float] | None = None,
        role: str = "general",
    ) -> None:
        self._size = size
        self._memory = memory
        self._caching = caching
        self._keeps = keeps
        self._role = role
        self._busy: set[Child] = set()
        self._dispatcher = Dispatcher(size)

    @property
    def size(self) -> int:
        return self._size

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.dismiss_idle()

    def allocated(self) -> int:
        """Give the bytes that all its workers have allocated."""
        idle = (worker.child for worker in self._dispatcher.free if worker.child)
        return sum(child.allocated() for child in (*self._busy, *idle))

    def dismiss_idle(self) -> None:
        """End the idle processes to free their memory. Others start when there is work again."""
        for worker in self._dispatcher.free:
            if worker.child:
                worker.child.kill()
                worker.child = None

    async def stream(
        self, job: Job[T], take: Callable[[T], None], time_limits: TimeLimits = UNTIMED
    ) -> None:
        while True:
            with suppress(ReadersFullError):
                return await self._stream(job, take, time_limits)
            report_full_readers()
            await trio.sleep(_RETRY_READ_AFTER)

    async def _stream(
        self, job: Job[T], take: Callable[[T], None], time_limits: TimeLimits
    ) -> None:
        function = getattr(job, "func", None)
        kind = function if function in self._caching else None
        async with self._dispatcher.take(kind) as worker:
            child = await self._take_child(worker)
            self._busy.add(child)
            try:
                child.send(job)
                with priority.OF_WORKERS.applied_to(child), trio.fail_after(time_limits.total):
                    while True:
                        with trio.fail_after(time_limits.silence):
                            await trio.lowlevel.wait_readable(child)
                        message, item = child.receive()
                        if message == "idle":
                            break
                        take(item)
            except BaseException:
                child.kill()
                raise
            finally:
                self._busy.remove(child)
            if self._keeps and child.has_outgrown(self._keeps()):
                child.kill()
            else:
                worker.child = child

    async def _take_child(self, worker: PooledWorker) -> Child:
        child, worker.child = worker.child, None
        if child:
            if child.is_alive():
                return child
            child.kill()
        for _ in range(_ATTEMPTS):
            with suppress(WorkerDiedError):
                return await _start(self._memory, self._role)
        raise ChildProcessError(
            "worker processes die as soon as they start, most likely out of memory; "
            "is `ulimit -d` or `ulimit -v` set?"
        )


async def _start(memory: int | None, role: str) -> Child:
    started = early.take(memory)
    child = started or Child(memory, role)
    try:
        for _ in range(2 if started else 1):
            await trio.lowlevel.wait_readable(child)
            child.receive()
    except BaseException:
        child.kill()
        raise
    if child.limit_refusal:
        report_unlimited_memory(child.limit_refusal)
    return child


@cache
def report_full_readers() -> None:
    """Warn only once, however many stages and workers meet the cause."""
    log.warning(
        "other programs hold every place in the database's table of readers; "
        "work that needs one waits until it is free"
    )


@cache
def report_unlimited_memory(reason: str) -> None:
    log.warning(
        "the system refuses RLIMIT_DATA, so workers run without the limit of --worker-memory",
        reason=reason,
    )
