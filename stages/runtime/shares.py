"""Sharing the workers among families, by what each has yielded.

Every family first gets `HEAD_START` seconds, for its classics. From then on its time goes by the
worth of the sequences that it has found, times its `share`. Say that two have had 10 s and 6 s
past the start, and have found a worth of 200 and 100. The next free worker goes to the first, since
10/200 < 6/100. So all come to yield the same in a second, and one that runs dry gives way.
"""

from collections.abc import Callable, Mapping
from functools import partial
from typing import TypeVar

import trio

from stages.runtime.pool import LOOK_FOR_ROOM_EVERY, Workers, Wrapped
from stages.worker.child import UNTIMED, Job, TimeLimits
from stages.worker.timing import Spent, timed

T = TypeVar("T")
HEAD_START = 6.0
_FLOOR = 0.01
"""The part of all the worth that each family is lent, so that a barren layer cannot stop it."""


class Shares:
    """Gives each free worker to the waiting family that has had the least time for its yield."""

    def __init__(self, shares: Mapping[str, float]) -> None:
        self.seconds = dict.fromkeys(shares, 0.0)
        """The processor time that each family has had in this run, scheduled or not."""
        self._shares = shares
        self._used = dict.fromkeys(shares, 0.0)
        self._worth = dict.fromkeys(shares, 0.0)
        self._running: dict[object, tuple[str, float]] = {}
        self._waiting: dict[trio.Event, str] = {}

    def in_turn(self, workers: Workers, family: str) -> Workers:
        """Wrap the workers so that the family's jobs are scheduled. Always pass the same ones."""
        return _Metered(workers, self, family, is_scheduled=True)

    def at_once(self, workers: Workers, family: str) -> Workers:
        """Wrap the workers so that jobs are only timed: short ones, or those of a separate pool."""
        return _Metered(workers, self, family, is_scheduled=False)

    def credit(self, family: str, worth: float) -> None:
        """Note what a family's new sequences are worth. One that mines alone has no account."""
        if family in self._worth:
            self._worth[family] += worth * self._shares[family]

    async def wait(self, ready: trio.Event, family: str, workers: Workers) -> None:
        self._waiting[ready] = family
        while not ready.is_set():
            self._hand_out(workers.size)
            with trio.move_on_after(LOOK_FOR_ROOM_EVERY):
                await ready.wait()

    def finish(self, ready: trio.Event, family: str, seconds: float, workers: Workers) -> None:
        self._waiting.pop(ready, None)
        self._running.pop(ready, None)
        self._used[family] += seconds
        self._hand_out(workers.size)

    def _hand_out(self, size: int) -> None:
        while self._waiting and len(self._running) < size:
            now, used = trio.current_time(), dict(self._used)
            for family, started in self._running.values():
                used[family] += now - started
            lent = 1 + _FLOOR * sum(self._worth.values())
            due = {
                family: (max(0, spent - HEAD_START) / (self._worth[family] + lent), spent)
                for family, spent in used.items()
            }
            ready = min(self._waiting, key=lambda each: due[self._waiting[each]])
            self._running[ready] = self._waiting.pop(ready), now
            ready.set()


class _Metered(Wrapped):
    def __init__(self, workers: Workers, shares: Shares, family: str, is_scheduled: bool) -> None:
        super().__init__(workers)
        self._shares, self._family = shares, family
        self._is_scheduled = is_scheduled

    async def stream(
        self, job: Job[T], take: Callable[[T], None], time_limits: TimeLimits = UNTIMED
    ) -> None:
        ready, spent, started = trio.Event(), list[float](), None

        def receive(item: T | Spent) -> None:
            if isinstance(item, Spent):
                spent.append(item.seconds)
            else:
                take(item)

        try:
            if self._is_scheduled:
                await self._shares.wait(ready, self._family, self._workers)
            started = trio.current_time()
            await self._workers.stream(partial(timed, job), receive, time_limits)
        finally:
            # A job that was cut short does not report.
            seconds = sum(spent) if spent or started is None else trio.current_time() - started
            self._shares.seconds[self._family] += seconds
            if self._is_scheduled:
                self._shares.finish(ready, self._family, seconds, self._workers)
