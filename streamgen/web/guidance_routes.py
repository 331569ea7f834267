"""The routes that guide a user: how a text reads, how it may go on, and what to try.

They count nothing that a user chooses, so they need no token.
"""

import asyncio
from collections.abc import Callable, Iterator
from pathlib import Path

from aiohttp import web

from streamgen.web import guidance_jobs, parameters
from streamgen.web.parameters import read_query
from streamgen.web.pools import Pools
from streamgen.web.workers import Workers


class GuidanceRoutes:
    def __init__(self, db: Path, pools: Pools) -> None:
        self._db = db
        self._pools = pools
        self._examples: asyncio.Task[list[str]] | None = None

    async def read(self, request: web.Request) -> web.Response:
        job = guidance_jobs.readings
        return await _answer(self._pools.interpreters, job, _text(request), self._db)

    async def suggest(self, request: web.Request) -> web.Response:
        return await _answer(self._pools.suggesters, guidance_jobs.suggestions, _text(request))

    async def miss(self, request: web.Request) -> web.Response:
        job = guidance_jobs.miss
        return await _answer(self._pools.explainers, job, _text(request), self._db)

    async def examples(self, _: web.Request) -> web.Response:
        """They never change, so they are drawn once, unless that fails."""
        if not self._examples or (self._examples.done() and self._examples.exception()):
            drawing = self._pools.explainers.finish(guidance_jobs.examples)
            self._examples = self._pools.detach(drawing)
        [text] = await asyncio.shield(self._examples)
        return web.json_response(text=text)


async def _answer(
    workers: Workers, job: Callable[..., Iterator[str]], *args: object
) -> web.Response:
    [text] = await workers.finish(job, *args)
    return web.json_response(text=text)


def _text(request: web.Request) -> str:
    return str(read_query(request, parameters.TEXT)["q"])
