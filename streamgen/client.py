"""Following a daemon's stream across its restarts, without a gap or a repeat."""

import json
import logging
import re
import time
from collections.abc import Generator, Iterable, Iterator
from contextlib import closing, contextmanager, suppress
from dataclasses import dataclass
from http.client import HTTPConnection, HTTPException, HTTPResponse, HTTPSConnection
from typing import Any, TypeAlias
from urllib.parse import urlencode, urlsplit

from streamgen.errors import InputError
from streamgen.urls import is_http_url, masked, split_credentials

Event: TypeAlias = dict[str, Any]

DEFAULT_URL = "http://127.0.0.1:8765"
_HEARTBEAT_SECONDS = 5
_FIRST_PAUSE, _LONGEST_PAUSE = 0.1, 2.0

logger = logging.getLogger(__name__)


class Address:
    """A daemon's address. Its `url` has no user name or password, and so may be shown."""

    def __init__(self, text: str) -> None:
        url, authorisation = split_credentials(text.strip())
        self.url = url if "://" in url else f"http://{url}"
        self._headers = {"Authorization": authorisation} if authorisation else {}
        if not is_http_url(self.url) or not re.fullmatch(r"[!-~]+", url):
            raise InputError(f"expected an address such as {DEFAULT_URL}, got {masked(text)!r}")

    @contextmanager
    def open_stream(self, parameters: dict[str, Any]) -> Iterator[HTTPResponse]:
        """Request the stream with those of the parameters that have a value."""
        scheme, host, path, *_ = urlsplit(self.url)
        path = path.rstrip("/").removesuffix("/api/stream") + "/api/stream"
        given = {name: value for name, value in parameters.items() if value not in (None, "")}
        connect = HTTPSConnection if scheme == "https" else HTTPConnection
        # Four missed heartbeats mean that the connection is dead, though nobody closed it.
        with closing(connect(host, timeout=4 * _HEARTBEAT_SECONDS)) as connection:
            connection.request("GET", f"{path}?{urlencode(given)}", headers=self._headers)
            with connection.getresponse() as response:
                yield response


@dataclass(slots=True)
class Subscriber:
    """Reconnects to a daemon, and remembers the last event seen as `after` and `log`."""

    address: Address
    filters: dict[str, Any]
    after: int | None
    log: str | None
    is_starting_over: bool = False

    def events(self) -> Generator[Event, None, None]:
        pause, reported = _FIRST_PAUSE, None
        while True:
            trouble = "the stream ended"
            position = {"heartbeat": _HEARTBEAT_SECONDS, "after": self.after, "log": self.log}
            try:
                with self.address.open_stream(self.filters | position) as response:
                    log = self._begin(response)
                    pause, reported = _FIRST_PAUSE, None
                    yield from self._relay(response, log)
            except (OSError, HTTPException) as error:
                trouble = str(error) or type(error).__name__
            if trouble != reported:
                logger.warning("%s: %s; trying again", self.address.url, trouble)
            reported = trouble
            time.sleep(pause)
            pause = min(2 * pause, _LONGEST_PAUSE)

    def _begin(self, response: HTTPResponse) -> str:
        """Note where the stream starts, so that even "from now" can resume. Return its log."""
        if response.status >= 500 or response.status == 429:
            raise HTTPException(f"{response.status} {response.reason}")
        if response.status != 200 or "Streamgen-Log" not in response.headers:
            raise InputError(f"{self.address.url}: {_refusal(response)}")
        try:
            after = int(response.headers["Streamgen-After"])
            last = int(response.headers["Streamgen-Last-Event"])
        except (ValueError, TypeError):
            raise HTTPException("a header was malformed") from None
        if "Streamgen-Reset" in response.headers:
            self.is_starting_over = True
            logger.warning(
                "%s has another log than the one followed up to event %d: its database was "
                "replaced or restored; starting over",
                self.address.url,
                self.after,
            )
        ahead = f", though the daemon has only {last} so far" if after > last else ""
        logger.info("following the events after %d%s", after, ahead)
        log = response.headers["Streamgen-Log"]
        # With a number that the log has yet to reach, its name would cause a reset.
        self.after, self.log = after, None if ahead else log
        return log

    def _relay(self, response: HTTPResponse, log: str) -> Iterator[Event]:
        for event in _read_events(response):
            if event["event"] not in ("log", "reset"):
                self.after, self.log = event["number"], log
                reset = {"reset": True} if self.is_starting_over else {}
                self.is_starting_over = False
                yield event | {"log": log} | reset


def _refusal(response: HTTPResponse) -> str:
    if response.status == 401:
        return "it wants a valid user name and password, as in http://USER:PASSWORD@HOST"
    with suppress(ValueError, KeyError, TypeError, RecursionError):
        if response.status != 200:
            return str(json.loads(response.read(4096))["error"])
    return f"this is not a streamgen daemon, or too old a one (it answers {response.status})"


def _read_events(lines: Iterable[bytes]) -> Iterator[Event]:
    """Yield each record with its event's `number` and kind. One that is cut off is dropped."""
    fields: dict[bytes, bytes] = {}
    for line in lines:
        if line not in (b"\n", b"\r\n"):
            name, _, value = line.partition(b":")
            fields[name] = value.strip()
            continue
        if b"data" in fields:
            try:
                head = {"number": int(fields[b"id"]), "event": fields[b"event"].decode()}
                event = head | json.loads(fields[b"data"])
            except (ValueError, KeyError, TypeError):
                raise HTTPException("an event was malformed") from None
            yield event
        fields = {}
