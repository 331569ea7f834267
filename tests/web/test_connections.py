"""Connections that do nothing, against the daemon's descriptors."""

import asyncio
import resource
import socket
from contextlib import ExitStack, suppress
from urllib.parse import urlsplit

import psutil
import pytest
from aiohttp import web

from streamgen.web.connections import Connections, DescriptorBudget
from tests.conftest import wait
from tests.daemons import SMALL, assert_same, read
from tests.web.client import events, get, opened

LIMIT = 200
IDLERS = (
    b"",
    b"GET /healthz HTTP/1.1\r\nHost: localhost\r\n\r\n",
    b"GET /healthz HTTP/1.1\r\nHo",
    b"POST /api/count HTTP/1.1\r\nHost: localhost\r\nContent-Type: application/json\r\n"
    b"Content-Length: 100\r\n\r\n{",
)


def test_a_flood_stops_neither_mining_nor_subscribers_nor_requests(cli, small_search, tmp_path):
    def limit():
        resource.setrlimit(resource.RLIMIT_NOFILE, (LIMIT, LIMIT))

    daemon, url = cli.start_serving(tmp_path, *SMALL, preexec_fn=limit)
    address = urlsplit(url).hostname, urlsplit(url).port
    last = read(small_search, lambda txn: txn.size("events"))
    with ExitStack() as stack:
        stream = stack.enter_context(opened(f"{url}/api/stream?after=0"))
        for index in range(2 * LIMIT):
            idler = stack.enter_context(socket.create_connection(address))
            with suppress(ConnectionError):
                idler.sendall(IDLERS[index % len(IDLERS)])
        assert get(f"{url}/healthz")["status"] == "ok"
        assert psutil.Process(daemon.pid).num_fds() < LIMIT - 64
        numbers = (event[0] for event in events(stream) if event)
        assert [next(numbers) for _ in range(last)] == list(range(1, last + 1))
        wait(lambda: get(f"{url}/api/status")["complete"])
        daemon.terminate()
        assert daemon.wait(60) == 0
    assert {line["level"] for line in cli.logs(daemon)} == {"info"}
    assert_same(tmp_path, small_search)


def test_idle_connections_time_out_and_one_that_is_being_served_does_not(monkeypatch):
    monkeypatch.setattr("streamgen.web.connections.IDLE_SECONDS", 0.5)
    connections, done = Connections(DescriptorBudget(100, 50), lambda: 0), asyncio.Event()

    async def handle(request):
        with connections.serving(request):
            await request.read()
            if request.path == "/slow":
                await done.wait()
            return web.Response(text="served")

    async def reply_to(address, sent):
        reader, writer = await asyncio.open_connection(*address)
        writer.write(sent)
        reply = await reader.read()
        writer.close()
        return reply

    async def main(listener):
        connections.start([listener], web.Server(handle, handler_cancellation=True))
        address = listener.getsockname()
        slow = asyncio.create_task(reply_to(address, b"GET /slow HTTP/1.0\r\n\r\n"))
        async with asyncio.timeout(30):
            replies = await asyncio.gather(*(reply_to(address, sent) for sent in IDLERS))
            done.set()
            replies.append(await slow)
        await connections.stop()
        return [reply.endswith(b"served") for reply in replies]

    with socket.create_server(("127.0.0.1", 0)) as listener:
        assert asyncio.run(main(listener)) == [False, True, False, False, True]


@pytest.mark.parametrize(
    ("limit", "workers", "subscribers"), [(8192, 64, 2000), (1024, 2, 512), (1024, 400, 120)]
)
def test_the_allowance_leaves_the_miner_its_descriptors(monkeypatch, limit, workers, subscribers):
    monkeypatch.setattr(resource, "getrlimit", lambda _: (limit, limit))
    budget = DescriptorBudget.for_workers(workers)
    others = budget.connections(subscribers) - subscribers
    assert budget.subscribers == subscribers and others >= 20
    assert subscribers + 2 * others + 2 * workers + 64 <= limit
