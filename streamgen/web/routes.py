"""The routes that answer at once: search, one sequence and its explanation, and counting."""

import asyncio
import itertools
import json
import re
import time
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

from aiohttp import web

from stages.ledger import Ledger
from store.finding import FIRST, LAST_ORDINAL, Rank, Search
from store.pasted import parse_query
from store.records import Sequence, public_record
from store.relatives import by_id, hit_record, relatives
from streamgen.counting.bfile import format_bfile
from streamgen.logic.clauses import Clauses, decode, format_clauses
from streamgen.logic.errors import InputError
from streamgen.web import jobs
from streamgen.web.guard import Guard
from streamgen.web.replies import RefusedError, choice_in, filter_in, number_in, whole_number
from streamgen.web.workers import Workers

MAX_RESULTS = 200
MAX_SENTENCE = 2000
MAX_TERMS = 30
MAX_VERTICES = 6
COUNT_SECONDS = 10
# A search stops at the later of these, so that a busy machine does not cut ordinary ones short.
_SEARCH_SLICES = 3
_SEARCH_SECONDS = 0.02


class Routes:
    def __init__(self, ledger: Ledger, seed: Clauses, guard: Guard) -> None:
        self._ledger = ledger
        self._seed = seed
        self._guard = guard
        self._counters = Workers(size=2, queue=0, seconds=COUNT_SECONDS)
        self._explainers = Workers(size=2, queue=32, seconds=20)

    def close(self) -> None:
        self._counters.close()
        self._explainers.close()

    async def search(self, request: web.Request) -> web.Response:
        """A page may be short, or empty, and still have a `next`: its work is bounded too."""
        wanted = filter_in(request, "q", "limit", "cursor", "order")
        text = request.query.get("q", "").strip()
        newest_first = choice_in(request, "order", "simplest", "newest") == "newest"
        if text and newest_first:
            raise InputError("order: a search with q is always simplest first")
        search = Search(
            parse_query(text) if text else None,
            wanted,
            number_in(request, "limit", 20, 1, MAX_RESULTS),
            _parse_cursor(request.query.get("cursor", "")),
            newest_first,
        )
        deadline = time.monotonic() + _SEARCH_SECONDS
        for slices in itertools.count(1):
            self._ledger.read(search.advance)
            if search.is_done or (slices >= _SEARCH_SLICES and time.monotonic() > deadline):
                break
            await asyncio.sleep(0)
        results = [hit_record(hit, self._seed) for hit in search.hits]
        cursor = search.resume and "{}-{}".format(*search.resume)
        return web.json_response({"results": results, "next": cursor})

    async def record(self, request: web.Request) -> web.Response:
        return web.json_response(public_record(self._sequence(request), self._seed))

    async def explanation(self, request: web.Request) -> web.Response:
        sequence = self._sequence(request)
        related = self._ledger.read(lambda txn: relatives(txn, sequence, self._seed))
        explained = await self._work(partial(jobs.explanation, self._clauses(sequence)))
        return web.json_response(explained | related)

    async def models(self, request: web.Request) -> web.Response:
        n = number_in(request, "n", 3, 1, MAX_VERTICES)
        limit = number_in(request, "limit", 24, 1, MAX_RESULTS)
        clauses = self._clauses(self._sequence(request))
        return web.json_response(await self._work(partial(jobs.drawings, clauses, n, limit)))

    async def bfile(self, request: web.Request) -> web.Response:
        sequence = self._sequence(request)
        comment = f"The number of models on n elements of {format_clauses(self._clauses(sequence))}"
        return web.Response(
            text=format_bfile(sequence.terms, [comment]),
            headers={"Content-Disposition": f'attachment; filename="b{sequence.id.hex()}.txt"'},
        )

    async def count(self, request: web.Request) -> web.Response:
        self._guard.check_token(request)
        text, terms = await _read_count(request)
        items, timed_out = await self._counters.run(partial(jobs.count, text, terms))
        if not items:
            raise RefusedError(422, f"reading the sentence took over {COUNT_SECONDS} s")
        return web.json_response({"sentence": items[0], "terms": items[1:], "timed_out": timed_out})

    def _sequence(self, request: web.Request) -> Sequence:
        text = request.match_info["id"]
        try:
            sequence = self._ledger.read(lambda txn: by_id(txn, text))
        except InputError as error:
            raise RefusedError(404, str(error)) from None
        if sequence is None:
            raise RefusedError(404, f"no sequence has the id {text}")
        return sequence

    def _clauses(self, sequence: Sequence) -> Clauses:
        return self._seed + decode(sequence.code)

    async def _work(self, job: Callable[[], Iterator[dict[str, Any]]]) -> dict[str, Any]:
        items, _ = await self._explainers.run(job)
        if not items:
            raise RefusedError(422, "this takes longer than the daemon allows a request")
        return items[0]


def _parse_cursor(text: str) -> Rank:
    if not text:
        return FIRST
    parts = re.fullmatch(r"([0-9]{1,3})-([0-9]{1,10})", text)
    if not parts or int(parts[1]) > 255 or int(parts[2]) > LAST_ORDINAL:
        raise InputError(f"cursor: expected the `next` of an earlier page, got {text[:40]!r}")
    return int(parts[1]), int(parts[2])


async def _read_count(request: web.Request) -> tuple[str, int]:
    try:
        async with asyncio.timeout(COUNT_SECONDS):
            body = json.loads(await request.read())
    except TimeoutError:
        raise RefusedError(408, "the body did not arrive in time") from None
    except (ValueError, RecursionError, web.RequestPayloadError) as error:
        raise InputError(f"the body is not JSON: {error}") from None
    if not isinstance(body, dict) or not isinstance(body.get("sentence"), str):
        raise InputError('expected a body such as {"sentence": "V x E y B(x, y)", "terms": 10}')
    if unknown := body.keys() - {"sentence", "terms"}:
        raise InputError(f"unknown field {min(unknown)[:40]!r}; expected sentence, terms")
    if len(body["sentence"]) > MAX_SENTENCE:
        raise RefusedError(413, f"the sentence is longer than {MAX_SENTENCE} characters")
    return body["sentence"], whole_number("terms", str(body.get("terms", 10)), 1, MAX_TERMS)
