"""A stand-in for the OEIS on loopback, with entries computed from formulas, and its faults."""

import asyncio
import gzip
import hashlib
import json
import os
import re
import threading
import time
from collections import deque
from contextlib import contextmanager
from math import factorial
from pathlib import Path
from typing import NamedTuple

from aiohttp import web

from streamgen.oeis.entries import Entry


def entry(number, terms, name="", offset=0):
    return Entry(number, tuple(map(str, terms)), name, offset)


def field(entry, letter):
    """The lines of one kind in an entry of the internal format."""
    return re.findall(rf"^%{letter} A\d{{6}} ?(.*)$", entry, re.M)


def involutions(n):
    return sum(
        factorial(n) // (2**k * factorial(k) * factorial(n - 2 * k)) for k in range(n // 2 + 1)
    )


def matchings(n):
    """The perfect matchings of 2n points."""
    return factorial(2 * n) // (2**n * factorial(n))


NONEMPTY = [2**n - 1 for n in range(30)]
UNWRITABLE = Path(os.devnull)
"""A client with this folder shares its rate limit with no other."""
ENTRIES = [
    entry(85, map(involutions, range(25)), "Permutations that undo themselves."),
    entry(225, NONEMPTY, "Nonempty subsets of an n-set."),
    entry(1147, map(matchings, range(12)), "Ways to pair up 2n points, à la Wick."),
    entry(900001, [*NONEMPTY[1:15], 5, 6], "Leaves the nonempty subsets at n = 15.", 1),
]


def dump_files(entries, day="March 5 04:55 UTC 2024"):
    header = f"# A dump for tests\n# Last Modified: {day}\n"
    return {
        "stripped": header + "".join(f"A{e.number:06} ,{','.join(e.terms)},\n" for e in entries),
        "names": header + "".join(f"A{e.number:06} {e.name}\n" for e in entries),
    }


def write_dump(folder, entries=ENTRIES, **options):
    folder.mkdir(exist_ok=True)
    for name, text in dump_files(entries, **options).items():
        (folder / name).write_text(text, encoding="utf-8")
    return folder


def write_clone(folder, entries=ENTRIES, time="2024-03-06T03:01:13-05:00"):
    """As oeis/oeisdata lays entries out."""
    for known in entries:
        name, half = f"A{known.number:06}", len(known.terms) // 2
        fields = {
            "I": "#1",
            "S": ",".join(known.terms[:half]) + ",",
            "T": ",".join(known.terms[half:]),
            "N": known.name,
            "C": "A comment that mentions %O and dead ends.",
            "K": "dead" if known.has_dead_keyword else "nonn,easy",
            "O": f"{known.offset},3",
        }
        (file := folder / "seq" / name[:4] / f"{name}.seq").parent.mkdir(
            parents=True, exist_ok=True
        )
        file.write_text("".join(f"%{key} {name} {text}\n" for key, text in fields.items()), "utf-8")
    (folder / "time.txt").write_text(f"{time}\n")
    return folder


class Seen(NamedTuple):
    time: float
    path: str
    query: dict
    headers: dict


class Site:
    """`faults` are played one a request, and then `fault` for every request, if there is one."""

    def __init__(self):
        self.url = None
        self.entries = list(ENTRIES)
        self.has_dumps = True
        self.shape = "new"
        self.too_many = False
        self.faults = deque()
        self.fault = None
        self.seen = []

    def gaps(self):
        return [self.seen[i].time - self.seen[i - 1].time for i in range(1, len(self.seen))]

    def paths(self):
        return [seen.path for seen in self.seen]

    async def handle(self, request):
        self.seen.append(
            Seen(time.monotonic(), request.path, dict(request.query), dict(request.headers))
        )
        if fault := self.faults.popleft() if self.faults else self.fault:
            return await self._play(fault, request)
        if request.path == "/search":
            return self._search(request.query)
        if request.path.endswith(".gz") and self.has_dumps:
            body = self._dump(request.path)
            tag = f'"{hashlib.sha256(body).hexdigest()}"'
            if request.headers.get("If-None-Match") == tag:
                return web.Response(status=304)
            return web.Response(body=body, headers={"ETag": tag})
        for known in self.entries:
            if request.path == f"/A{known.number:06}":
                item = _as_json(known)
                return web.json_response(
                    item if self.shape == "new" else {"count": 1, "results": [item]}
                )
        return web.Response(status=404, text="<html>Nothing here</html>")

    def _dump(self, path):
        return gzip.compress(dump_files(self.entries)[path[1:-3]].encode(), mtime=0)

    def _search(self, query):
        hits = [
            _as_json(known)
            for known in self.entries
            if f",{query['q']}," in f",{','.join(known.terms)},".replace("-", "")
        ]
        if query["fmt"] == "text":
            verdict = "Too many results. Please narrow search." if self.too_many else "No results."
            return web.Response(text=f"# Hello\n\nSearch: {query['q']}\n{verdict}\n")
        start = min(int(query.get("start", 0)), max(0, len(hits) - 1) // 10 * 10)
        page = None if self.too_many else hits[start : start + 10] or None
        count = 5000 if self.too_many else len(hits)
        return web.json_response(page if self.shape == "new" else {"count": count, "results": page})

    async def _play(self, fault, request):
        match fault:
            case int():
                return web.Response(status=fault, text="<html>No</html>")
            case (status, retry_after):
                return web.Response(status=status, headers={"Retry-After": retry_after})
            case "html":
                return web.Response(text="<html>Are you human?</html>", content_type="text/html")
            case "half-json":
                return web.Response(text=json.dumps([_as_json(ENTRIES[0])])[:40])
            case "half-gzip":
                return web.Response(body=self._dump(request.path)[:-30])
            case "other-json":
                return web.json_response({"error": "busy"})
            case "redirect":
                raise web.HTTPFound(request.rel_url)
            case "silence":
                await asyncio.sleep(3600)
            case "cut":
                response = web.StreamResponse(headers={"Content-Length": "1000"})
                await response.prepare(request)
                await response.write(b"null")
        request.transport.close()
        return web.Response()


def _as_json(known):
    return {
        "number": known.number,
        "data": ",".join(known.terms),
        "name": known.name,
        "offset": f"{known.offset},3",
    }


@contextmanager
def open_site():
    site = Site()
    loop = asyncio.new_event_loop()
    app = web.Application()
    app.router.add_get("/{path:.*}", site.handle)
    runner = web.AppRunner(app, handler_cancellation=True, shutdown_timeout=0.1)
    loop.run_until_complete(runner.setup())
    loop.run_until_complete(web.TCPSite(runner, "127.0.0.1", 0).start())
    site.url = f"http://127.0.0.1:{runner.addresses[0][1]}"
    thread = threading.Thread(target=loop.run_forever)
    thread.start()
    try:
        yield site
    finally:
        asyncio.run_coroutine_threadsafe(runner.cleanup(), loop).result()
        loop.call_soon_threadsafe(loop.stop)
        thread.join()
        loop.close()
