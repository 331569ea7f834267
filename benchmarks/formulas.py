"""The lengths of the formulas of a random sample of a catalogue's sequences."""

import argparse
import random
import time
from pathlib import Path
from statistics import median

import streamgen


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, allow_abbrev=False)
    parser.add_argument("--db", type=Path, required=True)
    parser.add_argument("--sample", type=int, default=500)
    args = parser.parse_args()
    with streamgen.open_database(args.db) as db:
        records = list(db)
    random.Random(1).shuffle(records)
    sample, start = records[: args.sample], time.process_time()
    lengths = [len(found.text) for found in map(streamgen.find_formula, sample) if found]
    seconds = (time.process_time() - start) / len(sample)
    print(f"{len(lengths)} of {len(sample)} have one, in {seconds:.2f} s each")
    print(f"median length {median(lengths):.0f}")


if __name__ == "__main__":
    main()
