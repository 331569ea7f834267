"""The OpenAPI description. msgspec generates its schemas from the types in `streamgen.schema`."""

from functools import cache
from importlib.metadata import version
from typing import Any, TypeAlias, is_typeddict

from store.queries.filters import NEW, PRODUCTS, STATUSES
from streamgen import schema
from streamgen.explain.bfile import MAX_DIGITS, MAX_OFFSET
from streamgen.families import NAMES
from streamgen.web import routes
from streamgen.web.feed import WEBSOCKET
from streamgen.web.streams import HEARTBEAT_SECONDS, MAX_HEARTBEAT_SECONDS

Json: TypeAlias = dict[str, Any]

_REFERENCE = "#/components/schemas/{name}"


def _parameter(description: str, kind: str = "string", place: str = "query", **rules: Any) -> Json:
    rules = {"type": kind, **rules}
    return {"in": place, "required": place == "path", "description": description, "schema": rules}


def _number(description: str, least: int, most: int, **rules: int) -> Json:
    return _parameter(description, "integer", "query", minimum=least, maximum=most, **rules)


_FILTERS = {
    "oeis": _parameter(f"Statuses, joined by commas: {', '.join((*STATUSES, NEW))}."),
    "layer": _parameter("A layer or a range: 3, 2-5, 4- or -6."),
    "products": _parameter("What to do with products.", enum=PRODUCTS, default=PRODUCTS[0]),
    "family": _parameter(f"Families, joined by commas: {', '.join(NAMES)}."),
}
_STREAM = _FILTERS | {
    "after": _parameter("Start after this event. The default is from now.", "integer", minimum=0),
    "Last-Event-ID": _parameter("Overrides `after`.", "integer", "header", minimum=0),
    "heartbeat": _number("Seconds apart.", 1, MAX_HEARTBEAT_SECONDS, default=HEARTBEAT_SECONDS),
    "log": _parameter(
        "The log's name as the last stream gave it, or empty. The stream then opens with a `log` "
        "event, or with `reset` and from 0 if this daemon's log is another."
    ),
}
_WEBSOCKET = _STREAM | {
    "format": _parameter("Text or binary frames.", enum=list(WEBSOCKET), default="json")
}
_SEARCH = _FILTERS | {
    "q": _parameter("Terms in any punctuation, a table, words, an A-number or an id."),
    "limit": _number("The most results on a page.", 1, routes.MAX_RESULTS, default=20),
    "cursor": _parameter("The last page's `next`. Even an empty page can have one."),
    "order": _parameter(
        "By default `simplest`, and `interest` for words. `newest` is for a list without `q`.",
        enum=("simplest", "newest", "interest"),
    ),
    "transforms": _parameter("Also what the terms are a transform of.", "boolean", default=False),
    "shifts": _parameter("List each shift of a sequence by itself.", "boolean", default=False),
}
_ID = {"id": _parameter("An id, or a matched A-number.", place="path")}
_MODELS = _ID | {
    "n": _number("The number of elements.", 1, routes.MAX_ELEMENTS, default=3),
    "family": _parameter("The family whose definition is drawn; by default the record's."),
    "limit": _number("The most models.", 1, routes.MAX_RESULTS, default=24),
}
_BFILE = _ID | {
    "offset": _number("The index of the first line.", -MAX_OFFSET, MAX_OFFSET, default=1),
    "follow_entry": _parameter("Lay it out as its OEIS entry.", "boolean", default=False),
    "max_digits": _number("The longest term; 0 is any.", 0, 10**9, default=MAX_DIGITS),
}
_DRAFT = _ID | {"offset": _number("That of the matched entry.", -MAX_OFFSET, MAX_OFFSET)}
_BODY_LIMITS = {
    "sentence": {"maxLength": routes.MAX_SENTENCE},
    "terms": {"minimum": 1, "maximum": routes.MAX_TERMS, "default": 10},
    "at": {"minimum": 1, "maximum": routes.MAX_AT},
    "n": {"minimum": 1, "maximum": routes.MAX_VERTICES, "default": 3},
    "limit": _MODELS["limit"]["schema"],
    "offset": {"minimum": -MAX_OFFSET, "maximum": MAX_OFFSET},
}


