"""Flow control between stages: concurrent jobs with ordered results, and grouped commits."""

import math
from collections.abc import AsyncIterator, Awaitable, Callable
from contextlib import asynccontextmanager, suppress
from dataclasses import dataclass
from typing import Generic, TypeAlias, TypeVar

import trio

T = TypeVar("T")
Submit: TypeAlias = Callable[[Callable[[], Awaitable[T]]], Awaitable[None]]

_PAUSE_PER_WORK = 40
_LONGEST_PAUSE = 3.0
_POLL_EVERY = 0.02


class _Future(Generic[T]):
    value: T

    def __init__(self) -> None:
        self.done = trio.Event()


@asynccontextmanager
async def open_ordered(
    results: trio.MemorySendChannel[T], width: Callable[[], int], lead: int = 64
) -> AsyncIterator[Submit[T]]:
    """Give a `submit` that runs up to `width()` jobs at once, and sends their results in order.

    Up to `lead * width()` results may wait behind a slow job. The block ends when all are sent.
    """
    running, unsent = trio.CapacityLimiter(1), trio.CapacityLimiter(1)
    future_in, future_out = trio.open_memory_channel[_Future[T]](math.inf)

    async def run(future: _Future[T], job: Callable[[], Awaitable[T]]) -> None:
        future.value = await job()
        future.done.set()
        running.release_on_behalf_of(future)

    async def submit(job: Callable[[], Awaitable[T]]) -> None:
        future = _Future[T]()
        running.total_tokens = width()
        unsent.total_tokens = lead * width()
        await unsent.acquire_on_behalf_of(future)
        await running.acquire_on_behalf_of(future)
        future_in.send_nowait(future)
        nursery.start_soon(run, future, job)

    async def forward() -> None:
        async for future in future_out:
            await future.done.wait()
            await results.send(future.value)
            unsent.release_on_behalf_of(future)

    async with trio.open_nursery() as nursery:
        nursery.start_soon(forward)
        with future_in:
            yield submit


async def gather(jobs: list[Callable[[], Awaitable[T]]]) -> list[T]:
    """Run the jobs at once, and give their results in order."""
    sender, receiver = trio.open_memory_channel[T](len(jobs))
    async with sender, open_ordered(sender, lambda: len(jobs)) as submit:
        for job in jobs:
            await submit(job)
    return [result async for result in receiver]


@dataclass(frozen=True, slots=True)
class CommitPolicy:
    """When a stage must commit without a pause, and the most rows that one commit takes."""

    is_urgent: Callable[[], bool]
    most_rows: Callable[[], int]


async def in_groups(
    batches: trio.MemoryReceiveChannel[T],
    handle: Callable[[list[T]], Awaitable[None]],
    policy: CommitPolicy,
    rows_of: Callable[[T], int],
) -> None:
    """Hand over the batches that are waiting, again and again until the channel is closed.

    After a group that took 10 ms it pauses for 400 ms, and so on in proportion: cheap commits come
    at once, and costly ones serve many batches. The pause ends if the next group is urgent or full,
    or cannot grow because the channel is.
    """

    def is_due() -> bool:
        channel = batches.statistics()
        is_full = channel.current_buffer_used * rows >= most * len(group)
        return is_full or bool(channel.tasks_waiting_send) or policy.is_urgent()

    async for first in batches:
        group, rows, most = [first], rows_of(first), policy.most_rows()
        with suppress(trio.WouldBlock, trio.EndOfChannel):
            while rows < most:
                group.append(batches.receive_nowait())
                rows += rows_of(group[-1])
        start = trio.current_time()
        await handle(group)
        took = trio.current_time() - start
        with trio.move_on_after(min(_PAUSE_PER_WORK * took, _LONGEST_PAUSE)):
            while not is_due():
                await trio.sleep(_POLL_EVERY)
