"""Spectrum: count the queued definitions in batches, giving each only a short budget."""

from collections.abc import Sequence
from functools import partial
from itertools import chain, pairwise
from typing import NamedTuple

import structlog
import trio

from stages.runtime.flow import open_ordered
from stages.runtime.ledger import Ledger
from stages.runtime.pool import Workers
from stages.worker.child import TimeLimits, WorkerDiedError
from stages.worker.counting import BUDGET, count_batch, overran
from store.engine.database import Transaction
from store.tables import backlog
from store.tables.backlog import Batch, Waiting
from store.tables.records import Attempt
from store.tables.settings import Settings
from streamgen.families import family_of
from streamgen.seam.family import Family

_SLICE = 1.0
_GRACE = 2.0
"""A worker this far past its budget is stuck where no signal handler runs, and is killed."""

log = structlog.get_logger()


class Spectra(NamedTuple):
    """Attempts of one family and layer: a queued batch, or with no ticket a slow definition."""

    ticket: bytes | None
    attempts: Sequence[Attempt]

    @property
    def layer(self) -> int:
        return backlog.origin_of(self.ticket)[1] if self.ticket else self.attempts[0].layer

    @property
    def family(self) -> Family:
        if self.ticket:
            return backlog.origin_of(self.ticket)[0]
        return family_of(self.attempts[0].code)


async def spectrum(
    settings: Settings,
    family: Family,
    time_limit: float,
    ledger: Ledger,
    workers: Workers,
    out: trio.MemorySendChannel[Spectra],
) -> None:
    ticket, settings = b"", settings.only([family.name])

    def can_proceed(txn: Transaction) -> bool:
        return any(backlog.tickets(txn, family, ticket)) or settings.is_refined(txn)

    # The bulk family's batches are large, so fewer of their results may wait in memory.
    lead = 8 if family.is_bulk else 64
    async with out, open_ordered(out, lambda: workers.size, lead) as submit:
        while True:
            await ledger.wait_until(can_proceed)
            batch = ledger.read(partial(backlog.batch_after, ticket=ticket, family=family))
            if batch is None:
                return
            await submit(
                partial(count, family, settings.terms, min(time_limit, BUDGET), workers, batch)
            )
            ticket = batch.ticket


async def count(
    family: Family, terms: int, budget: float, workers: Workers, batch: Batch
) -> Spectra:
    """Attempt every definition of a batch, whatever they do to the workers.

    What a worker leaves after its slice of time is halved, so that a slow batch spreads over the
    workers. After a worker is lost the rest is reported definition by definition, so that a second
    loss points to its cause, which goes to the slow lane.
    """
    parts = await _attempt(family, terms, budget, workers, batch.definitions, one_by_one=False)
    return Spectra(batch.ticket, parts[0] if len(parts) == 1 else list(chain(*parts)))


async def _attempt(
    family: Family,
    terms: int,
    budget: float,
    workers: Workers,
    definitions: Sequence[Waiting],
    one_by_one: bool,
) -> list[Sequence[Attempt]]:
    """The attempts in order, in the parts in which they came."""
    parts: list[Sequence[Attempt]] = []
    is_lost = False
    job = partial(count_batch, family, terms, definitions, budget, _SLICE, one_by_one)
    try:
        await workers.stream(job, parts.append, TimeLimits(silence=_SLICE + budget + _GRACE))
    except (WorkerDiedError, trio.TooSlowError):
        log.warning("a worker died or was stuck; its batch will be counted again")
        is_lost = True
    done = sum(map(len, parts))
    if is_lost and one_by_one and done < len(definitions):
        parts.append([overran(definitions[done])])
        done += 1
    halves: dict[int, list[Sequence[Attempt]]] = {}

    async def attempt_half(start: int, end: int) -> None:
        half = definitions[start:end]
        halves[start] = await _attempt(family, terms, budget, workers, half, one_by_one or is_lost)

    async with trio.open_nursery() as nursery:
        for start, end in pairwise((done, (done + len(definitions)) // 2, len(definitions))):
            if start < end:
                nursery.start_soon(attempt_half, start, end)
    return parts + [part for start in sorted(halves) for part in halves[start]]
