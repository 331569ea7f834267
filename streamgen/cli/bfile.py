"""`streamgen bfile`: a sequence in the b-file format of the OEIS."""

import sys
from argparse import ArgumentParser, Namespace
from typing import Any

from store.migrations import open_reader
from store.queries.public import public_record
from streamgen.cli.arguments import add_switch, add_value, integer
from streamgen.cli.extend import add_flags, reach
from streamgen.cli.naming import load
from streamgen.cli.wording import say
from streamgen.explain.bfile import MAX_DIGITS, MAX_OFFSET, format_bfile, layout_for
from streamgen.logic.numerals import to_decimal
from streamgen.oeis.presenting import named_match


def configure(parser: ArgumentParser) -> None:
    add_flags(parser, "write n = 1 to N, counting any that are not stored (default: those stored)")
    add_value(
        parser,
        "--offset N",
        integer(-MAX_OFFSET, MAX_OFFSET),
        "the index of the first line (default: 1, or with --follow-entry the entry's)",
    )
    add_switch(
        parser,
        "--follow-entry",
        "lay the terms out as the matched OEIS entry has them, from its own first term",
    )
    meaning = "stop before a longer term, as the OEIS asks; 0 is no limit"
    add_value(parser, "--max-digits N", integer(0), meaning, MAX_DIGITS)


def run(args: Namespace) -> int:
    with open_reader(args.db) as store:
        stored = load(store, args.id)
        record = public_record(stored.sequence)
        layout = layout_for(store, record, stored.a_number, args.offset, args.follow_entry)
    if not args.follow_entry and (stored.a_number or args.offset is not None):
        _doubt_indexes(named_match(record, stored.a_number), layout.offset)
    terms, is_whole = reach(stored.sequence, args, args.max_digits)
    numerals = [to_decimal(term) for term in terms]
    text, stop = format_bfile(record["sentence"], numerals, layout, args.max_digits)
    sys.stdout.write(text)
    if stop:
        say(f"{stop}; the OEIS asks for {MAX_DIGITS:,} at most, and --max-digits 0 lifts the limit")
    return 0 if is_whole else 1


def _doubt_indexes(match: dict[str, Any] | None, first: int) -> None:
    """Say when a b-file that is likely meant for an entry would be wrong for it."""
    if match is None:
        return
    implied, entry = first - match["shift"], match["id"]
    if match["step"] > 1:
        doubt = f"{entry} leaves out the zeros, so these indexes are not its own"
    elif match["offset"] is None:
        doubt = f"these indexes are those of {entry} only if its offset is {implied}"
    elif match["offset"] != implied:
        doubt = f"these indexes are not those of {entry}, whose offset is {match['offset']}"
    else:
        return
    say(f"{doubt}; --follow-entry lays the terms out as the entry does")
