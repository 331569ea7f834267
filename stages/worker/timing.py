"""A job that ends by telling the processor time that it took."""

import time
from collections.abc import Iterator
from typing import NamedTuple

from stages.worker.child import Job, T


class Spent(NamedTuple):
    seconds: float


def timed(job: Job[T]) -> Iterator[T | Spent]:
    start = time.process_time()
    yield from job()
    yield Spent(time.process_time() - start)
