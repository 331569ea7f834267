"""`streamgen inspect timeouts`: the sentences that were set aside, simplest first."""

import json
from argparse import Namespace
from collections.abc import Iterator
from itertools import islice
from typing import Any

from store.engine.database import Store
from store.engine.packing import unpack
from store.migrations import open_reader
from store.tables import backlog
from streamgen.families import definition_of, family_of
from streamgen.logic.numerals import as_fields

_PAGE = 1000
_ROW = "{:>5}  {:<7}  {:>7}  {}"


def run(args: Namespace) -> int:
    with open_reader(args.db) as store:
        shown = 0
        for shown, row in enumerate(_rows(store), 1):
            if args.json:
                print(json.dumps(row))
                continue
            if shown == 1:
                print(_ROW.format("layer", "reason", "terms", "sentence"))
            reached = f"{len(row['rows'])} rows" if "rows" in row else len(row["terms"])
            print(_ROW.format(row["layer"], row["reason"], reached, row["sentence"]))
    if not shown and not args.json:
        print("no sentence has been set aside")
    return 0


def _rows(store: Store) -> Iterator[dict[str, Any]]:
    """Read in pages, so that a pager holds no snapshot."""
    start = b""
    while True:
        with store.read() as txn:
            options, page = txn.settings, list(islice(backlog.timeouts(txn, start), _PAGE))
        if not page:
            return
        for attempt in page:
            definition = definition_of(attempt.code, options)
            yield {
                "sentence": definition.text,
                "family": family_of(attempt.code).name,
                "layer": attempt.layer,
                "reason": attempt.status,
                **as_fields(unpack(attempt.packed_terms), definition.is_triangle),
            }
        start = page[-1].code + b"\0"
