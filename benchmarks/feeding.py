"""How many workers the coordinator can feed. Flags that are not listed here go to `serve`.

One run of a bounded search records every job's result and CPU time. In the next the workers only
play the results back, so the daemon runs as fast as it can. The recorded CPU time over that run's
wall time is the number of real workers that it would have kept busy. Over the coordinator's CPU
time, it is the number with a core to itself and a disk that never makes it wait.

In a *paced* run, each player sleeps for as long as the job took. So it shows how many of them the
scheduling keeps busy, apart from the search's start and its end.

With `--seconds` the search is of all families, each to the last layer that it finishes when they
share two workers for so long. The index of words, which has a worker of its own, is left out.
"""

import argparse
import sys
import tempfile
import time
from array import array
from bisect import bisect
from collections import defaultdict
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, nullcontext, redirect_stderr
from functools import partial
from importlib import import_module
from itertools import accumulate, product
from pathlib import Path
from typing import NamedTuple, TypeAlias
from unittest.mock import AsyncMock, patch

import lmdb

from benchmarks import families, replaying
from stages.runtime import pool
from stages.worker import early
from stages.worker.child import UNTIMED, Child
from store.migrations import open_reader, open_writer
from store.tables import catalogue
from store.tables.settings import Settings
from streamgen.cli.main import main as streamgen
from streamgen.seam.family import LAST_LAYER

_MEMORY = 500 * 10**6
_MAY_DIFFER = 1e-4
"""Across families, the order of arrival decides the ids of two that part before a threshold."""
Layers: TypeAlias = tuple[tuple[str, int], ...]
"""Families, each with its last layer."""


class Figures(NamedTuple):
    fed: float
    work: float
    wall: float
    cpu: float

    def __str__(self) -> str:
        return (
            f"{self.work:.1f} s of the workers' CPU played in {self.wall:.1f} s, with "
            f"{self.cpu:.1f} s of the coordinator's, which is 1/{self.work / self.cpu:.1f}: "
            f"{self.fed:.1f} workers"
        )


def serve(
    db: Path, flags: list[str], layers: Layers, wrap: Callable, workers: int
) -> tuple[float, float]:
    """Wall and CPU seconds of a daemon in this process, once it and its workers have loaded."""
    daemon = import_module("streamgen.cli.daemon")
    if layers:
        with open_writer(db) as store, store.write() as txn:
            Settings(families=layers).save(txn)
    children, send = [Child(_MEMORY) for _ in range(workers)], Child.send
    for child in children:
        child.receive()
        child.send(replaying.warm_up)
    time.sleep(2 + workers / 2)
    line = ["serve", "--db", str(db), "--offline", "--exit-when-done", "--port", "0"]
    line += ["--workers", str(workers), "--worker-memory", f"{_MEMORY // 10**6}M", *flags]
    with (
        patch.object(early, "start"),
        patch.object(daemon, "index_words_when_wanted", AsyncMock()),
        patch.object(pool, "Child", lambda *args: children.pop() if children else Child(*args)),
        patch.object(Child, "send", lambda child, job: send(child, wrap(job))),
        db.with_suffix(".log").open("w") as log,
        redirect_stderr(log),
    ):
        start, used = time.monotonic(), time.process_time()
        status = streamgen(line)
        seconds = time.monotonic() - start, time.process_time() - used
    for child in children:
        child.kill()
    if status:
        sys.exit(db.with_suffix(".log").read_text()[-2000:])
    return seconds


@contextmanager
def dask(folder: Path, threads: int, wrap: Callable) -> Iterator[str]:
    """The address of a scheduler with one worker, on loopback and in processes of their own."""
    import distributed

    from stages.runtime.cluster import Cluster
    from stages.worker.remote import release, run_job
    from tests.cli.test_cluster import Dask
    from tests.conftest import wait

    cluster, stream = Dask(folder), Cluster.stream
    with ExitStack() as stack:
        stack.callback(lambda: [process.kill() for process in cluster.processes])
        address = cluster.start_scheduler()
        cluster.start_worker(address, "--nthreads", threads)
        with distributed.Client(address) as client:
            wait(client.nthreads)
            job = partial(run_job, replaying.warm_up, UNTIMED, _MEMORY, release())
            client.gather([client.submit(job, pure=False) for _ in range(threads)])
        stack.enter_context(
            patch.object(Cluster, "stream", lambda it, job, *rest: stream(it, wrap(job), *rest))
        )
        yield address


