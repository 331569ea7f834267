"""The routes, the commands and the Python API, against one real daemon with a small catalogue."""

import asyncio
import csv
import io
import json
import socket
from concurrent.futures import ThreadPoolExecutor
from itertools import islice
from types import SimpleNamespace
from urllib.parse import quote

import aiohttp
import msgpack
import pytest

import streamgen
from tests.conftest import wait
from tests.oeis_site import entry, write_dump
from tests.web.client import ask, events, get, opened

INVOLUTIONS = "(V x E=1 y B(x, y)) & (V x V y ~B(x, y) | B(y, x))"
FILTERS = [
    ("layer=2", lambda record: record["layer"] == 2),
    ("layer=-2&products=exclude", lambda r: r["layer"] <= 2 and not r["product_of"]),
    ("products=only&oeis=pending,no-match", lambda record: record["product_of"]),
]


@pytest.fixture(scope="module")
def site(cli, tmp_path_factory):
    db = tmp_path_factory.mktemp("api") / "db"
    daemon, url = cli.start_serving(db, "--max-literals", 3, "--workers", 1)
    wait(lambda: get(f"{url}/api/status")["complete"])
    records = cli.export(db)
    last = get(f"{url}/api/status")["events"]
    involutions = next(r for r in records if r["terms"][:5] == ["1", "2", "4", "10", "26"])
    yield SimpleNamespace(db=db, url=url, records=records, last=last, involutions=involutions)
    assert not [line for line in cli.logs(daemon) if line.get("level") in ("error", None)]


def replay(site, query, headers=()):
    """The events up to the first heartbeat after the greeting."""
    with opened(f"{site.url}/api/stream?heartbeat=1&{query}", headers=headers) as response:
        assert response.headers["Content-Type"] == "text/event-stream"
        return list(iter(islice(events(response), 1, None).__next__, None))


def every_page(site, query):
    results, cursor = [], ""
    while cursor is not None:
        page = get(f"{site.url}/api/sequences?{query}&cursor={cursor}")
        results += [result["id"] for result in page["results"]]
        cursor = page["next"]
    return results


def test_the_stream_replays_resumes_filters_and_beats(site):
    queries = [("after=0",), ("",), ("after=0", {"Last-Event-ID": "130"})]
    queries += [(f"after=0&{query}",) for query, _ in FILTERS]
    with ThreadPoolExecutor(len(queries)) as threads:
        everything, live, resumed, *filtered = threads.map(lambda q: replay(site, *q), queries)
    assert [number for number, _, _ in everything] == list(range(1, site.last + 1))
    assert [record for _, kind, record in everything if kind == "sequence"] == site.records
    assert live == []
    assert resumed == everything[130:] != []
    for some, (_, admits) in zip(filtered, FILTERS, strict=True):
        assert some == [event for event in everything if admits(event[2])] != []


@pytest.mark.parametrize("name, read", [("json", json.loads), ("msgpack", msgpack.unpackb)])
def test_the_websocket_gives_the_same_records_then_pings(site, name, read):
    async def listen():
        url = f"{site.url}/api/ws?after=2&heartbeat=1&format={name}"
        async with aiohttp.ClientSession() as http, http.ws_connect(url, autoping=False) as ws:
            return [await ws.receive(60) for _ in range(site.last - 1)]

    *messages, ping = asyncio.run(listen())
    got = [read(message.data) for message in messages]
    assert [event["id"] for event in got] == list(range(3, site.last + 1))
    assert [event["data"] for event in got if event["event"] == "sequence"] == site.records[2:]
    assert ping.type == aiohttp.WSMsgType.PING


def test_pages_list_the_catalogue_both_ways(site):
    ids = [record["id"] for record in site.records]
    assert every_page(site, "limit=50") == ids
    assert every_page(site, "limit=50&order=newest") == ids[::-1]
    assert every_page(site, "q=1&limit=3") == every_page(site, "q=1&limit=200") != []
    for query, admits in FILTERS:
        assert every_page(site, query) == [r["id"] for r in site.records if admits(r)]


def test_a_sequence_is_found_explained_drawn_and_downloaded(site):
    record = site.involutions
    found = get(f"{site.url}/api/sequences?q={quote('[1, 1, 2, 4, 10, 26, ...]')}")["results"]
    assert found[0] == record | {"alignment": {"start": 0, "terms_compared": 5}, "shifts": []}
    url = f"{site.url}/api/sequences/{record['id']}"
    assert get(url) == record
    explanation = get(f"{url}/explanation")
    assert explanation["reading"]["text"] == "the arcs form an involution"
    assert record["sentence"] not in explanation["others"]
    assert get(f"{url}/models?n=3")["total"] == "4"
    with opened(f"{url}/bfile") as response:
        assert response.read().decode().splitlines()[1:5] == ["1 1", "2 2", "3 4", "4 10"]


