"""Run one search in this version and in a release, and give the ratio of their CPU times.

    python -m benchmarks.beside --release PYTHON [--rounds N] --max-literals 6

Both run at once, with one worker each, so that the machine's drift hits them alike. Their ids and
terms must agree. Flags that are not listed here go to `serve`, and have to make the search end.
"""

import argparse
import resource
import statistics
import subprocess
import sys
import tempfile
import time
from contextlib import ExitStack
from pathlib import Path
from typing import NamedTuple

import psutil

from benchmarks.mining import STREAMGEN, Run

Command = tuple[str, ...]
_SERVE = "serve", "--workers", "1", "--offline", "--exit-when-done", "--port", "0"
_SAMPLE_EVERY = 0.5


class Usage(NamedTuple):
    cpu_seconds: float
    """Those of the daemon and all its workers."""
    peak_bytes: int


def mine_at_once(commands: dict[Path, Command], flags: list[str]) -> dict[Path, Usage]:
    """Have each command search into its own database, and wait until all have finished."""
    running, costs = {}, {}
    with ExitStack() as stack:
        for db, command in commands.items():
            log = stack.enter_context(db.with_suffix(".log").open("wb"))
            line = [*command, *_SERVE, "--db", str(db), *flags]
            process = stack.enter_context(subprocess.Popen(line, stderr=log))
            stack.callback(process.terminate)
            running[db] = process, Run()
        while running:
            time.sleep(_SAMPLE_EVERY)
            for db, (process, run) in list(running.items()):
                before = _cpu_of_reaped()
                if process.poll() is None:
                    run.sample(psutil.Process(process.pid))
                elif process.returncode:
                    sys.exit(db.with_suffix(".log").read_text()[-2000:])
                else:
                    costs[db] = Usage(_cpu_of_reaped() - before, run.peak_bytes)
                    del running[db]
    return costs


def _cpu_of_reaped() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def ids_and_terms(command: Command, db: Path) -> set[bytes]:
    line = [*command, "export", "--db", str(db), "--format", "stripped"]
    return {each for each in subprocess.check_output(line).splitlines() if each[:1] != b"#"}


def ratio(release: Command, flags: list[str]) -> float:
    """Print both runs, and give our CPU time over the release's."""
    with tempfile.TemporaryDirectory() as scratch:
        theirs, ours = Path(scratch, "release"), Path(scratch, "ours")
        costs = mine_at_once({theirs: release, ours: STREAMGEN}, flags)
        old, new = ids_and_terms(release, theirs), ids_and_terms(STREAMGEN, ours)
    if old != new:
        sys.exit(f"the versions differ in {len(old ^ new):,} lines of ids and terms")
    for db in theirs, ours:
        seconds, peak = costs[db]
        print(f"{db.name:8}{len(new):,} sequences  CPU {seconds:.1f} s  memory {peak / 1e6:.0f} MB")
    return costs[ours].cpu_seconds / costs[theirs].cpu_seconds


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0], allow_abbrev=False)
    parser.add_argument("--release", type=Path, required=True, metavar="PYTHON")
    parser.add_argument("--rounds", type=int, default=1, metavar="N", help="give the mean of N")
    args, flags = parser.parse_known_args()
    # Without -I it would import this checkout.
    release = str(args.release.absolute()), "-I", *STREAMGEN[1:]
    ratios = [ratio(release, flags) for _ in range(args.rounds)]
    each = ", ".join(f"{value:.2f}" for value in ratios)
    print(f"All ids and terms agree. Our CPU time over the release's: {each}")
    print(f"mean {statistics.mean(ratios):.2f}")


if __name__ == "__main__":
    main()
