"""The store as Trio tasks use it: commits off the event loop, and waiting for what they bring."""

from collections.abc import Callable
from typing import TypeVar

import trio

from store.database import Store, Transaction

T = TypeVar("T")


class Ledger:
    def __init__(self, store: Store) -> None:
        self.path = store.path
        self._store = store
        self._writing = trio.Lock()
        self._committed = trio.Event()

    def read(self, query: Callable[[Transaction], T]) -> T:
        """Run a short query on the event loop."""
        with self._store.read() as txn:
            return query(txn)

    async def commit(self, change: Callable[[Transaction], T]) -> T:
        """Run `change` on a thread, in one durable transaction.

        A cancellation either prevents the commit or waits for it.
        """

        def write() -> T:
            with self._store.write() as txn:
                return change(txn)

        async with self._writing:
            try:
                return await trio.to_thread.run_sync(write)
            finally:
                self._committed.set()
                self._committed = trio.Event()

    async def wait_until(self, condition: Callable[[Transaction], object]) -> None:
        """Return once the committed state meets the condition, trying it after every commit."""
        await trio.lowlevel.checkpoint()
        while not self.read(condition):
            await self._committed.wait()
