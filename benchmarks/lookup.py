"""How long it takes to compare a catalogue with the dump, beside the time that mining it took.

It mines each --family without the dump, indexes the dump, and serves the catalogue again until all
is compared. With --db it shows instead how soon the simplest sequences of a large store are
compared while mining goes on. Flags that are not listed here go to `serve`.
"""

import argparse
import json
import os
import shutil
import sys
import tempfile
import time
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from contextlib import suppress
from pathlib import Path
from subprocess import PIPE, Popen, TimeoutExpired

import psutil

from benchmarks.costs import Cost
from benchmarks.mining import Run, serve
from store.migrations import open_reader
from store.queries.filters import Filter
from store.queries.listing import walk
from store.tables import catalogue, oeis
from streamgen.oeis.index import index_path
from streamgen.oeis.sieve import build_sieve

MARKS = (15, 30, 45, 60, 120, 300, 600)
LAYERS = {"words": 7, "all": 2}
"""The last layer that is mined, unless --max-layer is given."""


def run(python: str, db: Path, *arguments: str) -> tuple[bytes, int]:
    """Give a command's output, and the most bytes that its processes had allocated.

    It runs away from our source, so that another Python imports its own streamgen.
    """
    own = {"PYTHONPATH": str(Path(__file__).parents[1])} if python == sys.executable else {}
    environment = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"} | own
    line = [python, "-m", "streamgen", *arguments, "--db", str(db)]
    usage = Run()
    with Popen(line, cwd=db.parent, env=environment, stdout=PIPE, stderr=PIPE) as process:
        while process.returncode is None:
            usage.sample(psutil.Process(process.pid))
            with suppress(TimeoutExpired):
                output, errors = process.communicate(timeout=0.5)
    if process.returncode:
        sys.exit(errors.decode()[-2000:])
    return output, usage.peak_bytes


def measure(python: str, dump: Path, flags: list[str]) -> dict[tuple[str, ...], set[str]]:
    """Print the times, and return the entries that each sequence matches, by its first terms."""
    serving = "serve", "--offline", "--exit-when-done", "--port", "0", *flags
    with tempfile.TemporaryDirectory() as scratch:
        db, start = Path(scratch) / "db", Cost.so_far()
        run(python, db, *serving)
        mining, start = start.elapsed(), Cost.so_far()
        print(f"  mining     {mining}", flush=True)
        run(python, db, "oeis", "sync", "--oeis-dump", str(dump))
        if python == sys.executable:
            with ProcessPoolExecutor(1) as child:
                child.submit(build_sieve, index_path(db)).result()
        print(f"  indexing   {start.elapsed()}", flush=True)
        start = Cost.so_far()
        _, peak = run(python, db, *serving)
        comparing = start.elapsed()
        print(f"  comparing  {comparing}, {peak / 1e6:.0f} MB")
        cpu, wall = comparing.cpu / mining.cpu, comparing.wall / mining.wall
        print(f"  comparing / mining: {cpu:.2f} in CPU, {wall:.2f} in wall time", flush=True)
        records = map(json.loads, run(python, db, "export")[0].splitlines())
        statuses, matches = Counter[str](), {}
        for record in records:
            statuses[record["oeis"]["status"]] += 1
            if found := record["oeis"]["matches"]:
                matches[tuple(record["terms"])] = {each["id"] for each in found}
    each = comparing.cpu / statuses.total() * 1000
    print(f"  {each:.2f} ms of CPU for each of {dict(statuses)}", flush=True)
    return matches


def progress(db: Path) -> str:
    with open_reader(db) as store:
        simplest = [bool(each.oeis) for each in walk(store, Filter.parse(layer="0-2"), "interest")]
        with store.read() as txn:
            counts, size = oeis.status_counts(txn), catalogue.size(txn)
    return (
        f"layers 0 to 2: {sum(simplest)} of {len(simplest)}; "
        f"in all {size - counts['pending']:,} of {size:,}, with {counts['match']:,} matches"
    )


def watch(dump: Path, original: Path, seconds: float, flags: list[str]) -> None:
    with tempfile.TemporaryDirectory() as scratch:
        db, start = shutil.copytree(original, Path(scratch) / "db"), time.monotonic()
        with serve(db, ["--oeis-dump", str(dump), *flags]) as daemon:
            for mark in (each for each in MARKS if each <= seconds):
                time.sleep(max(0, start + mark - time.monotonic()))
                print(f"{mark:4} s  {progress(db)}", flush=True)
            daemon.terminate()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, allow_abbrev=False)
    parser.add_argument("dump", type=Path, help="a folder with the dumps")
    parser.add_argument("--family", action="append", help="may be repeated (default: words, all)")
    parser.add_argument("--max-layer", type=int, help=f"the size (default: {LAYERS}, or else 4)")
    parser.add_argument("--release", metavar="PYTHON", help="a Python with another streamgen")
    parser.add_argument("--db", type=Path, help="a large store that has not been compared")
    parser.add_argument("--seconds", type=float, default=60, help="how long --db is watched")
    args, flags = parser.parse_known_args()
    if args.db:
        families = [f"--family={each}" for each in args.family or ()]
        watch(args.dump, args.db, args.seconds, [*families, *flags])
        return
    for family in args.family or LAYERS:
        layer = LAYERS.get(family, 4) if args.max_layer is None else args.max_layer
        mined = ["--family", family, "--max-layer", str(layer)]
        # The layers of `relations` have a flag of their own.
        mined += ["--max-literals", str(layer)] * (family == "all" or "relations" in family)
        print(f"{family} to layer {layer}")
        ours = measure(sys.executable, args.dump.absolute(), mined + flags)
        if args.release:
            print("the release")
            theirs = measure(os.path.abspath(args.release), args.dump.absolute(), mined + flags)
            shared = ours.keys() & theirs.keys()
            alike = sum(ours[terms] == theirs[terms] for terms in shared)
            print(
                f"of {len(shared):,} matches with the same terms, {alike:,} name the same entries"
            )


if __name__ == "__main__":
    main()
