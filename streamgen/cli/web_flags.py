"""The flags of `serve` that concern the HTTP API."""

import re
from argparse import ArgumentParser

from streamgen.cli.arguments import add_value, integer
from streamgen.errors import InputError


def configure(parser: ArgumentParser) -> None:
    web = parser.add_argument_group("the page and the HTTP API")
    add_value(web, "--host HOST", _host, "the address to listen on", "127.0.0.1")
    add_value(
        web, "--port PORT", integer(0, 65535), "the port to listen on; 0 takes any free one", 8765
    )
    add_value(
        web,
        "--token TOKEN",
        _token,
        "the secret that a request to count must carry; without one, counting is offered "
        "only on loopback, and without --allow-host. "
        "STREAMGEN_TOKEN keeps it out of the process list",
    )
    add_value(
        web,
        "--allow-host NAME",
        _host,
        "accept requests for this host name too, as behind a proxy; may be repeated. "
        "Counting then needs --token",
        action="append",
    )


def _host(text: str) -> str:
    host = text.removeprefix("[").removesuffix("]").lower()
    labels = host.removesuffix(".").split(".")
    if host.count(":") == 1 or not all(re.fullmatch(r"[a-z0-9_:%-]{1,63}", x) for x in labels):
        raise InputError(f"expected a host name or address without a port, got {text!r}")
    return host


def _token(text: str) -> str:
    if not re.fullmatch(r"[!-~]+", text):
        raise InputError("expected printable ASCII characters without spaces")
    return text
