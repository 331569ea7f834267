"""Time `streamgen serve` from an empty database. Flags that are not listed here go to `serve`."""

import argparse
import json
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path

import psutil

from store.migrations import open_reader
from store.tables import catalogue
from streamgen.errors import InputError

STREAMGEN = (sys.executable, "-m", "streamgen")
MARKS = (1, 26_000, 100_000, 250_000, 500_000, 750_000, 1_000_000)


@dataclass
class Run:
    seconds: float = 0.0
    sequences: int = 0
    coordinator_cpu: float = 0.0
    worker_cpu: dict[int, float] = field(default_factory=dict)
    peak_bytes: int = 0

    def __str__(self) -> str:
        cpu = self.coordinator_cpu + sum(self.worker_cpu.values())
        return (
            f"{self.sequences:>9,} sequences {self.seconds:7.1f} s  CPU {cpu:7.1f} s  "
            f"coordinator {self.coordinator_cpu / max(cpu, 0.01):5.1%}  "
            f"peak memory {self.peak_bytes / 1e6:4.0f} MB"
        )

    def sample(self, daemon: psutil.Process) -> None:
        """Memory is what all the processes allocate: resident, less files that they map."""
        allocated = 0
        with suppress(psutil.NoSuchProcess):
            for process in (daemon, *daemon.children()):
                times, memory = process.cpu_times(), process.memory_info()
                allocated += memory.rss - memory.shared
                if process is daemon:
                    self.coordinator_cpu = times.user + times.system
                else:
                    self.worker_cpu[process.pid] = times.user + times.system
        self.peak_bytes = max(self.peak_bytes, allocated)


def sequences_in(db: Path) -> int:
    try:
        with open_reader(db) as store, store.read() as txn:
            return catalogue.size(txn)
    except InputError:
        return 0


def serve(db: Path, flags: list[str]) -> "subprocess.Popen[bytes]":
    line = [*STREAMGEN, "serve", "--db", str(db), "--offline", "--exit-when-done", "--port", "0"]
    with db.with_suffix(".log").open("ab") as log:
        return subprocess.Popen([*line, *flags], stderr=log)


def mine(db: Path, flags: list[str]) -> Run:
    """Print a line at each mark; the peak on it is the peak since the mark before."""
    run, marks, peak = Run(), list(MARKS), 0
    start, stolen = time.monotonic(), _stolen()
    with serve(db, flags) as process:
        daemon = psutil.Process(process.pid)
        while process.returncode is None:
            run.sample(daemon)
            with suppress(subprocess.TimeoutExpired):
                process.wait(0.1 if run.seconds < 30 else 1)
            run.seconds, run.sequences = time.monotonic() - start, sequences_in(db)
            peak = max(peak, run.peak_bytes)
            while marks and run.sequences >= marks[0]:
                print(run, flush=True)
                del marks[0]
                run.peak_bytes = 0
    if process.returncode:
        sys.exit(db.with_suffix(".log").read_text()[-2000:])
    run.peak_bytes = peak
    print(f"the hypervisor withheld {_stolen() - stolen:.1f} s of CPU")
    return run


def _stolen() -> float:
    return getattr(psutil.cpu_times(), "steal", 0.0)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, allow_abbrev=False)
    parser.add_argument("--keep", type=Path, metavar="DIR", help="leave the database here")
    args, flags = parser.parse_known_args()
    with tempfile.TemporaryDirectory() as scratch:
        db = args.keep or Path(scratch) / "db"
        if db.exists():
            parser.error(f"{db} exists already")
        run = mine(db, flags)
        print(f"{run}  (whole run)")
        on_disk = sum(file.stat().st_blocks * 512 for file in db.iterdir())
        cpu = run.coordinator_cpu + sum(run.worker_cpu.values())
        print(f"{run.sequences / cpu * 3600:,.0f} sequences per core-hour")
        print(f"{on_disk / run.sequences:,.0f} bytes per sequence")
        report = subprocess.check_output([*STREAMGEN, "inspect", "--db", str(db), "--json"])
        print({name: json.loads(report)[name] for name in ("products", "timeouts", "backlog")})
        for name in ("counted", "sequences"):
            print(name, "by layer:", [layer[name] for layer in json.loads(report)["layers"]])


if __name__ == "__main__":
    main()
