"""When the web's workers start, and which of them takes a job."""

import asyncio

import pytest

from streamgen.web import warming
from streamgen.web import workers as module
from streamgen.web.pools import MOST_WORKERS, Pools
from streamgen.web.workers import DiedError, Workers
from tests.daemons import TEXTBOOK
from tests.web.slow_jobs import die, own_process, stall


def test_a_warmed_process_takes_the_jobs_that_would_otherwise_wait_for_a_new_one(monkeypatch):
    started, child = [], module.Child

    def start(memory):
        started.append(child(memory))
        return started[-1]

    monkeypatch.setattr(module, "Child", start)

    async def main():
        workers = Workers(size=2, queue=0, seconds=60)
        await asyncio.gather(workers.warm(own_process), workers.warm(own_process))
        await workers.warm(die)
        assert len(started) == 1
        # The second process never says that it is ready.
        receive = module._receive
        monkeypatch.setattr(
            module,
            "_receive",
            lambda each: receive(each) if each is started[0] else asyncio.Future(),
        )
        one, other = await asyncio.gather(workers.finish(own_process), workers.finish(own_process))
        workers.close()
        return one, other

    one, other = asyncio.run(main())
    assert one == other and len(started) == 2
    assert not any(each.is_alive() for each in started)


def test_the_oldest_free_process_takes_a_job():
    async def main():
        workers = Workers(size=2, queue=0, seconds=60)
        first = await workers.finish(own_process)
        await workers._start(module._IMPORT_JOBS)
        assert await workers.finish(own_process) == first
        workers.close()

    asyncio.run(main())


def test_visits_soon_after_a_warming_start_no_other(tmp_path, monkeypatch):
    jobs = []

    async def note(self, job, *args):
        jobs.append(job)

    monkeypatch.setattr(Workers, "warm", note)
    monkeypatch.setattr(Workers, "finish", note)

    async def visit(pools):
        jobs.clear()
        pools.warm()
        await pools._warming
        return warming.signing in jobs

    async def main():
        pools = Pools(tmp_path)
        assert await visit(pools) and not await visit(pools)
        pools._warm_until -= 3600
        assert await visit(pools)

    asyncio.run(main())


def test_a_process_outlives_its_client_only_if_the_job_ends_soon():
    async def after_leaving(workers, job):
        begun = asyncio.Event()
        left = asyncio.create_task(workers.run(job, take=lambda _: left.cancel() and begun.set()))
        await begun.wait()
        process = await workers.finish(own_process)
        assert left.cancelled()
        return process

    async def main():
        workers = Workers(size=1, queue=1, seconds=60, grace_seconds=60)
        first = await workers.finish(own_process)
        assert await after_leaving(workers, own_process) == first
        workers._grace_seconds = 0.01
        assert await after_leaving(workers, stall) != first
        workers.close()

    asyncio.run(main())


@pytest.mark.parametrize("keeps_one", [False, True])
def test_idle_processes_end_but_for_one_that_is_kept(monkeypatch, keeps_one):
    monkeypatch.setattr(module, "_IDLE_SECONDS", 0)

    async def main():
        workers = Workers(size=2, queue=0, seconds=60, keeps_one=keeps_one)
        await asyncio.wait([workers._start(module._IMPORT_JOBS) for _ in range(2)])
        await asyncio.sleep(0.01)
        left = len(workers._idle)
        workers.close()
        return left

    assert asyncio.run(main()) == keeps_one


def test_the_pools_have_as_many_workers_as_the_store_reserves_places_for(tmp_path):
    assert sum(each._slots._value for each in Pools(tmp_path)._all) == MOST_WORKERS


def test_a_job_is_told_if_its_process_dies_at_the_start(monkeypatch):
    monkeypatch.setattr(module, "_IMPORT_JOBS", die)
    with pytest.raises(DiedError):
        asyncio.run(Workers(size=1, queue=0, seconds=60).run(own_process))


def test_warming_reads_the_first_records_and_counts_in_each_of_their_families(
    search_with, monkeypatch
):
    # Which family's records come first depends on timing, so all are taken.
    monkeypatch.setattr(warming, "_RECORDS", 10**6)
    db = search_with(*TEXTBOOK)
    records = list(warming.for_reading(db))
    families = {each["family"] for record in records for each in record["definitions"]}
    counted = list(warming.for_counting(db))[len(records) :]
    assert len(counted) == len(families) == 4
