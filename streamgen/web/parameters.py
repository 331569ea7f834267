"""What each route takes. A table gives the JSON Schema of each parameter or field of a body.

The same table checks a request, supplies its defaults, and describes it in /api/openapi.json.
"""

import asyncio
import json
import re
from dataclasses import replace
from typing import Any, TypeAlias

from aiohttp import web

from store.queries.filters import NEW, PRODUCTS, STATUSES, Filter
from streamgen.errors import InputError
from streamgen.explain.bfile import MAX_DIGITS, MAX_OFFSET
from streamgen.families import NAMES
from streamgen.seam.countable import MAX_LISTED
from streamgen.web.feed import WEBSOCKET
from streamgen.web.pools import COUNT_SECONDS
from streamgen.web.replies import RefusedError

Json: TypeAlias = dict[str, Any]

_MAX_PARAMETERS = 50
_MAX_RESULTS = 200
_BODY_SECONDS = 10
_PLAIN_TERMS, _MAX_TERMS = 30, 1000


def _text(description: str, **rules: object) -> Json:
    return {"description": description, "type": "string", **rules}


def _number(description: str, least: int, most: int, **rules: object) -> Json:
    return _text(description, type="integer", minimum=least, maximum=most) | rules


def _switch(description: str) -> Json:
    return _text(description, type="boolean", default=False)


_LIMIT = _number("The most models.", 1, _MAX_RESULTS, default=24)
_FILTERS = {
    "oeis": _text(f"Statuses, joined by commas: {', '.join((*STATUSES, NEW))}."),
    "layer": _text("A layer or a range: 3, 2-5, 4- or -6."),
    "products": _text("What to do with products.", enum=PRODUCTS, default=PRODUCTS[0]),
    "family": _text(f"Families, joined by commas: {', '.join(NAMES)}."),
}
STREAM = _FILTERS | {
    "after": _number("Start after this event. The default is from now.", 0, 2**63 - 1),
    "log": _text(
        "The log's name as the last stream gave it, or empty. The stream then opens with a `log` "
        "event, or with `reset` and from 0 if this daemon's log is another."
    ),
    "heartbeat": _number("The seconds between heartbeats.", 1, 300, default=10),
}
SOCKET = STREAM | {"format": _text("Text or binary frames.", enum=list(WEBSOCKET), default="json")}
SEARCH = _FILTERS | {
    "q": _text("Terms in any punctuation, a table, words, an A-number or an id.", default=""),
    "limit": _number("The most results on a page.", 1, _MAX_RESULTS, default=20),
    "cursor": _text("The last page's `next`. Even an empty page can have one."),
    "order": _text(
        "By default `simplest`, and `interest` for words. `newest` is for a list without `q`.",
        enum=("simplest", "newest", "interest"),
    ),
    "transforms": _switch("Also find what the terms are a transform of."),
    "triangles": _text(
        "What to do with triangles.", enum=("include", "exclude"), default="include"
    ),
    "shifts": _switch("List each shift of a sequence by itself."),
    "coincidences": _switch("List different objects with the same numbers, by surprise."),
}
TEXT = {"q": _text("The text as it was typed.", default="")}
_STREAM = _switch("Answer in JSON lines, each as soon as it is ready.")
EXPLANATION = {"stream": _STREAM}
MODELS = {
    "n": _number("The number of elements, up to `largest_model`.", 1, MAX_LISTED, default=3),
    "family": _text("The family whose definition is drawn; by default the record's."),
    "limit": _LIMIT,
}
BFILE = {
    "offset": _number("The first index; by default as `bfile` has it.", -MAX_OFFSET, MAX_OFFSET),
    "follow_entry": _switch("Lay it out as its OEIS entry."),
    "max_digits": _number("The longest term; 0 is any.", 0, 10**9, default=MAX_DIGITS),
}
DRAFT = {"offset": _number("The offset of the matched entry.", -MAX_OFFSET, MAX_OFFSET)}

