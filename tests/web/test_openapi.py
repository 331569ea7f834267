"""The served description against what a real daemon routes and replies."""

import asyncio
import json
from types import SimpleNamespace
from unittest.mock import AsyncMock
from urllib.parse import quote

import aiohttp
import pytest
from jsonschema import Draft202012Validator, ValidationError

from streamgen.web import server
from tests.conftest import wait
from tests.oeis_site import entry, write_dump
from tests.web.client import get, lines, opened

PAGE = {"/", "/s/{id}", "/static/{name}", "/static/{version}/{name}"}
NONEMPTY = "E x U(x)"
DUMP = [
    entry(225, [2**n - 1 for n in range(30)]),
    entry(27, range(1, 41)),
    entry(900_001, [3**n + 1 for n in range(1, 30)]),
    entry(79, [2**n for n in range(30)], "Number of binary words of length n."),
]


@pytest.fixture(scope="module")
def api(cli, tmp_path_factory):
    folder = tmp_path_factory.mktemp("openapi")
    flags = "--family", "all", "--max-layer", 1, "--workers", 1
    dump = write_dump(folder / "dump", DUMP)
    daemon, url = cli.start_serving(folder / "db", *flags, "--oeis-dump", dump)
    wait(lambda: (status := get(f"{url}/api/status"))["complete"] and not status["oeis"]["pending"])
    description = get(f"{url}/api/openapi.json")
    # Clients are to tolerate new fields, so only this copy forbids undeclared ones.
    for schema in description["components"]["schemas"].values():
        Draft202012Validator.check_schema(schema)
        schema["additionalProperties"] = False
    yield SimpleNamespace(url=url, description=description, records=cli.export(folder / "db"))
    daemon.kill()


def described(api):
    paths = api.description["paths"]
    return {(method.upper(), path) for path in paths for method in paths[path]}


def validate(api, value, body, media="application/json"):
    schema = body["content"][media].get("schema", {})
    Draft202012Validator(schema | {"components": api.description["components"]}).validate(value)


def call(api, path, query="", body=None, status=200, **place):
    """Check a request and its reply against the description, and name the route."""
    [(method, operation)] = api.description["paths"][path].items()
    if body and status == 200:
        validate(api, body, operation["requestBody"])
    names = {pair.partition("=")[0] for pair in query.split("&") if pair}
    assert names <= {parameter["name"] for parameter in operation["parameters"]}
    expected = operation["responses"]["4XX" if 400 <= status < 500 else str(status)]
    with opened(f"{api.url}{path.format(**place)}?{query}", body) as response:
        media = response.headers.get_content_type()
        assert (response.status, media in expected["content"]) == (status, True), path
        if media == "application/x-ndjson":
            for line in lines(response):
                assert "error" not in line
                validate(api, line, expected, media)
        if media == "application/json":
            validate(api, json.load(response), expected)
    return method.upper(), path


def listen(api):
    async def first_messages():
        url = f"{api.url}/api/ws?after=0&log="
        async with aiohttp.ClientSession() as http, http.ws_connect(url) as socket:
            return [await socket.receive_json() for _ in range(5)]

    for message in asyncio.run(first_messages()):
        validate(api, message, api.description["paths"]["/api/ws"]["get"]["responses"]["101"])
    return "GET", "/api/ws"


def test_the_served_routes_are_the_described_ones(api):
    application = server._application(*(AsyncMock() for _ in range(8)))
    served = {(route.method, route.resource.canonical) for route in application.router.routes()}
    assert {each for each in served if each[0] != "HEAD" and each[1] not in PAGE} == described(api)


