"""Keeping each iteration of the event loop short, however many tasks have work to do."""

import asyncio
import math
import time
from collections.abc import Callable

_GIVE_WAY_SECONDS = 0.05


class FairQueue:
    """A queue that lets one task go on in each iteration of the event loop.

    A task that merely yields runs again in the next iteration, so 200 of them make an iteration
    200 times as long. A request for /healthz needs several iterations, and would wait for them all.
    """

    def __init__(self, behind: "FairQueue | None" = None) -> None:
        """While the queue that this one is `behind` has tasks, let one go on only every 50 ms."""
        self._queue = asyncio.Lock()
        self._behind = behind
        self._waiting = 0

    async def wait(self) -> None:
        """Wait for the tasks that came earlier. The caller then runs until its next `await`."""
        self._waiting += 1
        try:
            async with self._queue:
                await asyncio.sleep(0)
                deadline = time.monotonic() + _GIVE_WAY_SECONDS
                while self._behind and self._behind._waiting and time.monotonic() < deadline:
                    await asyncio.sleep(0)
        finally:
            self._waiting -= 1


class SharedReply:
    """A reply's body that is made once for all the requests that were waiting for it."""

    def __init__(self, make: Callable[[], bytes]) -> None:
        self._make = make
        self._made_at = -math.inf
        self._body = b""

    def as_of(self, arrival: float) -> bytes:
        """Return a body that was made after `arrival`, a time of the monotonic clock."""
        if self._made_at <= arrival:
            now = time.monotonic()
            self._body, self._made_at = self._make(), now
        return self._body
