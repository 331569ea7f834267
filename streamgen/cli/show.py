"""`streamgen show`: all that is known about one sequence."""

import json
import sys
from argparse import ArgumentParser, Namespace
from typing import Any

from stages.settings import Settings
from store.database import open_reader
from store.records import public_record
from store.relatives import by_id, relatives
from streamgen.cli.arguments import add_db
from streamgen.cli.wording import heading, labelled, oeis_lines, reading_lines
from streamgen.logic.clauses import decode
from streamgen.oeis import ATTRIBUTION
from streamgen.web.explain import explain


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("id", metavar="ID", help="a sequence's id, as `search` prints it")
    add_db(parser)
    parser.add_argument("--json", action="store_true", help="print one JSON object")


def run(args: Namespace) -> int:
    with open_reader(args.db) as store, store.read() as txn:
        seed = Settings.load(txn).language.seed
        sequence = by_id(txn, args.id)
        if sequence is None:
            print(f"streamgen: no sequence in {args.db} has the id {args.id}", file=sys.stderr)
            return 1
        related = relatives(txn, sequence, seed)
    record = public_record(sequence, seed) | explain(seed + decode(sequence.code)) | related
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
