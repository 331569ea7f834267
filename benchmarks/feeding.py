"""How many workers the coordinator can feed. Flags that are not listed here go to `serve`.

One run of a bounded search records every job's result and CPU time. In the next the workers only
play the results back, so the daemon runs as fast as it can. The recorded CPU time over that run's
wall time is the number of real workers that it would have kept busy.
"""

import argparse
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, redirect_stderr
from functools import partial
from importlib import import_module
from importlib.metadata import version
from pathlib import Path
from unittest.mock import patch

import lmdb

from benchmarks import replaying
from stages.runtime import pool
from stages.worker import early
from stages.worker.child import UNTIMED, Child
from store.migrations import open_reader
from store.tables import catalogue
from streamgen.cli.main import main as streamgen

_MEMORY = 500 * 10**6


def serve(db: Path, flags: list[str], wrap: Callable, workers: int) -> tuple[float, float]:
    """Wall and CPU seconds of a daemon in this process, once it and its workers have loaded."""
    import_module("streamgen.cli.daemon")
    children, send = [Child(_MEMORY) for _ in range(workers)], Child.send
    for child in children:
        child.receive()
        child.send(replaying.warm_up)
    time.sleep(2 + workers / 2)
    line = ["serve", "--db", str(db), "--offline", "--exit-when-done", "--port", "0"]
    line += ["--workers", str(workers), "--worker-memory", f"{_MEMORY // 10**6}M", *flags]
    with (
        patch.object(early, "start"),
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
    from stages.worker.remote import run_job
    from tests.cli.test_cluster import Dask
    from tests.conftest import wait

    cluster, stream = Dask(folder), Cluster.stream
    with ExitStack() as stack:
        stack.callback(lambda: [process.kill() for process in cluster.processes])
        address = cluster.start_scheduler()
        cluster.start_worker(address, "--nthreads", threads)
        with distributed.Client(address) as client:
            wait(client.nthreads)
            job = partial(run_job, replaying.warm_up, UNTIMED, _MEMORY, version("streamgen"))
            client.gather([client.submit(job, pure=False) for _ in range(threads)])
        stack.enter_context(
            patch.object(Cluster, "stream", lambda it, job, *rest: stream(it, wrap(job), *rest))
        )
        yield address


def facts(db: Path) -> tuple[int, int]:
    """A digest, in any order. Holding the records would slow the daemon in this process."""
    with open_reader(db) as store, store.read() as txn:
        hashes = (hash(sequence[:6]) for sequence in catalogue.sequences_after(txn, 0))
        return catalogue.size(txn), sum(hashes)


def one_round(
    folder: Path, flags: list[str], width: int
) -> Iterator[tuple[str, tuple[float, ...]]]:
    """Each playback follows its own recording closely, as a machine's speed may drift."""
    tape = folder / "tape"
    serve(folder / "real", flags, partial(partial, replaying.record, tape), 2)
    with lmdb.open(str(tape), readonly=True) as env, env.begin() as txn:
        work = float(txn.get(replaying.SECONDS))
    expected, played = facts(folder / "real"), partial(partial, replaying.replay, tape)

    def play(name: str, *more: str) -> tuple[str, tuple[float, ...]]:
        wall, cpu = serve(folder / name, [*flags, *more], played, width)
        if facts(folder / name) != expected:
            sys.exit(f"{name}: the catalogue differs from the recorded one")
        return name, (work / wall, work, wall, cpu)

    yield play("local")
    with dask(folder, width, played) as address:
        yield play("dask", "--scheduler", address)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, allow_abbrev=False)
    parser.add_argument("--width", type=int, default=16, help="how many workers play back")
    parser.add_argument("--rounds", type=int, default=5, help="each records, and plays back")
    args, flags = parser.parse_known_args()
    flags = flags or ["--max-literals", "7"]
    runs: dict[str, list[tuple[float, ...]]] = {"local": [], "dask": []}
    for _ in range(args.rounds):
        with tempfile.TemporaryDirectory() as scratch:
            for name, figures in one_round(Path(scratch), flags, args.width):
                print(_line(name, *figures), flush=True)
                runs[name].append(figures)
    for name, each in runs.items():
        each.sort()
        spread = f"({each[0][0]:.1f} to {each[-1][0]:.1f})"
        print(_line(f"median, {name}", *each[len(each) // 2]), spread)


def _line(name: str, fed: float, work: float, wall: float, cpu: float) -> str:
    return (
        f"{name}: {work:.1f} s of the workers' CPU played in {wall:.1f} s, "
        f"with {cpu:.1f} s of the coordinator's: {fed:.1f} workers"
    )


if __name__ == "__main__":
    main()
