"""The store as Trio tasks use it: commits off the event loop, and waiting for what they bring."""

import shutil
import time
from collections.abc import Callable
from typing import Any, TypeVar

import structlog
import trio

from store.engine.database import Store, Transaction
from store.queries.summary import status_report

T = TypeVar("T")

_POLL_DISK_EVERY = 1.0
_SHORT_OF_DISK = "the disk is nearly full: mining is paused until --min-free-space is free"

log = structlog.get_logger()


class Ledger:
    """The daemon's store, through which stages commit and wait for each other's commits."""

    def __init__(self, store: Store, min_free_bytes: int = 0) -> None:
        self.path = store.path
        self.is_paused = False
        self.writing_since: float | None = None
        self.last_active = time.monotonic()
        self._min_free_bytes = min_free_bytes
        self._store = store
        self._writing = trio.Lock()
        self._committed = trio.Event()

    def read(self, query: Callable[[Transaction], T]) -> T:
        """Run a short query on the event loop."""
        with self._store.read() as txn:
            return query(txn)

    def status(self) -> dict[str, Any]:
        """Give the store's status, in which `paused` also tells of a disk that is nearly full."""
        report = self.read(lambda txn: status_report(txn, self.path))
        if not self.is_paused:
            return report
        work = "the OEIS lookup" if report["complete"] else "mining"
        return report | {
            "paused": f"{work} is paused: the disk is nearly full, with "
            f"{shutil.disk_usage(self.path).free // 10**6:,} MB free where --min-free-space asks "
            f"for {self._min_free_bytes // 10**6:,} MB. Make room, and it goes on by itself, "
            "or restart the daemon with a lower --min-free-space"
        }

    def has_room(self) -> bool:
        """Tell whether the disk has the room without which a commit waits."""
        return shutil.disk_usage(self.path).free >= self._min_free_bytes

    async def commit(self, change: Callable[[Transaction], T]) -> T:
        """Run `change` on a thread, in one durable transaction. It may be run more than once.

        A cancellation either prevents the commit or waits for it. While the disk is nearly full
        no commit starts, and as every channel is bounded, all mining comes to rest behind it.
        """
        async with self._writing:
            await self._wait_for_room()
            self.writing_since = self.last_active = time.monotonic()
            self.is_paused = False
            try:
                return await trio.to_thread.run_sync(self._store.commit, change)
            finally:
                self.last_active = time.monotonic()
                self.writing_since = None
                self._committed.set()
                self._committed = trio.Event()

    async def wait_until(self, condition: Callable[[Transaction], object]) -> None:
        """Return once the committed state meets the condition, trying it after every commit."""
        await trio.lowlevel.checkpoint()
        while not self.read(condition):
            await self._committed.wait()

    async def _wait_for_room(self) -> None:
        while (free := shutil.disk_usage(self.path).free) < self._min_free_bytes:
            if not self.is_paused:
                self.is_paused = True
                log.warning(
                    _SHORT_OF_DISK,
                    free_mb=free // 10**6,
                    needed_mb=self._min_free_bytes // 10**6,
                )
            await trio.sleep(_POLL_DISK_EVERY)
        if self.is_paused:
            log.info("the disk has room again: mining resumes", free_mb=free // 10**6)
