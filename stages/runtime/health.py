"""Whether the stages are moving, for `/healthz`, and the figures behind `/metrics`.

Trio tasks record what they wait for. `problems` only reads, from any thread, so it still answers
when the event loop itself is stuck.
"""

import math
import time
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import NamedTuple, NoReturn, TypeVar

import trio

from stages.runtime.ledger import Ledger
from stages.runtime.pool import Workers, Wrapped
from stages.worker.child import UNTIMED, Job, TimeLimits, WorkerDiedError

T = TypeVar("T")

LOOKUP = "lookup"
"""The one stage that is no part of mining. Its jobs must not make stuck mining look alive."""


class _Running(NamedTuple):
    stage: str
    started: float
    allowed: float


class Health:
    """Tracks the stages' jobs. A stage is stuck once it is `stuck_after` seconds late."""

    def __init__(self, ledger: Ledger, stuck_after: float = 600.0) -> None:
        self.is_mining = False
        self.job_seconds: dict[str, float] = {}
        self.lost_jobs: Counter[str] = Counter()
        self._ledger = ledger
        self._stuck_after = stuck_after
        self._jobs: dict[object, _Running] = {}
        self._last_beat = self._last_job = time.monotonic()

    async def beat(self) -> NoReturn:
        """Show that the event loop runs, until cancelled."""
        while True:
            self._last_beat = time.monotonic()
            await trio.sleep(min(5, self._stuck_after / 4))

    @contextmanager
    def mining(self) -> Iterator[None]:
        """Within this block, some stage always has a job or a commit under way."""
        self._last_job, self.is_mining = time.monotonic(), True
        try:
            yield
        finally:
            self.is_mining = False

    @contextmanager
    def watch(self, stage: str, allowed: float = 0.0) -> Iterator[None]:
        """Time one job of a stage, which is not late for its first `allowed` seconds."""
        token, started = object(), time.monotonic()
        self._jobs[token] = _Running(stage, started, allowed)
        try:
            yield
        except WorkerDiedError:
            self.lost_jobs[stage] += 1
            raise
        finally:
            ended = time.monotonic()
            if stage != LOOKUP:
                self._last_job = ended
            del self._jobs[token]
            self.job_seconds[stage] = self.job_seconds.get(stage, 0) + ended - started

    def jobs(self) -> int:
        """Count the jobs that run or wait for a worker, outside the slow lane and the lookup."""
        return sum(job.stage not in ("slow_lane", LOOKUP) for job in self._jobs.values())

    def problems(self) -> list[str]:
        """Describe each thing that is stuck. To be idle, done or short of disk is no problem."""
        now, ledger = time.monotonic(), self._ledger
        jobs, writing_since = self._jobs.copy(), ledger.writing_since
        waits = {"the event loop has not run": now - self._last_beat}
        is_at_rest = all(job.stage == LOOKUP for job in jobs.values())
        if writing_since is not None:
            waits["a commit has not finished"] = now - writing_since
        elif self.is_mining and is_at_rest and not ledger.is_paused:
            waits["no stage has moved"] = now - max(self._last_job, ledger.last_active)
        for stage, started, allowed in jobs.values():
            what = f"a job of the {stage} stage has been overdue"
            waits[what] = max(waits.get(what, 0), now - started - allowed)
        limit = self._stuck_after
        return [f"{what} for {wait:.0f} s" for what, wait in waits.items() if wait > limit]


class Watched(Wrapped):
    """Workers as one stage uses them, with every job timed by `Health`."""

    def __init__(self, workers: Workers, health: Health, stage: str) -> None:
        super().__init__(workers)
        self._health = health
        self._stage = stage

    async def stream(
        self, job: Job[T], take: Callable[[T], None], time_limits: TimeLimits = UNTIMED
    ) -> None:
        with self._health.watch(
            self._stage, time_limits.total if time_limits.total < math.inf else 0
        ):
            await self._workers.stream(job, take, time_limits)
