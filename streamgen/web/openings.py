"""What the page will need first at an address, so that a browser can fetch it all at once.

A wrong guess only costs time: the scripts ask for whatever they turn out to need.
"""

from typing import NamedTuple
from urllib.parse import quote, urlencode

from aiohttp import web

_FIRST_ROWS = 20


class Opening(NamedTuple):
    view: str
    """The module that shows it."""
    request: str | None = None
    """The first request of that module, spelt as the module spells it."""


def opening_of(request: web.Request) -> Opening:
    asked = dict(request.query)
    if "id" in request.match_info:
        return Opening("sequence.js", f"/api/sequences/{quote(request.match_info['id'], safe='')}")
    if asked.pop("as", None) in ("name", "sentence"):
        return Opening("sequence.js")
    if "q" not in asked:
        return Opening("front.js")
    if asked.keys() & {"from", "rows", "at"}:
        return Opening("search.js")
    asked |= {"q": asked["q"].strip(), "limit": str(_FIRST_ROWS)}
    return Opening("search.js", f"/api/sequences?{urlencode(sorted(asked.items()))}")
