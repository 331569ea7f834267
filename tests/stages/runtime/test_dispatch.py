import trio
from trio.testing import MockClock

from stages.runtime.dispatch import Dispatcher


def order_of(jobs, seconds):
    order = []

    async def main():
        dispatcher = Dispatcher(1)

        async def work(name, kind):
            async with dispatcher.take(kind):
                order.append(name)
                await trio.sleep(seconds)

        async with trio.open_nursery() as nursery:
            for name, kind in jobs:
                nursery.start_soon(work, name, kind)
                await trio.sleep(0.001)

    trio.run(main, clock=MockClock(autojump_threshold=0))
    return "".join(order)


JOBS = [("a", "refine"), ("b", "count"), ("c", None), ("d", "refine"), ("e", "count")]


def test_a_worker_keeps_to_its_kind_of_job():
    assert order_of(JOBS, 0.1) == "acdbe"


def test_no_job_waits_long_for_that():
    assert order_of(JOBS, 5) == "abcde"


def test_a_cancelled_wait_loses_no_worker():
    async def main():
        dispatcher = Dispatcher(1)
        async with dispatcher.take(None):
            with trio.move_on_after(1):
                async with dispatcher.take(None):
                    raise AssertionError("there is only one worker")
        assert len(dispatcher.free) == 1

    trio.run(main, clock=MockClock(autojump_threshold=0))
