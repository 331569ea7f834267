"""The slow lane: give sentences that overran their budget the full time limit, one by one.

It has a worker of its own, so nothing else waits for it.
"""

from functools import partial

import structlog
import trio

from stages.runtime.ledger import Ledger
from stages.runtime.pool import Workers
from stages.spectrum import Spectra, is_refined
from stages.worker.child import WorkerDiedError
from stages.worker.counting import count_slowly
from store.engine.database import Transaction
from store.engine.packing import pack
from store.tables import backlog, catalogue, counters
from store.tables.backlog import Entry
from store.tables.records import Attempt, Status
from store.tables.settings import Settings
from streamgen.logic.clauses import decode, format_clauses

log = structlog.get_logger()


async def slow_lane(
    settings: Settings,
    time_limit: float,
    ledger: Ledger,
    pool: Workers,
    out: trio.MemorySendChannel[Spectra],
) -> None:
    async def settle(entry: Entry) -> None:
        await out.send(Spectra(None, [await count(settings, time_limit, pool, entry)]))
        await ledger.wait_until(lambda txn: not backlog.is_deferred(txn, entry[0]))

    async with out:
        while True:
            await ledger.wait_until(lambda txn: txn.size("slow") or is_counted(settings, txn))
            entry = ledger.read(backlog.first_deferred)
            if entry is None:
                return
            await settle(entry)


def retry_timeouts(txn: Transaction) -> int:
    """Put the sentences that were set aside back in the slow lane, and tell how many they are."""
    attempts = list(backlog.timeouts(txn))
    for attempt in attempts:
        backlog.recall(txn, attempt)
        counters.add(txn, attempt.code[0], {attempt.status: -1})
    if attempts:
        catalogue.doubt_products(txn, attempts[0].code[0])
    return len(attempts)


def is_counted(settings: Settings, txn: Transaction) -> bool:
    """Whether every sentence of the language has had its last attempt."""
    return is_refined(settings, txn) and not txn.size("queue") and not txn.size("slow")


async def count(settings: Settings, time_limit: float, pool: Workers, entry: Entry) -> Attempt:
    """Count term by term, so that the terms reached outlive the worker. It may die once."""
    clauses = settings.language.seed + decode(entry[0])
    job = partial(count_slowly, clauses, settings.terms)
    status: Status = "crash"
    reached: list[int] = []
    for _ in range(2):
        terms: list[int] = []
        try:
            await pool.stream(job, terms.append, time_limit=time_limit)
            status = "refused"
        except trio.TooSlowError:
            status = "timeout"
        except WorkerDiedError:
            pass
        reached = max(reached, terms, key=len)
        if len(reached) == settings.terms:
            return Attempt(*entry, "counted" if any(reached) else "zero", pack(reached))
        if status != "crash":
            break
    log.warning("set aside", sentence=format_clauses(clauses), reason=status, terms=len(reached))
    return Attempt(*entry, status, pack(reached))
