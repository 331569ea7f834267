"""`streamgen inspect`: a database's settings and progress, safe beside a live daemon."""

import json
from argparse import ArgumentParser, Namespace
from importlib import import_module

from streamgen.cli.arguments import add_switch, add_value, integer
from streamgen.errors import InputError

_TOPICS = ("sentence", "timeouts", "verify")


def configure(parser: ArgumentParser) -> None:
    parser.usage = "streamgen inspect [sentence SENTENCE | timeouts | verify] [flags]"
    topic = parser.add_argument(
        "topic",
        choices=_TOPICS,
        help="what became of one sentence, the sentences that were set aside, or a check of the "
        "whole database; without one, a summary",
    )
    sentence = parser.add_argument("sentence", metavar="SENTENCE", help="for `sentence`")
    # With nargs="?", argparse would give up on the sentence as soon as a flag followed the topic.
    topic.required = sentence.required = False
    add_switch(parser, "--json", "print JSON")
    add_value(
        parser,
        "--sample N",
        integer(0),
        "the sequences that `verify` picks at random to recount",
        200,
    )


def run(args: Namespace) -> int:
    if args.topic == "sentence" and args.sentence is None:
        raise InputError("inspect sentence needs a sentence, such as 'V x E y B0(x, y)'")
    if args.topic != "sentence" and args.sentence is not None:
        raise InputError(f"inspect {args.topic} takes no argument, and got {args.sentence!r}")
    if args.topic:
        return int(import_module(f"streamgen.cli.inspect.{args.topic}").run(args))
    _print_summary(args)
    return 0


def _print_summary(args: Namespace) -> None:
    from rich.console import Console

    from store.migrations import open_reader
    from store.queries.summary import status_report
    from streamgen.cli.tables import (
        family_table,
        has_only_default,
        layer_table,
        print_facts,
        rule_tables,
    )
    from streamgen.families import BY_NAME

    with open_reader(args.db) as store, store.read() as txn:
        report = status_report(txn, args.db)
    if args.json:
        print(json.dumps(report))
        return
    del report["layers"]
    families, console = report.pop("families"), Console()
    print_facts(report)
    if is_mixed := not has_only_default(families):
        console.print(family_table(families))
    for family in families:
        if layers := family["layers"]:
            if is_mixed:
                console.print(family["name"], style="bold")
            rules = rule_tables(layers) if BY_NAME[family["name"]].is_bulk else ()
            console.print(layer_table(layers, family["name"]), *rules)
