"""Time indexing a dump of the OEIS's size, a restart, and probes that find no candidate.

The dump is generated, and --db is only read.
"""

import argparse
import gzip
import random
import resource
import subprocess
import sys
import tempfile
import time
from itertools import islice
from pathlib import Path

from store.migrations import open_reader
from store.tables import catalogue
from streamgen.logic.numerals import to_decimal
from streamgen.oeis.index import index_path, open_index
from streamgen.oeis.matching import TERMS_TO_LOOK_UP

LOOKUPS = 100_000


def write_dump(folder: Path, entries: int, rng: random.Random) -> None:
    """Lines of about 200 characters, from many small terms to a few large ones."""
    endings = [
        ",".join(str(rng.randrange(10**digits)) for _ in range(170 // (digits + 1)))
        for digits in rng.choices((1, 2, 3, 5, 8, 15), k=5000)
    ]
    with (
        gzip.open(folder / "stripped.gz", "wt", compresslevel=1) as stripped,
        gzip.open(folder / "names.gz", "wt", compresslevel=1) as names,
    ):
        for number in range(1, entries + 1):
            start = ",".join(str(rng.getrandbits(2 * n)) for n in range(1, 9))
            stripped.write(f"A{number:06} ,{start},{rng.choice(endings)},\n")
            names.write(f"A{number:06} Generated entry {number}, {'with a long name ' * 4}\n")


def time_sync(label: str, db: Path, dump: Path) -> None:
    command = ["oeis", "sync", "--offline", "--db", str(db), "--oeis-dump", str(dump)]
    start = time.perf_counter()
    subprocess.run([sys.executable, "-m", "streamgen", *command], check=True, capture_output=True)
    print(f"{label}: {time.perf_counter() - start:.2f} s")


def sequences_to_look_up(db: Path | None, rng: random.Random) -> list[tuple[int, ...]]:
    if db is None:
        return [tuple(rng.getrandbits(n * n + 2) for n in range(1, 11)) for _ in range(LOOKUPS)]
    with open_reader(db) as store, store.read() as txn:
        plain = (each for each in catalogue.sequences_after(txn, 0) if not each.is_triangle)
        return [sequence.terms for sequence in islice(plain, LOOKUPS)]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--entries", type=int, default=400_000)
    parser.add_argument("--db", type=Path, help="look up its sequences, and not random ones")
    args = parser.parse_args()
    rng = random.Random(0)
    with tempfile.TemporaryDirectory() as name:
        dump, db = Path(name), Path(name) / "db"
        write_dump(dump, args.entries, rng)
        time_sync(f"indexing {args.entries:,} entries", db, dump)
        usage = resource.getrusage(resource.RUSAGE_CHILDREN)
        print(
            f"  CPU {usage.ru_utime + usage.ru_stime:.1f} s, "
            f"peak memory {usage.ru_maxrss * 1024 / 1e6:.0f} MB, "
            f"on disk {index_path(db).stat().st_size / 1e6:.0f} MB"
        )
        time_sync("restart", db, dump)
        sequences = sequences_to_look_up(args.db, rng)
        with open_index(index_path(db)) as index:
            assert index
            start = time.perf_counter()
            misses = sum(
                not set(index.candidates([to_decimal(term) for term in terms[:TERMS_TO_LOOK_UP]]))
                for terms in sequences
            )
            rate = len(sequences) / (time.perf_counter() - start)
        print(f"probes: {rate:,.0f} a second ({misses:,} of {len(sequences):,} find no candidate)")


if __name__ == "__main__":
    main()
