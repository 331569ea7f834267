"""`streamgen export`: the catalogue on stdout, in order of discovery or of interest."""

import sys
from argparse import ArgumentParser, Namespace
from contextlib import closing
from functools import partial

from store.migrations import open_reader
from store.queries.listing import ORDERS, pages
from store.tables import catalogue
from streamgen.cli import filter_flags
from streamgen.cli.export_formats import FORMATS, header, text_of
from streamgen.cli.in_order import cores, results_in_order
from streamgen.cli.wording import say
from streamgen.explain.absence import why_empty

_RECORDS_FOR_A_WORKER = 10_000
"""Starting one takes about as long as writing out so many."""
_MOST_WORKERS = 8


def configure(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--format",
        choices=FORMATS,
        default="jsonl",
        help="JSON lines (the default), CSV, or lines like those of the OEIS's stripped file",
    )
    parser.add_argument(
        "--order", choices=ORDERS, default=ORDERS[0], help="interest puts the best first"
    )
    filter_flags.configure(parser)


def run(args: Namespace) -> int:
    wanted = filter_flags.chosen(args)
    with open_reader(args.db) as store:
        with store.read() as txn:
            workers = min(catalogue.size(txn) // _RECORDS_FOR_A_WORKER, cores(), _MOST_WORKERS)
        jobs = (partial(text_of, page, args.format) for page in pages(store, wanted, args.order))
        sys.stdout.write(header(args.format))
        written = 0
        with closing(results_in_order(jobs, workers if workers > 1 else 0)) as texts:
            for text in texts:
                written += sys.stdout.write(text)
        with store.read() as txn:
            if not written and (cause := why_empty(txn, args.db, None, wanted, f" in {args.db}")):
                say(f"there is nothing to export so far: {cause}")
    return 0
