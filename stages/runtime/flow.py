"""Two ways of moving batches: concurrently yet in order, and in groups."""

import math
from collections.abc import AsyncIterator, Awaitable, Callable
from contextlib import asynccontextmanager, suppress
from dataclasses import dataclass
from typing import Generic, TypeAlias, TypeVar

import trio

T = TypeVar("T")
Submit: TypeAlias = Callable[[Callable[[], Awaitable[T]]], Awaitable[None]]

_REST_PER_WORK = 40
_LONGEST_REST = 3.0
_NAP = 0.02


class _Promise(Generic[T]):
    value: T

    def __init__(self) -> None:
        self.kept = trio.Event()


@asynccontextmanager
async def open_ordered(
    results: trio.MemorySendChannel[T], width: Callable[[], int], lead: int = 64
) -> AsyncIterator[Submit[T]]:
    """Give a `submit` that runs up to `width()` jobs at once, and sends their results in order.

    For each of those, `lead` results may wait behind a slow job. The block ends when all are sent.
    """
    running, unsent = trio.CapacityLimiter(1), trio.CapacityLimiter(1)
    promise_in, promise_out = trio.open_memory_channel[_Promise[T]](math.inf)

    async def keep(promise: _Promise[T], job: Callable[[], Awaitable[T]]) -> None:
        promise.value = await job()
        promise.kept.set()
        running.release_on_behalf_of(promise)

    async def submit(job: Callable[[], Awaitable[T]]) -> None:
        promise = _Promise[T]()
        running.total_tokens = width()
        unsent.total_tokens = lead * width()
        await unsent.acquire_on_behalf_of(promise)
        await running.acquire_on_behalf_of(promise)
        promise_in.send_nowait(promise)
        nursery.start_soon(keep, promise, job)

    async def forward() -> None:
        async for promise in promise_out:
            await promise.kept.wait()
            await results.send(promise.value)
            unsent.release_on_behalf_of(promise)

    async with trio.open_nursery() as nursery:
        nursery.start_soon(forward)
        with promise_in:
            yield submit


@dataclass(frozen=True, slots=True)
class Pace:
    """When a committing stage cuts its rest short, and how much it takes at once."""

    is_urgent: Callable[[], bool]
    most_rows: Callable[[], int]


async def in_groups(
    batches: trio.MemoryReceiveChannel[T],
    handle: Callable[[list[T]], Awaitable[None]],
    pace: Pace,
    rows_of: Callable[[T], int],
) -> None:
    """Hand over the batches that are waiting, again and again until the channel is closed.

    The rest after each group is in proportion to its cost, so that cheap commits come at once and
    costly ones are shared by many batches. It ends early once the next group is urgent, or full.
    """

    def is_due() -> bool:
        waiting = batches.statistics().current_buffer_used
        return pace.is_urgent() or waiting * rows >= most * len(group)

    async for first in batches:
        group, rows, most = [first], rows_of(first), pace.most_rows()
        with suppress(trio.WouldBlock, trio.EndOfChannel):
            while rows < most:
                group.append(batches.receive_nowait())
                rows += rows_of(group[-1])
        start = trio.current_time()
        await handle(group)
        with trio.move_on_after(min(_REST_PER_WORK * (trio.current_time() - start), _LONGEST_REST)):
            while not is_due():
                await trio.sleep(_NAP)
