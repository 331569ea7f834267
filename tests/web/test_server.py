"""The server behind a proxy, under a crowd, and when a route fails."""

import asyncio
import json
import socket
import time
from contextlib import ExitStack
from urllib.parse import urlsplit

import pytest
import structlog
import trio

from stages.runtime.asyncio_thread import open_asyncio_thread
from stages.runtime.health import Health
from stages.runtime.ledger import Ledger
from store.queries.filters import Filter
from streamgen.cli.logs import configure_logging
from streamgen.web import feed, server
from streamgen.web.fairness import SharedReply
from streamgen.web.guard import WebOptions
from tests.catalogues import fill
from tests.web.client import ask, get, opened

CROWD = 100


@pytest.fixture
def serving(store):
    """Call a function with the URL of a server in this process, which logs as the daemon does."""

    async def serve(visit, options):
        ledger = Ledger(store)
        async with (
            open_asyncio_thread() as thread,
            server.open_server(options, ledger, thread, Health(ledger), 1) as url,
        ):
            return await trio.to_thread.run_sync(visit, url)

    configure_logging()
    yield lambda visit, **options: trio.run(serve, visit, WebOptions(port=0, **options))
    structlog.reset_defaults()


def test_with_a_further_host_name_and_no_token_counting_is_off(serving, capsys):
    def visit(url):
        assert get(f"{url}/api/sequences")["results"] == []
        routes = "count", "explain", "models", "draft"
        return [ask(f"{url}/api/{route}", {"sentence": "E x U(x)"}) for route in routes]

    reason = "counting on request is off: with --allow-host it needs `serve --token`"
    for status, body in serving(visit, allowed_hosts=frozenset({"proxy.example"})):
        assert status == 403 and body["error"].startswith(reason)
    assert reason in capsys.readouterr().err


@pytest.mark.parametrize(("path", "status"), [("status", 500), ("stream?after=0", 200)])
def test_a_fault_is_logged_once_with_its_traceback(
    serving, store, monkeypatch, capsys, path, status
):
    def visit(url):
        with socket.create_connection(("127.0.0.1", urlsplit(url).port)) as connection:
            connection.sendall(f"GET /api/{path} HTTP/1.0\r\n\r\n".encode())
            return b"".join(iter(lambda: connection.recv(4096), b""))

    fill(store, [(1, (1, 2))])
    monkeypatch.setattr(Ledger, "status", lambda _: 1 / 0)
    monkeypatch.setattr(feed, "public_record", lambda _: 1 / 0)
    assert serving(visit).startswith(b"HTTP/1.0 %d" % status)
    lines = map(json.loads, capsys.readouterr().err.splitlines())
    [traceback] = [line["exception"] for line in lines if line["level"] == "error"]
    assert traceback.startswith("Traceback") and "ZeroDivisionError" in traceback


def test_healthz_overtakes_a_crowd_that_came_before_it(serving, monkeypatch):
    answered = []

    def describe_slowly():
        time.sleep(0.01)
        return answered.append("other")

    def visit(url):
        with ExitStack() as stack:
            for _ in range(CROWD):
                other = socket.create_connection(("127.0.0.1", urlsplit(url).port))
                stack.enter_context(other).sendall(b"GET /api/openapi.json HTTP/1.0\r\n\r\n")
            with opened(f"{url}/healthz") as response:
                return response.status

    monkeypatch.setattr(server, "describe", describe_slowly)
    monkeypatch.setattr(Health, "problems", lambda _: answered.append("healthz") or [])
    assert serving(visit) == 200
    assert answered.index("healthz") < CROWD // 2


def test_a_reply_is_shared_only_by_requests_that_came_before_it_was_made():
    reply, early = SharedReply(iter([b"first", b"second"]).__next__), time.monotonic() - 1
    assert reply.as_of(early) == reply.as_of(early) == b"first"
    assert reply.as_of(time.monotonic()) == b"second"


def test_one_subscriber_reads_in_each_turn_of_the_loop_and_each_gets_its_own_events(store):
    fill(store, [(1 + i % 3, (i, i)) for i in range(300)])
    shared, steps = feed.Feed(Ledger(store)), []

    async def subscribe(after, layer):
        text = b""
        while after < 300:
            chunk, after = await shared.read(after, feed.SSE, Filter.parse(layer=layer))
            text += chunk
            steps[-1] += 1
        return [int(line[4:]) for line in text.splitlines() if line.startswith(b"id: ")]

    async def main():
        crowd = asyncio.gather(*(subscribe(7 * i % 290, 1 + i % 3) for i in range(CROWD)))
        while not crowd.done():
            steps.append(0)
            await asyncio.sleep(0)
        return crowd.result()

    for i, numbers in enumerate(asyncio.run(main())):
        assert numbers == [n for n in range(7 * i % 290 + 1, 301) if (n - 1) % 3 == i % 3]
    assert max(steps) == 1
