"""Refine: walk the frontier once for each layer, and have workers make the parents' children."""

from collections.abc import Callable, Iterator
from functools import cache, partial
from itertools import islice
from typing import NamedTuple

import structlog
import trio

from stages.runtime.flow import Submit, open_ordered
from stages.runtime.ledger import Ledger
from stages.runtime.pool import Workers
from stages.worker.refining import Children, PlainShare, refine_family, refine_shares
from store.engine.database import Transaction
from store.engine.packing import pack, unpack_later
from store.tables import backlog, search
from store.tables.search import Position
from store.tables.settings import Settings
from streamgen.search.families import RELATIONS, growth
from streamgen.search.families.codes import is_root
from streamgen.search.families.definition import definition_of
from streamgen.search.language import Language
from streamgen.search.refinement import plan

_JOB_CANDIDATES = 250_000
_FAMILY_CANDIDATES = 4000
_QUEUED_BATCHES_PER_WORKER = 32
_PAGE = 1024
_SLOW_JOB_SECONDS = 60

log = structlog.get_logger()


class Refinement(NamedTuple):
    layer: int
    children: Children
    next: Position
    """Where the search resumes once these children are committed."""


async def refine(
    settings: Settings,
    family: str,
    ledger: Ledger,
    workers: Workers,
    out: trio.MemorySendChannel[Refinement],
) -> None:
    async with out, open_ordered(out, lambda: workers.size) as submit:
        start = ledger.read(partial(search.position, family=family))
        while start.layer <= settings.last_layer(family):
            await _refine_layer(settings.language, family, start, ledger, workers, submit)
            start = Position(start.layer + 1)


async def _refine_layer(
    language: Language,
    family: str,
    start: Position,
    ledger: Ledger,
    workers: Workers,
    submit: Submit[Refinement],
) -> None:
    layer = start.layer
    plan_of: Callable[[bytes, int], tuple[int, float]] = growth.plan
    job = partial(refine_family, layer)
    if family == RELATIONS:
        plan_of, job = _planner(language), partial(refine_shares, language, layer)

    async def run(shares: list[PlainShare], after: Position) -> Refinement:
        async with trio.open_nursery() as nursery:
            if family == RELATIONS:
                nursery.start_soon(_warn_if_slow, language, layer, shares)
            children = await workers.run(partial(job, unpack_later(pack(shares))))
            nursery.cancel_scope.cancel()
        return Refinement(layer, children, after)

    def has_room(txn: Transaction) -> bool:
        room = _QUEUED_BATCHES_PER_WORKER * workers.size
        return not any(islice(backlog.tickets(txn, family), room - 1, None))

    # The parents are all there once the previous layer is committed.
    await ledger.wait_until(lambda txn: search.position(txn, family).layer == layer)
    # Jobs are small in the first layers, so that the first sequences show at once.
    job_size = min(_JOB_CANDIDATES if family == RELATIONS else _FAMILY_CANDIDATES, 15 * 4**layer)
    shares: list[PlainShare] = []
    candidates = 0.0
    for page in _parents(ledger, family, start):
        await trio.lowlevel.checkpoint()
        for parent in page:
            parts, estimate = plan_of(parent, layer)
            for part in range(start.part if parent == start.parent else 0, parts):
                if candidates >= job_size:
                    await ledger.wait_until(has_room)
                    await submit(partial(run, shares, Position(layer, parent, part)))
                    shares, candidates = [], 0.0
                shares.append((parent, part, parts))
                candidates += max(1, estimate / parts)
    await submit(partial(run, shares, Position(layer + 1)))


def _planner(language: Language) -> Callable[[bytes, int], tuple[int, int]]:
    """A relation's plan depends on nothing but its layer, which is its first byte."""
    planned = cache(partial(plan, language))
    return lambda parent, layer: planned(parent[0], layer)


def _parents(ledger: Ledger, family: str, start: Position) -> Iterator[list[bytes]]:
    """Page through the earlier layers' frontier, with no snapshot held between pages."""
    first, read = start.parent, partial(search.frontier_from, limit=_PAGE, family=family)
    while page := ledger.read(partial(read, start=first)):
        yield [code for code in page if code[0] < start.layer or is_root(code)]
        first = page[-1] + b"\0"


async def _warn_if_slow(language: Language, layer: int, shares: list[PlainShare]) -> None:
    """A job cannot be skipped without losing sequences, and all later ones wait for it."""
    await trio.sleep(_SLOW_JOB_SECONDS)
    first = definition_of(shares[0][0], language.seed).text if shares else None
    log.warning("the search is waiting for a slow refinement", layer=layer, first_parent=first)
