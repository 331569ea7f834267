"""`streamgen tail`: follow a daemon's stream, across its restarts, without a gap or a repeat."""

import json
import logging
import sys
from argparse import ArgumentParser, Namespace
from contextlib import closing
from itertools import islice
from typing import Any

from streamgen import client, follow
from streamgen.cli import filter_flags
from streamgen.cli.arguments import add_switch, add_value, integer
from streamgen.cli.records import caption, on_one_line
from streamgen.cli.wording import printable, relation_of, say
from streamgen.errors import InputError


def configure(parser: ArgumentParser) -> None:
    add_value(
        parser,
        "--url URL",
        _url,
        "the daemon's address, with USER:PASSWORD@ if a proxy before it asks for them",
        client.DEFAULT_URL,
    )
    add_value(
        parser,
        "--after N",
        integer(0, 2**63 - 1),
        "start after event N; 0 replays everything (default: from now)",
    )
    add_value(
        parser,
        "--log NAME",
        str,
        "the `log` that was printed with event N; start over if the daemon's is another",
    )
    add_value(parser, "--max-events N", integer(1, sys.maxsize), "exit after N events")
    add_switch(parser, "--json", "print JSON lines on a terminal too, as into a pipe")
    filter_flags.configure(parser)


class _Remarks(logging.Handler):
    def emit(self, record: logging.LogRecord) -> None:
        say(record.getMessage())


def run(args: Namespace) -> int:
    filter_flags.chosen(args)
    if args.log is not None and args.after is None:
        raise InputError("--log needs --after, the number of the last event that was seen")
    filters = {"oeis": args.oeis_status, "layer": args.layer, "products": args.products}
    show = json.dumps if args.json or not sys.stdout.isatty() else _summary
    client.logger.handlers = [_Remarks()]
    client.logger.setLevel(logging.INFO)
    events = follow(args.url, args.after, args.log, family=args.family, **filters)
    try:
        with closing(events):
            for event in islice(events, args.max_events):
                print(show(event), flush=True)
    except InputError as error:
        raise InputError(f"--url: {printable(str(error))}") from None
    return 0


def _url(text: str) -> str:
    client.Address(text)
    return text


def _summary(event: dict[str, Any]) -> str:
    terms = on_one_line(event)
    terms = terms if len(terms) <= 40 else f"{terms[:38].rpartition(' ')[0] or ','} …"
    matches = "".join(f"  [{relation_of(match)}]" for match in event["oeis"]["matches"][:3])
    head = f"{event['number']:>7} {event['event']:<8} {event['id']}"
    return printable(f"{head}  {terms:<40}  {caption(event)}{matches}")
