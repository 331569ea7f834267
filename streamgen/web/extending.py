"""The route that counts a stored sequence on, and stores what it reached.

A worker only counts, so it can be killed at any moment. The daemon writes, in one commit that
takes its turn among the miner's.
"""

import asyncio
from functools import partial
from typing import Any

import structlog
import trio
from aiohttp import web

from stages.runtime.ledger import Ledger
from store.engine.database import Transaction
from store.queries.relatives import Named
from store.tables import catalogue, size_limit
from store.tables.editor import Editor
from streamgen.logic.numerals import from_decimal
from streamgen.web import jobs, parameters, typed_jobs
from streamgen.web.counts import counted_in, run_count
from streamgen.web.guard import Guard
from streamgen.web.lines import Send, reply_in_lines
from streamgen.web.parameters import Json, read_body
from streamgen.web.pools import Pools

_WAIT_SECONDS = 10
"""The longest that terms wait for the miner's commits."""

log = structlog.get_logger()


class Extender:
    def __init__(self, ledger: Ledger, guard: Guard, pools: Pools) -> None:
        """Make it in the Trio task that has the ledger."""
        self._ledger = ledger
        self._guard = guard
        self._pools = pools
        self._trio = trio.lowlevel.current_trio_token()
        self._storing: set[asyncio.Task[Json]] = set()

    async def extend(self, request: web.Request) -> web.StreamResponse:
        self._guard.check_token(request)
        body = await read_body(request, parameters.EXTEND)
        name = request.match_info["id"]
        [named] = await self._pools.readers.finish(jobs.named, self._ledger.path, name)
        job = partial(typed_jobs.count_on, named.sequence, body["terms"])

        async def extending(send: Send) -> Json:
            lines: list[Json] = []

            def take(line: Json) -> None:
                lines.append(line)
                send(line)

            try:
                ending = await run_count(self._pools, job, body["seconds"], take)
            finally:
                storing = asyncio.create_task(self._store(named, counted_in(lines)))
                self._storing.add(storing)
                storing.add_done_callback(self._storing.remove)
            return ending | await asyncio.shield(storing)

        return await reply_in_lines(request, extending)

    async def close(self) -> None:
        """Wait until the terms of the counts that have ended are stored."""
        await asyncio.gather(*self._storing, return_exceptions=True)

    async def _store(self, named: Named, numerals: list[Any]) -> Json:
        """Return how many terms the record has now, and why any that were counted are left out."""
        unchanged: Json = {"stored": len(named.sequence.terms)}
        if not numerals:
            return unchanged

        def commit() -> Json:
            return trio.from_thread.run(self._commit, named, numerals, trio_token=self._trio)

        return unchanged | await asyncio.to_thread(commit)

    async def _commit(self, named: Named, numerals: list[Any]) -> Json:
        ledger = self._ledger
        if not ledger.has_room():
            return {"not_stored": "the disk has less room than --min-free-space asks for"}
        if ledger.read(lambda txn: size_limit.why_reached(txn, ledger.path)):
            return {"not_stored": "the database has reached its --max-size"}
        with trio.move_on_after(_WAIT_SECONDS):
            try:
                return await ledger.commit(partial(_append, named, numerals))
            except OSError as error:
                log.warning("further terms were not stored", error=str(error))
                return {
                    "not_stored": "the database could not be written; the daemon's log says why"
                }
        return {"not_stored": "the database was busy; try again"}


def _append(named: Named, numerals: list[Any], txn: Transaction) -> Json:
    """The terms are those of one definition. Another need not go on like it."""
    counted, now = named.sequence, catalogue.get(txn, named.ordinal)
    if now.best.code != counted.best.code:
        reason = "the sequence got another definition while it was counted; try again"
        return {"stored": len(now.terms), "not_stored": reason}
    terms = [*counted.terms, *map(_value, numerals)]
    Editor(txn).extend_terms(named.ordinal, terms)
    return {"stored": max(len(terms), len(now.terms))}


def _value(numeral: str | list[str]) -> int | tuple[int, ...]:
    return from_decimal(numeral) if isinstance(numeral, str) else tuple(map(from_decimal, numeral))
