"""The two stream routes: the feed over server-sent events and over WebSocket."""

import asyncio
import re
from collections.abc import Awaitable, Callable
from contextlib import suppress
from typing import Any, NamedTuple

from aiohttp import WSCloseCode, web

from streamgen.errors import InputError
from streamgen.web.fairness import FairQueue
from streamgen.web.feed import SSE, WEBSOCKET, Encoding, Feed
from streamgen.web.parameters import SOCKET, STREAM, Json, read_query, read_value
from streamgen.web.replies import RefusedError

_GRACE_SECONDS = 1.0


class _Subscription(NamedTuple):
    after: int
    given: Json
    headers: dict[str, str]
    log_event: tuple[int, str, dict[str, Any]] | None
    """The event that names the log. Only a subscriber that gave `log` expects one."""


class Streams:
    def __init__(self, feed: Feed, capacity: int, requests: FairQueue) -> None:
        self._feed = feed
        self._requests = requests
        self._open: dict[asyncio.Task[Any], asyncio.Transport] = {}
        self._capacity = capacity

    def subscribers(self) -> int:
        return len(self._open)

    async def sse(self, request: web.Request) -> web.StreamResponse:
        subscription = await self._subscribe(request, STREAM)
        response = web.StreamResponse(
            headers={
                "Content-Type": "text/event-stream",
                "X-Accel-Buffering": "no",
                **subscription.headers,
            }
        )
        response.force_close()
        with suppress(ConnectionError):
            await response.prepare(request)
            await response.write(SSE.heartbeat)
            await self._send(subscription, SSE, response.write)
            await response.write_eof()
        return response

    async def websocket(self, request: web.Request) -> web.StreamResponse:
        subscription = await self._subscribe(request, SOCKET)
        encoding = WEBSOCKET[subscription.given["format"]]
        socket = web.WebSocketResponse(compress=False, max_msg_size=1024, timeout=_GRACE_SECONDS)
        socket.headers.update(subscription.headers)
        if not socket.can_prepare(request):
            raise InputError("this route needs a WebSocket handshake; /api/stream is plain HTTP")

        async def write(frames: bytes) -> None:
            # This bypasses `send_bytes`, which would make one system call for each event.
            if socket.closed or request.transport is None:
                raise ConnectionResetError
            request.transport.write(frames)
            await request.writer.drain()

        async def send() -> None:
            with suppress(ConnectionError):
                await self._send(subscription, encoding, write)
                await socket.close(code=WSCloseCode.GOING_AWAY)

        with suppress(ConnectionError):
            await socket.prepare(request)
            async with asyncio.TaskGroup() as tasks:
                sending = tasks.create_task(send())
                # Reading is what answers the client's pings and its close.
                with suppress(ConnectionError):
                    async for _ in socket:
                        pass
                if not self._feed.is_closed:
                    sending.cancel()
        return socket

    async def close(self) -> None:
        """Give subscribers a moment to take the last events, then cut off the rest."""
        self._feed.close()
        if self._open:
            await asyncio.wait(self._open, timeout=_GRACE_SECONDS)
        for transport in self._open.values():
            transport.abort()

    async def _subscribe(self, request: web.Request, table: Json) -> _Subscription:
        """Admit a subscriber until its handler's task ends, and find where its stream starts."""
        if len(self._open) >= self._capacity:
            reason = f"there are {self._capacity} subscribers already"
            raise RefusedError(429, reason, {"Retry-After": "10"})
        # It is counted before it queues, so that it takes no ordinary connection's place.
        if request.transport and (handler := asyncio.current_task()):
            self._open[handler] = request.transport
            handler.add_done_callback(self._open.pop)
        await self._requests.wait()
        given, last = read_query(request, table), self._feed.refresh()
        after, known = given["after"], given["log"]
        if resumed := request.headers.get("Last-Event-ID"):
            after = read_value("Last-Event-ID", resumed, table["after"])
        if known and not re.fullmatch(r"[0-9a-f]{16}", known):
            raise InputError(f"log: expected a name that a stream gave, got {known[:40]!r}")
        if known and after is None:
            raise InputError("log: a name needs `after`, the number of the last event seen")
        name, after = self._feed.log_name(), last if after is None else after
        headers = {"Streamgen-Log": name, "Streamgen-Last-Event": str(last)}
        kind = "log"
        if known and not self._feed.continues(known, after):
            after, kind, headers["Streamgen-Reset"] = 0, "reset", "true"
        headers["Streamgen-After"] = str(after)
        log_event = None if known is None else (after, kind, {"log": name, "last_event": last})
        return _Subscription(after, given, headers, log_event)

    async def _send(
        self,
        subscription: _Subscription,
        encoding: Encoding,
        write: Callable[[bytes], Awaitable[None]],
    ) -> None:
        """Replay, then follow. `write` waits for a slow client, so that it holds about a page."""
        feed, clock = self._feed, asyncio.get_running_loop().time
        after, given, _, log_event = subscription
        wanted, heartbeat = given["wanted"], given["heartbeat"]
        if log_event:
            await write(encoding.event(*log_event))
        due = clock() + heartbeat
        while after < feed.last or not feed.is_closed:
            chunk = b""
            if after < feed.last:
                chunk, after = await feed.read(after, encoding, wanted)
            else:
                await feed.wait(due)
                if after >= feed.last:
                    await feed.queue.wait()
            if chunk or clock() >= due:
                await write(chunk or encoding.heartbeat)
                due = clock() + heartbeat
