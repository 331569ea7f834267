"""Killable processes for the work that a request asks for, apart from the miner's."""

import asyncio
import weakref
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial
from typing import Any

from stages.worker.child import Child, Job, WorkerDiedError
from store.errors import ReadersFullError
from streamgen.errors import InputError
from streamgen.web.jobs import guarded
from streamgen.web.replies import RefusedError

_MEMORY = 2 << 30
_IDLE_SECONDS = 120
_START_SECONDS = 60
_WAIT_SECONDS = 20
"""The longest that a job waits in the queue."""
_IMPORT_JOBS: Job[object] = partial(guarded, iter, ())
"""A job that yields nothing. A new process has imported the module of the jobs once it ends."""
_BUSY = "the daemon is busy with other requests of this kind"


class BusyError(RefusedError):
    def __init__(self, reason: str) -> None:
        super().__init__(429, f"{reason}; try again shortly", {"Retry-After": "2"})


class DiedError(RefusedError):
    def __init__(self, items: list[Any]) -> None:
        """`items` is what the job had yielded."""
        super().__init__(422, "the worker died, most likely for lack of memory")
        self.items = items


class Workers:
    """Runs `size` jobs and queues `queue` more, in processes that live while they are used."""

    def __init__(
        self,
        size: int,
        queue: int,
        seconds: float,
        keeps_one: bool = False,
        grace_seconds: float = 0,
        memory: int = _MEMORY,
        gives_way: bool = False,
    ) -> None:
        """A job whose client has left has `grace_seconds` to end, which saves its process.

        If it `keeps_one`, its last process stays however long that is idle. If it `gives_way`,
        its processes have the miner's low priority.
        """
        self._gives_way = gives_way
        self._grace_seconds = grace_seconds
        self._keeps_one = keeps_one
        self._memory = memory
        self._seconds = seconds
        self._slots = asyncio.Semaphore(size)
        self._room = size + queue
        self._running = 0
        """The jobs that have a slot, and with it a process or a claim to the next free one."""
        self._started = weakref.WeakKeyDictionary[Child, None]()
        """Its processes, oldest first. That one has the fullest caches, so it is asked first."""
        self._busy: set[Child] = set()
        self._idle: dict[Child, asyncio.TimerHandle] = {}
        self._preparing: set[asyncio.Task[None]] = set()
        """One for each process that is starting, or ending a job that nobody waits for."""
        self._has_changed = asyncio.Event()
        self._is_closed = False

    def close(self) -> None:
        self._is_closed = True
        for task in self._preparing:
            task.cancel()
        for child in list(self._idle):
            self._retire(child)

    async def warm(self, job: Callable[..., Iterator[Any]], *args: object) -> None:
        """Have a process ready. One that is started for this runs the job, for its imports."""
        if not (self._idle or self._busy or self._preparing):
            # The first job will meet the same failure, and report it.
            with suppress(OSError):
                self._start(partial(guarded, job, *args))
        if self._preparing:
            await asyncio.wait(self._preparing)

    async def finish(self, job: Callable[..., Iterator[Any]], *args: object) -> list[Any]:
        """Return all that the job yields, or refuse the request if there is no time for that."""
        items, timed_out = await self.run(job, *args)
        if timed_out:
            raise RefusedError(422, "this takes longer than the daemon allows a request")
        return items

    async def run(
        self,
        job: Callable[..., Iterator[Any]],
        *args: object,
        seconds: float | None = None,
        take: Callable[[Any], object] = lambda _: None,
    ) -> tuple[list[Any], bool]:
        """Return what the job yielded, and whether the time limit cut it short.

        `seconds` replaces the usual limit, and `take` gets each item as soon as it comes.

        Raises:
            InputError: The job raised it.
            RefusedError: Too many jobs are waiting, or this one killed its process.
        """
        if not self._room:
            raise BusyError(_BUSY)
        self._room -= 1
        items: list[Any] = []

        def keep(item: Any) -> None:
            items.append(item)
            if not isinstance(item, InputError):
                take(item)

        try:
            async with asyncio.timeout(_WAIT_SECONDS) as waiting, self._slots:
                waiting.reschedule(None)
                await self._run(partial(guarded, job, *args), keep, seconds or self._seconds)
        except TimeoutError:
            if waiting.expired():
                raise BusyError(_BUSY) from None
            return items, True
        except WorkerDiedError:
            raise DiedError(items) from None
        except ReadersFullError:
            raise BusyError(
                "other programs hold every place among the database's readers"
            ) from None
        finally:
            self._room += 1
        if items and isinstance(items[-1], InputError):
            raise items[-1]
        return items, False

    async def _run(self, job: Job[object], keep: Callable[[Any], None], seconds: float) -> None:
        self._running += 1
        try:
            child = await self._free_child()
            self._idle.pop(child).cancel()
            self._busy.add(child)
            try:
                async with asyncio.timeout(seconds):
                    await _work(child, job, keep)
            except asyncio.CancelledError:
                if self._grace_seconds:
                    self._prepare(child, self._grace_seconds)
                else:
                    child.kill()
                raise
            except BaseException:
                child.kill()
                raise
            finally:
                self._busy.remove(child)
            self._rest(child)
        finally:
            self._running -= 1

    async def _free_child(self) -> Child:
        """Wait for the first that is free. Most jobs end long before a new process is ready."""
        mine: asyncio.Task[None] | None = None
        while True:
            for dead in [child for child in self._idle if not child.is_alive()]:
                self._retire(dead)
            if self._idle:
                return next(child for child in self._started if child in self._idle)
            if mine and mine.done():
                mine.result()
            if len(self._busy) + len(self._preparing) < self._running:
                mine = self._start(_IMPORT_JOBS)
            self._has_changed.clear()
            await self._has_changed.wait()

    def _start(self, job: Job[object]) -> asyncio.Task[None]:
        self._started[child := Child(self._memory)] = None
        if self._gives_way:
            child.give_way()
        return self._prepare(child, _START_SECONDS, job)

    def _prepare(
        self, child: Child, seconds: float, job: Job[object] | None = None
    ) -> asyncio.Task[None]:
        """Make a process free once it has ended what it is doing, and the job. Or else kill it."""

        async def prepare() -> None:
            async with asyncio.timeout(seconds):
                await _take_items(child, lambda _: None)
                if job:
                    await _work(child, job, lambda _: None)

        def end(task: asyncio.Task[None]) -> None:
            self._preparing.remove(task)
            # A failure is raised in the job that asked for the process, if that still waits.
            if task.cancelled() or task.exception() or self._is_closed:
                child.kill()
                self._has_changed.set()
            else:
                self._rest(child)

        self._preparing.add(task := asyncio.create_task(prepare()))
        task.add_done_callback(end)
        return task

    def _rest(self, child: Child) -> None:
        loop = asyncio.get_running_loop()
        self._idle[child] = loop.call_later(_IDLE_SECONDS, self._expire, child)
        self._has_changed.set()

    def _expire(self, child: Child) -> None:
        if not self._keeps_one or len(self._idle) + len(self._busy) > 1:
            self._retire(child)

    def _retire(self, child: Child) -> None:
        self._idle.pop(child).cancel()
        child.kill()


async def _work(child: Child, job: Job[object], keep: Callable[[Any], None]) -> None:
    child.send(job)
    await _take_items(child, keep)


async def _take_items(child: Child, keep: Callable[[Any], None]) -> None:
    while (message := await _receive(child))[0] == "item":
        keep(message[1])


async def _receive(child: Child) -> tuple[str, Any]:
    loop, readable = asyncio.get_running_loop(), asyncio.Event()
    loop.add_reader(child.fileno(), readable.set)
    try:
        await readable.wait()
    finally:
        loop.remove_reader(child.fileno())
    return child.receive()
