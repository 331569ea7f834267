"""Keeping each turn of the event loop short, however many tasks have work to do."""

import asyncio
import math
import time
from collections.abc import Callable

_GIVE_WAY_SECONDS = 0.05


class Turns:
    """A queue from which one task goes on in each turn of the loop.

    A task that merely yields runs again in the next turn, so a crowd of 200 makes a turn 200 times
    as long. A request for /healthz needs several turns, and would wait through them all.
    """

    def __init__(self, behind: "Turns | None" = None) -> None:
        """While tasks wait in the queue that this one is `behind`, it goes on only now and then."""
        self._queue = asyncio.Lock()
        self._behind = behind
        self._waiting = 0

    async def take(self) -> None:
        """Wait for the tasks that came earlier. The turn lasts until the caller next waits."""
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
        """The body, no older than a request that arrived at this time of the monotonic clock."""
        if self._made_at <= arrival:
            now = time.monotonic()
            self._body, self._made_at = self._make(), now
        return self._body
