"""`streamgen objects`: the objects of one size, one a line."""

import json
import sys
from argparse import ArgumentParser, Namespace
from itertools import islice

from streamgen.cli import definitions, oeis_flags
from streamgen.cli.arguments import add_switch, add_value, integer
from streamgen.errors import InputError
from streamgen.explain.given import objects_of
from streamgen.seam.countable import MAX_LISTED


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("definition", metavar="DEFINITION", help=definitions.HELP)
    add_value(parser, "--size N", integer(1, MAX_LISTED), "the n for which the objects are listed")
    add_value(parser, "--limit N", integer(1, sys.maxsize), "the most objects (default: all)")
    definitions.add_unlabelled(parser)
    add_switch(parser, "--json", "print each object as JSON")
    oeis_flags.add_sources(parser)


def run(args: Namespace) -> int:
    subject = definitions.given(args.definition, args)
    if args.size is None:
        raise InputError("objects needs --size N, the n for which to list them")
    definitions.echo(subject)
    listed, count = objects_of(subject, args.size), 0
    for each in islice(listed, args.limit):
        print(json.dumps(each) if args.json else subject.notation(each), flush=True)
        count += 1
    total = f"stopped at --limit {count}" if count == args.limit else f"{count:,} in all"
    print(f"n = {args.size}: {total}", file=sys.stderr)
    return 0
