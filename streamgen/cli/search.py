"""`streamgen search`: the sequences that have some terms, words or OEIS entry, or the best."""

import json
import os
import re
import sys
from argparse import ArgumentParser, Namespace
from typing import Any

from store.engine.database import open_reader
from store.queries.finding import Hit
from store.queries.pasted import MAX_LENGTH, Query, parse_query, read_as
from store.queries.relatives import hit_record
from store.queries.transformed import may_be_transformed
from streamgen.cli import filter_flags
from streamgen.cli.arguments import add_db, add_value, integer, seconds
from streamgen.cli.wording import (
    equinumerous_lines,
    heading,
    labelled,
    meaning_lines,
    oeis_lines,
    say,
)
from streamgen.errors import InputError
from streamgen.explain.absence import why_absent
from streamgen.explain.counting_on import runs_past, unchecked_note
from streamgen.explain.searching import SCAN_SECONDS, answer
from streamgen.logic.clauses import Definition
from streamgen.logic.english import read_aloud
from streamgen.logic.read.encodings import decode
from streamgen.oeis import ATTRIBUTION
from streamgen.search.families.definition import AnyDefinition

_READING = ("structures", "text", "objects", "changes")
_MAX_BYTES = 8 * MAX_LENGTH
"""Enough for a text past the limit in any encoding."""


def configure(parser: ArgumentParser) -> None:
    parser.add_argument(
        "query",
        nargs="*",
        metavar="TERMS|WORDS",
        help="consecutive terms in any punctuation, such as 1,2,4,10, with _ for an unknown one; "
        "words of a name; an A-number; an id; a b-file or CSV file; or - for standard input",
    )
    add_db(parser)
    add_value(parser, "--limit N", integer(1), "the most sequences to print", 10)
    parser.add_argument(
        "--order",
        choices=("simplest", "interest"),
        help="(default: interest for words, and else simplest); interest needs no query",
    )
    parser.add_argument(
        "--transforms", action="store_true", help="also find what the terms are a transform of"
    )
    add_value(
        parser, "--scan-time SECONDS", seconds, "the time for a search by words", SCAN_SECONDS
    )
    parser.add_argument("--json", action="store_true", help="print a JSON record per sequence")
    filter_flags.configure(parser)


def run(args: Namespace) -> int:
    if not args.query and args.order != "interest":
        raise InputError("search takes TERMS, WORDS or an A-number, or --order interest")
    text, wanted = _text_of(args.query), filter_flags.chosen(args)
    query = parse_query(text) if args.query else Query()
    if read := read_as(query, text):
        print(f"read as {read}", file=sys.stderr)
    with open_reader(args.db) as store:
        given = query if args.query else None
        found = answer(
            store, given, wanted, args.limit, args.order, args.transforms, args.scan_time
        )
        hits = found.hits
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
            "\n" * bool(place) + heading(record, args.order == "interest"),
            *labelled("terms", [", ".join(record["terms"]), *_alignment(query, hit)]),
            *labelled("yours", [f"{hit.transform} ({_compared(hit)})"] if hit.transform else []),
            *labelled("sentence", [record["sentence"]]),
            *meaning_lines(record, reading),
            *labelled("as many", equinumerous_lines(record)),
            *labelled("OEIS", oeis_lines(record["oeis"])),
        ]
        print("\n".join(lines))
    if not args.json and any("attribution" in (hit.sequence.oeis or {}) for hit in hits):
        print(f"\n{ATTRIBUTION}")
    sys.stdout.flush()
    if unchecked := unchecked_note(query.terms, hits):
        say(unchecked)
    if found.is_cut_short:
        say("not every name was read in time; give a --family, or a higher --scan-time")
    elif not hits:
        hint = "; try --transforms" * (not args.transforms and may_be_transformed(query))
        say(f"no sequence in {args.db} fits the query{hint}")
    elif found.has_more:
        say(f"there are more; give {'more terms, or ' * bool(query.terms)}a higher --limit")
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
        said = definition.variant.objects, definition.reading, definition.objects, ()
        return dict(zip(_READING, said, strict=True))
    reading = read_aloud(definition.clauses)
    return {field: getattr(reading, field) for field in _READING}


def _alignment(query: Query, hit: Hit) -> list[str]:
    if (
        hit.transform
        or hit.alignment is None
        or (hit.alignment.start == 1 and not runs_past(query.terms, hit))
    ):
        return []
    return [f"(yours start at n = {hit.alignment.start}; {hit.alignment.terms_compared} compared)"]


def _compared(hit: Hit) -> str:
    return f"{hit.alignment.terms_compared if hit.alignment else 0} terms compared"
