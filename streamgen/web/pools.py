"""The workers of each kind of request.

Each kind has its own processes and queue, so that a crowd holds up nothing that is quicker.
"""

import asyncio
import math
import time
from collections.abc import Coroutine
from functools import partial
from pathlib import Path
from typing import Any, TypeVar

from streamgen.web import guidance_jobs, warming
from streamgen.web.workers import Workers

T = TypeVar("T")

COUNT_SECONDS = 10
"""The usual time for a count. One that asks for more is a long count."""
WORK_SECONDS = 20
MOST_WORKERS = 13
"""The sum of the pools' sizes."""
_LIGHT_MEMORY = 1 << 30
"""For a process that counts nothing."""
_WARM_SECONDS = 60
"""Visits within so long after a warming need no other, as an idle process lives for longer."""


class Pools:
    def __init__(self, db: Path) -> None:
        self._db = db
        self._all: list[Workers] = []
        self._detached: set[asyncio.Task[Any]] = set()
        self._warming: asyncio.Task[None] | None = None
        self._warm_until = -math.inf
        light = partial(self._pool, memory=_LIGHT_MEMORY)
        # A client leaves at each keystroke, and a new process would have to load the grammars.
        self.interpreters = light(size=1, queue=64, keeps_one=True, grace_seconds=5)
        self.suggesters = light(size=1, queue=16, keeps_one=True, grace_seconds=5)
        self.readers = light(size=1, queue=256, keeps_one=True, grace_seconds=1)
        self.searchers = light(size=2, queue=256, keeps_one=True, grace_seconds=1)
        self.checkers = self._pool(size=1, queue=16, grace_seconds=1)
        self.explainers = self._pool(size=2, queue=32, grace_seconds=1)
        # These two work on what a user defines or asks for, whose cost nothing foretells.
        self.counters = self._pool(size=3, queue=32)
        self.long_counters = self._pool(size=2, queue=0, gives_way=True)

    def for_counting(self, seconds: float) -> Workers:
        return self.long_counters if seconds > COUNT_SECONDS else self.counters

    def warm(self) -> None:
        """Start the workers that the page is about to need, one after another."""
        if (not self._warming or self._warming.done()) and time.monotonic() > self._warm_until:
            self._warming = self.detach(self._warm())

    def detach(self, work: Coroutine[Any, Any, T]) -> asyncio.Task[T]:
        """Run work that outlives its request. Its error is only for those who await it."""

        def forget(task: asyncio.Task[T]) -> None:
            self._detached.remove(task)
            if not task.cancelled():
                task.exception()

        self._detached.add(task := asyncio.create_task(work))
        task.add_done_callback(forget)
        return task

    def close(self) -> None:
        for task in self._detached:
            task.cancel()
        for workers in self._all:
            workers.close()

    def _pool(self, size: int, queue: int, **more: Any) -> Workers:
        self._all.append(workers := Workers(size, queue, WORK_SECONDS, **more))
        return workers

    async def _warm(self) -> None:
        await self.interpreters.warm(guidance_jobs.warm_readings, self._db)
        await self.searchers.warm(warming.for_searching, self._db)
        await self.readers.warm(warming.for_reading, self._db)
        await self.suggesters.warm(guidance_jobs.suggestions, "permutations ")
        await self.checkers.warm(warming.for_counting, self._db)
        for workers, step in (
            (self.searchers, warming.for_searching),
            (self.searchers, warming.signing),
            (self.checkers, warming.signing),
        ):
            while await workers.finish(step, self._db) == [False]:
                pass
        self._warm_until = time.monotonic() + _WARM_SECONDS
