"""The real client against a server on loopback."""

import asyncio
import socket
import time
from email.utils import formatdate
from pathlib import Path

import pytest

from streamgen.oeis.client import Client, Hits
from streamgen.oeis.replies import UnavailableError, queries, read_page, says_no_results
from tests.oeis_site import ENTRIES, NONEMPTY, UNWRITABLE, entry

SPACING = 0.02
KNOWN = list(map(str, NONEMPTY[1:11]))
UNKNOWN = [str(7**n + 2) for n in range(10)]
RECORDED = Path(__file__).parents[3] / "shared" / "oeis" / "responses"

shapes = pytest.mark.parametrize("shape", ["old", "new"])


def connect(site, spacing=SPACING, timeout=30):
    return Client(site.url, spacing, timeout, UNWRITABLE)


async def outcome(request):
    try:
        return await request
    except UnavailableError as error:
        return str(error)


@shapes
def test_entries(site, shape):
    site.shape = shape
    assert asyncio.run(connect(site).entry(900001)) == ENTRIES[3]
    assert asyncio.run(connect(site).entry(86)) is None
    assert site.seen[0].headers["User-Agent"].startswith("streamgen/")


@shapes
def test_search_tells_none_from_too_many(site, shape):
    site.shape = shape
    assert asyncio.run(connect(site).search(KNOWN)) == Hits([ENTRIES[1], ENTRIES[3]], True)
    assert asyncio.run(connect(site).search(UNKNOWN)) == Hits([], True)
    site.too_many = True
    assert asyncio.run(connect(site).search(KNOWN)) == Hits([], False)


@shapes
@pytest.mark.parametrize(("count", "seen"), [(10, 10), (15, 15), (20, 20), (45, 30)])
def test_search_turns_pages(site, shape, count, seen):
    site.shape, site.entries = shape, [entry(number, NONEMPTY) for number in range(count)]
    assert asyncio.run(connect(site).search(KNOWN)) == Hits(site.entries[:seen], seen == count)


@pytest.mark.parametrize(
    ("fault", "reason"),
    [
        (403, "refuses our requests (HTTP 403)"),
        (429, "fewer requests (HTTP 429)"),
        (500, "server error (HTTP 500)"),
        ((503, "soon"), "server error (HTTP 503)"),
        ("html", "web page in place of JSON"),
        ("cut", "cut off"),
        ("half-json", "cut off"),
        ("other-json", "not the JSON expected"),
        ("drop", "dropped the connection"),
    ],
)
def test_faults_are_no_answer(site, fault, reason):
    site.fault = fault
    assert reason in asyncio.run(outcome(connect(site).search(KNOWN)))
    assert reason in asyncio.run(outcome(connect(site).entry(225)))


def test_a_fault_after_null_is_no_answer(site):
    site.faults.extend([None, "html"])
    assert "neither" in asyncio.run(outcome(connect(site).search(UNKNOWN)))


def test_silence_times_out(site):
    site.fault = "silence"
    assert "in time" in asyncio.run(outcome(connect(site, timeout=0.1).entry(85)))


def test_no_network():
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        client = Client(f"http://127.0.0.1:{closed.getsockname()[1]}", SPACING, 30, UNWRITABLE)
        assert "cannot be reached" in asyncio.run(outcome(client.entry(85)))


def test_every_request_is_spaced(site, tmp_path):
    """Concurrent calls, a redirect, and the retry that aiohttp makes of a dropped request."""
    site.faults.extend(["drop", "redirect", None, "redirect"])
    client = connect(site, 0.1)

    async def all_at_once():
        download = client.download("names.gz", tmp_path / "names", {}, lambda *_: None)
        await asyncio.gather(*map(outcome, [client.entry(85), client.search(UNKNOWN), download]))

    asyncio.run(all_at_once())
    assert len(site.seen) >= 6
    assert min(site.gaps()) >= 0.1


def test_back_off_doubles_and_recovers(site):
    site.faults.extend([500, "html", 403])
    client = connect(site, 0.05)

    async def four_tries():
        return [await outcome(client.entry(85)) for _ in range(4)]

    assert asyncio.run(four_tries())[-1] == ENTRIES[0]
    assert all(gap >= least for gap, least in zip(site.gaps(), (0.1, 0.2, 0.4), strict=True))
    assert client.pause <= 0.05


def test_retry_after(site):
    site.faults.extend([(429, "1"), (503, formatdate(time.time() + 600, usegmt=True))])
    client = connect(site)

    async def two_tries():
        for _ in range(2):
            await outcome(client.entry(85))

    asyncio.run(two_tries())
    assert site.gaps()[0] >= 1
    assert 500 < client.pause < 600


def test_queries_are_short_and_skip_what_entries_omit():
    assert queries([*"0011", "5", "8", "9", "12", "30", "44"]) == ["5,8,9,12,30,44"]
    assert queries(["0", "1", "0", "3", "0", "15", "0", "105", "0", "945"])[1] == "15,105,945"
    [query] = queries([str(2 ** (n * n)) for n in range(1, 11)])
    assert query.startswith("512,65536,") and len(query) <= 80


@pytest.mark.skipif(
    not RECORDED.is_dir(), reason="the recorded replies are not beside the checkout"
)
def test_recorded_replies():
    for file in RECORDED.glob("*_A*.json"):
        [found] = read_page(file.read_bytes()).entries
        assert found.number == int(file.stem[-6:]) and found.offset is not None
    assert says_no_results((RECORDED / "RECONSTRUCTED_text_none.txt").read_bytes())
    assert not says_no_results((RECORDED / "RECONSTRUCTED_text_too_many.txt").read_bytes())
