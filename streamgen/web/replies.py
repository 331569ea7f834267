"""Reading a request's parameters, and refusing it with a JSON reason."""

import asyncio
import json
import re
from collections.abc import Mapping
from typing import TYPE_CHECKING

from aiohttp import web

from store.queries.filters import Filter
from streamgen.errors import InputError

if TYPE_CHECKING:
    from multidict import MultiMapping

MAX_PARAMETERS = 50


class RefusedError(Exception):
    """A request that gets this status, and the message as its reason. `InputError` gives 400."""

    def __init__(self, status: int, reason: str, headers: Mapping[str, str] | None = None) -> None:
        super().__init__(reason)
        self.status = status
        self.headers = headers


def whole_number(name: str, text: str, least: int, most: int) -> int:
    if not re.fullmatch(r"-?[0-9]{1,20}", text) or not least <= int(text) <= most:
        raise InputError(
            f"{name}: expected a whole number from {least} to {most}, got {text[:40]!r}"
        )
    return int(text)


def parameters_of(request: web.Request) -> "MultiMapping[str]":
    """Count the parameters before parsing them, since an address has room for 16,000."""
    if request.raw_path.count("&") >= MAX_PARAMETERS:
        raise InputError(f"there are more than {MAX_PARAMETERS} parameters")
    return request.query


def number_in(request: web.Request, name: str, default: int, least: int, most: int) -> int:
    return whole_number(name, parameters_of(request).get(name, str(default)), least, most)


def choice_in(request: web.Request, name: str, *choices: str) -> str:
    """Read a parameter that must be one of the choices. The first is the default."""
    text = parameters_of(request).get(name, choices[0])
    if text not in choices:
        raise InputError(f"{name}: expected one of {', '.join(choices)}, got {text[:40]!r}")
    return text


def filter_in(request: web.Request, *others: str) -> Filter:
    """Refuse any parameter but the filters and `others`: a misspelt filter would admit all."""
    known = ("oeis", "layer", "products", "family", *others)
    query = parameters_of(request)
    for name in query:
        if name not in known:
            raise InputError(f"unknown parameter {name[:40]!r}; expected {', '.join(known)}")
    statuses, families = (",".join(query.getall(name, ())) for name in ("oeis", "family"))
    return Filter.parse(statuses, query.get("layer"), query.get("products"), families)


async def json_in(request: web.Request, seconds: float) -> object:
    try:
        async with asyncio.timeout(seconds):
            return json.loads(await request.read())
    except TimeoutError:
        raise RefusedError(408, "the body did not arrive in time") from None
    except (ValueError, RecursionError, web.RequestPayloadError) as error:
        raise InputError(f"the body is not JSON: {error}") from None
