"""The two stream routes: the feed over server-sent events and over WebSocket."""

import asyncio
import re
from collections.abc import AsyncIterator, Awaitable, Callable
from contextlib import asynccontextmanager, suppress
from typing import Any, NamedTuple

from aiohttp import WSCloseCode, web

from store.queries.filters import Filter
from streamgen.errors import InputError
from streamgen.web.fairness import FairQueue
from streamgen.web.feed import SSE, WEBSOCKET, Encoding, Feed
from streamgen.web.replies import RefusedError, choice_in, filter_in, number_in, whole_number

HEARTBEAT_SECONDS = 10
MAX_HEARTBEAT_SECONDS = 300
_LAST_NUMBER = 2**63 - 1
_GRACE_SECONDS = 1.0


class _Subscription(NamedTuple):
    after: int
    wanted: Filter
    heartbeat: int
    headers: dict[str, str]
    log_event: tuple[int, str, dict[str, Any]] | None
    """The event that names the log. Only a subscriber that gave `log` expects one."""


class Streams:
    def __init__(self, feed: Feed, capacity: int, requests: FairQueue) -> None:
        self._feed = feed
        self._requests = requests
        self._open: dict[asyncio.Future[None], asyncio.Transport] = {}
        self._capacity = capacity

    def subscribers(self) -> int:
        return len(self._open)

    async def sse(self, request: web.Request) -> web.StreamResponse:
        async with self._admitted(request):
            return await self._sse(request)

    async def websocket(self, request: web.Request) -> web.StreamResponse:
        async with self._admitted(request):
            return await self._websocket(request)

    async def _sse(self, request: web.Request) -> web.StreamResponse:
        subscription = self._subscription(request)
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

    async def _websocket(self, request: web.Request) -> web.StreamResponse:
        subscription = self._subscription(request, "format")
        encoding = WEBSOCKET[choice_in(request, "format", *WEBSOCKET)]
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

    def _subscription(self, request: web.Request, *parameters: str) -> _Subscription:
        wanted = filter_in(request, "after", "log", "heartbeat", *parameters)
        after = number_in(request, "after", self._feed.refresh(), 0, _LAST_NUMBER)
        if resumed := request.headers.get("Last-Event-ID"):
            after = whole_number("Last-Event-ID", resumed, 0, _LAST_NUMBER)
        heartbeat = number_in(request, "heartbeat", HEARTBEAT_SECONDS, 1, MAX_HEARTBEAT_SECONDS)
        known = request.query.get("log")
        if known and not re.fullmatch(r"[0-9a-f]{16}", known):
            raise InputError(f"log: expected a name that a stream gave, got {known[:40]!r}")
        if known and not (resumed or "after" in request.query):
            raise InputError("log: a name needs `after`, the number of the last event seen")
        name, last = self._feed.log_name(), self._feed.last
        headers = {"Streamgen-Log": name, "Streamgen-Last-Event": str(last)}
        kind = "log"
        if known and not self._feed.continues(known, after):
            after, kind, headers["Streamgen-Reset"] = 0, "reset", "true"
        headers["Streamgen-After"] = str(after)
        log_event = None if known is None else (after, kind, {"log": name, "last_event": last})
        return _Subscription(after, wanted, heartbeat, headers, log_event)

    @asynccontextmanager
    async def _admitted(self, request: web.Request) -> AsyncIterator[None]:
        """Count a subscriber before it queues, so that it takes no ordinary connection's place."""
        if len(self._open) >= self._capacity:
            reason = f"there are {self._capacity} subscribers already"
            raise RefusedError(429, reason, {"Retry-After": "10"})
        ended = asyncio.get_running_loop().create_future()
        if request.transport is not None:
            self._open[ended] = request.transport
        try:
            await self._requests.wait()
            yield
        finally:
            self._open.pop(ended, None)
            ended.set_result(None)

    async def _send(
        self,
        subscription: _Subscription,
        encoding: Encoding,
        write: Callable[[bytes], Awaitable[None]],
    ) -> None:
        """Replay, then follow. `write` waits for a slow client, so that it holds about a page."""
        feed, clock = self._feed, asyncio.get_running_loop().time
        after, wanted, heartbeat, _, log_event = subscription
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
