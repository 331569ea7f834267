"""`streamgen bfile`: a sequence in the b-file format of the OEIS."""

import sys
from argparse import ArgumentParser, Namespace

from store.database import open_reader
from streamgen.cli.arguments import integer
from streamgen.cli.extend import add_flags, reach
from streamgen.cli.naming import load
from streamgen.cli.wording import say
from streamgen.explain.bfile import MAX_DIGITS, MAX_OFFSET, Layout, entry_layout, format_bfile
from streamgen.logic.numerals import to_decimal


def configure(parser: ArgumentParser) -> None:
    add_flags(parser, "write n = 1 to N, counting any that are not stored (default: those stored)")
    parser.add_argument(
        "--offset",
        type=integer(-MAX_OFFSET, MAX_OFFSET),
        metavar="N",
        help="the index of the first line (default: 1, or with --follow-entry the entry's)",
    )
    parser.add_argument(
        "--follow-entry",
        action="store_true",
        help="lay the terms out as the matched OEIS entry has them, from its own first term",
    )
    parser.add_argument(
        "--max-digits",
        type=integer(0),
        default=MAX_DIGITS,
        metavar="N",
        help=f"stop before a longer term; 0 is no limit (default: {MAX_DIGITS}, as the OEIS asks)",
    )


def run(args: Namespace) -> int:
    with open_reader(args.db) as store:
        stored = load(store, args.id)
        if not stored:
            return 1
        record, layout = stored.record, Layout(1 if args.offset is None else args.offset)
        if args.follow_entry:
            with store.read() as txn:
                layout = entry_layout(txn, args.db, record, stored.a_number, args.offset)
        elif stored.a_number or (args.offset is not None and record["oeis"]["matches"]):
            entry = stored.a_number or record["oeis"]["matches"][0]["id"]
            say(f"the first line is for one element; --follow-entry starts where {entry} does")
    terms, is_whole = reach(stored, args, args.max_digits)
    numerals = [to_decimal(term) for term in terms]
    text, stop = format_bfile(record["sentence"], numerals, layout, args.max_digits)
    sys.stdout.write(text)
    if stop:
        say(f"{stop}; the OEIS asks for {MAX_DIGITS:,} at most, and --max-digits 0 lifts the limit")
    return 0 if is_whole else 1
