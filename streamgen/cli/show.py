"""`streamgen show`: all that is known about one sequence."""

import json
from argparse import ArgumentParser, Namespace
from typing import Any

from store.engine.database import open_reader
from store.queries.relatives import relatives
from store.tables.records import public_record
from streamgen.cli.arguments import add_db, add_name
from streamgen.cli.naming import load
from streamgen.cli.wording import heading, labelled, oeis_lines, reading_lines
from streamgen.explain.description import explain
from streamgen.oeis import ATTRIBUTION


def configure(parser: ArgumentParser) -> None:
    add_name(parser)
    add_db(parser)
    parser.add_argument("--json", action="store_true", help="print one JSON object")


def run(args: Namespace) -> int:
    with open_reader(args.db) as store:
        stored = load(store, args.id)
        if not stored:
            return 1
        with store.read() as txn:
            related = relatives(txn, stored.sequence)
    record = public_record(stored.sequence) | explain(stored.sequence.definition.clauses) | related
    print(json.dumps(record) if args.json else "\n".join(_describe(record)))
    return 0


def _describe(record: dict[str, Any]) -> list[str]:
    reading, formula = record["reading"], record["formula"]
    factors = [f"{factor['id']}  {factor['sentence']}" for factor in record["factors"]]
    credit = [ATTRIBUTION] if record["oeis"]["matches"] else []
    return [
        heading(record),
        *labelled("terms", [", ".join(record["terms"])]),
        *labelled("sentence", [record["sentence"], record["notation"]["unicode"]]),
        *labelled("reading", reading_lines(reading)),
        *labelled("where", reading["legend"]),
        *labelled("formula", [f"a(n) = {formula['text']}" if formula else "none found"]),
        *labelled("also", record["others"]),
        *labelled("factors", factors),
        *labelled("OEIS", oeis_lines(record["oeis"]) + credit),
    ]
