"""The routes that answer at once: search, one sequence and its explanation, and counting.

They only check a request's parameters. Whatever reads the store, parses a query or counts runs in
a worker process, behind a bounded queue, so that no request can hold up the event loop.
"""

import math
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import Any

from aiohttp import web

from streamgen.errors import InputError
from streamgen.explain.laws import NO_LAWS
from streamgen.web import jobs, parameters
from streamgen.web.guard import Guard
from streamgen.web.parameters import Json, read_body, read_query
from streamgen.web.replies import RefusedError
from streamgen.web.workers import DiedError, Workers

COUNT_SECONDS = 10
_WORK_SECONDS = 20


class Routes:
    def __init__(self, db: Path, guard: Guard) -> None:
        self._db = db
        self._guard = guard
        self._counters = Workers(size=2, queue=0, seconds=COUNT_SECONDS)
        self._explainers = Workers(size=2, queue=32, seconds=_WORK_SECONDS)
        # Each kind of work has its own queue, so that a crowd holds up nothing that is quicker.
        self._readers = Workers(size=1, queue=256, seconds=_WORK_SECONDS, idle_seconds=math.inf)
        self._searchers = Workers(size=2, queue=256, seconds=_WORK_SECONDS, idle_seconds=math.inf)
        self._checkers = Workers(size=1, queue=16, seconds=_WORK_SECONDS)

    def close(self) -> None:
        pools = self._counters, self._explainers, self._readers, self._searchers, self._checkers
        for workers in pools:
            workers.close()

    async def search(self, request: web.Request) -> web.Response:
        """Give a page. Its work is bounded, so it may be short or empty and still have a `next`."""
        page = partial(jobs.page, self._db, **read_query(request, parameters.SEARCH))
        chunks = await self._searchers.finish(partial(page, may_count=False))
        chunks = chunks or await self._checkers.finish(partial(page, may_count=True))
        return web.json_response(body=b"".join(chunks))

    async def record(self, request: web.Request) -> web.Response:
        return web.json_response(body=b"".join(await self._read(request, jobs.record)))

    async def explanation(self, request: web.Request) -> web.Response:
        [(sequence, related)] = await self._read(request, jobs.with_relatives)
        [explained] = await self._explainers.finish(jobs.explain, sequence)
        return web.json_response(explained | related)

    async def equidistributed(self, request: web.Request) -> web.Response:
        [named] = await self._read(request, jobs.named)
        [found] = await self._explainers.finish(jobs.equidistributed, named.sequence)
        return web.json_response(found)

    async def models(self, request: web.Request) -> web.Response:
        given = read_query(request, parameters.MODELS)
        [named] = await self._read(request, jobs.named)
        [models] = await self._explainers.finish(partial(jobs.models, named.sequence, **given))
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
        return web.json_response(*await self._explainers.finish(job))

    async def own_draft(self, request: web.Request) -> web.Response:
        body = await self._body(request, parameters.OWN_DRAFT)
        parts, timed_out = await self._count(body, jobs.draft, self._db, body["offset"])
        if timed_out:
            raise RefusedError(422, f"the draft took over {COUNT_SECONDS} s; try `streamgen draft`")
        return web.json_response(_fields(parts))

    async def count(self, request: web.Request) -> web.Response:
        body = await self._body(request, parameters.COUNT)
        at, extra = body["at"], {"at": body["at"]} if body["at"] else {}
        try:
            parts, timed_out = await self._count(body, jobs.count, at or 1, at or body["terms"])
        except DiedError as error:
            parts, timed_out, extra["out_of_memory"] = error.items, True, True
            if not _counted(parts):
                raise
        is_triangle, counted = "statistic" in _fields(parts), _counted(parts)
        if asked := next((name for name in ("recurrence", "gf") if body[name]), None):
            if is_triangle:
                raise InputError(f"{asked}: one is sought for a sequence, and not for a triangle")
            laws, _ = await self._count(body, jobs.recurrence, COUNT_SECONDS / 2)
            parts += [NO_LAWS, *laws]
        reply = _fields(parts) | extra | {"terms": counted}
        if is_triangle:
            reply |= {"terms": [each for row in counted for each in row], "rows": counted}
        return web.json_response(reply | {"timed_out": timed_out or "refused" in reply})

    async def own_models(self, request: web.Request) -> web.Response:
        body = await self._body(request, parameters.OWN_MODELS)
        parts, timed_out = await self._count(body, jobs.models, body["n"], body["limit"])
        if timed_out:
            raise RefusedError(422, f"listing the models took over {COUNT_SECONDS} s")
        return web.json_response(_fields(parts))

    async def objects(self, request: web.Request) -> web.Response:
        body = await self._body(request, parameters.OBJECTS)
        parts, timed_out = await self._count(body, jobs.objects, body["size"], body["limit"])
        listed = {"objects": [each for each in parts if "object" in each], "timed_out": timed_out}
        others = _fields([each for each in parts if "object" not in each])
        return web.json_response({"size": body["size"], "complete": False} | others | listed)

    async def describe(self, request: web.Request) -> web.Response:
        body = await self._body(request, parameters.SENTENCE)
        parts, timed_out = await self._count(body, jobs.describe, self._db, COUNT_SECONDS / 4)
        unknown = dict.fromkeys(("reading", "largest_model", "oeis", "formula")) | NO_LAWS
        return web.json_response(unknown | _fields(parts) | {"timed_out": timed_out})

    async def _body(self, request: web.Request, table: Json) -> Json:
        self._guard.check_token(request)
        return await read_body(request, table)

    async def _count(
        self, body: Json, job: Callable[..., Iterator[Any]], *args: object
    ) -> tuple[list[Any], bool]:
        """Run a job on the body's sentence. Return its items, and whether its time ran out."""
        items, timed_out = await self._counters.run(jobs.on_sentence, body, self._db, job, *args)
        if not items:
            raise RefusedError(422, f"reading the sentence took over {COUNT_SECONDS} s")
        return items, timed_out

    async def _read(self, request: web.Request, job: Callable[..., Iterator[Any]]) -> list[Any]:
        """Run a job on the id or A-number in the request's path."""
        return await self._readers.finish(job, self._db, request.match_info["id"])


def _fields(items: list[Json | str]) -> Json:
    return {name: item[name] for item in items if isinstance(item, dict) for name in item}


def _counted(items: list[Any]) -> list[Any]:
    """The terms or the rows among a job's items."""
    return [item for item in items if not isinstance(item, dict)]
