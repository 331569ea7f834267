"""Refusing a request, with a status and a reason in JSON."""

from collections.abc import Mapping

import structlog
from aiohttp import web

from streamgen import schema
from streamgen.alarm import is_lack_of_memory
from streamgen.errors import AbsentError, InputError

log = structlog.get_logger()


class RefusedError(Exception):
    """A request that gets this status, and the message as its reason. `InputError` gives 400."""

    def __init__(self, status: int, reason: str, headers: Mapping[str, str] | None = None) -> None:
        super().__init__(reason)
        self.status = status
        self.headers = headers


def explain_failure(request: web.Request, error: Exception) -> web.Response:
    refusal = refusal_of(request, error)
    body = schema.Error(error=str(refusal))
    return web.json_response(body, status=refusal.status, headers=refusal.headers)


def refusal_of(request: web.Request, error: Exception) -> RefusedError:
    """Say what the client is told of an error. One that is our own fault is logged too."""
    match error:
        case RefusedError():
            refusal = error
        case InputError():
            refusal = RefusedError(404 if isinstance(error, AbsentError) else 400, str(error))
        case web.HTTPNotFound():
            refusal = RefusedError(404, "there is no such route; /api/openapi.json lists them")
        case web.HTTPMethodNotAllowed():
            allowed = ", ".join(sorted(error.allowed_methods))
            refusal = RefusedError(405, f"this route takes {allowed}", {"Allow": allowed})
        case web.HTTPException():
            refusal = RefusedError(error.status, error.text or error.reason)
        case _ if is_lack_of_memory(error):
            log.exception("a request ran out of memory", path=request.path)
            refusal = RefusedError(503, "the daemon is out of memory", {"Retry-After": "10"})
        case _:
            log.exception("a request failed", path=request.path)
            refusal = RefusedError(500, "the daemon failed at this request; its log says why")
    return refusal
