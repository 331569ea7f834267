"""`streamgen bfile`: a sequence in the b-file format of the OEIS."""

import sys
from argparse import ArgumentParser, Namespace

from store.migrations import open_reader
from streamgen.cli.arguments import add_switch, add_value, integer
from streamgen.cli.extend import add_flags, reach
from streamgen.cli.naming import load
from streamgen.cli.wording import say
from streamgen.explain.bfile import MAX_DIGITS, MAX_OFFSET, bfile_for


def configure(parser: ArgumentParser) -> None:
    add_flags(
        parser, "write terms or rows to n = N, counting any not stored (default: those stored)"
    )
    add_value(
        parser,
        "--offset N",
        integer(-MAX_OFFSET, MAX_OFFSET),
        "the index of the first line (default: the first n, or with --follow-entry the entry's)",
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
        bfile = bfile_for(store, stored.sequence, stored.a_number, args.offset, args.follow_entry)
    if bfile.doubt:
        say(bfile.doubt)
    terms, is_whole = reach(stored.sequence, args, args.max_digits)
    text, stop = bfile.write(terms, args.max_digits)
    sys.stdout.write(text)
    if stop:
        say(f"{stop}; the OEIS asks for {MAX_DIGITS:,} at most, and --max-digits 0 lifts the limit")
    return 0 if is_whole else 1
