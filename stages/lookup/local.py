"""The local half of the lookup: screen the catalogue, then compare what has candidates."""

import math
from functools import partial

import trio

from stages.runtime.ledger import Ledger
from stages.runtime.pool import Workers
from stages.worker import matching
from stages.worker.child import Clocks, WorkerDiedError
from stages.worker.matching import Screening, Verdict
from store.engine.database import Transaction
from store.tables import catalogue, oeis, oeis_queue
from store.tables.oeis_queue import LANES, QUICK, Lane, Task

_BATCH = 10_000
_BUDGETS = dict(zip(LANES, (2.0, 20.0, math.inf), strict=True))
_COMMIT_SECONDS = 2.0


async def screen_batch(ledger: Ledger, workers: Workers) -> bool:
    """Look up the next sequences in the index, and tell if the batch was full."""
    before = ledger.read(catalogue.size)
    screening = await workers.run(partial(matching.screen, ledger.path, _BATCH))
    if screening is None:
        return False
    await ledger.commit(partial(_enter_screening, screening))
    return screening.last < before


async def retry_comparisons(ledger: Ledger, workers: Workers) -> int:
    """Queue every comparison that a limit may have cut short, and tell how many they are."""

    def enter(txn: Transaction) -> None:
        for ordinal in ordinals:
            if not oeis_queue.is_queued(txn, ordinal):
                oeis_queue.request(txn, ordinal)

    total = 0
    for after in range(0, ledger.read(catalogue.size), _BATCH):
        if ordinals := await workers.run(partial(matching.find_open, ledger.path, after, _BATCH)):
            await ledger.commit(enter)
            total += len(ordinals)
    return total


async def compare_lane(lane: Lane, time_limit: float, ledger: Ledger, workers: Workers) -> None:
    """Compare the lane's sequences for ever."""
    budget = min(time_limit, _BUDGETS[lane])
    while True:
        await ledger.wait_until(lambda txn: oeis_queue.tasks(txn, lane, 1))
        results: list[tuple[Task, Verdict | None]] = []
        deadline = trio.current_time() + (_COMMIT_SECONDS if lane == QUICK else -math.inf)
        for task in ledger.read(lambda txn: oeis_queue.tasks(txn, lane, 256)):
            latest: dict[Task, Verdict] = {}
            job = partial(matching.compare, ledger.path, task)
            try:
                await workers.stream(job, partial(latest.__setitem__, task), Clocks(budget))
                is_final = True
            except trio.TooSlowError:
                is_final = budget == time_limit
            except WorkerDiedError:
                is_final = lane == LANES[-1]
            results.append((task, latest.get(task, Verdict(None, [], None)) if is_final else None))
            if trio.current_time() > deadline:
                break
        await ledger.commit(partial(_enter_verdicts, lane, results))


def _enter_screening(screening: Screening, txn: Transaction) -> None:
    oeis.record(txn, screening.misses, screening.answer)
    for ordinal in screening.to_compare:
        oeis_queue.request(txn, ordinal)
    oeis.set_screened(txn, screening.version, screening.last)


def _enter_verdicts(
    lane: Lane, results: list[tuple[Task, Verdict | None]], txn: Transaction
) -> None:
    for task, verdict in results:
        if not oeis_queue.take(txn, lane, task):
            continue
        if verdict is None:
            oeis_queue.put(txn, LANES[LANES.index(lane) + 1], task)
        elif verdict.answer is None:
            continue
        elif verdict.definition != catalogue.get(txn, task.ordinal).definition:
            oeis_queue.put(txn, QUICK, task)
        else:
            catalogue.Editor(txn).extend_terms(task.ordinal, verdict.terms)
            oeis.record(txn, [task.ordinal], verdict.answer)
