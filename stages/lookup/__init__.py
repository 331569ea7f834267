"""Lookup: say which sequences the OEIS knows, behind the miner and never in its way.

    dumps ─▶ index ─▶ screen ═▶ compare ═▶ slower lanes ═▶ transforms
                      search ═▶     ▲   ║
                                    ╚═ entries

Its place in the catalogue and its queues are in the store, so any run continues the one before.
"""

from collections.abc import Awaitable
from contextlib import suppress
from functools import partial
from typing import TYPE_CHECKING

import structlog
import trio

from stages.lookup.local import compare_lane, retry_comparisons, screen_batch
from stages.lookup.transforms import examine_batch, examine_best
from stages.runtime.bridge import Bridge
from stages.runtime.health import LOOKUP, Health, Watched
from stages.runtime.ledger import Ledger
from stages.runtime.pool import Pool, Workers
from stages.worker.matching import build_index
from store.engine.database import Transaction
from store.tables import catalogue, oeis, oeis_queue
from store.tables.oeis_queue import LANES, QUICK
from streamgen.oeis.dumps import Dump, DumpError, find_dump
from streamgen.oeis.index import describe, index_path
from streamgen.oeis.mirror import Mirror
from streamgen.oeis.options import LookupOptions
from streamgen.oeis.replies import UnavailableError

if TYPE_CHECKING:
    from stages.lookup.site import Site

_GATHER_SECONDS = 2.0
"""The wait for more sequences before the next batch, and for an index from `oeis sync`."""
_REST_SPACINGS = 30
_MOST_RESTS = 32
log = structlog.get_logger()


async def lookup(
    options: LookupOptions,
    ledger: Ledger,
    bridge: Bridge,
    mined: trio.Event,
    health: Health | None = None,
) -> None:
    """Run until `mined` is set and nothing more can be done, or for ever if `options.lingers`.

    `health` times its jobs. A wait for the site is no job, and every request has its own time-out.
    """
    health = health or Health(ledger)
    with Pool(1) as quick_pool, Pool(len(LANES) - 1, options.worker_memory) as slow_pool:
        quick, slow = Watched(quick_pool, health, LOOKUP), Watched(slow_pool, health, LOOKUP)
        stage = _Lookup(options, ledger, quick, trio.Event() if options.lingers else mined)
        async with trio.open_nursery() as nursery:
            for lane in LANES:
                workers = quick if lane == QUICK else slow
                nursery.start_soon(compare_lane, lane, options.time_limit, ledger, workers)
            async with trio.open_nursery() as behind:
                behind.start_soon(examine_best, ledger, quick, mined)
                await stage.run(bridge)
                behind.cancel_scope.cancel()
            while await examine_batch(ledger, quick):
                pass
            nursery.cancel_scope.cancel()


