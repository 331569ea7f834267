"""The routes that answer at once: search, one sequence and its explanation, and counting."""

import asyncio
import itertools
import re
import time
from contextlib import suppress
from functools import partial
from typing import Any

from aiohttp import web

from stages.runtime.ledger import Ledger
from stages.worker.child import Job
from store.queries.filters import Filter
from store.queries.finding import FIRST, LAST_ORDINAL, Hit, Rank, Search
from store.queries.pasted import Query, parse_name, parse_query, read_as
from store.queries.ranked import LAST_RANK
from store.queries.relatives import by_name, hit_record, relatives
from store.queries.transformed import TransformSearch
from store.tables.records import Sequence, public_record
from streamgen.errors import InputError
from streamgen.explain import bfile, counting_on
from streamgen.explain.absence import why_absent
from streamgen.explain.description import definition_in, explain, models
from streamgen.explain.searching import TRANSFORM_SECONDS
from streamgen.web import jobs
from streamgen.web.guard import Guard
from streamgen.web.replies import (
    RefusedError,
    choice_in,
    filter_in,
    json_in,
    number_in,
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
# A search stops at the later of these, so that a busy machine does not cut ordinary ones short.
_SEARCH_SLICES = 3
_SEARCH_SECONDS = 0.02
_NO_LAWS = dict.fromkeys(("recurrence", "exponential_generating_function"))


class Routes:
    def __init__(self, ledger: Ledger, guard: Guard) -> None:
        self._ledger = ledger
        self._guard = guard
        self._counters = Workers(size=2, queue=0, seconds=COUNT_SECONDS)
        self._explainers = Workers(size=2, queue=32, seconds=20)
        self._checkers = Workers(size=1, queue=8, seconds=2 * counting_on.SECONDS)

    def close(self) -> None:
        self._counters.close()
        self._explainers.close()
        self._checkers.close()

    async def search(self, request: web.Request) -> web.Response:
        """A page may be short, or empty, and still have a `next`: its work is bounded too."""
        wanted = filter_in(request, "q", "limit", "cursor", "order", "transforms")
        text = request.query.get("q", "").strip()
        query = parse_query(text) if text else None
        order = choice_in(request, "order", "simplest", "newest", "interest")
        if query and order == "newest":
            raise InputError("order: a search with q is simplest first, or by interest")
        if query and query.words and not request.query.get("order"):
            order = "interest"
        limit = number_in(request, "limit", 20, 1, MAX_RESULTS)
        if choice_in(request, "transforms", "false", "true") == "true":
            return await self._transformed(query or Query(), text, wanted, limit, order)
        resume = _parse_cursor(request.query.get("cursor", ""), order, query)
        search = Search(query, wanted, limit, resume, order == "newest", order == "interest")
        deadline = time.monotonic() + _SEARCH_SECONDS
        for slices in itertools.count(1):
            self._ledger.read(search.advance)
            if search.is_gathering:
                deadline = time.monotonic() + _SEARCH_SECONDS
            elif search.is_done or (slices >= _SEARCH_SLICES and time.monotonic() > deadline):
                break
            await asyncio.sleep(0)
        hits = await self._count_on(query, search.hits) if query else search.hits
        page = {
            "results": [hit_record(hit) for hit in hits],
            "next": search.resume and "{}-{}".format(*search.resume),
        }
        if query is None:
            return web.json_response(page)
        note = counting_on.unchecked_note(query.terms, hits)
        if query.a_number and not hits and resume == FIRST and search.resume is None:
            note = self._why_absent(query)
        remarks = {"read_as": read_as(query, text), "note": note}
        return web.json_response(page | {name: text for name, text in remarks.items() if text})

    async def _transformed(
        self, query: Query, text: str, wanted: Filter, limit: int, order: str
    ) -> web.Response:
        """There is one page."""
        search = TransformSearch(query, wanted, limit, order)
        while not search.is_done:
            self._ledger.read(search.advance)
            await asyncio.sleep(0)
        hits = (await self._count_on(query, search.hits, TRANSFORM_SECONDS))[:limit]
        remarks = {"read_as": read_as(query, text), "note": counting_on.unchecked_note((), hits)}
        page = {"results": [hit_record(hit) for hit in hits], "next": None}
        return web.json_response(page | {name: text for name, text in remarks.items() if text})

    async def record(self, request: web.Request) -> web.Response:
        return web.json_response(public_record(self._sequence(request)))

    async def explanation(self, request: web.Request) -> web.Response:
        sequence = self._sequence(request)
        related = self._ledger.read(lambda txn: relatives(txn, sequence))
        explained = await self._work(partial(jobs.once, explain, sequence))
        return web.json_response(explained | related)

    async def models(self, request: web.Request) -> web.Response:
        n = number_in(request, "n", 3, 1, MAX_ELEMENTS)
        limit = number_in(request, "limit", 24, 1, MAX_RESULTS)
        definition = definition_in(self._sequence(request), request.query.get("family") or None)
        return web.json_response(await self._work(partial(jobs.once, models, definition, n, limit)))

    async def bfile(self, request: web.Request) -> web.Response:
        record = public_record(self._sequence(request))
        offset = None
        if "offset" in request.query:
            offset = number_in(request, "offset", 1, -bfile.MAX_OFFSET, bfile.MAX_OFFSET)
        max_digits = number_in(request, "max_digits", bfile.MAX_DIGITS, 0, 10**9)
        layout = bfile.Layout(1 if offset is None else offset)
        if choice_in(request, "follow_entry", "false", "true") == "true":
            named, db = parse_name(request.match_info["id"]).a_number, self._ledger.path
            layout = self._ledger.read(
                lambda txn: bfile.entry_layout(txn, db, record, named, offset)
            )
        name = layout.entry[1:] if layout.entry else record["id"]
        return web.Response(
            text=bfile.format_bfile(record["sentence"], record["terms"], layout, max_digits)[0],
            headers={"Content-Disposition": f'attachment; filename="b{name}.txt"'},
        )

    async def draft(self, request: web.Request) -> web.Response:
        sequence, named = self._sequence(request), parse_name(request.match_info["id"]).a_number
        job = partial(jobs.draft, sequence, self._ledger.path, named)
        return web.json_response(await self._work(job))

    async def own_draft(self, request: web.Request) -> web.Response:
        question, _ = await self._read_sentence(request)
        job = partial(jobs.draft, question, self._ledger.path, None)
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

    async def _count_on(
        self, query: Query, hits: list[Hit], seconds: float = counting_on.SECONDS
    ) -> list[Hit]:
        """Drop the hits that further terms refute. Without a free worker, they go unchecked."""
        checked: list[Hit | None] = []
        if any(counting_on.runs_past(query.terms, hit) for hit in hits):
            with suppress(RefusedError):
                job = partial(counting_on.check, query.terms, hits, seconds)
                checked, _ = await self._checkers.run(job)
        return [*filter(None, checked), *hits[len(checked) :]]

    def _sequence(self, request: web.Request) -> Sequence:
        try:
            name = parse_name(request.match_info["id"])
        except InputError as error:
            raise RefusedError(404, str(error)) from None
        named = self._ledger.read(lambda txn: by_name(txn, name))
        if named is None:
            raise RefusedError(404, self._why_absent(name))
        return named.sequence

    def _why_absent(self, name: Query) -> str:
        return self._ledger.read(lambda txn: why_absent(txn, self._ledger.path, name))

    async def _work(self, job: Job[dict[str, Any]]) -> dict[str, Any]:
        items, _ = await self._explainers.run(job)
        if not items:
            raise RefusedError(422, "this takes longer than the daemon allows a request")
        return items[0]


def _parse_cursor(text: str, order: str, query: Query | None) -> Rank:
    if not text:
        return FIRST
    most = LAST_RANK if order == "interest" or (query and query.words) else 255
    parts = re.fullmatch(r"([0-9]{1,7})-([0-9]{1,10})", text)
    if not parts or int(parts[1]) > most or int(parts[2]) > LAST_ORDINAL:
        raise InputError(f"cursor: expected the `next` of an earlier page, got {text[:40]!r}")
    return int(parts[1]), int(parts[2])