SENTENCE = {
    "sentence": _text("A name, a sentence or an A-number.", maxLength=2000),
    "unlabelled": _switch("Count up to isomorphism."),
    "by": _text(
        "A statistic such as `peaks`, or a predicate. The definition then stands for its triangle.",
        type=["string", "null"],
    ),
}
_SECONDS = _number("The time for counting.", 1, 600, default=COUNT_SECONDS)
EXPLAIN = SENTENCE | {"stream": _STREAM}
COUNT = SENTENCE | {
    "terms": _number(
        f"Count for n = 1 to this. Over {_PLAIN_TERMS} needs `stream`.", 1, _MAX_TERMS, default=10
    ),
    "seconds": _SECONDS,
    "stream": _STREAM,
    "at": _number("Give only the term or the row for this n.", 1, 10_000),
    "recurrence": _switch("Also seek a recurrence and generating functions."),
    "gf": _switch("The same, by the name of the command's flag."),
}
OBJECTS = SENTENCE | {
    "size": _number("The n for which the objects are listed.", 1, MAX_LISTED, default=3),
    "limit": _number("The most objects.", 1, 10_000, default=100),
}
OWN_MODELS = SENTENCE | {"n": MODELS["n"], "limit": _LIMIT}
_OFFSET_OR_NULL = {"type": ["integer", "null"]}
EQUINUMEROUS = SENTENCE | {
    "terms": _number("The most terms or rows to count.", 1, _MAX_TERMS, default=_MAX_TERMS)
}
EXTEND = {
    "terms": _number("Count up to this n.", 1, _MAX_TERMS, default=200),
    "seconds": _SECONDS,
}
OWN_BFILE = SENTENCE | EXTEND | BFILE | {"offset": BFILE["offset"] | _OFFSET_OR_NULL}
OWN_DRAFT = SENTENCE | {"offset": DRAFT["offset"] | _OFFSET_OR_NULL}


def read_query(request: web.Request, table: Json) -> Json:
    """Return the value of each parameter in the table. The filters come as one, `wanted`."""
    # Count them before parsing them, since an address has room for 16,000.
    if request.raw_path.count("&") >= _MAX_PARAMETERS:
        raise InputError(f"there are more than {_MAX_PARAMETERS} parameters")
    query, values = request.query, dict[str, Any]()
    if _FILTERS.keys() <= table.keys():
        # A misspelt filter would admit everything.
        _refuse_unknown("parameter", set(query), table)
        statuses, families = (",".join(query.getall(name, ())) for name in ("oeis", "family"))
        values["wanted"] = Filter.parse(
            statuses, query.get("layer"), query.get("products"), families
        )
        table = {name: rules for name, rules in table.items() if name not in _FILTERS}
    values |= {name: read_value(name, query.get(name), table[name]) for name in table}
    if values.pop("triangles", None) == "exclude":
        values["wanted"] = replace(values["wanted"], has_triangles=False)
    return values


async def read_body(request: web.Request, table: Json) -> Json:
    """Return the value of each field in the table, from a JSON body. A `sentence` is required."""
    try:
        async with asyncio.timeout(_BODY_SECONDS):
            body = json.loads(await request.read())
    except TimeoutError:
        raise RefusedError(408, "the body did not arrive in time") from None
    except (ValueError, RecursionError, web.RequestPayloadError) as error:
        raise InputError(f"the body is not JSON: {error}") from None
    rules = table.get("sentence")
    if not isinstance(body, dict) or (rules and not isinstance(body.get("sentence"), str)):
        example = {"sentence": "V x E y B(x, y)"} if rules else {"terms": 100}
        raise InputError(f"expected a body such as {json.dumps(example)}")
    _refuse_unknown("field", set(body), table)
    if rules and len(body["sentence"]) > rules["maxLength"]:
        raise RefusedError(413, f"the sentence is longer than {rules['maxLength']} characters")
    given = {name: _as_text(value, table[name]["type"]) for name, value in body.items()}
    return {name: read_value(name, given.get(name), table[name]) for name in table}


def check_count(body: Json) -> None:
    """Refuse the fields of a count that do not go with its kind of reply."""
    if body["stream"]:
        if name := next((name for name in ("at", "recurrence", "gf") if body[name]), None):
            raise InputError(f"{name}: it does not go with `stream`")
        return
    for name, most in ("terms", _PLAIN_TERMS), ("seconds", COUNT_SECONDS):
        if body[name] > most:
            raise InputError(f"{name}: expected 1 to {most} without `stream`, got {body[name]}")


def read_value(name: str, text: str | None, rules: Json) -> Any:
    """Check and convert one value. One that is left out gets its default, or else None."""
    if text is None:
        return rules.get("default")
    if "minimum" in rules:
        if (
            re.fullmatch(r"-?[0-9]{1,20}", text)
            and rules["minimum"] <= int(text) <= rules["maximum"]
        ):
            return int(text)
        expected = "a whole number from {minimum} to {maximum}".format_map(rules)
    elif rules["type"] == "boolean":
        if text in ("true", "false"):
            return text == "true"
        expected = "true or false"
    elif text in rules.get("enum", [text]):
        return text
    else:
        expected = f"one of {', '.join(rules['enum'])}"
    raise InputError(f"{name}: expected {expected}, got {text[:40]!r}")


def _as_text(value: object, kind: str | list[str]) -> str | None:
    """Write a field as a query would have it. A number may come as a string, but no boolean."""
    if value is None and "null" in kind:
        return None
    return json.dumps(value) if kind == "boolean" else str(value)


def _refuse_unknown(what: str, names: set[str], table: Json) -> None:
    if unknown := names - table.keys():
        raise InputError(f"unknown {what} {min(unknown)[:40]!r}; expected {', '.join(table)}")
