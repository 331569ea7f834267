"""Time `streamgen count` on random sentences of one layer of a store, beside another version."""

import argparse
import json
import random
import statistics
import subprocess
import sys
import time
from pathlib import Path

from store.migrations import open_reader
from store.tables import catalogue


def count(python: str, sentence: str, terms: int, limit: float) -> tuple[float, list[str]]:
    line = [python, "-P", "-m", "streamgen", "count", sentence, "--json", "--terms", str(terms)]
    start = time.monotonic()
    printed = subprocess.run([*line, "--time-limit", str(limit)], capture_output=True).stdout
    return time.monotonic() - start, json.loads(printed)["terms"] if printed else []


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, allow_abbrev=False)
    parser.add_argument("--db", type=Path, required=True)
    parser.add_argument("--other", required=True, metavar="PYTHON", help="has the other version")
    parser.add_argument("--layer", type=int, default=8)
    parser.add_argument("--sentences", type=int, default=20)
    parser.add_argument("--terms", type=int, default=30)
    parser.add_argument("--limit", type=float, default=20, metavar="SECONDS")
    args = parser.parse_args()
    with open_reader(args.db) as store, store.read() as txn:
        every = (r.decode(r.bulk.code) for r in catalogue.sequences_after(txn, 0) if r.bulk)
        layer = sorted((each for each in every if each.layer == args.layer), key=lambda e: e.code)
    rows = []
    for definition in random.Random(0).sample(layer, args.sentences):
        (ours, terms), (theirs, others) = (
            count(python, definition.text, args.terms, args.limit)
            for python in (sys.executable, args.other)
        )
        if terms[: len(others)] != others[: len(terms)]:
            sys.exit(f"the terms of {definition.text} differ")
        rows.append((ours, theirs, len(terms) == args.terms, len(others) == args.terms))
        print(f"{ours:6.2f} s {len(terms):3}  {theirs:6.2f} s {len(others):3}  {definition.text}")
    for name, side in ("ours", 0), ("the other", 1):
        times, finished = [row[side] for row in rows], sum(row[2 + side] for row in rows)
        print(f"{name}: {finished} finished, {sum(times):.1f} s in all, ", end="")
        print(f"median {statistics.median(times):.2f} s")


if __name__ == "__main__":
    main()
