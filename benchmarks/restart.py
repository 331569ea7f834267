"""Time from starting `serve` on an existing database to its next new sequence, then kill it."""

import argparse
import sys
import time
from pathlib import Path

from benchmarks.mining import sequences_in, serve


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--db", type=Path, required=True)
    db = parser.parse_args().db
    for _ in range(3):
        before, start = sequences_in(db), time.monotonic()
        with serve(db, []) as daemon:
            while sequences_in(db) == before:
                if daemon.poll() is not None:
                    sys.exit("the daemon ended without finding a sequence")
                time.sleep(0.02)
            print(f"{before:,} sequences: mining again after {time.monotonic() - start:.2f} s")
            daemon.kill()


if __name__ == "__main__":
    main()
