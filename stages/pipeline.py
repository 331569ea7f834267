"""The wiring: the stages as tasks under one nursery, `refine` and `spectrum` once per family."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import trio

from stages.catalogue import catalogue
from stages.dedupe import dedupe
from stages.products import Findings, prepare, products, recheck
from stages.refine import Refinement, refine
from stages.runtime.flow import CommitPolicy
from stages.runtime.health import Health, Watched
from stages.runtime.ledger import Ledger
from stages.runtime.pool import LEAN, Pool, Workers
from stages.runtime.shares import Shares
from stages.slow_lane import slow_lane
from stages.spectrum import Spectra, spectrum
from stages.worker.counting import count_batch
from stages.worker.refining import refine_parts
from store.tables.settings import Settings

_CLUSTER_WIDTH = 16
"""The workers to size channels for, when their number is not known in advance."""
_ROWS_PER_CORE, _ROOMY = 1500, 1_000_000
_MIXED_ROWS_PER_CORE = 750
"""Fewer, as the workers of other families than the bulk one need the memory."""
_BYTES_PER_WORKER = 200 * 10**6
"""What the workers and the slow lane's keep together, for each of the former."""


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
    """Run until the families are exhausted or the catalogue holds `stop_after` sequences.

    Cancelling it kills the workers, and loses only work that the next run will do again.
    """
    health = health or Health(ledger)
    families = settings.mined
    is_mixed = not all(family.is_bulk for family in families)
    pool, slow_pool = _pools(limits, is_mixed)
    shared, shares = cluster or pool, Shares({f.name: f.share for f in families if is_mixed})

    def watched(
        stage: str, workers: Workers, charge: Callable[[Workers, str], Workers]
    ) -> dict[str, Workers]:
        timed = Watched(workers, health, stage)
        return {name: charge(timed, name) if is_mixed else timed for name in settings.names}

    refiners = watched("refine", shared, shares.in_turn)
    counters = watched("spectrum", shared, shares.in_turn)
    slow_counters = watched("slow_lane", cluster or slow_pool, shares.at_once)
    # These read the store, so they stay on this machine.
    dividers = watched("refine", pool, shares.at_once)
    factorers = watched("products", pool, shares.at_once)

    width = max(pool.size, _CLUSTER_WIDTH) if cluster else pool.size
    to_dedupe, refined = trio.open_memory_channel[Refinement](32 * width)
    to_products, counted = trio.open_memory_channel[Spectra](4 * width)
    to_catalogue, found = trio.open_memory_channel[Findings](16 * width)
    time_limit, again = limits.time_limit, partial(prepare, ledger, factorers)

    def most_rows() -> int:
        """LMDB holds a commit's pages in memory. The smaller the store, the more rows share one."""
        size = ledger.read(lambda txn: txn.size("sequences"))
        rows = _MIXED_ROWS_PER_CORE if is_mixed else _ROWS_PER_CORE
        return rows * shared.cores * (size + _ROOMY) // (size + 1)

    policy = CommitPolicy(lambda: health.jobs() < shared.size, most_rows)

    async def stop_when_full() -> None:
        await ledger.wait_until(lambda txn: txn.size("sequences") >= limits.stop_after)
        nursery.cancel_scope.cancel()

    async def rest_the_slow_lane() -> None:
        while True:
            await ledger.wait_until(lambda txn: txn.size("slow"))
            await ledger.wait_until(lambda txn: not txn.size("slow"))
            slow_pool.dismiss_idle()

    with pool, slow_pool, health.mining():
        async with trio.open_nursery() as nursery:
            nursery.start_soon(stop_when_full)
            nursery.start_soon(rest_the_slow_lane)
            async with trio.open_nursery() as stages:
                start = stages.start_soon
                for family in families:
                    name, out, made = family.name, to_products.clone(), to_dedupe.clone()
                    start(refine, settings, family, ledger, refiners[name], dividers[name], made)
                    start(spectrum, settings, family, time_limit, ledger, counters[name], out)
                    if family.is_bulk:
                        start(recheck, settings, family, ledger, factorers[name])
                to_dedupe.close()
                start(dedupe, ledger, policy, refined)
                start(slow_lane, settings, time_limit, ledger, slow_counters, to_products)
                start(products, ledger, factorers, counted, to_catalogue)
                start(catalogue, limits.stop_after, ledger, policy, again, shares, found)
            nursery.cancel_scope.cancel()


def _pools(limits: Limits, is_mixed: bool) -> tuple[Pool, Pool]:
    """Make the workers, and the slow lane's. The former's caches give way to a large slow count.

    The bulk family's caches are small enough by themselves, so alone it keeps its workers.
    """
    size, memory = limits.workers, limits.worker_memory
    slow = Pool(size, memory, keeps=(lambda: LEAN) if is_mixed else None, role="slow-lane")

    def keeps() -> float:
        return max(LEAN, _BYTES_PER_WORKER - slow.allocated() / size)

    # Taking turns, each worker would fill the caches of every kind of job.
    return Pool(size, memory, (refine_parts, count_batch), keeps if is_mixed else None), slow
