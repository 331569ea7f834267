"""`streamgen export`: the catalogue on stdout, in order of discovery."""

import csv
import json
import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Iterable, Iterator
from itertools import islice
from typing import Any

from stages.settings import Settings
from store import catalogue
from store.database import Store, open_reader
from store.records import public_record
from streamgen.cli.arguments import add_db

_PAGE = 1000


def configure(parser: ArgumentParser) -> None:
    add_db(parser)
    parser.add_argument(
        "--format",
        choices=_WRITERS,
        default="jsonl",
        help="JSON lines (the default), CSV, or lines like those of the OEIS's stripped file",
    )


def run(args: Namespace) -> int:
    with open_reader(args.db) as store:
        _WRITERS[args.format](_records(store))
    return 0


def _records(store: Store) -> Iterator[dict[str, Any]]:
    """The sequences known at the start, read in pages so that a slow reader holds no snapshot."""
    with store.read() as txn:
        seed = Settings.load(txn).language.seed
        size = catalogue.size(txn)
    for done in range(0, size, _PAGE):
        with store.read() as txn:
            page = list(islice(catalogue.sequences_after(txn, done), min(_PAGE, size - done)))
        yield from (public_record(sequence, seed) for sequence in page)


def _write_jsonl(records: Iterable[dict[str, Any]]) -> None:
    sys.stdout.writelines(json.dumps(record) + "\n" for record in records)


def _write_csv(records: Iterable[dict[str, Any]]) -> None:
    writer = csv.writer(sys.stdout, lineterminator="\n")
    writer.writerow(("id", "terms", "sentence", "layer", "product_of", "oeis_status"))
    writer.writerows(
        (
            record["id"],
            ", ".join(record["terms"]),
            record["sentence"],
            record["layer"],
            " ".join(record["product_of"] or ()),
            record["oeis"]["status"],
        )
        for record in records
    )


def _write_stripped(records: Iterable[dict[str, Any]]) -> None:
    sys.stdout.writelines(f"{record['id']} ,{','.join(record['terms'])},\n" for record in records)


_WRITERS = {"jsonl": _write_jsonl, "csv": _write_csv, "stripped": _write_stripped}
