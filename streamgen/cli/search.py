"""`streamgen search`: the sequences that have some terms, words or OEIS entry, or the best."""

import json
import math
import os
import re
import sys
from argparse import ArgumentParser, Namespace

from store.migrations import open_reader
from store.queries.filters import Filter
from store.queries.finding import Hit
from store.queries.pasted import CUT_MARK, MAX_LENGTH, Query, parse_query, read_as
from store.queries.public import other_families
from store.queries.relatives import hit_record
from streamgen import schema
from streamgen.cli import filter_flags
from streamgen.cli.arguments import add_switch, add_value, integer, seconds
from streamgen.cli.miss import miss_lines
from streamgen.cli.records import (
    coincidence_lines,
    equinumerous_lines,
    heading,
    meaning_lines,
    moved,
    number_lines,
    sentences,
    shift_lines,
    unit_of,
)
from streamgen.cli.wording import labelled, oeis_lines, printable, say
from streamgen.errors import InputError
from streamgen.explain.absence import why_empty
from streamgen.explain.description import equidistributed
from streamgen.explain.searching import answer
from streamgen.logic.numerals import to_decimal
from streamgen.logic.read.encodings import decode
from streamgen.oeis import ATTRIBUTION

_SCAN_SECONDS = 5.0
"""Names are not stored, so a search by words reads them one by one, best first."""
_MAX_BYTES = 8 * MAX_LENGTH
"""It is enough for a text past the limit in any encoding."""
_ROWS_SHOWN, _MOST_ROWS = 8, 16
"""A list has the first rows of a triangle, and more if the query reaches them."""
_CONTROL = re.compile(r"[\0-\x08\x0e-\x19]")


def configure(parser: ArgumentParser) -> None:
    parser.add_argument(
        "query",
        nargs="*",
        metavar="TERMS|WORDS",
        help="consecutive terms in any punctuation, such as 1,2,4,10, with _ for an unknown one; "
        "a triangle, flat or in rows; words of a name; an A-number; an id; a b-file or CSV file; "
        "or - for standard input",
    )
    add_value(parser, "--limit N", integer(1), "the most sequences to print", 10)
    parser.add_argument(
        "--order",
        choices=("simplest", "interest"),
        help="(default: simplest); interest needs no query",
    )
    add_switch(parser, "--transforms", "also find what the terms are a transform of")
    add_switch(parser, "--shifts", "list each shift of a sequence as a result of its own")
    add_switch(
        parser,
        "--coincidences",
        "list different objects with the same numbers, most surprising first; it needs no query",
    )
    add_value(parser, "--scan-time SECONDS", seconds, "the time for indexing words", _SCAN_SECONDS)
    add_switch(parser, "--json", "print a JSON record per sequence")
    filter_flags.configure(parser)


def run(args: Namespace) -> int:
    if not args.query and args.order != "interest" and not args.coincidences:
        raise InputError(
            "search takes TERMS, WORDS or an A-number, or --order interest, or --coincidences"
        )
    wanted = filter_flags.chosen(args)
    query = _query_of(args.query) if args.query else Query()
    with open_reader(args.db) as store:
        given, time = query if args.query else None, args.scan_time if query.words else math.inf
        found = answer(
            store,
            given,
            wanted,
            args.limit,
            args.order,
            args.transforms,
            time,
            args.shifts,
            coincidences=args.coincidences,
        )
        hits = found.hits
        with store.read() as txn:
            cause = None if hits else why_empty(txn, args.db, query, wanted, f" in {args.db}")
        is_miss = given and not (hits or found.is_cut_short)
        is_filtered = wanted != Filter() or args.coincidences
        advice = miss_lines(store, query, args, is_filtered) if is_miss else []
    for place, hit in enumerate(hits):
        record = hit_record(hit, args.coincidences)
        if args.coincidences:
            record["coincidence"]["equidistributed"] = equidistributed(hit.sequence)
        if args.json:
            print(json.dumps(record | {"reading": hit.sequence.definition.reading.as_json()}))
        else:
            print("\n" * bool(place) + "\n".join(_lines(record, hit, args)), flush=True)
    if not args.json and any("attribution" in (hit.sequence.oeis or {}) for hit in hits):
        print(f"\n{ATTRIBUTION}")
    sys.stdout.flush()
    if found.is_cut_short:
        say("the search was cut short; give a higher --scan-time")
    if cause and query.a_number:
        say(cause)
    elif cause:
        say(f"nothing is found so far: {cause}")
    elif not hits and args.coincidences and not found.is_cut_short:
        more = "fits" if args.query or wanted != Filter() else "is found yet: mine more families"
        say(f"no coincidence in {args.db} {more}")
    elif not hits and not found.is_cut_short:
        fits = "was found to fit" if found.has_left_out else "fits"
        say(f"no sequence in {args.db} {fits} the query")
    elif found.has_more and not found.is_cut_short:
        more = "may be more; give more terms, or" if query.terms else "are more; give"
        say(f"there {more} a higher --limit")
    for caution in found.cautions(query):
        say(caution)
    for line in advice:
        print(line, file=sys.stderr)
    return 0 if hits else 1


