"""The workers of each kind of request.

Each kind has its own processes and queue, so that a crowd holds up nothing that is quicker.
"""

import math

from streamgen.web.workers import Workers

COUNT_SECONDS = 10
"""The usual time for a count. One that asks for more is a long count."""
WORK_SECONDS = 20


class Pools:
    def __init__(self) -> None:
        self.readers = Workers(size=1, queue=256, seconds=WORK_SECONDS, idle_seconds=math.inf)
        self.searchers = Workers(size=2, queue=256, seconds=WORK_SECONDS, idle_seconds=math.inf)
        self.checkers = Workers(size=1, queue=16, seconds=WORK_SECONDS)
        self.explainers = Workers(size=2, queue=32, seconds=WORK_SECONDS)
        # The rest are for typed definitions, whose cost nothing foretells.
        self.describers = Workers(size=4, queue=32, seconds=WORK_SECONDS)
        self.listers = Workers(size=2, queue=32, seconds=COUNT_SECONDS)
        self.counters = Workers(size=4, queue=16, seconds=COUNT_SECONDS)
        self.long_counters = Workers(size=2, queue=0, seconds=COUNT_SECONDS)

    def for_counting(self, seconds: float) -> Workers:
        return self.long_counters if seconds > COUNT_SECONDS else self.counters

    def close(self) -> None:
        for workers in vars(self).values():
            workers.close()
