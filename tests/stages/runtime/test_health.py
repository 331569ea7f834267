from types import SimpleNamespace

import pytest
import trio

from stages.runtime.health import LOOKUP, Health, Watched
from stages.runtime.ledger import Ledger
from stages.worker.child import TimeLimits


@pytest.fixture
def clock(monkeypatch):
    clock = SimpleNamespace(now=0.0)
    for module in ("health", "ledger"):
        monkeypatch.setattr(
            f"stages.runtime.{module}.time", SimpleNamespace(monotonic=lambda: clock.now)
        )
    return clock


@pytest.fixture
def ledger(clock, store):
    return Ledger(store)


@pytest.fixture
def health(ledger):
    return Health(ledger, stuck_after=10)


@pytest.fixture
def problems_after(clock, health):
    """Let time pass, with the event loop alive."""

    async def wait(seconds):
        clock.now += seconds
        with trio.move_on_after(0):
            await health.beat()
        return health.problems()

    return wait


def test_a_silent_event_loop_is_a_problem_and_idleness_is_not(clock, health, problems_after):
    assert trio.run(problems_after, 1000) == []
    clock.now += 11
    assert health.problems() == ["the event loop has not run for 11 s"]


def test_a_count_is_late_only_from_its_time_limit(health, problems_after):
    class Slow:
        async def stream(self, job, receive, time_limits):
            receive(await problems_after(305))
            receive(await problems_after(6))

    seen = []
    with health.mining():
        trio.run(lambda: Watched(Slow(), health, "slow").stream(None, seen.append, TimeLimits(300)))
        assert health.problems() == []
    assert seen == [[], ["a job of the slow stage has been overdue for 11 s"]]


def test_mining_without_movement_is_stuck_unless_the_disk_is_full(ledger, health, problems_after):
    with health.mining():
        assert trio.run(problems_after, 11) == ["no stage has moved for 11 s"]
        trio.run(ledger.commit, lambda txn: None)
        assert health.problems() == []
        ledger.is_paused = True
        assert trio.run(problems_after, 1000) == []


def test_the_lookup_is_watched_and_hides_no_standstill_of_mining(health, problems_after):
    with health.mining(), health.watch(LOOKUP):
        assert health.jobs() == 0
        assert trio.run(problems_after, 11) == [
            "no stage has moved for 11 s",
            "a job of the lookup stage has been overdue for 11 s",
        ]


def test_a_commit_that_hangs_is_a_problem(ledger, problems_after):
    seen = trio.run(ledger.commit, lambda txn: trio.from_thread.run(problems_after, 11))
    assert seen == ["a commit has not finished for 11 s"]
