"""Giving jobs to a pool's workers, by preference to one whose last job was of the same kind.

Refining and counting fill different caches, so a worker that keeps to one of them is faster.
"""

from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from dataclasses import dataclass, field

import trio

from stages.worker.child import Child

_LONGEST_WAIT = 1.0
"""A job that has waited so long goes first, whatever its kind."""


@dataclass(slots=True, eq=False)
class PooledWorker:
    """A worker's process, or None until one is needed, and the kind of job that it last ran."""

    child: Child | None = None
    kind: object = None


@dataclass(slots=True, eq=False)
class _Waiter:
    kind: object
    due: float
    served: trio.Event = field(default_factory=trio.Event)
    worker: PooledWorker | None = None


class Dispatcher:
    """Lends out workers. A job of kind None fills no cache, so it takes any and keeps its kind."""

    def __init__(self, size: int) -> None:
        self.free = [PooledWorker() for _ in range(size)]
        self._waiters: list[_Waiter] = []

    @asynccontextmanager
    async def take(self, kind: object) -> AsyncIterator[PooledWorker]:
        waiter = _Waiter(kind, trio.current_time() + _LONGEST_WAIT)
        self._waiters.append(waiter)
        if self.free:
            best = max(self.free, key=lambda each: (each.kind == kind, each.child is not None))
            self.free.remove(best)
            self._pass_on(best)
        try:
            await waiter.served.wait()
            assert waiter.worker
            yield waiter.worker
        finally:
            if waiter.worker:
                self._pass_on(waiter.worker)
            else:
                self._waiters.remove(waiter)

    def _pass_on(self, worker: PooledWorker) -> None:
        if not self._waiters:
            self.free.append(worker)
            return
        now = trio.current_time()
        suited = (w for w in self._waiters if w.due <= now or w.kind in (None, worker.kind))
        waiter = next(suited, self._waiters[0])
        self._waiters.remove(waiter)
        worker.kind = waiter.kind or worker.kind
        waiter.worker = worker
        waiter.served.set()
