"""`streamgen bfile`: a sequence in the b-file format of the OEIS."""

import sys
from argparse import ArgumentParser, Namespace

from store.database import open_reader
from streamgen.cli.extend import add_flags, load, reach
from streamgen.counting.bfile import format_bfile
from streamgen.logic.clauses import format_clauses


def configure(parser: ArgumentParser) -> None:
    add_flags(parser, "write n = 1 to N, counting any that are not stored (default: those stored)")


def run(args: Namespace) -> int:
    with open_reader(args.db) as store:
        stored = load(store, args.id)
    if not stored:
        return 1
    wanted = args.terms or len(stored.terms)
    terms = reach(stored, wanted, args.time_limit)
    comment = f"The number of models on n elements of {format_clauses(stored.clauses)}"
    sys.stdout.write(format_bfile(terms, [comment]))
    return int(len(terms) < wanted)
