"""Families' turns at the workers, on a virtual clock."""

from functools import partial

import pytest
import trio
import trio.testing

from stages.runtime.shares import HEAD_START, Shares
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


def mined(shares, yields, until):
    """`yields` gives a family's worth for a second, by the seconds that it has had."""
    workers, firsts = Sleepers(), {}

    async def work(family, seconds):
        while True:
            assert await shares.in_turn(workers, family).run(seconds) == "result"
            shares.credit(family, seconds * yields(family, shares.seconds[family]))
            firsts.setdefault(family, trio.current_time())

    async def main():
        with trio.move_on_after(until):
            async with trio.open_nursery() as nursery:
                for family, seconds, jobs in ("b", 1, 30), ("c", 0.5, 3), ("a", 0.1, 3):
                    for _ in range(jobs):
                        nursery.start_soon(partial(work, family, seconds))

    trio.run(main, clock=trio.testing.MockClock(autojump_threshold=0))
    assert workers.most == 2 and max(firsts.values()) < 3
    return shares.seconds


def test_every_family_has_its_head_start_however_little_it_yields():
    seconds = mined(Shares(dict.fromkeys("abc", 1)), lambda family, _: 999 * (family == "a"), 10)
    assert min(seconds.values()) >= HEAD_START


def test_time_goes_by_yield_times_share_however_long_and_many_a_familys_jobs_are():
    rich = {"a": 500, "b": 1000, "c": 500}

    def yields(family, had):
        return rich[family] * (had < HEAD_START)

    seconds = mined(Shares({"a": 2, "b": 1, "c": 1}), yields, 259)
    assert seconds == pytest.approx({"a": 206, "b": 206, "c": 106}, rel=0.12)


def test_a_family_that_runs_dry_gives_way_and_a_barren_one_is_not_stopped():
    def yields(family, had):
        return {"a": 100, "b": 100 * (had < 10), "c": 0}[family]

    seconds = mined(Shares(dict.fromkeys("abc", 1)), yields, 500)
    assert seconds["a"] > 900 and HEAD_START + 5 < seconds["c"] < seconds["b"] < 50
