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

from benchmarks import replaying
from stages.runtime import pool
from stages.worker import early
from stages.worker.child import UNTIMED, Child
from store.engine.database import open_reader
from store.tables import catalogue
from streamgen.cli.main import main as streamgen

_MEMORY = 500 * 10**6
_RUNS = 5
"""A playback is short, and like ones differ by half. The median is reported."""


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
        patch.object(pool, "Child", lambda memory: children.pop() if children else Child(memory)),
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


def facts(db: Path) -> list[tuple]:
    with open_reader(db) as store, store.read() as txn:
        return sorted(sequence[:6] for sequence in catalogue.sequences_after(txn, 0))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, allow_abbrev=False)
    parser.add_argument("--width", type=int, default=16, help="how many workers play back")
    args, flags = parser.parse_known_args()
    flags = flags or ["--max-literals", "7"]
    with tempfile.TemporaryDirectory() as scratch:
        folder, tape = Path(scratch), Path(scratch, "tape")
        serve(folder / "real", flags, partial(partial, replaying.record, tape), 2)
        with replaying.open_tape(tape).begin() as txn:
            work = float(txn.get(replaying.SECONDS))
        expected, played = facts(folder / "real"), partial(partial, replaying.replay, tape)
        print(f"{len(expected):,} sequences took {work:.1f} s of the workers' CPU")

        def play(db: Path, more: list[str]) -> tuple[float, float]:
            seconds = serve(db, flags + more, played, args.width)
            if facts(db) != expected:
                sys.exit(f"{db.name}: the catalogue differs from the recorded one")
            return seconds

        def report(name: str, more: list[str]) -> None:
            runs = sorted(play(folder / f"{name}-{run}", more) for run in range(_RUNS))
            wall, cpu = runs[_RUNS // 2]
            print(
                f"{name}: {wall:.1f} s, with {cpu:.1f} s of the coordinator's CPU: "
                f"{len(expected) / wall:,.0f} sequences a second, or {work / wall:.1f} workers "
                f"({work / runs[-1][0]:.1f} to {work / runs[0][0]:.1f} in {_RUNS} runs)"
            )

        report("local", [])
        with dask(folder, args.width, played) as address:
            report("dask", ["--scheduler", address])


if __name__ == "__main__":
    main()
