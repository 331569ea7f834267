"""The routes that guide a user: how a text reads, how it may go on, and what to try.

They count nothing that a user chooses, so they need no token. Their jobs are short and their
workers slow to start, so a job ends even if its client has left, as it does at each keystroke.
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
        return await self._answer(self._pools.interpreters, job, _text(request), self._db)

    async def suggest(self, request: web.Request) -> web.Response:
        return await self._answer(self._pools.suggesters, guidance_jobs.suggestions, _text(request))

    async def miss(self, request: web.Request) -> web.Response:
        job = guidance_jobs.miss
        return await self._answer(self._pools.advisers, job, _text(request), self._db)

    async def examples(self, _: web.Request) -> web.Response:
        """They never change, so they are drawn once, unless that fails."""
        if not self._examples or (self._examples.done() and self._examples.exception()):
            drawing = self._pools.explainers.finish(guidance_jobs.examples)
            self._examples = self._pools.detach(drawing)
        return await _reply(self._examples)

    async def _answer(
        self, workers: Workers, job: Callable[..., Iterator[str]], *args: object
    ) -> web.Response:
        return await _reply(self._pools.detach(workers.finish(job, *args)))


def _text(request: web.Request) -> str:
    return str(read_query(request, parameters.TEXT)["q"])


async def _reply(task: asyncio.Task[list[str]]) -> web.Response:
    [text] = await asyncio.shield(task)
    return web.json_response(text=text)