def test_other_sentences_and_factors_give_the_terms(site):
    with streamgen.open_database(site.db) as db:
        explained = [(r, db.explain(r.id)) for r in islice(db.sequences(products="only"), 3)]
    assert any(explanation["others"] for _, explanation in explained)
    for record, explanation in explained:
        for other in explanation["others"]:
            assert tuple(streamgen.spectrum(other, 6)) == record.terms[:6]
        a, b = (map(int, factor["terms"]) for factor in explanation["factors"])
        assert tuple(x * y for x, y in zip(a, b, strict=True)) == record.terms


def test_counting_on_request(site):
    status, body = ask(f"{site.url}/api/count", {"sentence": INVOLUTIONS, "terms": 5})
    assert (status, body["terms"], body["timed_out"]) == (200, ["1", "2", "4", "10", "26"], False)


def test_counting_and_drawing_beyond_c2(site):
    trees = {"sentence": "tree(B)", "unlabelled": True}
    assert ask(f"{site.url}/api/count", trees | {"terms": 6})[1]["terms"] == list("111236")
    body = ask(f"{site.url}/api/count", {"sentence": "tree(B)", "at": 40})[1]
    assert (body["at"], body["terms"]) == (40, [str(40**38)])
    body = ask(f"{site.url}/api/explain", trees)[1]
    assert (body["reading"]["text"], body["largest_model"]) == ("B is a tree", 6)
    body = ask(f"{site.url}/api/models", trees | {"n": 5})[1]
    assert sorted(model["labellings"] for model in body["models"]) == [5, 60, 60]
    assert (body["total"], body["complete"], body["graphs"]) == ("125", True, ["B"])


@pytest.mark.parametrize(
    "path, options, status, reason",
    [
        ("/api/stream?after=-1", {}, 400, "after"),
        ("/api/stream", {"headers": {"Last-Event-ID": "x"}}, 400, "Last-Event-ID"),
        ("/api/stream?layers=3", {}, 400, "unknown parameter 'layers'"),
        ("/api/stream?layer=5-2", {}, 400, "layer"),
        ("/api/ws", {}, 400, "WebSocket"),
        ("/api/ws?format=xml", {}, 400, "format"),
        ("/api/sequences?q=1,two", {}, 400, "'two'"),
        ("/api/sequences?q=%ff%00", {}, 400, "not a whole number"),
        ("/api/sequences?limit=0", {}, 400, "limit"),
        ("/api/sequences?q=1&cursor=300-1", {}, 400, "cursor"),
        ("/api/sequences?" + "oeis=match&" * 99, {}, 400, "more than 50 parameters"),
        ("/api/sequences?oeis=maybe", {}, 400, "oeis"),
        ("/api/sequences/abc", {}, 404, "hexadecimal"),
        (f"/api/sequences/{'0' * 20}/bfile", {}, 404, "no sequence"),
        (f"/api/sequences/{'0' * 20}/models?n=101", {}, 400, "n:"),
        ("/static/" + "a" * 400, {}, 404, "no such route"),
        ("/static/..%2Fserver.py", {}, 404, "no such route"),
        ("/api/count", {}, 405, "POST"),
        ("/api/count", {"body": "{"}, 400, "not JSON"),
        ("/api/count", {"body": "[" * 20000}, 400, "not JSON"),
        ("/api/count", {"body": []}, 400, "sentence"),
        ("/api/count", {"body": {"sentence": "V x U(x"}}, 400, "column"),
        ("/api/count", {"body": {"sentence": "V x U(x)", "terms": True}}, 400, "terms"),
        ("/api/count", {"body": {"sentence": "V x U(x)", "terms": 31}}, 400, "to 30"),
        ("/api/count", {"body": {"sentence": "tree(B)", "at": 0}}, 400, "at:"),
        ("/api/count", {"body": {"sentence": "tree(B)", "unlabelled": "no"}}, 400, "true or false"),
        ("/api/count", {"body": {"sentence": "tree(B)", "unlabelled": "true"}}, 400, "or false"),
        ("/api/count", {"body": {"sentence": "tree(B)", "terms": None}}, 400, "terms:"),
        ("/api/count", {"body": {"sentence": "~tree(B)"}}, 400, "negation"),
        ("/api/models", {"body": {"sentence": "acyclic(B)", "n": 6}}, 400, "from 1 to 5"),
        ("/api/count", {"body": {"sentence": "x" * 2001}}, 413, "2000"),
        ("/api/count", {"body": "x" * 40000}, 413, "size"),
        ("/api/status", {"headers": {"Host": "rebound.example"}}, 403, "--allow-host"),
        ("/api/ws", {"headers": {"Origin": "http://other.example"}}, 403, "origin"),
        ("/api/count", {"body": {}, "headers": {"Origin": "null"}}, 403, "origin"),
    ],
    ids=lambda value: value[:30] if isinstance(value, str) else "",
)
def test_a_bad_request_gets_its_reason(site, path, options, status, reason):
    got, body = ask(site.url + path, **options)
    assert got == status
    assert reason in body["error"]