class _Lookup:
    def __init__(
        self, options: LookupOptions, ledger: Ledger, workers: Workers, ending: trio.Event
    ) -> None:
        self._options = options
        self._ledger = ledger
        self._workers = workers
        self._ending = ending
        self._index = index_path(ledger.path)
        self._tried_dump = trio.Event()
        self._dump_is_final = trio.Event()
        self._is_fetching = not options.offline

    async def run(self, bridge: Bridge) -> None:
        site = None
        if not self._options.offline:
            from stages.lookup.site import Site

            site = Site(self._options, self._ledger, bridge, self._ending)
        async with trio.open_nursery() as background:
            if site:
                background.start_soon(self._fetch_entries, site)
            async with trio.open_nursery() as sources:
                sources.start_soon(self._provide_dump, site)
                sources.start_soon(self._screen)
                if site and self._options.search:
                    sources.start_soon(self._search, site)
            while self._ledger.read(self._has_work):
                await trio.sleep(0.05)
            background.cancel_scope.cancel()

    async def _provide_dump(self, site: "Site | None") -> None:
        if self._options.dump:
            try:
                problem = await self._build(find_dump(self._options.dump))
            except DumpError as error:
                problem = str(error)
            if problem:
                log.error(f"--oeis-dump cannot be used: {problem}")
        elif site:
            mirror = Mirror(self._index)
            rests = 1
            while True:
                is_fresh = not mirror.is_due() or await _succeeds(site.refresh(mirror, self._build))
                self._tried_dump.set()
                # A dump that is broken at the source must not be fetched again and again.
                rests = 1 if is_fresh else min(2 * rests, _MOST_RESTS)
                if not await self._rest(rests):
                    break
        self._tried_dump.set()
        await self._ending.wait()
        self._dump_is_final.set()

    async def _build(self, dump: Dump) -> str | None:
        known = describe(self._index)
        if known and known.fingerprint == dump.fingerprint():
            return None
        log.info("indexing the OEIS dump")
        about = await self._workers.run(partial(build_index, dump, self._ledger.path))
        if isinstance(about, str):
            return about
        log.info("indexed the OEIS dump", entries=about.entries, date=about.date)
        return None

    async def _screen(self) -> None:
        if self._options.dump:
            await self._tried_dump.wait()
        if self._options.retries:
            # Before screening, so that nothing which times out in this run is tried twice.
            if not describe(self._index):
                await self._tried_dump.wait()
            sequences = await retry_comparisons(self._ledger, self._workers)
            log.info("comparing with the OEIS again", sequences=sequences)
        while True:
            is_last = self._dump_is_final.is_set()
            if self._ledger.read(self._screened) < self._ledger.read(catalogue.size):
                while await screen_batch(self._ledger, self._workers):
                    pass
            if is_last:
                return
            with trio.move_on_after(_GATHER_SECONDS):
                await self._dump_is_final.wait()

    async def _fetch_entries(self, site: "Site") -> None:
        while self._is_fetching:
            await self._ledger.wait_until(oeis_queue.first_wanted)
            wanted = self._ledger.read(oeis_queue.first_wanted)
            if wanted and not await _succeeds(site.fetch_entry(*wanted)):
                self._is_fetching = await self._rest()

    async def _search(self, site: "Site") -> None:
        """Walk the catalogue, whose order is that of simplicity, and again if a request failed."""
        await self._tried_dump.wait()
        ordinal, first_failure = 1, 0
        while True:
            is_last = self._ending.is_set()
            if ordinal > self._ledger.read(catalogue.size):
                if first_failure:
                    ordinal, first_failure = first_failure, 0
                    continue
                if is_last:
                    return
                with trio.move_on_after(_GATHER_SECONDS):
                    await self._ending.wait()
            elif self._ledger.read(partial(self._awaits_dump, ordinal)):
                await trio.sleep(0.2)
            else:
                if not await _succeeds(site.search(ordinal)):
                    first_failure = first_failure or ordinal
                    if not await self._rest():
                        return
                ordinal += 1

    async def _rest(self, rests: int = 1) -> bool:
        """Wait a good while, and tell if the run goes on."""
        with trio.move_on_after(rests * _REST_SPACINGS * self._options.spacing):
            await self._ending.wait()
        return not self._ending.is_set()

    def _screened(self, txn: Transaction) -> int:
        """The last ordinal that the index has nothing new to say about."""
        about = describe(self._index)
        return oeis.screened(txn, about.version) if about else catalogue.size(txn)

    def _awaits_dump(self, ordinal: int, txn: Transaction) -> bool:
        return ordinal > self._screened(txn) or oeis_queue.is_queued(txn, ordinal)

    def _has_work(self, txn: Transaction) -> bool:
        is_comparing = any(oeis_queue.tasks(txn, lane, 1) for lane in LANES)
        return is_comparing or (self._is_fetching and oeis_queue.first_wanted(txn) is not None)


async def _succeeds(attempt: Awaitable[None]) -> bool:
    with suppress(UnavailableError):
        await attempt
        return True
    return False
