"""The one asyncio thread, on which aiohttp's server and client run, and Trio's way into it."""

import asyncio
import threading
from collections.abc import AsyncIterator, Awaitable, Callable
from contextlib import asynccontextmanager
from typing import TypeVar, TypeVarTuple

import trio

T = TypeVar("T")
Ts = TypeVarTuple("Ts")


class AsyncioThread:
    """Lets Trio tasks call asyncio code, which must never block waiting for Trio."""

    def __init__(self, loop: asyncio.AbstractEventLoop) -> None:
        self._loop = loop

    async def run(self, function: Callable[[*Ts], Awaitable[T]], *args: *Ts) -> T:
        """Await a coroutine function on the asyncio thread.

        A cancellation cancels its task, and waits until that has cleaned up.
        """
        await trio.lowlevel.checkpoint_if_cancelled()
        token = trio.lowlevel.current_trio_token()
        finished = trio.Event()
        tasks: list[asyncio.Task[T]] = []

        async def call() -> T:
            return await function(*args)

        def start() -> None:
            tasks.append(self._loop.create_task(call()))
            tasks[0].add_done_callback(lambda _: token.run_sync_soon(finished.set))

        self._loop.call_soon_threadsafe(start)
        try:
            await finished.wait()
        except BaseException:
            # Callbacks run in order, so the task exists by the time that this one does.
            self._loop.call_soon_threadsafe(lambda: tasks[0].cancel())
            with trio.CancelScope(shield=True):
                await finished.wait()
            if not tasks[0].cancelled():
                tasks[0].exception()
            raise
        return tasks[0].result()


@asynccontextmanager
async def open_asyncio_thread() -> AsyncIterator[AsyncioThread]:
    """Start the thread. Leaving the block cancels whatever still runs on it, and joins it."""
    loop = asyncio.new_event_loop()
    closing = asyncio.Event()

    def work() -> None:
        with asyncio.Runner(loop_factory=lambda: loop) as runner:
            runner.run(closing.wait())

    thread = threading.Thread(target=work, name="asyncio", daemon=True)
    thread.start()
    try:
        yield AsyncioThread(loop)
    finally:
        loop.call_soon_threadsafe(closing.set)
        with trio.CancelScope(shield=True):
            await trio.to_thread.run_sync(thread.join)
