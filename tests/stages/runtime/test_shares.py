"""Families' turns at the workers, on a virtual clock."""

from functools import partial

import pytest
import trio
import trio.testing

from stages.runtime.shares import Shares
from stages.worker.timing import Spent


class Sleepers:
    """Each job is the seconds that it takes."""

    size = 2
    running = most = 0

    async def stream(self, job, take, time_limits):
        [seconds] = job.args
        self.running += 1
        self.most = max(self.most, self.running)
        await trio.sleep(seconds)
        self.running -= 1
        take("result")
        take(Spent(seconds))


def test_time_goes_by_shares_however_long_and_many_a_familys_jobs_are():
    shares, workers, firsts = Shares({"a": 2, "b": 1, "c": 1}), Sleepers(), {}

    async def work(family, seconds):
        while True:
            assert await shares.in_turn(workers, family).run(seconds) == "result"
            firsts.setdefault(family, trio.current_time())

    async def main():
        with trio.move_on_after(200):
            async with trio.open_nursery() as nursery:
                for family, seconds, jobs in ("b", 1, 30), ("c", 0.5, 3), ("a", 0.1, 3):
                    for _ in range(jobs):
                        nursery.start_soon(partial(work, family, seconds))

    trio.run(main, clock=trio.testing.MockClock(autojump_threshold=0))
    assert shares.seconds == pytest.approx({"a": 200, "b": 100, "c": 100}, rel=0.03)
    assert workers.most == 2 and max(firsts.values()) < 3
