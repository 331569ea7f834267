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
from store.tables import backlog, factors
from store.tables.editor import Editor
from store.tables.factors import Recheck
from store.tables.settings import Settings
from streamgen.seam.family import Family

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
        family, layer = spectra.family, spectra.layer
        if family.is_bulk and _has_results(spectra):
            # Factors come from earlier layers, and their batches are all ahead of this one.
            await ledger.wait_until(lambda txn: not backlog.is_queued_before(txn, family, layer))
        return await prepare(ledger, workers, spectra)

    any_workers = next(iter(workers.values()))
    async with out, open_ordered(out, lambda: 2 * any_workers.size, lead=2) as submit:
        async for spectra in counted:
            await submit(partial(when_due, spectra))


async def prepare(ledger: Ledger, workers: Mapping[str, Workers], spectra: Spectra) -> Findings:
    if not _has_results(spectra):
        return Findings(spectra, unprepared(spectra.attempts))
    job = partial(prepare_findings, ledger.path, spectra.attempts, not spectra.ticket)
    return Findings(spectra, await workers[spectra.family.name].run(job))


async def recheck(settings: Settings, family: Family, ledger: Ledger, workers: Workers) -> None:
    """Look again for factors where a sequence overtook a slow definition of an earlier layer."""
    while True:
        await ledger.wait_until(lambda txn: _due(txn, family, 1) or settings.is_counted(txn))
        due = ledger.read(partial(_due, family=family, limit=_RECHECK_BATCH))
        if not due:
            return
        found = await workers.run(partial(recheck_products, ledger.path, due))
        await ledger.commit(partial(_conclude, due, found))


def _has_results(spectra: Spectra) -> bool:
    """Assume that a batch has results, to avoid unpacking it."""
    return bool(spectra.ticket) or any(each.status == "counted" for each in spectra.attempts)


def _due(txn: Transaction, family: Family, limit: int) -> list[Recheck]:
    waiting = factors.rechecks(txn, limit)
    return [item for item in waiting if not backlog.is_deferred_before(txn, family, item.layer)]


def _conclude(due: list[Recheck], found: list[Factors | None], txn: Transaction) -> None:
    editor = Editor(txn)
    for item, product_of in zip(due, found, strict=True):
        editor.set_factors(item, product_of)
