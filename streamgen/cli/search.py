"""`streamgen search`: the simplest sentences that explain some terms, or an OEIS entry."""

import json
import os
import re
import sys
from argparse import ArgumentParser, Namespace
from typing import Any

from store.engine.database import open_reader
from store.queries.filters import traits_of
from store.queries.finding import Hit
from store.queries.pasted import MAX_LENGTH, Query, parse_query, read_as
from store.queries.relatives import hit_record
from streamgen.cli import filter_flags
from streamgen.cli.arguments import add_db, add_value, integer
from streamgen.cli.wording import (
    equinumerous_lines,
    heading,
    labelled,
    meaning_lines,
    oeis_lines,
    say,
)
from streamgen.explain.absence import why_absent
from streamgen.explain.counting_on import find_and_check, runs_past, unchecked_note
from streamgen.logic.clauses import Definition
from streamgen.logic.english import read_aloud, structures_of
from streamgen.logic.read.encodings import decode
from streamgen.oeis import ATTRIBUTION
from streamgen.search.families.definition import AnyDefinition

_MAX_BYTES = 8 * MAX_LENGTH
"""Enough for a text past the limit in any encoding."""


def configure(parser: ArgumentParser) -> None:
    parser.add_argument(
        "query",
        nargs="+",
        metavar="TERMS",
        help="consecutive terms in any punctuation, such as 1,2,4,10, with _ for an unknown one; "
        "an A-number; an id; a b-file or CSV file; or - for standard input",
    )
    add_db(parser)
    add_value(parser, "--limit N", integer(1), "the most sequences to print", 10)
    parser.add_argument("--json", action="store_true", help="print a JSON record per sequence")
    filter_flags.configure(parser)


def run(args: Namespace) -> int:
    text = _text_of(args.query)
    query, wanted = parse_query(text), filter_flags.chosen(args)
    if read := read_as(query, text):
        print(f"read as {read}", file=sys.stderr)
    with open_reader(args.db) as store:
        hits, has_more = find_and_check(store, query, wanted, args.limit)
        if not hits and query.a_number:
            with store.read() as txn:
                say(why_absent(txn, args.db, query, f" in {args.db}"))
            return 1
    for place, hit in enumerate(hits):
        record = hit_record(hit)
        reading = _reading(hit.sequence.definition)
        if args.json:
            print(json.dumps(record | {"reading": reading}))
            continue
        lines = [
            "\n" * bool(place) + heading(record),
            *labelled("terms", [", ".join(record["terms"]), *_alignment(query, hit)]),
            *labelled("sentence", [record["sentence"]]),
            *meaning_lines(record, reading),
            *labelled("as many", equinumerous_lines(record)),
            *labelled("OEIS", oeis_lines(record["oeis"])),
        ]
        print("\n".join(lines))
    if not args.json and any(traits_of(hit.sequence).status == "match" for hit in hits):
        print(f"\n{ATTRIBUTION}")
    sys.stdout.flush()
    if unchecked := unchecked_note(query.terms, hits):
        say(unchecked)
    if not hits:
        say(f"no sequence in {args.db} fits the query")
    elif has_more:
        say("there are more; give more terms, or a higher --limit")
    return 0 if hits else 1


def _text_of(words: list[str]) -> str:
    """The query itself, or what the file holds that it names. Of a long file, the start will do."""
    text = " ".join(words)
    if text == "-":
        data = sys.stdin.buffer.read(_MAX_BYTES)
    elif len(words) == 1 and not re.fullmatch(r"[Aa]?[0-9a-f,]+", text) and os.path.isfile(text):
        with open(text, "rb") as file:
            data = file.read(_MAX_BYTES)
    else:
        return text
    text = decode(data)
    if len(text) > MAX_LENGTH and "\n" in text[:MAX_LENGTH].strip():
        text = text[:MAX_LENGTH].rpartition("\n")[0]
        say(f"only the first {len(text.splitlines()):,} lines are read")
    return text


def _reading(definition: AnyDefinition) -> dict[str, Any]:
    if not isinstance(definition, Definition):
        return {"structures": definition.variant.objects, "text": definition.reading, "changes": ()}
    clauses = definition.clauses
    reading = read_aloud(clauses)
    return {"structures": structures_of(clauses), "text": reading.text, "changes": reading.changes}


def _alignment(query: Query, hit: Hit) -> list[str]:
    if hit.alignment is None or (hit.alignment.start == 1 and not runs_past(query.terms, hit)):
        return []
    return [f"(yours start at n = {hit.alignment.start}; {hit.alignment.terms_compared} compared)"]
