"""Kill the daemon at random moments of one search, then compare it with an undisturbed run.

The default language never ends, so every kill finds work. Flags that are not listed go to `serve`.
With `--max-layer`, both searches are run to their end, the undisturbed one by a single worker, and
the kills go on in a new database whenever one is complete.
"""

import argparse
import random
import signal
import subprocess
import sys
import tempfile
import time
from hashlib import blake2b
from pathlib import Path

from benchmarks.mining import STREAMGEN, sequences_in, serve
from store.engine.database import NoStoreError
from store.migrations import open_reader
from store.queries.filters import Filter
from store.queries.listing import walk
from store.queries.public import public_record
from store.tables import counters
from streamgen.families import DEFAULT

MOMENTS = {"start-up": 1, "any commit": 5, "new sequences": 4}
"""What a kill follows, by a random delay, and how often."""
CATALOGUE = ("sequences", "ids", "terms", "events", "timeouts")


def last_commit(db: Path) -> float | None:
    try:
        with open_reader(db) as store, store.read() as txn:
            return txn.get_meta("checkpoint")
    except NoStoreError:
        return None


def check(daemon: "subprocess.Popen[bytes]", db: Path, expected: int) -> None:
    if daemon.wait() != expected:
        log = db.with_suffix(".log").read_text()[-2000:]
        sys.exit(f"{log}\nthe daemon exited {daemon.returncode}, not {expected}")


def kill_once(db: Path, flags: list[str], rng: random.Random) -> bool:
    """False if the search was complete first."""
    (moment,) = rng.choices(list(MOMENTS), list(MOMENTS.values()))
    # A run's first commit only records the settings. The second is a stage's.
    watch, changes = (last_commit, 2) if moment == "any commit" else (sequences_in, 1)
    seen = watch(db)
    daemon = serve(db, flags)
    try:
        for _ in range(0 if moment == "start-up" else changes):
            while (latest := watch(db)) == seen and daemon.poll() is None:
                time.sleep(0.01)
            seen = latest
        time.sleep(rng.uniform(0, 0.8 if moment == "start-up" else 0.2))
    finally:
        daemon.kill()
    if daemon.wait() == 0:
        return False
    check(daemon, db, -signal.SIGKILL)
    return True


def fingerprint(db: Path) -> dict[str, object]:
    """The catalogue's tables, and the tallies of the layers before the last with a sequence."""
    with open_reader(db) as store, store.read() as txn:
        prints: dict[str, object] = {}
        for table in CATALOGUE:
            digest = blake2b()
            for key, value in txn.scan(table):
                digest.update(b"%d %d %b%b" % (len(key), len(value), key, value))
            prints[table] = digest.digest()
        layers = counters.by_layer(txn, DEFAULT)
    last = max(layer for layer, tally in layers.items() if tally["sequences"])
    return prints | {"tallies": [layers.get(layer) for layer in range(last)]}


def records(db: Path) -> dict[str, object]:
    """Families keep their own pace, so the order of discovery is left out."""
    with open_reader(db) as store:
        return {each.id.hex(): public_record(each) for each in walk(store, Filter())}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, allow_abbrev=False)
    parser.add_argument("--kills", type=int, default=200)
    parser.add_argument("--random-seed", type=int, default=1)
    args, flags = parser.parse_known_args()
    rng = random.Random(args.random_seed)
    start = time.monotonic()
    with tempfile.TemporaryDirectory() as scratch:
        stores, undisturbed = [Path(scratch, "killed0")], Path(scratch, "undisturbed")
        sizes = []
        while len(sizes) < args.kills:
            if not kill_once(stores[-1], flags, rng):
                stores.append(Path(scratch, f"killed{len(stores)}"))
                continue
            sizes.append(sequences_in(stores[-1]))
            if len(sizes) % 10 == 0:
                print(f"{len(sizes):4} kills {sizes[-1]:>9,} sequences", flush=True)
        print(f"the kills fell at {len(set(sizes))} different sizes, in {len(stores)} databases")
        is_bounded = "--max-layer" in flags
        end = ["--stop-after", str(sequences_in(stores[-1]) + 1000)] * (not is_bounded)
        check(serve(stores[-1], [*flags, *end]), stores[-1], 0)
        check(serve(undisturbed, [*flags, *(end or ["--workers", "1"])]), undisturbed, 0)
        for killed in stores:
            subprocess.run([*STREAMGEN, "inspect", "verify", "--db", killed], check=True)
            ours, theirs = map(records if is_bounded else fingerprint, (killed, undisturbed))
            if differing := [name for name in ours | theirs if ours.get(name) != theirs.get(name)]:
                sys.exit(f"these differ from the undisturbed run: {', '.join(differing[:20])}")
        total = sequences_in(undisturbed)
    print(
        f"{total:,} sequences, identical to the undisturbed run ({time.monotonic() - start:.0f} s)"
    )


if __name__ == "__main__":
    main()
