"""The HTTP server: binding its port, the table of routes, and shutting down."""

import errno
import json
import logging
import socket
import time
from collections.abc import AsyncIterator
from contextlib import ExitStack, asynccontextmanager
from pathlib import Path

import structlog
import trio
from aiohttp import web
from aiohttp.http import HttpProcessingError
from aiohttp.typedefs import Handler

from stages.runtime.asyncio_thread import AsyncioThread
from stages.runtime.health import Health
from stages.runtime.ledger import Ledger
from stages.runtime.priority import OF_WORKERS
from streamgen import schema
from streamgen.errors import InputError
from streamgen.families import FAMILIES
from streamgen.web.assets import Assets
from streamgen.web.connections import Connections, DescriptorBudget
from streamgen.web.extending import Extender
from streamgen.web.fairness import FairQueue, SharedReply
from streamgen.web.feed import Feed
from streamgen.web.guard import SECURITY_HEADERS, Guard, WebOptions
from streamgen.web.guidance_routes import GuidanceRoutes
from streamgen.web.openapi import describe
from streamgen.web.openings import opening_of
from streamgen.web.pools import Pools
from streamgen.web.replies import explain_failure
from streamgen.web.routes import Routes
from streamgen.web.streams import Streams
from streamgen.web.typed_routes import TypedRoutes

_STATIC = Path(__file__).with_name("static")
_MAX_BODY = 32 << 10
_MAX_LINE = 32 << 10
_POLL_SECONDS = 0.5
_UNQUEUED = ("/healthz", "/api/stream", "/api/ws")
"""Every other request waits in a `FairQueue`. A stream joins that once it is admitted."""
_ARRIVAL = web.RequestKey("arrival", float)

log = structlog.get_logger()


@asynccontextmanager
async def open_server(
    options: WebOptions,
    ledger: Ledger,
    thread: AsyncioThread,
    health: Health,
    workers: int,
) -> AsyncIterator[str]:
    """Serve for the length of the block, which gets the URL. Cancelling it ends the streams.

    Connections leave enough descriptors for the miner and its `workers`.

    Raises:
        InputError: The host is not one of this machine's.
        OSError: The port cannot be had.
    """
    with ExitStack() as stack:
        sockets = _bind(options, stack)
        guard = Guard(options, [listener.getsockname()[0] for listener in sockets])
        requests = FairQueue()
        feed = Feed(ledger, requests=requests)
        budget = DescriptorBudget.for_workers(workers)
        streams = Streams(feed, budget.subscribers, requests)
        pools = Pools(ledger.path)
        extender = Extender(ledger, guard, pools)
        connections = Connections(budget, streams.subscribers)
        runner = web.AppRunner(
            _application(connections, requests, guard, streams, pools, extender, ledger, health),
            access_log=None,
            logger=_AiohttpLogger("aiohttp", logging.ERROR),
            handler_cancellation=True,
            shutdown_timeout=0.1,
            max_line_size=_MAX_LINE,
        )

        async def start() -> None:
            await runner.setup()
            assert runner.server
            connections.start(sockets, runner.server)

        async def stop() -> None:
            await connections.stop()
            for listener in sockets:
                listener.close()
            await streams.close()
            await runner.cleanup()
            await extender.close()
            pools.close()

        try:
            await thread.run(start)
            url = _url(sockets[0])
            log.info("listening", url=url)
            if reason := guard.why_counting_is_off:
                log.warning(reason)
            async with trio.open_nursery() as nursery:
                nursery.start_soon(_announce_events, ledger, thread, feed)
                yield url
                nursery.cancel_scope.cancel()
        finally:
            with trio.CancelScope(shield=True):
                await thread.run(stop)


class _AiohttpLogger(logging.Logger):
    """Passes aiohttp's errors on to our log, but for malformed requests and clients that left."""

    def handle(self, record: logging.LogRecord) -> None:
        error = record.exc_info and record.exc_info[1]
        if not isinstance(error, HttpProcessingError | web.RequestPayloadError | ConnectionError):
            log.error("a request failed", exc_info=error)


async def _announce_events(ledger: Ledger, thread: AsyncioThread, feed: Feed) -> None:
    """Refresh the feed after each commit, and poll too: `streamgen extend` also adds events."""

    async def refresh() -> None:
        feed.refresh()

    while True:
        with trio.move_on_after(_POLL_SECONDS):
            await ledger.wait_until(lambda txn: txn.size("events") > feed.last)
        await thread.run(refresh)


def _bind(options: WebOptions, stack: ExitStack) -> list[socket.socket]:
    """Listen on every address of the host that this machine has, all at one port."""
    host, port = options.host, options.port
    try:
        found = socket.getaddrinfo(host, port, type=socket.SOCK_STREAM)
    except socket.gaierror as error:
        raise InputError(f"--host: cannot resolve {host}: {error.strerror}") from None
    sockets = []
    for family, address in sorted({(entry[0], entry[4]) for entry in found}):
        try:
            listener = socket.create_server((address[0], port, *address[2:]), family=family)
        except OSError as error:
            if error.errno in (errno.EADDRNOTAVAIL, errno.EAFNOSUPPORT):
                continue
            reason = {errno.EADDRINUSE: "is already in use", errno.EACCES: "needs privileges"}
            raise OSError(
                f"port {port} on {host} {reason.get(error.errno or 0, f'failed: {error}')}; "
                "choose another with --port, or any free one with --port 0"
            ) from None
        sockets.append(stack.enter_context(listener))
        port = listener.getsockname()[1]
    if not sockets:
        raise InputError(f"--host: {host} is not an address of this machine")
    return sockets


