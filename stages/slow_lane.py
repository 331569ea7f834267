"""The slow lane: give definitions that overran their budget the full time limit.

It counts one for every two workers, and one for each once nothing else is left to do. On this
machine it has processes of its own, so nothing else waits for it.
"""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from functools import partial

import structlog
import trio

from stages.runtime.ledger import Ledger
from stages.runtime.pool import LOOK_FOR_ROOM_EVERY, Workers
from stages.spectrum import Spectra
from stages.worker.child import TimeLimits, WorkerDiedError
from stages.worker.comparing import Comparison
from stages.worker.counting import identify_slowly, overran, settle_slowly
from stages.worker.preparing import comparison_due
from store.engine.database import Transaction
from store.engine.packing import pack, unpack
from store.tables import backlog, counters, factors
from store.tables.backlog import Waiting
from store.tables.records import Attempt, Status
from store.tables.settings import Settings
from streamgen.families import definition_of, family_of

log = structlog.get_logger()


async def slow_lane(
    settings: Settings,
    time_limit: float,
    ledger: Ledger,
    workers: Mapping[str, Workers],
    out: trio.MemorySendChannel[Spectra],
) -> None:
    taken: set[bytes] = set()
    first = partial(backlog.first_deferred, families=settings.names, taken=taken)
    freed = trio.Event()

    def has_room(txn: Transaction) -> bool:
        cores = next(iter(workers.values())).cores
        return len(taken) < (cores if settings.is_attempted(txn) else max(1, cores // 2))

    async def settle(waiting: Waiting) -> None:
        own = workers[(family := family_of(waiting[0])).name]
        attempt = await count(settings, time_limit, own, waiting)
        is_counted = attempt.status == "counted" and not family.is_bulk
        if is_counted and (comparison := ledger.read(partial(comparison_due, attempt=attempt))):
            attempt = await _count_on(attempt, comparison, time_limit, own)
        await out.send(Spectra(None, [attempt]))
        await ledger.wait_until(partial(backlog.is_settled, code=waiting[0]))
        taken.remove(waiting[0])
        freed.set()

    async with out, trio.open_nursery() as nursery:
        while True:
            await ledger.wait_until(lambda txn: first(txn) or settings.is_counted(txn))
            waiting = ledger.read(first)
            if waiting is None:
                return
            if ledger.read(has_room):
                taken.add(waiting[0])
                nursery.start_soon(settle, waiting)
            else:
                freed = trio.Event()
                with trio.move_on_after(LOOK_FOR_ROOM_EVERY):
                    await freed.wait()


def retry_timeouts(txn: Transaction) -> int:
    """Put the definitions that were set aside back in the slow lane, and tell how many they are."""
    attempts = list(backlog.timeouts(txn))
    for attempt in attempts:
        backlog.recall(txn, attempt)
        counters.add(txn, family_of(attempt.code), attempt.layer, {attempt.status: -1})
    if layers := [attempt.layer for attempt in attempts if family_of(attempt.code).is_bulk]:
        factors.recheck_above(txn, layers[0])
    return len(attempts)


async def count(
    settings: Settings, time_limit: float, workers: Workers, waiting: Waiting
) -> Attempt:
    """Count term by term, so that the terms reached outlive the worker. It may die once."""
    definition = definition_of(waiting[0], settings.options)
    job = partial(identify_slowly, definition, settings.terms)
    status: Status = "crash"
    steps = [overran(waiting)]
    for _ in range(2):
        try:
            await workers.stream(job, steps.append, TimeLimits(time_limit))
        except trio.TooSlowError:
            status = "timeout"
        except WorkerDiedError:
            pass
        if steps[-1].status in ("counted", "zero"):
            return steps[-1]._replace(key=waiting[1])
        status = "refused" if steps[-1].status == "refused" else status
        if status != "crash":
            break
    reached = max((step.packed_terms for step in steps), key=len)
    log.warning("set aside", sentence=definition.text, reason=status, terms=len(unpack(reached)))
    return Attempt(*waiting, status, reached)


async def _count_on(
    attempt: Attempt, comparison: Comparison, time_limit: float, workers: Workers
) -> Attempt:
    """Count as far as it takes to tell a definition from the record that it meets."""
    settled: list[Sequence[int]] = []
    with suppress(trio.TooSlowError, WorkerDiedError):
        await workers.stream(
            partial(settle_slowly, comparison), settled.append, TimeLimits(time_limit)
        )
    if settled:
        terms = settled[0]
        return attempt._replace(
            packed_terms=pack(terms), extra_terms=len(terms) - len(comparison.own.terms)
        )
    sentence, known = comparison.own.definition.text, len(comparison.own.terms)
    log.warning("set aside", sentence=sentence, reason="timeout", terms=known)
    return attempt._replace(status="timeout")
