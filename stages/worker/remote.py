"""A job as a Dask task. Dask cannot stop a task, so the task hands its job to a killable child."""

import math
import time
from contextlib import suppress
from functools import cache
from importlib.metadata import version
from multiprocessing.connection import wait
from typing import Any, Literal, NamedTuple

from distributed import get_worker

from stages.worker.child import Child, Job, TimeLimits, WorkerDiedError
from streamgen.families import REVISIONS

_CHECK_CANCELLED_EVERY = 0.25
_idle: dict[int | None, list[Child]] = {}
"""Idle children by memory limit. They keep their caches, and die with the Dask worker."""


class Outcome(NamedTuple):
    items: list[Any]
    ending: Literal["finished", "timeout", "died"]
    limit_refusal: str | None = None


@cache
def release() -> str:
    """Describe all that a Dask worker must have in common with the daemon."""
    versions = {"streamgen": version("streamgen"), **REVISIONS}
    return ", ".join(f"{name} {number}" for name, number in versions.items())


def run_job(
    job: Job[object], time_limits: TimeLimits, memory: int | None, daemon_release: str
) -> Outcome:
    """Run a job under the limits of `Workers.stream`, and return all that it yielded."""
    if release() != daemon_release:
        raise ImportError(f"a worker has {release()}, and the daemon has {daemon_release}")
    items: list[object] = []
    idle = _idle.setdefault(memory, [])
    kept = _take(idle)
    child = kept or Child(memory)
    try:
        if not kept:
            _receive(child, math.inf)
        child.send(job)
        deadline = time.monotonic() + time_limits.total
        while True:
            kind, item = _receive(child, min(deadline, time.monotonic() + time_limits.silence))
            if kind == "idle":
                break
            items.append(item)
    except BaseException as error:
        child.kill()
        if not isinstance(error, TimeoutError | WorkerDiedError):
            raise
        return Outcome(
            items, "timeout" if isinstance(error, TimeoutError) else "died", child.limit_refusal
        )
    if child.has_outgrown(math.inf):
        child.kill()
    else:
        idle.append(child)
    return Outcome(items, "finished", child.limit_refusal)


def _take(idle: list[Child]) -> Child | None:
    # Other threads take from the same list, so only `pop` itself can tell that it is empty.
    with suppress(IndexError):
        while not (child := idle.pop()).is_alive():
            child.kill()
        return child
    return None


def _receive(child: Child, deadline: float) -> tuple[str, object]:
    """Wait for a message, and time out at the deadline or when the task is cancelled."""
    worker = get_worker()
    task = worker.state.tasks[worker.get_current_task()]
    while (left := deadline - time.monotonic()) > 0 and task.state != "cancelled":
        if wait([child.fileno()], min(left, _CHECK_CANCELLED_EVERY)):
            return child.receive()
    raise TimeoutError
