"""Keeping each turn of the event loop short, however many tasks have work to do."""

import asyncio


class Turns:
    """A queue from which one task goes on in each turn of the loop.

    A task that merely yields runs again in the next turn, so a crowd of 200 makes a turn 200 times
    as long. A request for /healthz needs several turns, and would wait through them all.
    """

    def __init__(self) -> None:
        self._queue = asyncio.Lock()

    async def take(self) -> None:
        """Wait for the tasks that came earlier. The turn lasts until the caller next waits."""
        async with self._queue:
            await asyncio.sleep(0)