@cache
def describe() -> Json:
    """Build the description. It imports msgspec late, so that the daemon starts without it."""
    from msgspec.json import schema_components

    types = list(filter(is_typeddict, vars(schema).values()))
    _, schemas = schema_components(types, ref_template=_REFERENCE)
    for body in (schemas[name] for name in schemas if name.endswith("Request")):
        body["additionalProperties"] = False
        for field, rules in body["properties"].items():
            rules |= _BODY_LIMITS.get(field, {})
    about = "Integer sequences that count the models of two-variable logic."
    return {
        "openapi": "3.1.0",
        "info": {"title": "streamgen", "version": version("streamgen"), "description": about},
        "paths": _paths(),
        "components": {
            "schemas": schemas,
            "securitySchemes": {"token": {"type": "http", "scheme": "bearer"}},
        },
    }


def _paths() -> Json:
    sse = "The event log: `id` is the number, `event` the kind, and `data` a Record"
    messages = _json(schema.Event, schema.LogEvent)
    healthz = _get("Whether the stages move", _json(schema.Health))
    healthz["get"]["responses"]["503"] = {"description": "One is stuck", **_json(schema.Health)}
    count = f"Count a sentence's models, for up to {routes.COUNT_SECONDS} s"
    explain = "A sentence's reading, formula and OEIS matches"
    return {
        "/api/stream": _get(sse, _media("text/event-stream"), _STREAM),
        "/api/ws": _get("The event log over WebSocket", messages, _WEBSOCKET, status="101"),
        "/api/sequences": _get("Search, or list the catalogue", _json(schema.Page), _SEARCH),
        "/api/sequences/{id}": _get("One sequence", _json(schema.Record), _ID),
        "/api/sequences/{id}/explanation": _get("What it counts", _json(schema.Explanation), _ID),
        "/api/sequences/{id}/models": _get("Its models or objects", _json(schema.Models), _MODELS),
        "/api/sequences/{id}/bfile": _get("Its b-file", _media("text/plain"), _BFILE),
        "/api/sequences/{id}/draft": _get("A draft for the OEIS", _json(schema.Draft), _DRAFT),
        "/api/count": _post(count, schema.CountRequest, schema.Count),
        "/api/draft": _post("A sentence's draft for the OEIS", schema.DraftRequest, schema.Draft),
        "/api/explain": _post(explain, schema.SentenceRequest, schema.SentenceExplanation),
        "/api/models": _post("A sentence's models", schema.ModelsRequest, schema.Models),
        "/api/families": _get("The families that can be mined", _json(schema.Families)),
        "/api/status": _get("What `streamgen inspect --json` prints", _json(schema.Status)),
        "/api/openapi.json": _get("This description", _media("application/json")),
        "/healthz": healthz,
        "/metrics": _get("Prometheus metrics", _media("text/plain")),
    }


def _get(summary: str, reply: Json, parameters: Json | None = None, status: str = "200") -> Json:
    responses = {
        status: {"description": summary, **reply},
        "4XX": {"description": "Why the request was refused", **_json(schema.Error)},
    }
    named = [{"name": name, **rest} for name, rest in (parameters or {}).items()]
    return {"get": {"summary": summary, "parameters": named, "responses": responses}}


def _post(summary: str, body: type, reply: type) -> Json:
    """Describe a route that takes a sentence, and the token if one is set."""
    extra = {"requestBody": {"required": True, **_json(body)}, "security": [{}, {"token": []}]}
    return {"post": _get(summary, _json(reply))["get"] | extra}


def _json(*types: type) -> Json:
    """Describe a JSON body that has one of these types."""
    choices = [{"$ref": _REFERENCE.format(name=each.__name__)} for each in types]
    return _media("application/json", schema={"oneOf": choices} if choices[1:] else choices[0])


def _media(name: str, **details: Json) -> Json:
    return {"content": {name: details}}
