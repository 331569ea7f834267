"""The guard's decisions, the workers' limits and the feed's cache."""

import asyncio
import json
from collections import Counter
from types import SimpleNamespace

import pytest
from aiohttp.test_utils import make_mocked_request

from stages.runtime.ledger import Ledger
from store.queries.filters import Filter
from store.tables.records import sequence_id
from streamgen.web.connections import Connections, DescriptorBudget
from streamgen.web.feed import SSE, Feed
from streamgen.web.guard import Guard, WebOptions
from streamgen.web.pools import Pools
from streamgen.web.replies import RefusedError
from streamgen.web.routes import Routes
from streamgen.web.workers import DiedError, Workers
from tests.catalogues import fill
from tests.web.slow_jobs import die, stall


def status_of(check, **headers):
    try:
        check(make_mocked_request("GET", "/", headers))
    except RefusedError as error:
        return error.status
    return 200


@pytest.mark.parametrize(
    "address, headers, status",
    [
        ("127.0.0.1", {"Host": "localhost:9000", "Origin": "http://localhost:9000"}, 200),
        ("127.0.0.1", {"Host": "[::1]:1"}, 200),
        ("127.0.0.1", {"Host": "localhost", "Origin": "https://proxy.example"}, 200),
        ("127.0.0.1", {"Host": "localhost:9000", "Origin": "http://localhost:9001"}, 403),
        ("127.0.0.1", {"Host": "127.0.0.1.other.example"}, 403),
        ("127.0.0.1", {"Host": "localhost@other.example"}, 403),
        ("127.0.0.1", {"Host": "192.0.2.1"}, 403),
        ("0.0.0.0", {"Host": "192.0.2.1:8765"}, 200),
        ("0.0.0.0", {"Host": "Proxy.Example"}, 200),
        ("0.0.0.0", {"Host": "other.example"}, 403),
    ],
)
def test_hosts_and_origins(address, headers, status):
    guard = Guard(WebOptions(address, allowed_hosts=frozenset({"proxy.example"})), [address])
    assert status_of(guard.check, **headers) == status


@pytest.mark.parametrize(
    "address, token, offered, status",
    [
        ("127.0.0.1", None, "", 200),
        ("0.0.0.0", None, "Bearer ", 403),
        ("0.0.0.0", "secret", "", 401),
        ("0.0.0.0", "secret", "Bearer sécret", 401),
        ("0.0.0.0", "secret", "Bearer secret", 200),
    ],
)
def test_counting_beyond_loopback_needs_the_token(address, token, offered, status):
    guard = Guard(WebOptions(address, token=token), [address])
    assert status_of(guard.check_token, Authorization=offered) == status


def test_a_job_is_cut_short_and_a_second_one_is_turned_away():
    async def main():
        workers = Workers(size=1, queue=0, seconds=2)
        first = asyncio.create_task(workers.run(stall))
        await asyncio.sleep(0)
        with pytest.raises(RefusedError) as refusal:
            await workers.run(stall)
        assert refusal.value.status == 429
        return await first

    assert asyncio.run(main()) == (["begun"], True)


def test_a_job_that_waits_too_long_for_its_turn_is_turned_away(monkeypatch):
    monkeypatch.setattr("streamgen.web.workers._WAIT_SECONDS", 0.01)

    async def main():
        workers = Workers(size=1, queue=1, seconds=60)
        first = asyncio.create_task(workers.run(stall))
        await asyncio.sleep(0)
        with pytest.raises(RefusedError, match="busy"):
            await workers.run(stall)
        first.cancel()

    asyncio.run(main())


@pytest.mark.parametrize("cache_bytes", [0, 40_000])
def test_the_cache_is_bounded_and_loses_nothing(store, cache_bytes):
    async def main():
        feed, after, text = Feed(Ledger(store), cache_bytes), 0, b""
        for batch in range(5):
            fill(store, [(1, (batch, i)) for i in range(150)])
            while after < feed.refresh():
                chunk, after = await feed.read(after, SSE, Filter())
                text += chunk
                assert feed.cached_bytes <= cache_bytes
        return text

    numbers = [line for line in asyncio.run(main()).splitlines() if line.startswith(b"id:")]
    assert numbers == [b"id: %d" % number for number in range(1, 751)]


def test_stopping_waits_until_the_requests_that_it_cancels_have_ended():
    connections, ended = Connections(DescriptorBudget.for_workers(1), int), []

    async def handle():
        with connections.serving(SimpleNamespace(get_extra_info={}.get)):
            try:
                await asyncio.Future()
            finally:
                for _ in range(5):
                    await asyncio.sleep(0)
                ended.append(True)

    async def main():
        handler = asyncio.create_task(handle())
        await asyncio.sleep(0)
        await connections.end_requests(None)
        return handler.cancelled(), list(ended)

    assert asyncio.run(main()) == (True, [True])


def test_what_a_worker_gave_before_it_died_is_kept():
    with pytest.raises(DiedError) as caught:
        asyncio.run(Workers(size=1, queue=0, seconds=60).run(die))
    assert (caught.value.status, caught.value.items) == (422, ["begun"])


def test_routes_leave_the_store_to_workers_and_refuse_a_crowd_past_their_queue(store):
    """The routes have only the store's path, so the event loop cannot do a request's work."""
    fill(store, [(1, (1, 2, 4, 10))])
    name = {"id": sequence_id((1, 2, 4, 10)).hex()}

    async def main():
        routes = Routes(store.path, pools := Pools(store.path))
        request = make_mocked_request("GET", "/?q=1,2,4", match_info=name)
        try:
            searches = (routes.search(request) for _ in range(300))
            others = routes.record(request), routes.bfile(request)
            return await asyncio.gather(*searches, *others, return_exceptions=True)
        finally:
            pools.close()

    *pages, record, b_file = asyncio.run(main())
    assert Counter(page.status for page in pages) == {200: 258, 429: 42}
    assert json.loads(pages[0].body)["results"][0]["id"] == json.loads(record.body)["id"]
    assert b_file.body.endswith(b"3 4\n4 10\n")
