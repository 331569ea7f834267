"""Products: have workers look for each sequence's factors, and prepare its record."""

from collections.abc import Mapping
from functools import partial
from typing import NamedTuple

import trio

from stages.runtime.flow import open_ordered
from stages.runtime.ledger import Ledger
from stages.runtime.pool import Workers
from stages.spectrum import Spectra
from stages.worker.factoring import Factors, recheck_products
from stages.worker.preparing import Prepared, prepare_findings, unprepared
from store.engine.database import Transaction
from store.tables import backlog, catalogue
from store.tables.catalogue import Recheck
from store.tables.settings import Settings
from streamgen.search.families import RELATIONS

_RECHECK_BATCH = 1024


class Findings(NamedTuple):
    spectra: Spectra
    prepared: Prepared


async def products(
    ledger: Ledger,
    workers: Mapping[str, Workers],
    counted: trio.MemoryReceiveChannel[Spectra],
    out: trio.MemorySendChannel[Findings],
) -> None:
    async def when_due(spectra: Spectra) -> Findings:
        if spectra.family == RELATIONS and _is_fruitful(spectra):
            # Factors come from earlier layers, and their batches are all ahead of this one.
            await ledger.wait_until(lambda txn: not backlog.is_queued_before(txn, spectra.layer))
        return await prepare(ledger, workers, spectra)

    any_workers = next(iter(workers.values()))
    async with out, open_ordered(out, lambda: 2 * any_workers.size, lead=2) as submit:
        async for spectra in counted:
            await submit(partial(when_due, spectra))


async def prepare(ledger: Ledger, workers: Mapping[str, Workers], spectra: Spectra) -> Findings:
    if not _is_fruitful(spectra):
        return Findings(spectra, unprepared(spectra.attempts))
    job = partial(prepare_findings, ledger.path, spectra.attempts, not spectra.ticket)
    return Findings(spectra, await workers[spectra.family].run(job))


async def recheck(settings: Settings, ledger: Ledger, workers: Workers) -> None:
    """Look again for the factors of sequences that overtook a slow sentence of an earlier layer."""
    while True:
        await ledger.wait_until(lambda txn: _due(txn, 1) or settings.is_counted(txn))
        due = ledger.read(partial(_due, limit=_RECHECK_BATCH))
        if not due:
            return
        factors = await workers.run(partial(recheck_products, ledger.path, due))
        await ledger.commit(partial(_conclude, due, factors))


def _is_fruitful(spectra: Spectra) -> bool:
    """A batch is taken to be, so that it stays sealed."""
    return bool(spectra.ticket) or any(each.status == "counted" for each in spectra.attempts)


def _due(txn: Transaction, limit: int) -> list[Recheck]:
    waiting = catalogue.rechecks(txn, limit)
    return [item for item in waiting if not backlog.is_deferred_before(txn, item.layer)]


def _conclude(due: list[Recheck], factors: list[Factors | None], txn: Transaction) -> None:
    editor = catalogue.Editor(txn)
    for item, product_of in zip(due, factors, strict=True):
        editor.conclude(item, product_of)
