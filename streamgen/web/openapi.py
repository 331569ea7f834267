"""The OpenAPI description, built from the same limits as the routes."""

from functools import cache
from importlib.metadata import version
from typing import Any, TypeAlias

from store.queries.filters import PRODUCTS, STATUSES
from streamgen.explain.bfile import MAX_DIGITS, MAX_OFFSET
from streamgen.families import NAMES
from streamgen.web import routes
from streamgen.web.feed import WEBSOCKET
from streamgen.web.streams import HEARTBEAT_SECONDS, MAX_HEARTBEAT_SECONDS

Json: TypeAlias = dict[str, Any]

_STRING: Json = {"type": "string"}
_INTEGER: Json = {"type": "integer"}
_BOOLEAN: Json = {"type": "boolean"}
_ID = _STRING | {"pattern": "^[0-9a-f]{20}$"}
_OFFSET = _INTEGER | {"minimum": -MAX_OFFSET, "maximum": MAX_OFFSET}
_UNCHECKED = _STRING | {"description": "How far it was checked, if short of the query's end."}


@cache
def describe() -> Json:
    return {
        "openapi": "3.1.0",
        "info": {
            "title": "streamgen",
            "version": version("streamgen"),
            "description": "Integer sequences that count the models of two-variable logic.",
        },
        "paths": _stream_paths() | _sequence_paths() | _daemon_paths(),
        "components": {
            "schemas": _schemas(),
            "securitySchemes": {"token": {"type": "http", "scheme": "bearer"}},
        },
    }


def _stream_paths() -> Json:
    start = "Start after this event: 0 replays everything. The default is from now."
    log = (
        "The log's name as the last stream gave it, or empty. The stream then opens with a `log` "
        "event, or with `reset` and from 0 if this daemon's log is another."
    )
    heartbeat = _range(1, MAX_HEARTBEAT_SECONDS, HEARTBEAT_SECONDS)
    shared = [
        _parameter("after", _INTEGER | {"minimum": 0}, start),
        _parameter("Last-Event-ID", _INTEGER | {"minimum": 0}, "Overrides `after`.", "header"),
        _parameter("heartbeat", heartbeat, "Seconds of silence before a heartbeat."),
        _parameter("log", _STRING, log),
        *_filters(),
    ]
    frames = _parameter("format", _choice(*WEBSOCKET), "Text frames of JSON, or binary frames.")
    sse = "The event log: `id` is the number, `event` the kind, and `data` a Record"
    websocket = _get("The event log over WebSocket, one Event a message", _ref("Event"), *shared)
    websocket["get"]["parameters"].append(frames)
    websocket["get"]["responses"]["101"] = websocket["get"]["responses"].pop("200")
    return {
        "/api/stream": _get(sse, _STRING, *shared, media="text/event-stream"),
        "/api/ws": websocket,
    }


def _sequence_paths() -> Json:
    named = _parameter("id", _STRING, "An id, or a matched A-number.", "path") | {"required": True}
    search = _get(
        "Search, simplest first, or list the catalogue",
        _object(results=_array(_ref("Hit")), next=_or_null(_STRING), read_as=_STRING, note=_STRING)
        | {"required": ["results", "next"]},
        _parameter("q", _STRING, "Terms in any punctuation, a table, words, an A-number or an id."),
        _parameter("limit", _range(1, routes.MAX_RESULTS, 20), "The most results on a page."),
        _parameter("cursor", _STRING, "The last page's `next`. Even an empty page can have one."),
        _parameter(
            "order",
            _choice("simplest", "newest", "interest"),
            "`newest` is for a list without `q`. Words go by interest.",
        ),
        _parameter(
            "transforms", _choice("false", "true"), "Also what the terms are a transform of."
        ),
        *_filters(),
    )
    models = _get(
        "Models or objects on n elements",
        _ref("Models"),
        named,
        _parameter("n", _range(1, routes.MAX_ELEMENTS, 3), "The number of elements."),
        _parameter("family", {"enum": list(NAMES)}, "Whose definition; by default the record's."),
        _parameter("limit", _range(1, routes.MAX_RESULTS, 24), "The most models."),
    )
    b_file = _get(
        "Its b-file",
        _STRING,
        named,
        _parameter("offset", _range(-MAX_OFFSET, MAX_OFFSET, 1), "The index of the first line."),
        _parameter("follow_entry", _choice("false", "true"), "Lay it out as its OEIS entry."),
        _parameter("max_digits", _range(0, 10**9, MAX_DIGITS), "The longest term; 0 is any."),
        media="text/plain",
    )
    offset = _parameter("offset", _OFFSET, "That of the matched entry, if it is not known.")
    draft = _get("A draft for the OEIS", _ref("Draft"), named, offset)
    return {
        "/api/sequences": search,
        "/api/sequences/{id}": _get("One sequence", _ref("Record"), named),
        "/api/sequences/{id}/explanation": _get("What it counts", _ref("Explanation"), named),
        "/api/sequences/{id}/models": models,
        "/api/sequences/{id}/bfile": b_file,
        "/api/sequences/{id}/draft": draft,
    }


