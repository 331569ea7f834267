"""The routes that read the catalogue: search, and one sequence with its explanation.

They only check a request's parameters. Whatever reads the store, parses a query or counts runs in
a worker process, behind a bounded queue, so that no request can hold up the event loop.
"""

from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import Any

from aiohttp import web

from streamgen.explain.description import parts_of
from streamgen.web import jobs, parameters
from streamgen.web.lines import Send, merged, reply_in_lines
from streamgen.web.parameters import Json, read_query
from streamgen.web.pools import Pools


class Routes:
    def __init__(self, db: Path, pools: Pools) -> None:
        self._db = db
        self._pools = pools

    async def search(self, request: web.Request) -> web.Response:
        """Give a page. Its work is bounded, so it may be short or empty and still have a `next`."""
        page = partial(jobs.page, self._db, **read_query(request, parameters.SEARCH))
        chunks = await self._pools.searchers.finish(partial(page, may_count=False))
        chunks = chunks or await self._pools.checkers.finish(partial(page, may_count=True))
        return web.json_response(body=b"".join(chunks))

    async def record(self, request: web.Request) -> web.Response:
        return web.json_response(body=b"".join(await self._read(request, jobs.record)))

    async def explanation(self, request: web.Request) -> web.StreamResponse:
        is_streamed = read_query(request, parameters.EXPLANATION)["stream"]
        [(sequence, related)] = await self._read(request, jobs.with_relatives)
        explainers = self._pools.explainers
        if not is_streamed or request.method == "HEAD":
            return web.json_response(merged(await explainers.finish(parts_of, sequence)) | related)

        async def explaining(send: Send) -> Json:
            def take(part: Json) -> None:
                send(part | related if "reading" in part else part)

            _, timed_out = await explainers.run(parts_of, sequence, take=take)
            return {"timed_out": timed_out}

        return await reply_in_lines(request, explaining)

    async def equidistributed(self, request: web.Request) -> web.Response:
        [named] = await self._read(request, jobs.named)
        [found] = await self._pools.explainers.finish(jobs.equidistributed, named.sequence)
        return web.json_response(found)

    async def models(self, request: web.Request) -> web.Response:
        given = read_query(request, parameters.MODELS)
        [named] = await self._read(request, jobs.named)
        [models] = await self._pools.explainers.finish(
            partial(jobs.models, named.sequence, **given)
        )
        return web.json_response(models)

    async def bfile(self, request: web.Request) -> web.Response:
        given = read_query(request, parameters.BFILE)
        name, *chunks = await self._read(request, partial(jobs.b_file, **given))
        return web.Response(
            body=b"".join(chunks),
            content_type="text/plain",
            charset="utf-8",
            headers={"Content-Disposition": f'attachment; filename="{name}"'},
        )

    async def draft(self, request: web.Request) -> web.Response:
        offset = read_query(request, parameters.DRAFT)["offset"]
        [named] = await self._read(request, jobs.named)
        job = partial(jobs.draft, named.sequence, self._db, offset, named.a_number)
        return web.json_response(*await self._pools.explainers.finish(job))

    async def _read(self, request: web.Request, job: Callable[..., Iterator[Any]]) -> list[Any]:
        """Run a job on the id or A-number in the request's path."""
        return await self._pools.readers.finish(job, self._db, request.match_info["id"])
