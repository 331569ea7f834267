"""`streamgen backup`: a compact copy of the database, from which `serve` can resume."""

from argparse import ArgumentParser, Namespace

from store.backup import back_up
from store.migrations import open_as_it_is
from store.tables import catalogue
from streamgen.cli.arguments import add_db, path


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("destination", type=path, metavar="DEST", help="a new or empty folder")
    add_db(parser)


def run(args: Namespace) -> int:
    with open_as_it_is(args.db) as store:
        size = back_up(store, args.destination)
    with open_as_it_is(args.destination) as copy, copy.read() as txn:
        print(f"copied {catalogue.size(txn):,} sequences to {args.destination} ({size:,} bytes)")
    return 0
