"""`streamgen tail`: follow a daemon's stream, across its restarts, without a gap or a repeat."""

import json
import sys
import time
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from collections.abc import Iterable, Iterator
from contextlib import closing, suppress
from http.client import HTTPConnection, HTTPException, HTTPResponse, HTTPSConnection
from itertools import islice
from typing import Any
from urllib.parse import SplitResult, urlencode, urlsplit

from streamgen.cli import filter_flags
from streamgen.cli.arguments import add_value, integer
from streamgen.cli.wording import caption, printable, say
from streamgen.errors import InputError

_HEARTBEAT_SECONDS = 5
_FIRST_PAUSE, _LONGEST_PAUSE = 0.1, 2.0


def configure(parser: ArgumentParser) -> None:
    add_value(parser, "--url URL", _url, "the daemon's address", "http://127.0.0.1:8765")
    add_value(
        parser,
        "--after N",
        integer(0, 2**63 - 1),
        "start after event N; 0 replays everything (default: from now)",
    )
    add_value(parser, "--max-events N", integer(1, sys.maxsize), "exit after N events")
    parser.add_argument(
        "--json", action="store_true", help="print JSON lines on a terminal too, as into a pipe"
    )
    filter_flags.configure(parser)


def run(args: Namespace) -> int:
    filter_flags.chosen(args)
    filters = {"oeis": args.oeis_status, "layer": args.layer, "products": args.products}
    filters["family"] = args.family
    given = {name: value for name, value in filters.items() if value}
    show = json.dumps if args.json or not sys.stdout.isatty() else _summary
    for event in islice(_follow(args.url, given, args.after), args.max_events):
        print(show(event), flush=True)
    return 0


def _url(text: str) -> SplitResult:
    with suppress(ValueError):
        url = urlsplit(text if "://" in text else f"http://{text}")
        is_plain = text.isascii() and text.isprintable() and " " not in text
        host = (url.hostname or "").encode("idna")
        if url.scheme in ("http", "https") and host and url.port != 0 and is_plain:
            return url
    raise ArgumentTypeError(f"expected an address such as http://127.0.0.1:8765, got {text!r}")


def _follow(
    url: SplitResult, filters: dict[str, str], after: int | None
) -> Iterator[dict[str, Any]]:
    connect = HTTPSConnection if url.scheme == "https" else HTTPConnection
    path = url.path.rstrip("/").removesuffix("/api/stream") + "/api/stream"
    pause, reported = _FIRST_PAUSE, None
    while True:
        query = filters | {"heartbeat": _HEARTBEAT_SECONDS}
        query |= {} if after is None else {"after": after}
        trouble = "the stream ended"
        # Four missed heartbeats mean that the connection is dead, though nobody closed it.
        connection = connect(url.netloc.rpartition("@")[2], timeout=4 * _HEARTBEAT_SECONDS)
        try:
            with closing(connection):
                connection.request("GET", f"{path}?{urlencode(query)}")
                with connection.getresponse() as response:
                    after = _starting_point(response)
                    pause, reported = _FIRST_PAUSE, None
                    for event in read_events(response):
                        after = event["number"]
                        yield event
        except (OSError, HTTPException) as error:
            trouble = str(error) or type(error).__name__
        if trouble != reported:
            say(f"{url.geturl()}: {trouble}; trying again")
        reported = trouble
        time.sleep(pause)
        pause = min(2 * pause, _LONGEST_PAUSE)


def _starting_point(response: HTTPResponse) -> int:
    """The number after which the stream starts, so that even "from now" can be resumed."""
    if response.status >= 500 or response.status == 429:
        raise HTTPException(f"{response.status} {response.reason}")
    try:
        if response.status != 200:
            reason = printable(str(json.loads(response.read(4096))["error"]))
        else:
            after = int(response.headers["Streamgen-After"])
            last = int(response.headers["Streamgen-Last-Event"])
            ahead = f", though the daemon has only {last} so far" if after > last else ""
            say(f"following the events after {after}{ahead}")
            return after
    except (ValueError, KeyError, TypeError):
        reason = f"this is not a streamgen daemon (it answers {response.status})"
    raise InputError(f"--url: {reason}")


def read_events(lines: Iterable[bytes]) -> Iterator[dict[str, Any]]:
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


def _summary(event: dict[str, Any]) -> str:
    terms = ", ".join(event["terms"])
    terms = terms if len(terms) <= 40 else f"{terms[:38].rpartition(', ')[0]}, …"
    matches = "".join(f"  {_brief(match)}" for match in event["oeis"]["matches"][:3])
    head = f"{event['number']:>7} {event['event']:<8} {event['id']}"
    return printable(f"{head}  {terms:<40}  {caption(event)}{matches}")


def _brief(match: dict[str, Any]) -> str:
    """The daemon may be older than this command, and give no relation."""
    return f"[{match.get('relation', match['id'])}{'; a dead entry' * match.get('dead', False)}]"