def _lines(record: schema.Hit, hit: Hit, args: Namespace) -> list[str]:
    how = record.get("transform")
    lines = [
        heading(record, args.order == "interest"),
        *labelled("matched", _matched(record)),
        *_numbers(record, hit),
        *labelled("yours", [f"{how} ({_compared(hit)})"] if how else []),
        *labelled("caution", [hit.unchecked] if hit.unchecked else []),
    ]
    if args.coincidences:
        lines += coincidence_lines(record["coincidence"], unit_of(record))
    else:
        lines += [
            *labelled("sentence", sentences(record)),
            *meaning_lines(record, hit.sequence.definition.reading.as_json()),
            *labelled("as many", _equinumerous(record)),
            *shift_lines(record["shifts"]),
        ]
    lines += labelled("shift of", _shift_of(record["shift_of"]) if args.shifts else [])
    return lines + labelled("OEIS", oeis_lines(record["oeis"]))


def _matched(record: schema.Hit) -> list[str]:
    if not (matched := record.get("matched")):
        return []
    entry = matched.get("entry")
    return [matched["name"] + (f" (the OEIS's name for {entry})" if entry else "")]


def _query_of(words: list[str]) -> Query:
    """Read the words, or the file that they name, and say how. Of a long file the start will do."""
    text = " ".join(words)
    if text == "-":
        text = _text_of(sys.stdin.buffer.read(_MAX_BYTES), "standard input")
    elif len(words) == 1 and _is_file(text):
        with open(text, "rb") as file:
            text = _text_of(file.read(_MAX_BYTES), printable(text))
    elif re.fullmatch(r"(?!.*oeis\.org|b[0-9]{6,7}\.txt)\S+\.(?:txt|csv|tsv|gz|dat|out)", text):
        raise InputError(f"there is no file {printable(text)}")
    query = parse_query(text)
    if query.is_cut:
        say(f"only the first {len(text.splitlines()) - 1:,} lines are read")
    if read := read_as(query, text):
        print(f"read as {read}", file=sys.stderr)
    return query


def _is_file(name: str) -> bool:
    """Tell whether a query names a file, pipe or device. Terms and ids never do."""
    is_query = re.fullmatch(r"[Aa]?[0-9a-f,]+", name)
    return not is_query and os.path.exists(name) and not os.path.isdir(name)


def _text_of(data: bytes, name: str) -> str:
    if data.startswith(b"\x1f\x8b"):
        raise InputError(
            f"{name} is a gzip file; unpack it if it holds the terms of one sequence. "
            "A dump of the OEIS goes to `serve --oeis-dump`"
        )
    text = decode(data)
    if _CONTROL.search(text) or (data and not any(data)):
        raise InputError(f"{name} is not text; give the terms as a list, a b-file or CSV")
    if len(text) <= MAX_LENGTH:
        return text
    start = text[: MAX_LENGTH - len(CUT_MARK)].rpartition("\n")[0]
    return f"{start}\n{CUT_MARK}" if start.strip() else text


def _numbers(record: schema.Record, hit: Hit) -> list[str]:
    """Show little of a triangle, so that a list of them does not hide the results above."""
    if hit.fit and not hit.fit.is_by_rows:
        label = {"column": "column", "row-sums": "row sums"}.get(hit.fit.section.kind, "diagonal")
        return labelled(label, [", ".join(map(to_decimal, hit.fit.terms))])
    rows = record.get("rows", [])
    if len(rows) <= (shown := max(_ROWS_SHOWN, min(hit.fit.last if hit.fit else 0, _MOST_ROWS))):
        return number_lines(record, _alignment(hit))
    return number_lines({"rows": rows[:shown]}, ["(`show` has more rows)"])


def _equinumerous(record: schema.Record) -> list[str]:
    """List one definition for each other family, and count the rest."""
    shown = other_families(record)
    more = len(record["definitions"]) - 1 - len(shown)
    counted = f"{more} more definition{'s' * (more > 1)}, which `show` lists"
    rest = [f"{'and ' * bool(shown)}{counted}"] if more else []
    return equinumerous_lines(shown, unit_of(record)) + rest


def _shift_of(shift: schema.ShiftOf | None) -> list[str]:
    return [f"{shift['id']}: this is its {moved(shift['by'])}"] if shift else []


def _alignment(hit: Hit) -> list[str]:
    if hit.transform or hit.fit or hit.alignment is None:
        return []
    if hit.alignment.start == 1 and not hit.unchecked:
        return []
    start, compared = hit.alignment
    return [f"(yours start at n = {start}; {compared} compared{_from_one(hit)})"]


def _from_one(hit: Hit) -> str:
    """Say so if the query starts before a(1), since those of its terms were not compared."""
    return ", from n = 1 on" if hit.alignment and hit.alignment.start < 1 else ""


def _compared(hit: Hit) -> str:
    return f"{hit.alignment.terms_compared if hit.alignment else 0} terms compared{_from_one(hit)}"
