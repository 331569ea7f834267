"""Sharing the workers among families: the next turn is for the one that has had least time."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import TypeVar

import trio

from stages.runtime.pool import LOOK_FOR_ROOM_EVERY, Workers, Wrapped
from stages.worker.child import UNTIMED, Clocks, Job
from stages.worker.timing import Spent, timed

T = TypeVar("T")


class Shares:
    def __init__(self, shares: Mapping[str, int]) -> None:
        self.seconds = dict.fromkeys(shares, 0.0)
        """The processor time that each family has had in this run, in turn or not."""
        self._shares = shares
        self._used = dict.fromkeys(shares, 0.0)
        self._running: dict[object, tuple[str, float]] = {}
        self._waiting: dict[trio.Event, str] = {}

    def in_turn(self, workers: Workers, family: str) -> Workers:
        """These workers, as a family uses them. All that take turns must be the same."""
        return _Charged(workers, self, family, takes_turns=True)

    def at_once(self, workers: Workers, family: str) -> Workers:
        """For short jobs, and for workers that are not shared."""
        return _Charged(workers, self, family, takes_turns=False)

    async def wait(self, turn: trio.Event, family: str, workers: Workers) -> None:
        self._waiting[turn] = family
        while not turn.is_set():
            self._hand_out(workers.size)
            with trio.move_on_after(LOOK_FOR_ROOM_EVERY):
                await turn.wait()

    def finish(self, turn: trio.Event, family: str, seconds: float, workers: Workers) -> None:
        self._waiting.pop(turn, None)
        self._running.pop(turn, None)
        self._used[family] += seconds
        self._hand_out(workers.size)

    def _hand_out(self, size: int) -> None:
        while self._waiting and len(self._running) < size:
            now, used = trio.current_time(), dict(self._used)
            for family, started in self._running.values():
                used[family] += now - started
            due = {family: used[family] / share for family, share in self._shares.items()}
            turn = min(self._waiting, key=lambda each: due[self._waiting[each]])
            self._running[turn] = self._waiting.pop(turn), now
            turn.set()


class _Charged(Wrapped):
    def __init__(self, workers: Workers, shares: Shares, family: str, takes_turns: bool) -> None:
        super().__init__(workers)
        self._shares, self._family = shares, family
        self._takes_turns = takes_turns

    async def stream(
        self, job: Job[T], take: Callable[[T], None], clocks: Clocks = UNTIMED
    ) -> None:
        turn, spent, started = trio.Event(), list[float](), None

        def sort(item: T | Spent) -> None:
            if isinstance(item, Spent):
                spent.append(item.seconds)
            else:
                take(item)

        try:
            if self._takes_turns:
                await self._shares.wait(turn, self._family, self._workers)
            started = trio.current_time()
            await self._workers.stream(partial(timed, job), sort, clocks)
        finally:
            # A job that was cut short does not report.
            seconds = sum(spent) if spent or started is None else trio.current_time() - started
            self._shares.seconds[self._family] += seconds
            if self._takes_turns:
                self._shares.finish(turn, self._family, seconds, self._workers)
