"""The half of the lookup that uses the network: the dumps, entries and the live search."""

import time
from collections.abc import Awaitable, Callable
from functools import partial
from typing import TypeVar

import structlog
import trio

from stages.runtime.asyncio_thread import AsyncioThread
from stages.runtime.ledger import Ledger
from stages.worker.matching import today
from store.engine.database import Transaction
from store.tables import catalogue, oeis, oeis_queue
from streamgen.logic.numerals import to_decimal
from streamgen.oeis.client import Client, Hits
from streamgen.oeis.dumps import Dump
from streamgen.oeis.entries import Entry
from streamgen.oeis.index import index_path
from streamgen.oeis.mirror import Mirror
from streamgen.oeis.options import LookupOptions
from streamgen.oeis.replies import UnavailableError

T = TypeVar("T")

_ATTEMPTS = 3
_PROGRESS_SECONDS = 2.0
_LAST_RANK = 255
_SEARCHED_TERMS = 130
log = structlog.get_logger()


class Site:
    """Asks the site. If its retries fail, a method raises `UnavailableError`; the work waits."""

    def __init__(
        self, options: LookupOptions, ledger: Ledger, thread: AsyncioThread, ending: trio.Event
    ) -> None:
        folder = index_path(ledger.path).parent
        self._client = Client(options.url, options.spacing, options.timeout, folder)
        self._ledger = ledger
        self._thread = thread
        self._ending = ending
        self._warned: set[str] = set()
        self._reported = 0.0

    async def refresh(self, mirror: Mirror, index: Callable[[Dump], Awaitable[str | None]]) -> None:
        """Download the dumps and have them indexed. `index` gives the reason if it cannot."""
        try:
            dump = await self._ask(partial(mirror.download, self._client, self._report))
            problem = await index(dump)
            if not problem:
                mirror.accept()
        except OSError as error:
            problem = str(error)
        if problem:
            mirror.discard()
            self._client.back_off()
            self._warn_once(f"its dump cannot be used: {problem}")
            raise UnavailableError(problem)

    async def fetch_entry(self, rank: int, number: int) -> None:
        """Fetch an entry that is wanted, unless it is stored already."""

        def enter(entry: Entry | None, txn: Transaction) -> None:
            oeis.put_entry(txn, number, today(), entry)
            oeis_queue.unwant(txn, rank, number)

        def postpone(txn: Transaction) -> None:
            oeis_queue.unwant(txn, rank, number)
            oeis_queue.want(txn, min(rank + 1, _LAST_RANK), number)

        if self._ledger.read(lambda txn: oeis.get_entry(txn, number)):
            await self._ledger.commit(lambda txn: oeis_queue.unwant(txn, rank, number))
            return
        try:
            entry = await self._ask(partial(self._client.entry, number))
        except UnavailableError:
            # An entry that always fails must not stand in the way of the others.
            await self._ledger.commit(postpone)
            raise
        await self._ledger.commit(partial(enter, entry))

    async def search(self, ordinal: int) -> None:
        """Search for a sequence, unless it has a match or has been searched for."""

        def enter(hits: Hits, txn: Transaction) -> None:
            for entry in hits.entries:
                oeis.put_entry(txn, entry.number, today(), entry)
            numbers = tuple(entry.number for entry in hits.entries)
            oeis_queue.request(txn, ordinal, numbers, today() if hits.complete else None)

        sequence = self._ledger.read(lambda txn: catalogue.get(txn, ordinal))
        if sequence.oeis and (sequence.oeis["matches"] or sequence.oeis["source"] == "search"):
            await trio.lowlevel.checkpoint()
            return
        if sequence.is_triangle:
            hits = await self._ask(partial(self._client.search_rows, sequence.terms))
        else:
            terms = [to_decimal(term) for term in sequence.terms[:_SEARCHED_TERMS]]
            hits = await self._ask(partial(self._client.search, terms))
        if not hits.complete:
            self._warn_once("a search has too many results")
        if hits.complete or hits.entries:
            await self._ledger.commit(partial(enter, hits))

    async def _ask(self, request: Callable[[], Awaitable[T]]) -> T:
        for _ in range(_ATTEMPTS):
            if (excess := self._client.pause - self._client.patience) > 0:
                if not self._warned:
                    self._warn_once(f"it is not to be asked for another {self._client.pause:.0f} s")
                with trio.move_on_after(excess):
                    await self._ending.wait()
                    break
            try:
                return await self._thread.run(request)
            except UnavailableError as error:
                self._warn_once(str(error))
        raise UnavailableError

    def _warn_once(self, reason: str) -> None:
        if reason not in self._warned:
            self._warned.add(reason)
            log.warning(f"no answer from the OEIS: {reason}; what depends on it stays pending")

    def _report(self, file: str, size: int, total: int | None) -> None:
        if size == total or time.monotonic() - self._reported >= _PROGRESS_SECONDS:
            self._reported = time.monotonic()
            log.info("downloading from the OEIS", file=file, bytes=size, total=total)
