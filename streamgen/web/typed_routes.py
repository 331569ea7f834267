"""The routes for a typed definition. They need the token, if one is set."""

from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

from aiohttp import web

from streamgen.errors import InputError
from streamgen.explain.laws import NO_LAWS
from streamgen.web import jobs, parameters, typed_jobs
from streamgen.web.counts import counted_in, run_count, unread
from streamgen.web.guard import Guard
from streamgen.web.lines import Send, merged, reply_in_lines
from streamgen.web.parameters import Json, read_body
from streamgen.web.pools import COUNT_SECONDS, WORK_SECONDS, Pools
from streamgen.web.replies import RefusedError
from streamgen.web.workers import Workers


class TypedRoutes:
    def __init__(self, db: Path, guard: Guard, pools: Pools) -> None:
        self._db = db
        self._guard = guard
        self._pools = pools

    async def count(self, request: web.Request) -> web.StreamResponse:
        body = await self._body(request, parameters.COUNT)
        parameters.check_count(body)
        at = body["at"]
        job = self._job(body, typed_jobs.count, at or 1, at or body["terms"])
        counting = partial(run_count, self._pools, job, body["seconds"])
        if body["stream"]:
            return await reply_in_lines(request, counting)
        parts: list[Json] = []
        ending = await counting(parts.append)
        if ending.get("refused") == typed_jobs.TOO_LONG:
            raise InputError(f"{typed_jobs.TOO_LONG}; ask for fewer")
        counted = counted_in(parts)
        reply = merged([each for each in parts if not counted_in([each])]) | {"terms": counted}
        if is_triangle := "statistic" in reply:
            reply |= {"terms": [each for row in counted for each in row], "rows": counted}
        if asked := next((name for name in ("recurrence", "gf") if body[name]), None):
            if is_triangle:
                raise InputError(f"{asked}: one is sought for a sequence, and not for a triangle")
            job = self._job(body, typed_jobs.recurrence, COUNT_SECONDS / 2)
            laws, _ = await self._pools.counters.run(job, seconds=COUNT_SECONDS)
            reply |= NO_LAWS | merged(laws)
        return web.json_response(reply | ({"at": at} if at else {}) | ending)

    async def explain(self, request: web.Request) -> web.StreamResponse:
        body = await self._body(request, parameters.EXPLAIN)
        job = self._job(body, typed_jobs.describe, self._db)

        async def explaining(send: Send) -> Json:
            items, timed_out = await self._pools.counters.run(job, take=send)
            if not items:
                raise unread(WORK_SECONDS)
            return {"timed_out": timed_out}

        if body["stream"]:
            return await reply_in_lines(request, explaining)
        reply = dict.fromkeys(("notation", "reading", "largest_model", "oeis", "formula")) | NO_LAWS
        ending = await explaining(reply.update)
        return web.json_response(reply | ending)

    async def draft(self, request: web.Request) -> web.Response:
        body = await self._body(request, parameters.OWN_DRAFT)
        job = self._job(body, typed_jobs.draft, self._db, body)
        excuse = f"the draft took over {WORK_SECONDS} s; try `streamgen draft`"
        return await _whole(self._pools.counters, job, excuse)

    async def equinumerous(self, request: web.Request) -> web.Response:
        body = await self._body(request, parameters.EQUINUMEROUS)
        job = self._job(body, typed_jobs.equinumerous, self._db, body["terms"])
        excuse = f"comparing it with the catalogue took over {WORK_SECONDS} s"
        return await _whole(self._pools.counters, job, excuse)

    async def bfile(self, request: web.Request) -> web.Response:
        """The job keeps its own time, and then has as much again as a count to write the file."""
        body = await self._body(request, parameters.OWN_BFILE)
        job, seconds = self._job(body, typed_jobs.bfile, self._db, body), body["seconds"]
        excuse = f"the b-file took over {seconds} s; ask for fewer terms"
        return await _whole(self._pools.for_counting(seconds), job, excuse, seconds + COUNT_SECONDS)

    async def models(self, request: web.Request) -> web.Response:
        body = await self._body(request, parameters.OWN_MODELS)
        job = self._job(body, jobs.models, body["n"], body["limit"])
        excuse = f"listing the models took over {COUNT_SECONDS} s"
        return await _whole(self._pools.counters, job, excuse, COUNT_SECONDS)

    async def objects(self, request: web.Request) -> web.Response:
        body = await self._body(request, parameters.OBJECTS)
        job = self._job(body, typed_jobs.objects, body["size"], body["limit"])
        parts, timed_out = await self._pools.counters.run(job, seconds=COUNT_SECONDS)
        if not parts:
            raise unread(COUNT_SECONDS)
        listed = {"objects": [each for each in parts if "object" in each], "timed_out": timed_out}
        others = merged([each for each in parts if "object" not in each])
        return web.json_response({"size": body["size"], "complete": False} | others | listed)

    async def _body(self, request: web.Request, table: Json) -> Json:
        self._guard.check_token(request)
        return await read_body(request, table)

    def _job(
        self, body: Json, job: Callable[..., Iterator[Json]], *args: object
    ) -> Callable[[], Iterator[Json]]:
        return partial(typed_jobs.on_sentence, body, self._db, job, *args)


async def _whole(
    workers: Workers, job: Callable[[], Iterator[Json]], excuse: str, seconds: float | None = None
) -> web.Response:
    """Reply with all of the job's parts, or refuse with the excuse if its time runs out."""
    parts, timed_out = await workers.run(job, seconds=seconds)
    if timed_out:
        raise RefusedError(422, excuse)
    return web.json_response(merged(parts))
