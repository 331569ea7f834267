"""How soon the simplest sequences are compared, in a large store that has not been compared.

It serves a copy of --db with the dump while mining goes on. Flags that are not listed here go to
`serve`.
"""

import argparse
import shutil
import tempfile
import time
from pathlib import Path

from benchmarks.mining import serve
from store.migrations import open_reader
from store.queries.filters import Filter
from store.queries.listing import walk
from store.tables import catalogue, oeis

MARKS = (15, 30, 45, 60, 120, 300, 600)


def progress(db: Path) -> str:
    with open_reader(db) as store:
        simplest = [bool(each.oeis) for each in walk(store, Filter.parse(layer="0-2"), "interest")]
        with store.read() as txn:
            counts, size = oeis.status_counts(txn), catalogue.size(txn)
    return (
        f"layers 0 to 2: {sum(simplest)} of {len(simplest)}; "
        f"in all {size - counts['pending']:,} of {size:,}, with {counts['match']:,} matches"
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, allow_abbrev=False)
    parser.add_argument("dump", type=Path, help="a folder with the dumps")
    parser.add_argument("--db", type=Path, required=True)
    parser.add_argument("--seconds", type=float, default=60)
    args, flags = parser.parse_known_args()
    with tempfile.TemporaryDirectory() as scratch:
        db, start = shutil.copytree(args.db, Path(scratch) / "db"), time.monotonic()
        with serve(db, ["--oeis-dump", str(args.dump), *flags]) as daemon:
            for mark in (each for each in MARKS if each <= args.seconds):
                time.sleep(max(0, start + mark - time.monotonic()))
                print(f"{mark:4} s  {progress(db)}", flush=True)
            daemon.terminate()


if __name__ == "__main__":
    main()