def _url(listener: socket.socket) -> str:
    host, port = listener.getsockname()[:2]
    return f"http://[{host}]:{port}" if ":" in host else f"http://{host}:{port}"


def _application(
    connections: Connections,
    requests: FairQueue,
    guard: Guard,
    streams: Streams,
    pools: Pools,
    extender: Extender,
    ledger: Ledger,
    health: Health,
) -> web.Application:
    @web.middleware
    async def track(request: web.Request, handler: Handler) -> web.StreamResponse:
        with connections.serving(request):
            request[_ARRIVAL] = time.monotonic()
            if request.path not in _UNQUEUED:
                await requests.wait()
            response = await handler(request)
        # Clients that never pause would otherwise keep out all others.
        if connections.is_full:
            response.force_close()
        return response

    @web.middleware
    async def answer(request: web.Request, handler: Handler) -> web.StreamResponse:
        try:
            guard.check(request)
            return await handler(request)
        except Exception as error:
            if request.writer.output_size:
                # The reply has begun, so aiohttp logs the fault and closes the connection.
                raise
            return explain_failure(request, error)

    def render_metrics() -> bytes:
        # Imported here to keep Prometheus's client out of every start.
        from stages.runtime.metrics import render

        return render(health, ledger)

    report = SharedReply(lambda: json.dumps(ledger.status()).encode())
    figures = SharedReply(render_metrics)

    async def status(request: web.Request) -> web.Response:
        return web.json_response(body=report.as_of(request[_ARRIVAL]))

    async def healthz(_: web.Request) -> web.Response:
        problems = health.problems()
        body = schema.Health(
            status="stuck" if problems else "ok", problems=problems, mining=health.is_mining
        )
        return web.json_response(body, status=503 if problems else 200)

    async def metrics(request: web.Request) -> web.Response:
        headers = {"Content-Type": "text/plain; version=0.0.4; charset=utf-8"}
        return web.Response(body=figures.as_of(request[_ARRIVAL]), headers=headers)

    routes, typed = Routes(ledger.path, pools), TypedRoutes(ledger.path, guard, pools)

    async def page(request: web.Request) -> web.Response:
        OF_WORKERS.lower()
        pools.warm()
        return assets.page(*opening_of(request))

    assets, guidance = Assets(_STATIC, _described_families()), GuidanceRoutes(ledger.path, pools)
    app = web.Application(middlewares=[track, answer], client_max_size=_MAX_BODY)
    app.on_shutdown.append(connections.end_requests)
    app.on_response_prepare.append(_add_headers)
    app.add_routes(
        [
            web.get("/api/stream", streams.sse, allow_head=False),
            web.get("/api/ws", streams.websocket, allow_head=False),
            web.get("/api/sequences", routes.search),
            web.get("/api/sequences/{id}", routes.record),
            web.get("/api/sequences/{id}/explanation", routes.explanation),
            web.get("/api/sequences/{id}/equidistributed", routes.equidistributed),
            web.get("/api/sequences/{id}/models", routes.models),
            web.get("/api/sequences/{id}/bfile", routes.bfile),
            web.get("/api/sequences/{id}/draft", routes.draft),
            web.post("/api/sequences/{id}/extend", extender.extend),
            web.post("/api/equinumerous", typed.equinumerous),
            web.post("/api/bfile", typed.bfile),
            web.post("/api/draft", typed.draft),
            web.post("/api/count", typed.count),
            web.post("/api/explain", typed.explain),
            web.post("/api/models", typed.models),
            web.post("/api/objects", typed.objects),
            web.get("/api/read", guidance.read),
            web.get("/api/suggest", guidance.suggest),
            web.get("/api/miss", guidance.miss),
            web.get("/api/families", _families),
            web.get("/api/families/examples", guidance.examples),
            web.get("/api/status", status),
            web.get("/api/openapi.json", _openapi),
            web.get("/healthz", healthz),
            web.get("/metrics", metrics),
            web.get("/", page),
            web.get("/s/{id}", page),
            web.get("/static/{name}", assets.file),
            web.get("/static/{version}/{name}", assets.file),
        ]
    )
    return app


def _described_families() -> dict[str, object]:
    fields = schema.Family.__annotations__
    shown = [{field: getattr(family, field) for field in fields} for family in FAMILIES]
    return {"families": shown}


async def _families(_: web.Request) -> web.Response:
    return web.json_response(_described_families())


async def _openapi(_: web.Request) -> web.Response:
    return web.json_response(describe())


async def _add_headers(_: web.Request, response: web.StreamResponse) -> None:
    response.headers.update(SECURITY_HEADERS | {"Server": "streamgen"})
    response.headers.setdefault("Cache-Control", "no-cache")
