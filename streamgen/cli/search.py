"""`streamgen search`: the simplest sentences that explain some terms, or an OEIS entry."""

import json
import sys
from argparse import ArgumentParser, Namespace
from typing import Any

from stages.settings import Settings
from store.database import open_reader
from store.filters import traits_of
from store.finding import find
from store.pasted import parse_query
from store.relatives import hit_record
from streamgen.cli import filter_flags
from streamgen.cli.arguments import add_db, integer
from streamgen.cli.wording import heading, labelled, oeis_lines, reading_lines
from streamgen.logic.clauses import Clauses, decode
from streamgen.logic.english import read_aloud, structures_of
from streamgen.oeis import ATTRIBUTION


def configure(parser: ArgumentParser) -> None:
    parser.add_argument(
        "query",
        nargs="+",
        metavar="TERMS",
        help="consecutive terms in any punctuation, such as 1,2,4,10; or an A-number; or an id",
    )
    add_db(parser)
    parser.add_argument(
        "--limit",
        type=integer(1),
        default=10,
        metavar="N",
        help="the most sequences to print (default: 10)",
    )
    parser.add_argument("--json", action="store_true", help="print a JSON record per sequence")
    filter_flags.configure(parser)


def run(args: Namespace) -> int:
    query, wanted = parse_query(" ".join(args.query)), filter_flags.chosen(args)
    with open_reader(args.db) as store:
        with store.read() as txn:
            seed = Settings.load(txn).language.seed
        search = find(store, query, wanted, args.limit)
    for place, hit in enumerate(search.hits):
        record = hit_record(hit, seed)
        reading = _reading(seed + decode(hit.sequence.code))
        if args.json:
            print(json.dumps(record | {"reading": reading}))
            continue
        lines = [
            "\n" * bool(place) + heading(record),
            *labelled("terms", [", ".join(record["terms"]), *_alignment(record["alignment"])]),
            *labelled("sentence", [record["sentence"]]),
            *labelled("reading", reading_lines(reading)),
            *labelled("OEIS", oeis_lines(record["oeis"])),
        ]
        print("\n".join(lines))
    if not args.json and any(traits_of(hit.sequence).status == "match" for hit in search.hits):
        print(f"\n{ATTRIBUTION}")
    sys.stdout.flush()
    if not search.hits:
        what = f"is matched to {query.a_number}" if query.a_number else "fits the query"
        print(f"streamgen: no sequence in {args.db} {what}", file=sys.stderr)
    elif search.resume:
        print("streamgen: there are more; give more terms, or a higher --limit", file=sys.stderr)
    return 0 if search.hits else 1


def _reading(clauses: Clauses) -> dict[str, Any]:
    reading = read_aloud(clauses)
    return {"structures": structures_of(clauses), "text": reading.text, "changes": reading.changes}


def _alignment(alignment: dict[str, Any] | None) -> list[str]:
    if alignment is None or alignment["start"] == 1:
        return []
    return [f"(yours start at n = {alignment['start']}; {alignment['terms_compared']} compared)"]
