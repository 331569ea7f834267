"""The CPU time and the wall time of work that runs in other processes."""

import resource
import time
from typing import NamedTuple


class Cost(NamedTuple):
    cpu: float
    wall: float

    @classmethod
    def so_far(cls) -> "Cost":
        """The CPU time is that of the processes that have ended, with their own children."""
        used = resource.getrusage(resource.RUSAGE_CHILDREN)
        return cls(used.ru_utime + used.ru_stime, time.monotonic())

    def elapsed(self) -> "Cost":
        now = self.so_far()
        return Cost(now.cpu - self.cpu, now.wall - self.wall)

    def __str__(self) -> str:
        return f"{self.wall:6.1f} s, CPU {self.cpu:6.1f} s"
