"""Behind the lookup: say of the best unmatched sequences whether they are transforms of entries."""

from functools import partial

import trio

from stages.runtime.ledger import Ledger
from stages.runtime.pool import Workers
from stages.worker.examining import Examined, examine
from store.engine.database import Transaction
from store.tables import catalogue
from streamgen.oeis.index import describe, index_path

BEST = 300
"""How far down each family's new sequences it looks."""
_JOB_SECONDS = 0.25
_SHARE = 0.03
"""Of one core, while there is other work."""
_LEAST_REST = 2.0


async def examine_best(ledger: Ledger, workers: Workers, mined: trio.Event) -> None:
    """For ever: on a small share of the time during the search, and without a pause after it."""
    while True:
        seen, started = ledger.read(lambda txn: txn.size("events")), trio.current_time()
        had_work = await examine_batch(ledger, workers)
        if not mined.is_set():
            with trio.move_on_after(max(_LEAST_REST, (trio.current_time() - started) / _SHARE)):
                await mined.wait()
        elif not had_work:
            await trio.sleep(_LEAST_REST / 4)
            await ledger.wait_until(partial(_has_events_after, seen))


async def examine_batch(ledger: Ledger, workers: Workers) -> bool:
    """Tell if there was any to examine."""
    if not describe(index_path(ledger.path)):
        return False
    if done := await workers.run(partial(examine, ledger.path, BEST, _JOB_SECONDS)):
        await ledger.commit(partial(_enter, done))
    return bool(done)


def _has_events_after(number: int, txn: Transaction) -> bool:
    return txn.size("events") > number


def _enter(done: list[Examined], txn: Transaction) -> None:
    editor = catalogue.Editor(txn)
    for ordinal, packed_terms, before, after in done:
        now = catalogue.get(txn, ordinal)
        if (now.packed_terms, now.oeis) == (packed_terms, before):
            editor.set_oeis(ordinal, after)
