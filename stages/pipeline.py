"""The wiring: every stage as one task under one nursery."""

import math
from dataclasses import dataclass

import trio

from stages.catalogue import catalogue
from stages.dedupe import dedupe
from stages.products import Findings, products, recheck
from stages.refine import Refinement, refine
from stages.runtime.health import Health, Watched
from stages.runtime.ledger import Ledger
from stages.runtime.pool import Pool, Workers
from stages.slow_lane import slow_lane
from stages.spectrum import Spectra, spectrum
from stages.worker.counting import count_batch
from stages.worker.refining import refine_shares
from store.tables.settings import Settings

_CLUSTER_WIDTH = 16
"""The workers to size channels for, when their number is not known in advance."""


@dataclass(frozen=True, slots=True)
class Limits:
    """How one run works. Unlike `Settings`, these may change from run to run."""

    workers: int = 1
    time_limit: float = 300.0
    stop_after: float = math.inf
    worker_memory: int | None = None


async def mine(
    settings: Settings,
    limits: Limits,
    ledger: Ledger,
    health: Health | None = None,
    cluster: Workers | None = None,
) -> None:
    """Run until the language is exhausted or the catalogue holds `stop_after` sequences.

    Cancelling it kills the workers, and loses only work that the next run will do again.
    """
    health = health or Health(ledger)
    pool = Pool(limits.workers, limits.worker_memory, caching=(refine_shares, count_batch))
    slow_pool = Pool(1, limits.worker_memory)
    refiners = Watched(cluster or pool, health, "refine")
    counters = Watched(cluster or pool, health, "spectrum")
    slow_counter = Watched(cluster or slow_pool, health, "slow_lane")
    # These read the store, so they stay on this machine.
    factorers = Watched(pool, health, "products")

    width = max(pool.size, _CLUSTER_WIDTH) if cluster else pool.size
    to_dedupe, refined = trio.open_memory_channel[Refinement](32 * width)
    to_products, counted = trio.open_memory_channel[Spectra](4 * width)
    to_catalogue, found = trio.open_memory_channel[Findings](64 * width)
    time_limit, from_lane = limits.time_limit, to_products.clone()

    def workers_are_idle() -> bool:
        return health.jobs() < counters.size

    async def stop_when_full() -> None:
        await ledger.wait_until(lambda txn: txn.size("sequences") >= limits.stop_after)
        nursery.cancel_scope.cancel()

    with pool, slow_pool, health.mining():
        async with trio.open_nursery() as nursery:
            nursery.start_soon(stop_when_full)
            async with trio.open_nursery() as stages:
                stages.start_soon(refine, settings.language, ledger, refiners, to_dedupe)
                stages.start_soon(dedupe, ledger, workers_are_idle, refined)
                stages.start_soon(spectrum, settings, time_limit, ledger, counters, to_products)
                stages.start_soon(slow_lane, settings, time_limit, ledger, slow_counter, from_lane)
                stages.start_soon(products, ledger, factorers, counted, to_catalogue)
                stages.start_soon(recheck, settings, ledger, factorers)
                stages.start_soon(catalogue, limits.stop_after, ledger, workers_are_idle, found)
            nursery.cancel_scope.cancel()