def facts(db: Path) -> "array[int]":
    """A hash of each record. Holding the records would slow the daemon in this process."""
    with open_reader(db) as store, store.read() as txn:
        records = catalogue.sequences_after(txn, 0)
        return array("q", (hash((each[:4], frozenset(each.optional.items()))) for each in records))


def layers_reached(seconds: float, flags: list[str]) -> Layers:
    """Mine for so long, and give the last layer that each family has counted to its end."""
    with tempfile.TemporaryDirectory() as scratch:
        run, _ = families.mine(db := Path(scratch) / "db", ["--workers", "2", *flags], seconds)
        ratio = sum(run.worker_cpu.values()) / run.coordinator_cpu
        print(f"in {seconds:.0f} s, real workers took {ratio:.1f} times the coordinator's CPU")
        return tuple((each["name"], _last_whole(each)) for each in families.families_in(db))


def _last_whole(family: dict) -> int:
    unrefined = family["refining_layer"]
    waiting = [each["layer"] for each in family["layers"] if each["waiting"]]
    return max(0, min([*waiting, LAST_LAYER + 1 if unrefined is None else unrefined]) - 1)


def busy_midway(played: Path) -> float:
    """The workers that were busy, on average, between the first and last tenths of the work."""
    jobs = sorted((each.stat().st_mtime, float(each.read_text())) for each in played.iterdir())
    done = list(accumulate(seconds for _, seconds in jobs))
    first, last = (bisect(done, part * done[-1]) for part in (0.1, 0.9))
    return (done[last] - done[first]) / (jobs[last][0] - jobs[first][0])


def one_round(
    folder: Path, flags: list[str], layers: Layers, width: int
) -> Iterator[tuple[str, Figures]]:
    """Each playback follows its own recording closely, as a machine's speed may drift."""
    tape = folder / "tape"
    serve(folder / "real", flags, layers, partial(partial, replaying.record, tape), 2)
    with lmdb.open(str(tape), readonly=True) as env, env.begin() as txn:
        work = float(txn.get(replaying.SECONDS))
    expected = facts(folder / "real")
    print(f"recorded {len(expected):,} sequences", flush=True)
    for name, pace in product(("local", "dask"), (0, 1)):
        name += ", paced" * pace
        (played := folder / name / "played").mkdir(parents=True)
        wrap = partial(partial, replaying.replay, tape, played, pace)
        with dask(played.parent, width, wrap) if "dask" in name else nullcontext() as address:
            more = ["--scheduler", address] if address else []
            wall, cpu = serve(folder / name / "db", [*flags, *more], layers, wrap, width)
        if unmatched := len(set(facts(folder / name / "db")).symmetric_difference(expected)):
            print(f"{name}: {unmatched:,} records are in only one of the two catalogues")
            if not layers or unmatched > _MAY_DIFFER * len(expected):
                sys.exit(1)
        yield name, Figures(busy_midway(played) if pace else work / wall, work, wall, cpu)


def _layers(text: str) -> Layers:
    pairs = (each.split("=") for each in text.split(","))
    return tuple((name, int(layer)) for name, layer in pairs)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, allow_abbrev=False)
    parser.add_argument("--width", type=int, default=16, help="how many workers play back")
    parser.add_argument("--rounds", type=int, default=5, help="each records, and plays back")
    size = parser.add_mutually_exclusive_group()
    size.add_argument("--seconds", type=float, help="the layers that all families finish so soon")
    size.add_argument("--layers", type=_layers, default=(), metavar="FAMILY=LAYER,...")
    args, flags = parser.parse_known_args()
    if layers := layers_reached(args.seconds, flags) if args.seconds else args.layers:
        print("--layers", ",".join(f"{name}={layer}" for name, layer in layers), flush=True)
    flags = flags or ([] if layers else ["--max-literals", "7"])
    runs: dict[str, list[Figures]] = defaultdict(list)
    for _ in range(args.rounds):
        with tempfile.TemporaryDirectory() as scratch:
            for name, figures in one_round(Path(scratch), flags, layers, args.width):
                print(f"{name}: {figures}", flush=True)
                runs[name].append(figures)
    for name, each in runs.items() if args.rounds > 1 else ():
        each.sort()
        print(f"median, {name}: {each[len(each) // 2]} ({each[0].fed:.1f} to {each[-1].fed:.1f})")


if __name__ == "__main__":
    main()
