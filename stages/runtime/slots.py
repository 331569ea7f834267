"""Who gets the next free worker: by preference a job of the kind that its caches are warm for."""

from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from dataclasses import dataclass, field

import trio

from stages.worker.child import Child

_PATIENCE = 1.0
"""A job that has waited so long goes first, whatever its kind."""


@dataclass(slots=True, eq=False)
class Slot:
    child: Child | None = None
    kind: object = None


@dataclass(slots=True, eq=False)
class _Waiter:
    kind: object
    due: float
    served: trio.Event = field(default_factory=trio.Event)
    slot: Slot | None = None


class Slots:
    """Kind None is for short jobs with no cache: they take any slot, and leave its kind alone."""

    def __init__(self, size: int) -> None:
        self.free = [Slot() for _ in range(size)]
        self._waiters: list[_Waiter] = []

    @asynccontextmanager
    async def take(self, kind: object) -> AsyncIterator[Slot]:
        waiter = _Waiter(kind, trio.current_time() + _PATIENCE)
        self._waiters.append(waiter)
        if self.free:
            best = max(self.free, key=lambda slot: (slot.kind == kind, slot.child is not None))
            self.free.remove(best)
            self._pass_on(best)
        try:
            await waiter.served.wait()
            assert waiter.slot
            yield waiter.slot
        finally:
            if waiter.slot:
                self._pass_on(waiter.slot)
            else:
                self._waiters.remove(waiter)

    def _pass_on(self, slot: Slot) -> None:
        if not self._waiters:
            self.free.append(slot)
            return
        now = trio.current_time()
        suited = (w for w in self._waiters if w.due <= now or w.kind in (None, slot.kind))
        waiter = next(suited, self._waiters[0])
        self._waiters.remove(waiter)
        slot.kind = waiter.kind or slot.kind
        waiter.slot = slot
        waiter.served.set()
