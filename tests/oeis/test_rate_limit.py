"""Clients that share a folder, as the runs and commands on one database do."""

import asyncio
import json
import socket
import time
from contextlib import suppress

import pytest

from streamgen.oeis.client import Client
from streamgen.oeis.replies import UnavailableError
from tests.oeis_site import ENTRIES

SPACING = 0.1


@pytest.fixture
def connect(site, tmp_path):
    return lambda spacing=SPACING, url=site.url: Client(url, spacing, 30, tmp_path)


def fail(client):
    with pytest.raises(UnavailableError):
        asyncio.run(client.entry(85))


def edit(folder, **fields):
    [file] = folder.glob("*.json")
    file.write_text(json.dumps(json.loads(file.read_text()) | fields))


def test_the_spacing_holds_between_runs_and_among_those_at_once(site, connect):
    async def together():
        await asyncio.gather(*(connect().entry(85) for _ in range(3)))

    asyncio.run(connect().entry(85))
    asyncio.run(together())
    assert len(site.seen) == 4 and min(site.gaps()) >= SPACING


def test_the_back_off_goes_on_doubling_until_an_answer(site, connect):
    site.faults.extend([500, 500, None, 500])
    for _ in range(4):
        with suppress(UnavailableError):
            asyncio.run(connect(0.05).entry(85))
    assert site.gaps()[0] >= 0.1 and site.gaps()[1] >= 0.2
    assert connect(0.05).pause <= 0.1


def test_retry_after_holds_for_its_own_site_only(site, connect):
    site.fault = (503, "600")
    fail(connect())
    assert 500 < connect().pause <= 600
    assert connect(url="http://127.0.0.1:1").pause == 0


def test_a_site_that_was_never_reached_holds_up_only_that_run(connect):
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        url = f"http://127.0.0.1:{closed.getsockname()[1]}"
        fail(client := connect(100, url))
    assert connect(100, url).pause <= 100 < client.pause


def test_a_request_whose_process_was_killed_counts_from_when_that_is_noticed(
    site, connect, tmp_path
):
    asyncio.run(connect().entry(85))
    edit(tmp_path, is_asking=True, replied=0)
    noticed = time.monotonic()
    asyncio.run(connect().entry(85))
    assert site.seen[1].time - noticed >= SPACING


def test_a_clock_that_was_put_back_or_a_damaged_file_holds_up_nothing(connect, tmp_path):
    asyncio.run(connect().entry(85))
    later = time.time() + 86400
    edit(tmp_path, written=later, replied=later)
    assert connect().pause <= SPACING + 1e-3
    edit(tmp_path, held_until=[])
    assert asyncio.run(connect().entry(85)) == ENTRIES[0]