def test_names_are_counted_and_listed(api):
    def post(route, **body):
        with opened(f"{api.url}/api/{route}", body) as response:
            return json.load(response)

    counted = post("count", sentence="Trees", terms=5)
    assert (counted["name"], counted["family"]) == (
        "Number of unlabeled trees on n nodes.",
        "trees",
    )
    assert counted["terms"] == ["1", "1", "1", "2", "3"] and counted["warnings"]
    assert post("count", sentence="A000079", terms=3)["terms"] == ["2", "4", "8"]
    assert post("explain", sentence="partitions of 2n")["oeis"]["status"] == "no-match"
    assert '"planar" is not known' in post("count", sentence="planar graphs")["error"]
    listed = post("objects", sentence="derangements", size=3, limit=1)
    assert listed["objects"] == [{"object": [2, 3, 1], "text": "2 3 1"}] and not listed["complete"]
    assert post("objects", sentence="derangements", size=3, limit=2)["complete"]


def test_every_route_replies_as_described(api):
    plain = (
        "/api/stream",
        "/api/status",
        "/api/families",
        "/api/families/examples",
        "/api/openapi.json",
        "/healthz",
        "/metrics",
    )
    called = {listen(api), *(call(api, path) for path in plain)}
    for query in "limit=200", "q=3,7,15", "q=2;6;14;30;62;126&transforms=true", "q=A1", "q=trees":
        called.add(call(api, "/api/sequences", query))
    for text in "3,7,15", "A000079", "Dyck paths with ", "V x U(x", "1; 1, 1; 1, 3, 1":
        called |= {call(api, path, f"q={quote(text)}") for path in ("/api/read", "/api/suggest")}
    for text in "3,7,15,31,63,127", "2,9,77,1234", "A000027", "trees":
        called.add(call(api, "/api/miss", f"q={text}"))
    call(api, "/api/sequences", "order=newest")
    one_of_each_family = {record["family"]: record["id"] for record in api.records}
    for name in "A000225", *one_of_each_family.values():
        called.add(call(api, "/api/sequences/{id}/models", "n=3", id=name))
    for name in "A000225", one_of_each_family["words"]:
        for route in "", "/explanation", "/equidistributed", "/bfile", "/draft":
            called.add(call(api, "/api/sequences/{id}" + route, id=name))
    for path, body in [
        ("/api/count", {"sentence": NONEMPTY, "terms": 3}),
        ("/api/count", {"sentence": NONEMPTY, "at": 40, "recurrence": True}),
        ("/api/explain", {"sentence": NONEMPTY}),
        ("/api/explain", {"sentence": "E<=60 x U(x)"}),
        ("/api/explain", {"sentence": "V x P(x) | Q(x)"}),
        ("/api/models", {"sentence": "V x E y B(x, y)", "n": 2, "unlabelled": True}),
        ("/api/draft", {"sentence": NONEMPTY, "offset": 0}),
        ("/api/explain", {"sentence": "partitions of 2n"}),
        ("/api/models", {"sentence": "binary words of length n-1", "n": 1}),
        ("/api/objects", {"sentence": "derangements", "size": 3}),
        ("/api/count", {"sentence": "Dyck paths", "by": "peaks", "stream": True}),
        ("/api/explain", {"sentence": NONEMPTY, "stream": True}),
        ("/api/equinumerous", {"sentence": NONEMPTY}),
        ("/api/bfile", {"sentence": NONEMPTY, "terms": 20, "offset": None}),
        ("/api/sequences/{id}/extend", {"terms": 50}),
    ]:
        called.add(call(api, path, body=body, id="A000225"))
    call(api, "/api/sequences/{id}/explanation", "stream=true", id="A000225")
    assert called == described(api)


def test_a_refusal_is_described_too(api):
    call(api, "/api/sequences/{id}", status=404, id="A999999")
    for body in {"sentence": NONEMPTY, "terms": 1001}, {"sentence": NONEMPTY, "n": 3}, {"terms": 3}:
        call(api, "/api/count", body=body, status=400)
        with pytest.raises(ValidationError):
            validate(api, body, api.description["paths"]["/api/count"]["post"]["requestBody"])


def test_the_check_finds_an_undeclared_field_and_a_missing_one(api):
    reply = api.description["paths"]["/api/sequences/{id}"]["get"]["responses"]["200"]
    record = api.records[0]
    for wrong in record | {"oeis": record["oeis"] | {"more": 1}}, record | {"oeis": {}}:
        with pytest.raises(ValidationError):
            validate(api, record | wrong, reply)
