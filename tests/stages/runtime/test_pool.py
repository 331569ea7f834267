import errno
import os
import subprocess
import sys
from functools import partial

import psutil
import pytest
import trio

from stages.runtime import priority
from stages.runtime.pool import Pool
from stages.worker.child import JobFailedError, TimeLimits, WorkerDiedError
from tests.stages.runtime import jobs


@pytest.fixture
def pool():
    with Pool(1) as opened:
        yield opened


def test_a_worker_is_kept_between_jobs_and_ended_with_the_pool():
    with Pool(1) as pool:
        pid = trio.run(pool.run, jobs.report_pid)
        assert trio.run(pool.run, jobs.report_pid) == pid
    assert not psutil.pid_exists(pid)


def test_workers_give_way_once_asked_even_in_the_middle_of_a_job(monkeypatch):
    monkeypatch.setattr(priority, "OF_WORKERS", priority.Priority())
    usual, seen = os.nice(0), []

    def lower(pid):
        seen.append(psutil.Process(pid).nice())
        priority.OF_WORKERS.lower()
        seen.append(psutil.Process(pid).nice())

    for _ in range(2):
        with Pool(1) as pool:
            trio.run(pool.stream, jobs.report_pid, lower)
    assert seen == [usual] + 3 * [min(usual + 10, 19)]


@pytest.mark.parametrize(
    ("memory", "keeps"),
    [(200 * 10**6, None), (200 * 10**6, lambda: 10**9), (None, lambda: 10**8)],
    ids=["never", "most of its limit", "more than it may keep"],
)
def test_a_worker_that_has_grown_is_ended_after_its_job(memory, keeps):
    with Pool(1, memory, keeps=keeps) as pool:
        first, second = (trio.run(pool.run, partial(jobs.hoard, mb * 10**6)) for mb in (1, 140))
        assert first == second and psutil.pid_exists(first) == (not keeps)
        assert pool.allocated() == 0 if keeps else pool.allocated() > 141 * 10**6


@pytest.mark.parametrize("limit", ["total", "silence"])
def test_a_limit_kills_a_worker_stuck_in_c_and_keeps_what_it_sent(pool, limit):
    pids = []
    with pytest.raises(trio.TooSlowError):
        trio.run(partial(pool.stream, jobs.get_stuck_in_c, pids.append, TimeLimits(**{limit: 1})))
    assert not psutil.pid_exists(pids[0])
    assert trio.run(pool.run, partial(jobs.divide, 1, 2)) == 0.5


def test_waiting_for_a_slot_is_not_on_the_clock(pool):
    pids = []

    async def occupy():
        with trio.move_on_after(1.5):
            await pool.stream(jobs.get_stuck_in_c, print)

    async def main():
        async with trio.open_nursery() as nursery:
            nursery.start_soon(occupy)
            await trio.sleep(0.01)
            await pool.stream(jobs.report_pid, pids.append, TimeLimits(1))

    trio.run(main)
    assert pids


def test_a_death_is_reported_or_retried_but_not_for_ever(pool, tmp_path):
    with pytest.raises(WorkerDiedError):
        trio.run(pool.stream, jobs.die, print)
    assert trio.run(pool.run, partial(jobs.die_once, tmp_path / "flag")) == "survived"
    with pytest.raises(ChildProcessError, match="killed its worker"):
        trio.run(pool.run, jobs.die)


def test_a_bug_in_a_job_comes_back_with_its_traceback(pool):
    with pytest.raises(JobFailedError, match="ZeroDivisionError"):
        trio.run(pool.run, partial(jobs.divide, 1, 0))


def test_a_worker_stuck_in_c_dies_with_its_parent(wait_for, pytestconfig):
    script = (
        "from stages.worker.child import Child; from tests.stages.runtime import jobs\n"
        "child = Child(); child.receive(); child.send(jobs.get_stuck_in_c)\n"
        "print(child.receive()[1], flush=True); child.receive()"
    )
    line = [sys.executable, "-c", script]
    with subprocess.Popen(line, stdout=subprocess.PIPE, cwd=pytestconfig.rootpath) as parent:
        worker = psutil.Process(int(parent.stdout.readline()))
        parent.kill()

    def is_gone():
        try:
            return worker.status() == psutil.STATUS_ZOMBIE
        except psutil.NoSuchProcess:
            return True

    try:
        wait_for(is_gone, 5)
    finally:
        if not is_gone():
            worker.kill()


@pytest.mark.parametrize(
    "error",
    [
        MemoryError(),
        SystemError("error return without exception set"),
        OSError(errno.ENOMEM, "Cannot allocate memory"),
        ImportError("libflint.so: failed to map segment from shared object"),
    ],
)
def test_every_sign_of_a_lack_of_memory_ends_the_worker_and_not_the_daemon(pool, error):
    with pytest.raises(WorkerDiedError):
        trio.run(pool.stream, partial(jobs.fail, error), lambda _: None, TimeLimits())