def test_the_page_is_confined_to_its_origin(site):
    for path in ("/", f"/s/{site.involutions['id']}", "/static/style.css"):
        with opened(site.url + path, headers={"Origin": site.url}) as response:
            assert response.status == 200
            policy = response.headers["Content-Security-Policy"]
            assert "default-src 'none'" in policy and "unsafe" not in policy


def test_status_is_what_inspect_prints(site, cli):
    assert get(f"{site.url}/api/status") == cli.inspect(site.db)


def test_search_and_show_give_the_reading(site, cli):
    found = cli.output("search", "--db", site.db, "{2,", "4, 10,", "26, …}")
    assert site.involutions["sentence"] in found and "start at n = 2" in found
    shown = json.loads(cli.output("show", "--db", site.db, site.involutions["id"], "--json"))
    assert site.involutions.items() <= shown.items()
    assert shown["reading"]["objects"] in found
    assert shown["reading"]["objects"] in cli.output("show", "--db", site.db, shown["id"].upper())


@pytest.mark.parametrize(
    "arguments, status, message",
    [
        (("search", "5,77,123,999"), 1, "no sequence"),
        (("search", "1,2,x"), 2, "'x'"),
        (("show", "f" * 20), 1, "no sequence"),
        (("show", "12"), 2, "hexadecimal"),
        (("export", "--oeis-status", "maybe"), 2, "--oeis-status"),
    ],
)
def test_commands_fail_with_a_reason(site, cli, arguments, status, message):
    result = cli.run(*arguments, "--db", site.db)
    assert (result.returncode, result.stdout) == (status, "")
    assert message in result.stderr


def test_export_and_tail_take_the_filters(site, cli):
    wanted = [r["id"] for r in site.records if r["layer"] == 2 and not r["product_of"]]
    flags = ("--layer", 2, "--products", "exclude")
    table = cli.output("export", "--db", site.db, "--format", "csv", *flags)
    assert [row["id"] for row in csv.DictReader(io.StringIO(table))] == wanted
    tail = cli.output("tail", "--url", site.url, "--after", 0, "--max-events", len(wanted), *flags)
    assert [json.loads(line)["id"] for line in tail.splitlines()] == wanted
    assert cli.run("tail", "--url", f"{site.url}/elsewhere").returncode == 2


def test_a_notebook_can_open_the_database_twice(site):
    first, second = streamgen.open_database(site.db), streamgen.open_database(str(site.db))
    first.close()
    with second as db:
        assert len(db) == len(site.records) == db.status()["sequences"]
        assert [list(map(str, r.terms)) for r in db] == [r["terms"] for r in site.records]
        [hit] = db.search([1, 2, 4, 10, 26], limit=1)
        assert db[hit.id].sentence == site.involutions["sentence"]
        assert hit.id in db and "nonsense" not in db
    with pytest.raises(ValueError, match="closed"):
        len(first)
    with pytest.raises(streamgen.InputError, match="no database"):
        streamgen.open_database(site.db / "absent")


def test_a_port_in_use_is_named(cli, tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        result = cli.run("serve", "--db", tmp_path / "db", "--port", port)
    assert result.returncode == 1
    assert f"port {port} on 127.0.0.1 is already in use" in result.stderr
    assert "Traceback" not in result.stderr


def test_a_draft_takes_the_offset_of_its_entry(cli, tmp_path):
    dump = write_dump(tmp_path / "dump", [entry(900001, [n**n for n in range(1, 15)], "Maps.")])
    cli.mine(tmp_path / "db", "--max-literals", 1, "--workers", 1, "--oeis-dump", dump)
    _, url = cli.start_serving(tmp_path / "db", "--workers", 1)
    stored, own = f"{url}/api/sequences/A900001/draft", {"sentence": "V x E=1 y B(x, y)"}
    with streamgen.open_database(tmp_path / "db") as db:
        comment = db.draft("A900001", offset=3).entry
    assert "a(n + 2)" in comment and "a(n + 2)" not in get(stored)["entry"]
    assert get(f"{stored}?offset=3")["entry"] == comment
    assert "a(n + 2)" in ask(f"{url}/api/draft", own | {"offset": 3})[1]["entry"]
    assert ask(f"{stored}?offset=x")[0] == ask(f"{url}/api/draft", own | {"offset": 0.5})[0] == 400
