"""The slow lane: give sentences that overran their budget the full time limit, one by one.

It has a worker of its own, so nothing else waits for it.
"""

from functools import partial

import structlog
import trio

from stages.runtime.ledger import Ledger
from stages.runtime.pool import Workers
from stages.spectrum import Spectra
from stages.worker.child import Clocks, WorkerDiedError
from stages.worker.counting import count_slowly
from store.engine.database import Transaction
from store.engine.packing import pack
from store.tables import backlog, catalogue, counters
from store.tables.backlog import Waiting
from store.tables.records import Attempt, Status
from store.tables.settings import Settings
from streamgen.logic.clauses import Definition

log = structlog.get_logger()


async def slow_lane(
    settings: Settings,
    time_limit: float,
    ledger: Ledger,
    workers: Workers,
    out: trio.MemorySendChannel[Spectra],
) -> None:
    async with out:
        while True:
            await ledger.wait_until(lambda txn: txn.size("slow") or settings.is_counted(txn))
            waiting = ledger.read(backlog.first_deferred)
            if waiting is None:
                return
            await out.send(Spectra(None, [await count(settings, time_limit, workers, waiting)]))
            await ledger.wait_until(partial(backlog.is_settled, code=waiting[0]))


def retry_timeouts(txn: Transaction) -> int:
    """Put the sentences that were set aside back in the slow lane, and tell how many they are."""
    attempts = list(backlog.timeouts(txn))
    for attempt in attempts:
        backlog.recall(txn, attempt)
        counters.add(txn, attempt.layer, {attempt.status: -1})
    if attempts:
        catalogue.doubt_products(txn, attempts[0].layer)
    return len(attempts)


async def count(
    settings: Settings, time_limit: float, workers: Workers, waiting: Waiting
) -> Attempt:
    """Count term by term, so that the terms reached outlive the worker. It may die once."""
    definition = Definition(waiting[0], settings.language.seed)
    job = partial(count_slowly, definition.clauses, settings.terms)
    status: Status = "crash"
    reached: list[int] = []
    for _ in range(2):
        terms: list[int] = []
        try:
            await workers.stream(job, terms.append, Clocks(time_limit))
            status = "refused"
        except trio.TooSlowError:
            status = "timeout"
        except WorkerDiedError:
            pass
        reached = max(reached, terms, key=len)
        if len(reached) == settings.terms:
            return Attempt(*waiting, "counted" if any(reached) else "zero", pack(reached))
        if status != "crash":
            break
    log.warning("set aside", sentence=definition.text, reason=status, terms=len(reached))
    return Attempt(*waiting, status, pack(reached))
