"""A reply in JSON lines, each sent as soon as it is ready."""

import asyncio
import json
from collections.abc import Awaitable, Callable, Iterable
from contextlib import suppress
from typing import TypeAlias

from aiohttp import web

from streamgen.web.parameters import Json
from streamgen.web.replies import refusal_of

MEDIA_TYPE = "application/x-ndjson"
Send: TypeAlias = Callable[[Json], None]

_HEARTBEAT_SECONDS = 5
_STALL_SECONDS = 20
"""A client that takes nothing for so long is taken to have left."""
_CHUNK = 1 << 16


async def reply_in_lines(
    request: web.Request, work: Callable[[Send], Awaitable[Json]]
) -> web.StreamResponse:
    """Send what the work passes to its argument, and last what it returns, or its error.

    An error before the first line is an ordinary refusal. The work never waits for the client, so
    it must bound what it sends. It is cancelled if the client leaves.
    """
    unsent, has_news = bytearray(), asyncio.Event()

    def send(line: Json) -> None:
        unsent.extend(json.dumps(line).encode() + b"\n")
        has_news.set()

    async def run() -> None:
        try:
            send(await work(send))
        except Exception as error:
            if not has_news.is_set() and not response.prepared:
                raise
            refusal = refusal_of(request, error)
            send({"error": str(refusal), "status": refusal.status})
        finally:
            has_news.set()

    response = web.StreamResponse(headers={"Content-Type": MEDIA_TYPE, "X-Accel-Buffering": "no"})
    working = asyncio.create_task(run())
    try:
        await has_news.wait()
        if not unsent:
            await working
        await response.prepare(request)
        while unsent or not working.done():
            if not unsent:
                has_news.clear()
                with suppress(TimeoutError):
                    async with asyncio.timeout(_HEARTBEAT_SECONDS):
                        await has_news.wait()
            chunk, unsent[:_CHUNK] = bytes(unsent[:_CHUNK]), b""
            async with asyncio.timeout(_STALL_SECONDS):
                await response.write(chunk or b"\n")
    except (TimeoutError, ConnectionError):
        if request.transport:
            request.transport.abort()
    finally:
        working.cancel()
        await asyncio.wait([working])
    return response


def merged(lines: Iterable[Json]) -> Json:
    """The one object that has the fields of them all."""
    return {name: value for line in lines for name, value in line.items()}
