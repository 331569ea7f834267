"""The wiring: every stage as one task under one nursery."""

import math
from dataclasses import dataclass

import trio

from stages.catalogue import catalogue
from stages.dedupe import dedupe
from stages.ledger import Ledger
from stages.pool import Pool
from stages.products import Findings, products, recheck
from stages.refine import Refinement, refine
from stages.settings import Settings
from stages.slow_lane import slow_lane
from stages.spectrum import Spectra, spectrum


@dataclass(frozen=True, slots=True)
class Limits:
    """How one run works. Unlike `Settings`, these may change from run to run."""

    workers: int = 1
    time_limit: float = 300.0
    stop_after: float = math.inf


async def mine(settings: Settings, limits: Limits, ledger: Ledger) -> None:
    """Run until the language is exhausted or the catalogue holds `stop_after` sequences.

    Cancelling it kills the workers, and loses only work that the next run will do again.
    """
    with Pool(limits.workers) as pool, Pool(1) as slow_pool:
        async with trio.open_nursery() as nursery:

            async def stop_when_full() -> None:
                await ledger.wait_until(lambda txn: txn.size("sequences") >= limits.stop_after)
                nursery.cancel_scope.cancel()

            nursery.start_soon(stop_when_full)
            await _run_stages(settings, limits, ledger, pool, slow_pool)
            nursery.cancel_scope.cancel()


async def _run_stages(
    settings: Settings, limits: Limits, ledger: Ledger, pool: Pool, slow_pool: Pool
) -> None:
    to_dedupe, refined = trio.open_memory_channel[Refinement](4 * pool.size)
    to_products, counted = trio.open_memory_channel[Spectra](4 * pool.size)
    to_catalogue, found = trio.open_memory_channel[Findings](32 * pool.size)
    time_limit = limits.time_limit
    async with trio.open_nursery() as stages:
        stages.start_soon(refine, settings.language, ledger, pool, to_dedupe)
        stages.start_soon(dedupe, ledger, refined)
        stages.start_soon(spectrum, settings, time_limit, ledger, pool, to_products)
        stages.start_soon(slow_lane, settings, time_limit, ledger, slow_pool, to_products.clone())
        stages.start_soon(products, ledger, pool, counted, to_catalogue)
        stages.start_soon(recheck, settings, ledger, pool)
        stages.start_soon(catalogue, limits.stop_after, ledger, found)
