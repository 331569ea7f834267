"""Spectrum: count the queued sentences in batches, giving each only a short budget."""

from collections.abc import Sequence
from functools import partial
from itertools import pairwise
from typing import NamedTuple

import structlog
import trio

from stages.runtime.flow import open_ordered
from stages.runtime.ledger import Ledger
from stages.runtime.pool import Workers
from stages.worker.child import Clocks, WorkerDiedError
from stages.worker.counting import BUDGET, count_batch
from store.engine.database import Transaction
from store.engine.packing import pack
from store.tables import backlog
from store.tables.backlog import Batch
from store.tables.records import Attempt
from store.tables.settings import Settings
from streamgen.search.families import RELATIONS
from streamgen.search.families.codes import family_of

_SLICE = 1.0
_GRACE = 2.0
"""A worker this far past its budget is stuck where no signal handler runs, and is killed."""

log = structlog.get_logger()


class Spectra(NamedTuple):
    """Attempts of one family and layer: a queued batch, or with no ticket a slow sentence."""

    ticket: bytes | None
    attempts: Sequence[Attempt]

    @property
    def layer(self) -> int:
        return backlog.origin_of(self.ticket)[1] if self.ticket else self.attempts[0].layer

    @property
    def family(self) -> str:
        if self.ticket:
            return backlog.origin_of(self.ticket)[0]
        return family_of(self.attempts[0].code)


async def spectrum(
    settings: Settings,
    family: str,
    time_limit: float,
    ledger: Ledger,
    workers: Workers,
    out: trio.MemorySendChannel[Spectra],
) -> None:
    ticket, settings = b"", settings.only([family])

    def can_proceed(txn: Transaction) -> bool:
        return any(backlog.tickets(txn, family, ticket)) or settings.is_refined(txn)

    # The paper's clauses come in large batches.
    lead = 8 if family == RELATIONS else 64
    async with out, open_ordered(out, lambda: workers.size, lead) as submit:
        while True:
            await ledger.wait_until(can_proceed)
            batch = ledger.read(partial(backlog.batch_after, ticket=ticket, family=family))
            if batch is None:
                return
            await submit(partial(count, settings, min(time_limit, BUDGET), workers, batch))
            ticket = batch.ticket


async def count(settings: Settings, budget: float, workers: Workers, batch: Batch) -> Spectra:
    """Attempt every sentence of a batch, whatever they do to the workers.

    What a worker leaves after its slice of time is halved, so that a slow batch spreads over the
    workers. After a worker is lost the rest is reported sentence by sentence, so that a second
    loss points to its cause, which goes to the slow lane.
    """
    seed, terms = settings.language.seed, settings.terms
    parts: dict[int, Sequence[Attempt]] = {}

    async def attempt(start: int, end: int, one_by_one: bool) -> None:
        def take(part: Sequence[Attempt]) -> None:
            nonlocal start
            if part:
                parts[start] = part
                start += len(part)

        is_whole = end - start == len(batch.sentences)
        sentences = batch.sentences if is_whole else batch.sentences[start:end]
        job = partial(count_batch, seed, terms, sentences, budget, _SLICE, one_by_one)
        try:
            await workers.stream(job, take, Clocks(silence=_SLICE + budget + _GRACE))
        except (WorkerDiedError, trio.TooSlowError):
            log.warning("a worker died or was stuck; its batch will be counted again")
            if one_by_one and start < end:
                take([Attempt(*batch.sentences[start], "slow", pack(()))])
            one_by_one = True
        for first, last in pairwise((start, (start + end) // 2, end)):
            if first < last:
                nursery.start_soon(attempt, first, last, one_by_one)

    async with trio.open_nursery() as nursery:
        await attempt(0, len(batch.sentences), False)
    if len(parts) == 1:
        return Spectra(batch.ticket, parts[0])
    return Spectra(batch.ticket, [each for start in sorted(parts) for each in parts[start]])
