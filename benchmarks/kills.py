"""Kill the daemon at random moments of one search, then compare it with an undisturbed run.

The default language never ends, so every kill finds work. Flags that are not listed go to `serve`.
With `--max-layer`, both searches are run to their end, the undisturbed one by a single worker.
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
from store.engine.database import NoStoreError, open_reader
from store.queries.filters import Filter
from store.queries.listing import walk
from store.tables import counters
from store.tables.records import public_record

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


def kill_once(db: Path, flags: list[str], rng: random.Random) -> None:
    (moment,) = rng.choices(list(MOMENTS), list(MOMENTS.values()))
    # A run's first commit only records the settings. The second is a stage's.
    watch, changes = (last_commit, 2) if moment == "any commit" else (sequences_in, 1)
    seen = watch(db)
    daemon = serve(db, flags)
    try:
        if moment == "start-up":
            time.sleep(rng.uniform(0, 0.8))
            return
        for _ in range(changes):
            while (latest := watch(db)) == seen and daemon.poll() is None:
                time.sleep(0.01)
            seen = latest
        time.sleep(rng.uniform(0, 0.2))
    finally:
        daemon.kill()
        check(daemon, db, -signal.SIGKILL)


def fingerprint(db: Path) -> dict[str, object]:
    """The catalogue's tables, and the tallies of the layers before the last with a sequence."""
    with open_reader(db) as store, store.read() as txn:
        prints: dict[str, object] = {}
        for table in CATALOGUE:
            digest = blake2b()
            for key, value in txn.scan(table):
                digest.update(b"%d %d %b%b" % (len(key), len(value), key, value))
            prints[table] = digest.digest()
        layers = counters.by_layer(txn)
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
        killed, undisturbed = Path(scratch, "killed"), Path(scratch, "undisturbed")
        sizes = []
        for number in range(1, args.kills + 1):
            kill_once(killed, flags, rng)
            sizes.append(sequences_in(killed))
            if number % 10 == 0:
                print(f"{number:4} kills {sizes[-1]:>9,} sequences", flush=True)
        print(f"the kills fell at {len(set(sizes))} different sizes of the catalogue")
        is_bounded = "--max-layer" in flags
        end = ["--stop-after", str(sequences_in(killed) + 1000)] * (not is_bounded)
        check(serve(killed, [*flags, *end]), killed, 0)
        check(serve(undisturbed, [*flags, *(end or ["--workers", "1"])]), undisturbed, 0)
        status = subprocess.run([*STREAMGEN, "inspect", "verify", "--db", killed]).returncode
        total = sequences_in(killed)
        ours, theirs = map(records if is_bounded else fingerprint, (killed, undisturbed))
    if differing := [name for name in ours | theirs if ours.get(name) != theirs.get(name)]:
        sys.exit(f"these differ from the undisturbed run: {', '.join(differing[:20])}")
    print(
        f"{total:,} sequences, identical to the undisturbed run ({time.monotonic() - start:.0f} s)"
    )
    sys.exit(status)


if __name__ == "__main__":
    main()
