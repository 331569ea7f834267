"""Refine: walk the frontier once for each layer, and have workers make the parents' children."""

from functools import partial
from itertools import islice
from typing import NamedTuple

import structlog
import trio

from stages.runtime.flow import open_ordered
from stages.runtime.ledger import Ledger
from stages.runtime.pool import Workers
from stages.worker.dividing import Portion, divide, divide_at
from stages.worker.refining import Refined, refine_parts
from store.engine.database import Transaction
from store.tables import backlog, search
from store.tables.search import Position
from store.tables.settings import Settings
from streamgen.seam.family import Family

_QUEUED_BATCHES_PER_WORKER = 32
_SHORT_FRONTIER = 5000
"""So short a frontier is divided here, so that the first layers wait for a worker only once.

But only the bulk family can tell how many children a parent has without making them.
"""
_SLOW_JOB_SECONDS = 60

log = structlog.get_logger()


class Refinement(NamedTuple):
    family: Family
    layer: int
    children: Refined
    next: Position
    """Where the search resumes once these children are committed."""


async def refine(
    settings: Settings,
    family: Family,
    ledger: Ledger,
    workers: Workers,
    readers: Workers,
    out: trio.MemorySendChannel[Refinement],
) -> None:
    """The `readers` divide the frontier. They read the store, so they are on this machine."""

    def has_parents(txn: Transaction) -> bool:
        return search.position(txn, family).layer == start.layer

    def has_room(txn: Transaction) -> bool:
        room = _QUEUED_BATCHES_PER_WORKER * workers.size
        if txn.size("queue") < room:
            return True
        return not any(islice(backlog.tickets(txn, family), room - 1, None))

    async def next_portions() -> list[Portion]:
        is_cheap = family.is_bulk or not start.layer
        if is_cheap and ledger.read(lambda txn: txn.size("frontier")) < _SHORT_FRONTIER:
            return ledger.read(partial(divide, family, start))
        return await readers.run(partial(divide_at, ledger.path, family, start))

    # Beside other families, a job may wait as long just for its turn.
    is_watched = family.is_bulk and not settings.names[1:]
    async with out, open_ordered(out, lambda: workers.size) as submit:
        start = ledger.read(partial(search.position, family=family))
        while (layer := start.layer) <= settings.last_layer(family):
            # They are all there once the previous layer is committed.
            await ledger.wait_until(has_parents)
            for portion in await next_portions():
                await ledger.wait_until(has_room)
                await submit(partial(_run, family, layer, portion, workers, is_watched))
                start = portion.next


async def _run(
    family: Family, layer: int, portion: Portion, workers: Workers, is_watched: bool
) -> Refinement:
    async with trio.open_nursery() as nursery:
        if is_watched:
            nursery.start_soon(_warn_if_slow, family, layer, portion)
        children = await workers.run(partial(refine_parts, family, layer, portion.parts))
        nursery.cancel_scope.cancel()
    return Refinement(family, layer, children, portion.next)


async def _warn_if_slow(family: Family, layer: int, portion: Portion) -> None:
    """A job cannot be skipped without losing sequences, and all later ones wait for it."""
    await trio.sleep(_SLOW_JOB_SECONDS)
    first = family.decode(portion.parts[0][0]).text if portion.parts else None
    log.warning("the search is waiting for a slow refinement", layer=layer, first_parent=first)