def _daemon_paths() -> Json:
    read = {"sentence": _STRING, "warnings": _array(_STRING), "timed_out": _BOOLEAN}
    count = _post(
        f"Count a sentence's models, for up to {routes.COUNT_SECONDS} s",
        _object(**read, terms=_array(_STRING), at=_INTEGER, out_of_memory=_BOOLEAN, **_laws())
        | {"required": [*read, "terms"]},
        terms=_range(1, routes.MAX_TERMS, 10),
        at=_INTEGER | {"minimum": 1, "maximum": routes.MAX_AT, "description": "Just this term."},
        recurrence=_BOOLEAN | {"default": False},
    )
    models = _post(
        "A sentence's models on n elements, one of each shape",
        _ref("Models"),
        n=_range(1, routes.MAX_VERTICES, 3),
        limit=_range(1, routes.MAX_RESULTS, 24),
    )
    explain = _post(
        "A sentence's reading, formula and OEIS matches",
        _object(
            **read,
            reading=_or_null(_object(structures=_STRING, text=_STRING, legend=_array(_STRING))),
            largest_model=_or_null(_INTEGER),
            formula=_or_null(_object(text=_STRING, latex=_STRING)),
            **_laws(),
            oeis={"anyOf": [_ref("Oeis"), {"type": "null"}]},
        ),
    )
    status = _object(
        sequences=_INTEGER,
        events=_INTEGER,
        complete=_BOOLEAN,
        log=_or_null(_STRING),
        max_size=_or_null(_INTEGER),
        paused=_or_null(_STRING),
        layers=_array({}),
        families=_array({}),
    )
    health = _object(status=_STRING, problems=_array(_STRING))
    healthz = _get("Whether the stages move", health)
    healthz["get"]["responses"]["503"] = _response("Something is stuck", health)
    return {
        "/api/count": count,
        "/api/draft": _post("A sentence's draft for the OEIS", _ref("Draft"), offset=_OFFSET),
        "/api/explain": explain,
        "/api/models": models,
        "/api/status": _get("What `streamgen inspect --json` prints", status),
        "/api/openapi.json": _get("This description", _object()),
        "/healthz": healthz,
        "/metrics": _get("Prometheus metrics", _STRING, media="text/plain"),
    }


