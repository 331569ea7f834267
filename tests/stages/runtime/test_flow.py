import random
from functools import partial

import pytest
import trio
import trio.testing

from stages.runtime.flow import CommitPolicy, gather, in_groups, open_ordered


def run(main):
    trio.run(main, clock=trio.testing.MockClock(autojump_threshold=0))


def test_jobs_overlap_up_to_the_width_and_results_keep_their_order():
    rng = random.Random(1)
    running, widths = set(), []
    send, receive = trio.open_memory_channel(200)

    async def job(number):
        running.add(number)
        widths.append(len(running))
        await trio.sleep(rng.random())
        running.remove(number)
        return number

    async def main():
        async with open_ordered(send, lambda: 3) as submit:
            for number in range(200):
                await submit(partial(job, number))

    run(main)
    assert [receive.receive_nowait() for _ in range(200)] == list(range(200))
    assert max(widths) == 3


@pytest.mark.parametrize(
    ("urgent", "expected"), [(False, [[0], [1, 2, 3]]), (True, [[0], [1, 2], [3]])]
)
def test_batches_share_a_commit_unless_workers_wait_for_it(urgent, expected):
    groups = []

    async def commit(group):
        groups.append(group)
        await trio.sleep(1)

    async def main():
        send, receive = trio.open_memory_channel(10)
        async with trio.open_nursery() as nursery, send:
            nursery.start_soon(
                in_groups, receive, commit, CommitPolicy(lambda: urgent, lambda: 99), lambda _: 1
            )
            for number in range(4):
                await send.send(number)
                await trio.sleep(0.4)

    run(main)
    assert groups == expected


@pytest.mark.parametrize(("most", "sizes"), [(500, [2] * 5), (1100, [5, 5])])
def test_a_group_is_bounded_and_a_full_one_has_no_rest(most, sizes):
    groups = []

    async def commit(group):
        groups.append((len(group), trio.current_time()))
        await trio.sleep(1)

    async def main():
        send, receive = trio.open_memory_channel(10)
        with send:
            for number in range(10):
                send.send_nowait(number)
        await in_groups(receive, commit, CommitPolicy(lambda: False, lambda: most), lambda _: 250)

    run(main)
    assert groups == [(size, second) for second, size in enumerate(sizes)]


def test_a_pause_ends_when_the_channel_is_full():
    times = []

    async def commit(_):
        times.append(trio.current_time())
        await trio.sleep(1)

    async def main():
        send, receive = trio.open_memory_channel(2)
        async with trio.open_nursery() as nursery, send:
            policy = CommitPolicy(lambda: False, lambda: 99)
            nursery.start_soon(in_groups, receive, commit, policy, lambda _: 1)
            for number in range(4):
                await send.send(number)
                await trio.sleep(0.5)

    run(main)
    assert times == [0, pytest.approx(1.5, abs=0.1)]


def test_gathered_jobs_run_at_once_and_keep_their_order():
    async def job(seconds):
        await trio.sleep(seconds)
        return seconds

    async def main():
        assert await gather([partial(job, seconds) for seconds in (3, 1, 2)]) == [3, 1, 2]
        assert trio.current_time() == 3

    run(main)
