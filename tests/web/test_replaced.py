"""Subscribers of an address behind which the database is restarted, restored or replaced."""

import asyncio
import json
import shutil
from contextlib import closing
from itertools import islice
from urllib.parse import urlsplit

import aiohttp
import pytest

from streamgen import follow
from streamgen.errors import InputError
from tests.conftest import wait
from tests.web.client import ask, events, get, opened

FLAGS = ("--workers", 1, "--max-literals")
STRANGER = "0" * 16


def completed(url):
    return wait(lambda: (status := get(f"{url}/api/status"))["complete"] and status)


@pytest.fixture(scope="module")
def site(cli, tmp_path_factory):
    _, url = cli.start_serving(tmp_path_factory.mktemp("replaced"), *FLAGS, 2)
    return url, completed(url)


def test_tail_and_follow_go_on_after_a_restart_and_start_over_after_a_restore(
    cli, tmp_path, caplog
):
    db, copy, printed, said = (tmp_path / name for name in ("db", "copy", "out", "err"))
    cli.output("serve", "--db", db, *FLAGS, 2, "--stop-after", 5)
    shutil.copytree(db, copy)
    daemon, url = cli.start_serving(db, *FLAGS, 2)
    with printed.open("w") as out, said.open("w") as err:
        cli.start("tail", "--url", url, "--after", 0, stdout=out, stderr=err)
    last = completed(url)["events"]

    def tailed(count):
        wait(lambda: printed.read_text().count("\n") >= count)
        return [json.loads(line) for line in printed.read_text().splitlines()]

    def serve_instead(store, literals):
        daemon.terminate()
        daemon.wait()
        return cli.start_serving(store, *FLAGS, literals, "--port", urlsplit(url).port)[0]

    with closing(follow(url, 0)) as stream:
        followed = list(islice(stream, last))
        tailed(last)
        daemon = serve_instead(db, 2)
        wait(lambda: f"events after {last}" in said.read_text())
        assert "starting over" not in said.read_text()

        cli.mine(copy, *FLAGS, 3)
        daemon = serve_instead(copy, 3)
        further = completed(url)["events"]
        assert further > last
        followed += islice(stream, further)

    for seen in (followed, tailed(last + further)):
        assert [e["number"] for e in seen] == [*range(1, last + 1), *range(1, further + 1)]
        assert [place for place, event in enumerate(seen) if event.get("reset")] == [last]
        found = [event["id"] for event in seen[last:] if event["event"] == "sequence"]
        assert found == [record["id"] for record in cli.export(copy)]
    for remarks in (said.read_text(), caplog.text):
        assert remarks.count("replaced or restored; starting over") == 1


def test_tail_resumes_from_a_place_that_it_printed(cli, site):
    def first(*flags):
        return json.loads(cli.output("tail", "--url", site[0], "--max-events", 1, *flags))

    assert first("--after", 7, "--log", site[1]["log"])["number"] == 8
    assert first("--after", 7, "--log", STRANGER).items() >= {"number": 1, "reset": True}.items()


@pytest.mark.parametrize(
    ("log", "beyond", "kind"),
    [("", 0, "log"), ("own", 0, "log"), ("own", 1000, "reset"), (STRANGER, 0, "reset")],
)
def test_both_streams_open_with_the_name_of_the_log(site, log, beyond, kind):
    url, status = site
    query = f"after={7 + beyond}&log={status['log'] if log == 'own' else log}"
    start = 0 if kind == "reset" else 7
    greeting = (start, kind, {"log": status["log"], "last_event": status["events"]})

    async def listen():
        async with aiohttp.ClientSession() as http, http.ws_connect(f"{url}/api/ws?{query}") as ws:
            return [tuple((await ws.receive_json(timeout=60)).values()) for _ in range(2)]

    with opened(f"{url}/api/stream?{query}") as response:
        assert response.headers["Streamgen-Log"] == status["log"]
        assert response.headers["Streamgen-After"] == str(start)
        over_sse = list(islice(filter(None, events(response)), 2))
    assert over_sse == asyncio.run(listen())
    assert (over_sse[0], over_sse[1][0]) == (greeting, start + 1)


@pytest.mark.parametrize("query", ["after=1&log=today", f"log={STRANGER}"])
def test_a_malformed_place_is_refused(site, query):
    status, body = ask(f"{site[0]}/api/stream?{query}")
    assert (status, body["error"][:4]) == (400, "log:")


@pytest.mark.parametrize(
    "arguments", [{"after": -1}, {"log": STRANGER}, {"oeis": "maybe"}, {"url": "ftp://localhost"}]
)
def test_follow_refuses_a_bad_argument_before_it_connects(arguments):
    with pytest.raises(InputError):
        follow(**arguments)
