"""Lookup: find which sequences the OEIS knows, without ever making the miner wait.

    dumps, clone ─▶ indexes ─▶ compare, simplest first ═▶ slower lanes
                        search ═▶     ▲   ║
                                      ╚═ entries

What is pending and its queues are in the store, so any run continues the one before.
"""

from collections.abc import Awaitable, Callable
from contextlib import suppress
from functools import partial
from typing import TYPE_CHECKING

import structlog
import trio

from stages.lookup.local import Comparer
from stages.runtime.asyncio_thread import AsyncioThread
from stages.runtime.health import LOOKUP, Health, Watched
from stages.runtime.ledger import Ledger
from stages.runtime.pool import LEAN, Pool
from stages.worker.matching import build_index, build_sieves
from store.engine.database import Transaction
from store.tables import catalogue, oeis, oeis_queue
from store.tables.oeis_queue import LANES, QUICK
from streamgen.oeis.clone import Clone
from streamgen.oeis.dumps import Dump
from streamgen.oeis.index import index_path
from streamgen.oeis.mirror import Mirror
from streamgen.oeis.options import LookupOptions
from streamgen.oeis.reference import indexed_version
from streamgen.oeis.replies import UnavailableError

if TYPE_CHECKING:
    from stages.lookup.site import Site

_GATHER_SECONDS = 2.0
"""The wait for more sequences before the next batch, and for an index from `oeis sync`."""
_BACKOFF_SPACINGS = 30
"""The wait after a failed request, in multiples of `--oeis-spacing`."""
_MOST_BACKOFF = 32
_QUICK_KEEPS = 200 * 10**6
"""The bytes that a worker of the first comparisons keeps between jobs."""
_MOST_QUICK = 4
"""More workers than this would only wait for the commits."""
log = structlog.get_logger()


async def lookup(
    options: LookupOptions,
    ledger: Ledger,
    thread: AsyncioThread,
    mined: trio.Event,
    health: Health,
    workers: int = 1,
) -> None:
    """Run until `mined` is set and nothing more can be done, or for ever if `options.lingers`.

    `health` times its jobs. A wait for the site is no job, and every request has its own time-out.
    Once mining has left its `workers` free, up to so many make the first comparisons.
    """
    with (
        Pool(1, keeps=lambda: _QUICK_KEEPS) as quick_pool,
        Pool(min(workers, _MOST_QUICK) - 1, keeps=lambda: _QUICK_KEEPS) as spare_pool,
        Pool(len(LANES) - 1, options.worker_memory, keeps=lambda: LEAN) as slow_pool,
    ):
        quick, slow = Watched(quick_pool, health, LOOKUP), Watched(slow_pool, health, LOOKUP)
        comparers = [
            Comparer(lane, options.time_limit, ledger, quick if lane == QUICK else slow)
            for lane in LANES
        ]
        if options.retries:
            log.info(
                "comparing with the OEIS again", sequences=await ledger.commit(oeis_queue.retry)
            )
        spare = Watched(spare_pool, health, LOOKUP)

        async def compare_pending() -> bool:
            if await comparers[0].compare_pending(spare if mined.is_set() else None):
                return True
            spare_pool.dismiss_idle()
            return False

        ending = trio.Event() if options.lingers else mined
        stage = _Lookup(options, comparers[0], compare_pending, ending)
        await stage.run(comparers, thread)


