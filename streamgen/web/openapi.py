"""The OpenAPI description, from the tables of `parameters` and the types in `streamgen.schema`."""

from functools import cache
from importlib.metadata import version
from typing import is_typeddict

from streamgen import schema
from streamgen.web import parameters as takes
from streamgen.web.lines import MEDIA_TYPE
from streamgen.web.parameters import Json

_REFERENCE = "#/components/schemas/{name}"
_ID = {"name": "id", "in": "path", "required": True, "description": "An id, or a matched A-number."}
_RESUME = {"name": "Last-Event-ID", "in": "header", "description": "It overrides `after`."}


@cache
def describe() -> Json:
    """Build the description. It imports msgspec late, so that the daemon starts without it."""
    from msgspec.json import schema_components

    types = list(filter(is_typeddict, vars(schema).values()))
    about = "Integer sequences, each with a definition of the objects that it counts."
    return {
        "openapi": "3.1.0",
        "info": {"title": "streamgen", "version": version("streamgen"), "description": about},
        "paths": _paths(),
        "components": {
            "schemas": schema_components(types, ref_template=_REFERENCE)[1],
            "securitySchemes": {"token": {"type": "http", "scheme": "bearer"}},
        },
    }


def _paths() -> Json:
    sse = "The event log: `id` is the number, `event` the kind, and `data` a Record"
    messages = _json(schema.Event, schema.LogEvent)
    healthz = _get("Whether the stages move", _json(schema.Health))
    healthz["get"]["responses"]["503"] = {"description": "One is stuck", **_json(schema.Health)}
    explain, one = "A sentence's reading, formula and OEIS matches", "/api/sequences/{id}"
    paths = {
        "/api/stream": _get(sse, _media("text/event-stream"), takes.STREAM),
        "/api/ws": _get("The event log over WebSocket", messages, takes.SOCKET, status="101"),
        "/api/sequences": _get("Search, or list the catalogue", _json(schema.Page), takes.SEARCH),
        one: _get("One sequence", _json(schema.Record)),
        f"{one}/explanation": _get(
            "What it counts", _lines(schema.ExplanationLine, schema.Explanation), takes.EXPLANATION
        ),
        f"{one}/equidistributed": _get(
            "Its statistics that agree", _json(schema.Equidistributions)
        ),
        f"{one}/models": _get("Its models or objects", _json(schema.Models), takes.MODELS),
        f"{one}/bfile": _get("Its b-file", _media("text/plain"), takes.BFILE),
        f"{one}/draft": _get("A draft for the OEIS", _json(schema.Draft), takes.DRAFT),
        f"{one}/extend": _post("Count on, and store", takes.EXTEND, _lines(schema.CountLine)),
        "/api/equinumerous": _post(
            "The stored sequences with a sentence's terms",
            takes.EQUINUMEROUS,
            _json(schema.Equinumerous),
        ),
        "/api/bfile": _post("A sentence's b-file", takes.OWN_BFILE, _json(schema.BFile)),
        "/api/count": _post(
            "A sentence's terms, as far as time allows",
            takes.COUNT,
            _lines(schema.CountLine, schema.Count),
        ),
        "/api/draft": _post(
            "A sentence's draft for the OEIS", takes.OWN_DRAFT, _json(schema.Draft)
        ),
        "/api/explain": _post(
            explain, takes.EXPLAIN, _lines(schema.ExplanationLine, schema.SentenceExplanation)
        ),
        "/api/models": _post("A sentence's models", takes.OWN_MODELS, _json(schema.Models)),
        "/api/objects": _post("The objects of one size", takes.OBJECTS, _json(schema.Objects)),
        "/api/read": _get("The ways to read a text", _json(schema.Readings), takes.TEXT),
        "/api/suggest": _get("How a name may go on", _json(schema.Suggestions), takes.TEXT),
        "/api/miss": _get("What a search covers, and what to try", _json(schema.Miss), takes.TEXT),
        "/api/families/examples": _get("An object of each family", _json(schema.Examples)),
        "/api/families": _get("The families that can be mined", _json(schema.Families)),
        "/api/status": _get("What `streamgen inspect --json` prints", _json(schema.Status)),
        "/api/openapi.json": _get("This description", _media("application/json")),
        "/healthz": healthz,
        "/metrics": _get("Prometheus metrics", _media("text/plain")),
    }
    for path, item in paths.items():
        if path.startswith(one):
            [operation] = item.values()
            operation["parameters"].append(_ID | {"schema": {"type": "string"}})
    return paths


def _get(summary: str, reply: Json, table: Json | None = None, status: str = "200") -> Json:
    responses = {
        status: {"description": summary, **reply},
        "4XX": {"description": "Why the request was refused", **_json(schema.Error)},
    }
    named = [
        {"name": name, "in": "query", "description": rules["description"], "schema": rules}
        for name, rules in (table or {}).items()
    ]
    if table and "after" in table:
        named.append(_RESUME | {"schema": table["after"]})
    return {"get": {"summary": summary, "parameters": named, "responses": responses}}


def _post(summary: str, table: Json, reply: Json) -> Json:
    """Describe a route that takes a body, and the token if one is set."""
    required = ["sentence"] * ("sentence" in table)
    fields = {"properties": table, "required": required, "additionalProperties": False}
    body = {"required": True, **_media("application/json", schema={"type": "object", **fields})}
    extra = {"requestBody": body, "security": [{}, {"token": []}]}
    return {"post": _get(summary, reply)["get"] | extra}


def _lines(line: type, whole: type | None = None) -> Json:
    """Describe a reply in JSON lines of one type, which without `stream` may come `whole`."""
    streamed = {MEDIA_TYPE: _json(line)["content"]["application/json"]}
    return {"content": (_json(whole)["content"] if whole else {}) | streamed}


def _json(*types: type) -> Json:
    """Describe a JSON body that has one of these types."""
    choices = [{"$ref": _REFERENCE.format(name=each.__name__)} for each in types]
    return _media("application/json", schema={"oneOf": choices} if choices[1:] else choices[0])


def _media(name: str, **details: Json) -> Json:
    return {"content": {name: details}}
