import asyncio
import threading

import pytest
import trio

from stages.runtime.asyncio_thread import open_asyncio_thread


def test_results_errors_and_cancellation_cross_between_the_loops():
    running, cleaned = threading.Event(), []

    async def divide(a, b):
        return a / b

    async def linger():
        try:
            running.set()
            await asyncio.Event().wait()
        finally:
            await asyncio.sleep(0.02)
            cleaned.append(threading.current_thread())

    async def main():
        async with open_asyncio_thread() as thread:
            assert await thread.run(divide, 6, 3) == 2
            with pytest.raises(ZeroDivisionError):
                await thread.run(divide, 1, 0)
            async with trio.open_nursery() as nursery:
                nursery.start_soon(thread.run, linger)
                await trio.to_thread.run_sync(running.wait)
                nursery.cancel_scope.cancel()
            assert cleaned[0].is_alive()
        assert not cleaned[0].is_alive()

    trio.run(main)