class _Lookup:
    def __init__(
        self,
        options: LookupOptions,
        quick: Comparer,
        compare_pending: Callable[[], Awaitable[bool]],
        ending: trio.Event,
    ) -> None:
        self._options = options
        self._ledger = quick.ledger
        self._quick = quick
        self._compare_pending = compare_pending
        self._ending = ending
        self._indexed_own = trio.Event()
        self._tried_dump = trio.Event()
        self._dump_is_final = trio.Event()
        self._is_fetching = not options.offline

    async def run(self, comparers: list[Comparer], thread: AsyncioThread) -> None:
        site = None
        if not self._options.offline:
            from stages.lookup.site import Site

            site = Site(self._options, self._ledger, thread, self._ending)
        async with trio.open_nursery() as background:
            if site:
                background.start_soon(self._fetch_entries, site)
            async with trio.open_nursery() as sources:
                sources.start_soon(self._provide_dump, site)
                sources.start_soon(self._compare_all)
                if site and self._options.search:
                    sources.start_soon(self._search, site)
                await self._indexed_own.wait()
                for comparer in comparers:
                    background.start_soon(comparer.follow_lane)
            while self._ledger.read(self._has_work):
                await trio.sleep(0.05)
            background.cancel_scope.cancel()

    async def _provide_dump(self, site: "Site | None") -> None:
        for source in self._options.sources:
            if problem := await self._build(source):
                log.error(f"the OEIS's files cannot be used: {problem}")
        self._indexed_own.set()
        if site and not self._options.sources:
            mirror = Mirror(index_path(self._ledger.path))
            factor = 1
            while True:
                is_fresh = not mirror.is_due() or await _succeeds(site.refresh(mirror, self._build))
                self._tried_dump.set()
                # A dump that is broken at the source must not be fetched again and again.
                factor = 1 if is_fresh else min(2 * factor, _MOST_BACKOFF)
                if not await self._back_off(factor):
                    break
        self._tried_dump.set()
        await self._ending.wait()
        self._dump_is_final.set()

    async def _build(self, source: Dump | Clone) -> str | None:
        """Index the source unless that is done already, and give the reason if it fails."""
        about = await self._quick.workers.run(partial(build_index, source, self._ledger.path))
        if isinstance(about, str):
            return about
        if about:
            log.info("indexed the OEIS dump", entries=about.entries, date=about.date)
        return None

    async def _compare_all(self) -> None:
        """Alternate between new sequences and those last compared with an older index."""
        await self._indexed_own.wait()
        idle_at, sieved = None, None
        while True:
            is_last, version = self._dump_is_final.is_set(), indexed_version(self._ledger.path)
            size = self._ledger.read(catalogue.size)
            if version and version != sieved:
                sieved = version
                if problem := await self._quick.workers.run(
                    partial(build_sieves, self._ledger.path)
                ):
                    log.warning(f"the OEIS lookup is slower without its sieve: {problem}")
            if version and (version, size) != idle_at:
                had_outdated = await self._quick.renew_outdated(version)
                if await self._compare_pending() or had_outdated:
                    continue
                await self._quick.mark_done(version, size)
                idle_at = version, size
            if is_last:
                return
            with trio.move_on_after(_GATHER_SECONDS):
                await self._dump_is_final.wait()

    async def _fetch_entries(self, site: "Site") -> None:
        while self._is_fetching:
            await self._ledger.wait_until(oeis_queue.first_wanted)
            wanted = self._ledger.read(oeis_queue.first_wanted)
            if wanted and not await _succeeds(site.fetch_entry(*wanted)):
                self._is_fetching = await self._back_off()

    async def _search(self, site: "Site") -> None:
        """Search the site for each sequence, simplest first, and again where a request failed."""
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
                    if not await self._back_off():
                        return
                ordinal += 1

    async def _back_off(self, factor: int = 1) -> bool:
        """Wait before the next request, and tell whether the run goes on."""
        with trio.move_on_after(factor * _BACKOFF_SPACINGS * self._options.spacing):
            await self._ending.wait()
        return not self._ending.is_set()

    def _awaits_dump(self, ordinal: int, txn: Transaction) -> bool:
        if lane := oeis_queue.lane_of(txn, ordinal):
            return lane in LANES
        if not (version := indexed_version(self._ledger.path)):
            return False
        sweep = oeis.sweep(txn, version)
        return sweep.done < ordinal <= sweep.last or not catalogue.get(txn, ordinal).oeis

    def _has_work(self, txn: Transaction) -> bool:
        is_comparing = any(oeis_queue.tasks(txn, lane, 1) for lane in LANES)
        return is_comparing or (self._is_fetching and oeis_queue.first_wanted(txn) is not None)


async def _succeeds(attempt: Awaitable[None]) -> bool:
    with suppress(UnavailableError):
        await attempt
        return True
    return False
