"""`streamgen export`: the catalogue on stdout, in order of discovery or of interest."""

import csv
import json
import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Callable, Iterable, Mapping
from itertools import chain, islice
from operator import itemgetter
from typing import Any

from store.migrations import open_reader
from store.queries.listing import ORDERS, walk
from store.queries.public import public_record
from streamgen.cli import filter_flags
from streamgen.cli.records import on_one_line
from streamgen.cli.wording import printable, relation_of, say
from streamgen.explain.absence import why_empty

_COLUMNS: dict[str, Callable[[Mapping[str, Any]], object]] = {
    "id": itemgetter("id"),
    "terms": lambda record: ", ".join(record["terms"]),
    "sentence": itemgetter("sentence"),
    "layer": itemgetter("layer"),
    "product_of": lambda record: " ".join(record["product_of"] or ()),
    "oeis_status": lambda record: record["oeis"]["status"],
    "oeis_ids": lambda record: _as_text(" ".join(m["id"] for m in record["oeis"]["matches"])),
    "oeis_names": lambda record: _as_text(" | ".join(m["name"] for m in record["oeis"]["matches"])),
    "oeis_attribution": lambda record: record["oeis"].get("attribution", ""),
    "oeis_relations": lambda record: " | ".join(map(relation_of, record["oeis"]["matches"])),
    "family": itemgetter("family"),
    "name": itemgetter("name"),
    "families": lambda record: " ".join(dict.fromkeys(d["family"] for d in record["definitions"])),
    "interest": itemgetter("interest"),
    "rows": lambda record: on_one_line(record) if "rows" in record else "",
}


def configure(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--format",
        choices=_WRITERS,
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
        sequences = walk(store, wanted, args.order)
        first = list(islice(sequences, 1))
        _WRITERS[args.format](map(public_record, chain(first, sequences)))
        with store.read() as txn:
            if not first and (cause := why_empty(txn, args.db, None, wanted, f" in {args.db}")):
                say(f"there is nothing to export so far: {cause}")
    return 0


def _write_jsonl(records: Iterable[Mapping[str, Any]]) -> None:
    sys.stdout.writelines(json.dumps(record) + "\n" for record in records)


def _write_csv(records: Iterable[Mapping[str, Any]]) -> None:
    writer = csv.writer(sys.stdout, lineterminator="\n")
    writer.writerow(_COLUMNS)
    writer.writerows([cell(record) for cell in _COLUMNS.values()] for record in records)


def _as_text(cell: str) -> str:
    """Keep a spreadsheet from running a cell as a formula, and a terminal from obeying it."""
    cell = printable(cell)
    return f"'{cell}" if cell.lstrip().startswith(("=", "+", "-", "@")) else cell


def _write_stripped(records: Iterable[Mapping[str, Any]]) -> None:
    sys.stdout.writelines(f"{record['id']} ,{','.join(record['terms'])},\n" for record in records)


_WRITERS = {"jsonl": _write_jsonl, "csv": _write_csv, "stripped": _write_stripped}