def _schemas() -> Json:
    notation = _object(ascii=_STRING, unicode=_STRING, latex=_STRING)
    alignment = _object(start=_INTEGER, terms_compared=_INTEGER)
    return {
        "Record": _object(
            id=_ID,
            terms=_array(_STRING) | {"description": "Decimal numerals, from n = 1."},
            sentence=_STRING,
            layer=_INTEGER,
            product_of=_or_null(_array(_ID)),
            oeis=_ref("Oeis"),
            family={"enum": list(NAMES)},
            name=_STRING,
            definitions=_array(_ref("Definition")),
            other_ids=_array(_ID),
            interest={"type": "number"},
        ),
        "Definition": _object(
            family={"enum": list(NAMES)},
            layer=_INTEGER,
            sentence=_STRING,
            name=_STRING,
            agreement=_or_null(
                _object(proved=_BOOLEAN, terms=_INTEGER, unchecked=_BOOLEAN)
                | {"required": ["proved", "terms"]}
            ),
        ),
        "Oeis": _object(
            status={"enum": list(STATUSES)},
            matches=_array(_ref("Match")),
            unchecked=_array(_ref("Match")),
            transforms=_array(_object(id=_STRING, name=_STRING, relation=_STRING)),
            source={"enum": ["dump", "clone", "search"]},
            date=_STRING,
            entries=_INTEGER,
        )
        | {"required": ["status", "matches"]},
        "Match": _object(
            id=_STRING,
            name=_STRING,
            kind=_STRING,
            terms_compared=_INTEGER,
            shift=_INTEGER,
            step=_INTEGER,
            offset=_or_null(_INTEGER),
            complete=_BOOLEAN,
            relation=_STRING,
            dead=_BOOLEAN,
        ),
        "Hit": {
            "allOf": [
                _ref("Record"),
                _object(alignment=_or_null(alignment), transform=_STRING, unchecked=_UNCHECKED)
                | {"required": ["alignment"]},
            ]
        },
        "Event": _object(
            id=_INTEGER,
            event={"enum": ["sequence", "update", "log", "reset"]},
            data={"oneOf": [_ref("Record"), _object(log=_STRING, last_event=_INTEGER)]},
        ),
        "Explanation": _object(
            notation=notation,
            reading=_object(text=_STRING, notation=notation, changes=_array(_STRING)),
            formula=_or_null(_object(text=_STRING, latex=_STRING)),
            others=_array(_STRING),
            factors=_array(_ref("Record")),
            features=_array(_object(name=_STRING, points={"type": "number"}, like=_or_null(_ID))),
            **_laws(),
        ),
        "Draft": _object(
            entry=_STRING,
            bfile=_or_null(_STRING),
            a_number=_or_null(_STRING),
            notes=_array(_STRING),
        ),
        "Models": _object(n=_INTEGER, total=_STRING, complete=_BOOLEAN, models=_array(_object())),
        "Error": _object(error=_STRING),
    }


def _laws() -> Json:
    recurrence = _object(
        coefficients=_array(_STRING),
        proved=_BOOLEAN,
        text=_STRING,
        terms_checked=_INTEGER,
        generating_function=_or_null(_STRING),
        **{"from": _INTEGER},
    )
    return {
        "recurrence": _or_null(recurrence),
        "exponential_generating_function": _or_null(_object(text=_STRING, proved=_BOOLEAN)),
    }


def _filters() -> list[Json]:
    return [
        _parameter("oeis", _STRING, f"Statuses, joined by commas: {', '.join(STATUSES)}, new."),
        _parameter("layer", _STRING, "A layer or a range: 3, 2-5, 4- or -6."),
        _parameter("products", _choice(*PRODUCTS), "What to do with products."),
        _parameter("family", _STRING, f"Families, joined by commas: {', '.join(NAMES)}."),
    ]


def _get(summary: str, schema: Json, *parameters: Json, media: str = "application/json") -> Json:
    responses = {
        "200": _response(summary, schema, media),
        "4XX": _response("Why the request was refused", _ref("Error")),
    }
    return {"get": {"summary": summary, "parameters": list(parameters), "responses": responses}}


def _post(summary: str, answer: Json, **options: Json) -> Json:
    """A route that takes a sentence, and the token if one is set."""
    options["unlabelled"] = _BOOLEAN | {"default": False}
    question = _object(sentence=_STRING | {"maxLength": routes.MAX_SENTENCE}, **options)
    question |= {"required": ["sentence"], "additionalProperties": False}
    body = {"required": True, "content": {"application/json": {"schema": question}}}
    extra = {"requestBody": body, "security": [{}, {"token": []}]}
    return {"post": _get(summary, answer)["get"] | extra}


def _response(description: str, schema: Json, media: str = "application/json") -> Json:
    return {"description": description, "content": {media: {"schema": schema}}}


def _parameter(name: str, schema: Json, description: str, place: str = "query") -> Json:
    return {"name": name, "in": place, "description": description, "schema": schema}


def _object(**properties: Json) -> Json:
    return {"type": "object", "properties": properties, "required": list(properties)}


def _array(items: Json) -> Json:
    return {"type": "array", "items": items}


def _or_null(schema: Json) -> Json:
    return schema | {"type": [schema["type"], "null"]}


def _range(least: int, most: int, default: int) -> Json:
    return _INTEGER | {"minimum": least, "maximum": most, "default": default}


def _choice(*choices: str) -> Json:
    return {"enum": list(choices), "default": choices[0]}


def _ref(name: str) -> Json:
    return {"$ref": f"#/components/schemas/{name}"}
