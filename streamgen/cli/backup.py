"""`streamgen backup`: a compact copy of the database, from which `serve` can resume."""

from argparse import ArgumentParser, Namespace

from store.backup import back_up
from store.migrations import open_as_it_is
from store.tables import catalogue
from streamgen.cli.arguments import add_value, path


def configure(parser: ArgumentParser) -> None:
    add_value(parser, "destination DEST", path, "a new or empty folder")


def run(args: Namespace) -> int:
    with open_as_it_is(args.db) as store:
        size = back_up(store, args.destination)
    with open_as_it_is(args.destination) as copy, copy.read() as txn:
        print(f"copied {catalogue.size(txn):,} sequences to {args.destination} ({size:,} bytes)")
    return 0
