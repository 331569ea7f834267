"""Running jobs in worker processes, for a command that prints their results in order."""

import os
from collections import deque
from collections.abc import Generator, Iterator
from contextlib import ExitStack, suppress
from itertools import islice
from typing import Any, TypeVar

from stages.worker.child import Child, Job, JobFailedError

T = TypeVar("T")


def cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def results_in_order(jobs: Iterator[Job[T]], workers: int) -> Generator[T, None, None]:
    """Yield what the jobs yield. Each worker has one at a time, so a slow reader holds them up.

    The first runs here, while the workers start. If a worker fails or cannot be started, so do all
    that are left, and an error is then raised as it would be without workers.
    """
    under_way: deque[tuple[Job[T], Child]] = deque()
    with ExitStack() as stack:
        children = []
        with suppress(OSError):
            for _ in range(workers):
                children.append(Child())
                stack.callback(children[-1].kill)
        for job in islice(jobs, 1):
            yield from job()
        with suppress(ChildProcessError, JobFailedError):
            for child, job in zip(children, jobs, strict=False):
                under_way.append((job, child))
                _items(child)
                child.send(job)
            while under_way:
                items = _items(child := under_way[0][1])
                following = next(jobs, None)
                if following:
                    under_way.append((following, child))
                    child.send(following)
                under_way.popleft()
                yield from items
    for job, _ in under_way:
        yield from job()
    for job in jobs:
        yield from job()


def _items(child: Child) -> list[Any]:
    """Take what it sends until it is idle."""
    items = []
    while (message := child.receive())[0] == "item":
        items.append(message[1])
    return items
