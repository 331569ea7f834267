"""The routes that answer at once: search, one sequence and its explanation, and counting.

They only check a request's parameters. Whatever reads the store, parses a query or counts runs in
a worker process, behind a bounded queue, so that no request can hold up the event loop.
"""

import math
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

from aiohttp import web

from stages.runtime.ledger import Ledger
from stages.worker.child import Job
from store.engine.database import Transaction
from streamgen.errors import InputError
from streamgen.explain import bfile
from streamgen.explain.description import explain, models
from streamgen.web import answers, jobs
from streamgen.web.guard import Guard
from streamgen.web.replies import (
    RefusedError,
    choice_in,
    filter_in,
    json_in,
    number_in,
    parameters_of,
    whole_number,
)
from streamgen.web.workers import DiedError, Workers

MAX_RESULTS = 200
MAX_SENTENCE = 2000
MAX_TERMS = 30
MAX_AT = 10_000
MAX_VERTICES = 6
MAX_ELEMENTS = 8
"""Of a family's objects, which have fewer possibilities than a relation."""
COUNT_SECONDS = 10
_WORK_SECONDS = 20
_NO_LAWS = dict.fromkeys(("recurrence", "exponential_generating_function"))


class Routes:
    def __init__(self, ledger: Ledger, guard: Guard) -> None:
        self._ledger = ledger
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
        """A page may be short, or empty, and still have a `next`: its work is bounded too."""
        wanted = filter_in(request, "q", "limit", "cursor", "order", "transforms", "shifts")
        given = parameters_of(request)
        order = choice_in(request, "order", "simplest", "newest", "interest")
        asked = answers.PageRequest(
            given.get("q", "").strip(),
            wanted,
            number_in(request, "limit", 20, 1, MAX_RESULTS),
            order if "order" in given else None,
            given.get("cursor", ""),
            choice_in(request, "transforms", "false", "true") == "true",
            choice_in(request, "shifts", "false", "true") == "true",
        )
        page = partial(answers.page, self._ledger.path, asked)
        chunks = await _finish(self._searchers, partial(page, may_count=False))
        return _json(chunks or await _finish(self._checkers, partial(page, may_count=True)))

    async def record(self, request: web.Request) -> web.Response:
        return _json(await self._about(request, answers.record))

    async def explanation(self, request: web.Request) -> web.Response:
        sequence, related = await self._about(request, answers.with_relatives)
        explained = await self._work(partial(jobs.once, explain, sequence))
        return web.json_response(explained | related)

    async def models(self, request: web.Request) -> web.Response:
        n = number_in(request, "n", 3, 1, MAX_ELEMENTS)
        limit = number_in(request, "limit", 24, 1, MAX_RESULTS)
        [(sequence, _)] = await self._about(request, answers.itself)
        family = parameters_of(request).get("family") or None
        return web.json_response(
            await self._work(partial(jobs.once, models, sequence, family, n, limit))
        )

    async def bfile(self, request: web.Request) -> web.Response:
        offset = _offset(parameters_of(request).get("offset"))
        max_digits = number_in(request, "max_digits", bfile.MAX_DIGITS, 0, 10**9)
        follows_entry = choice_in(request, "follow_entry", "false", "true") == "true"
        tell = partial(answers.b_file, self._ledger.path, offset, follows_entry, max_digits)
        name, *chunks = await self._about(request, tell)
        return web.Response(
            body=b"".join(chunks),
            content_type="text/plain",
            charset="utf-8",
            headers={"Content-Disposition": f'attachment; filename="{name}"'},
        )

    async def draft(self, request: web.Request) -> web.Response:
        offset = _offset(parameters_of(request).get("offset"))
        [(sequence, named)] = await self._about(request, answers.itself)
        job = partial(jobs.draft, sequence, self._ledger.path, named, offset)
        return web.json_response(await self._work(job))

    async def own_draft(self, request: web.Request) -> web.Response:
        question, body = await self._read_sentence(request, "offset")
        job = partial(jobs.draft, question, self._ledger.path, None, _offset(body.get("offset")))
        (read, *found), _ = await self._for_sentence(job)
        if not found:
            raise RefusedError(422, f"the draft took over {COUNT_SECONDS} s; try `streamgen draft`")
        return web.json_response(read | found[0])

    async def count(self, request: web.Request) -> web.Response:
        question, body = await self._read_sentence(request, "terms", "at", "recurrence")
        terms = whole_number("terms", str(body.get("terms", 10)), 1, MAX_TERMS)
        job, extra = partial(jobs.count, question, terms), dict[str, Any]()
        if "at" in body:
            extra["at"] = n = whole_number("at", str(body["at"]), 1, MAX_AT)
            job = partial(jobs.count, question, n, n)
        try:
            (read, *counted), timed_out = await self._for_sentence(job)
        except DiedError as error:
            if len(error.items) < 2:
                raise
            (read, *counted), timed_out, extra["out_of_memory"] = error.items, True, True
        if body.get("recurrence"):
            job = partial(jobs.recurrence, question, COUNT_SECONDS / 2)
            (_, *laws), _ = await self._for_sentence(job)
            extra |= laws[0] if laws else _NO_LAWS
        return web.json_response(read | extra | {"terms": counted, "timed_out": timed_out})

    async def own_models(self, request: web.Request) -> web.Response:
        question, body = await self._read_sentence(request, "n", "limit")
        n = whole_number("n", str(body.get("n", 3)), 1, MAX_VERTICES)
        limit = whole_number("limit", str(body.get("limit", 24)), 1, MAX_RESULTS)
        (read, *found), _ = await self._for_sentence(partial(jobs.models, question, n, limit))
        if not found:
            raise RefusedError(422, f"listing the models took over {COUNT_SECONDS} s")
        return web.json_response(read | found[0])

    async def describe(self, request: web.Request) -> web.Response:
        question, _ = await self._read_sentence(request)
        job = partial(jobs.describe, question, self._ledger.path, COUNT_SECONDS / 4)
        parts, timed_out = await self._for_sentence(job)
        found = {name: value for part in parts for name, value in part.items()}
        unknown = dict.fromkeys(("reading", "largest_model", "oeis", "formula")) | _NO_LAWS
        return web.json_response(unknown | found | {"timed_out": timed_out})

    async def _read_sentence(
        self, request: web.Request, *fields: str
    ) -> tuple[jobs.Question, dict[str, Any]]:
        self._guard.check_token(request)
        body = await json_in(request, COUNT_SECONDS)
        if not isinstance(body, dict) or not isinstance(body.get("sentence"), str):
            raise InputError('expected a body such as {"sentence": "V x E y B(x, y)"}')
        fields = ("sentence", *fields, "unlabelled")
        if unknown := body.keys() - fields:
            raise InputError(f"unknown field {min(unknown)[:40]!r}; expected {', '.join(fields)}")
        for switch in "unlabelled", "recurrence":
            if not isinstance(body.get(switch, False), bool):
                raise InputError(f"{switch}: expected true or false")
        if len(body["sentence"]) > MAX_SENTENCE:
            raise RefusedError(413, f"the sentence is longer than {MAX_SENTENCE} characters")
        return jobs.Question(body["sentence"], body.get("unlabelled", False)), body

    async def _for_sentence(self, job: Job[Any]) -> tuple[list[Any], bool]:
        items, timed_out = await self._counters.run(job)
        if not items:
            raise RefusedError(422, f"reading the sentence took over {COUNT_SECONDS} s")
        return items, timed_out

    async def _about(
        self, request: web.Request, tell: Callable[[Transaction, answers.Subject], Iterator[Any]]
    ) -> list[Any]:
        """What `tell` yields of the sequence that the request's path names."""
        job = partial(answers.about, self._ledger.path, request.match_info["id"], tell)
        try:
            return await _finish(self._readers, job)
        except answers.AbsentError as error:
            raise RefusedError(404, str(error)) from None

    async def _work(self, job: Job[dict[str, Any]]) -> dict[str, Any]:
        found: dict[str, Any] = (await _finish(self._explainers, job))[0]
        return found


async def _finish(workers: Workers, job: Job[Any]) -> list[Any]:
    items, timed_out = await workers.run(job)
    if timed_out:
        raise RefusedError(422, "this takes longer than the daemon allows a request")
    return items


def _json(chunks: list[bytes]) -> web.Response:
    return web.Response(body=b"".join(chunks), content_type="application/json", charset="utf-8")


def _offset(given: object) -> int | None:
    most = bfile.MAX_OFFSET
    return None if given is None else whole_number("offset", str(given), -most, most)
