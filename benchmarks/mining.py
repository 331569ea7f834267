"""Time `streamgen serve` from an empty database. Flags that are not listed here go to `serve`.

With `--seconds` it stops after that time, and prints the peak memory of each kind of process in
each twelfth of it.
"""

import argparse
import json
import math
import subprocess
import sys
import tempfile
import time
from collections import Counter
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path

import psutil

from store.migrations import open_reader
from store.tables import catalogue
from streamgen.errors import InputError

STREAMGEN = (sys.executable, "-m", "streamgen")
MARKS = (1, 26_000, 100_000, 250_000, 500_000, 750_000, 1_000_000)
ROLES = ("coordinator", "general", "slow-lane", "word-index")
_PERIODS = 12


@dataclass
class Run:
    seconds: float = 0.0
    sequences: int = 0
    coordinator_cpu: float = 0.0
    worker_cpu: dict[int, float] = field(default_factory=dict)
    peak_bytes: int = 0
    peak_by_role: Counter[str] = field(default_factory=Counter)

    def __str__(self) -> str:
        cpu = self.coordinator_cpu + sum(self.worker_cpu.values())
        return (
            f"{self.sequences:>9,} sequences {self.seconds:7.1f} s  CPU {cpu:7.1f} s  "
            f"coordinator {self.coordinator_cpu / max(cpu, 0.01):5.1%}  "
            f"peak memory {self.peak_bytes / 1e6:4.0f} MB"
        )

    def sample(self, daemon: psutil.Process) -> None:
        """Memory is what all the processes allocate: resident, less files that they map."""
        allocated, processes = Counter[str](), [daemon]
        with suppress(psutil.NoSuchProcess):
            processes += daemon.children()
        for process in processes:
            with suppress(psutil.NoSuchProcess):
                times, memory, line = process.cpu_times(), process.memory_info(), process.cmdline()
                # Until it has started its own program, a child shows the daemon's memory.
                if process is daemon or "stages.worker" in line:
                    role = "coordinator" if process is daemon else line[-1]
                    allocated[role] += memory.rss - memory.shared
                if process is daemon:
                    self.coordinator_cpu = times.user + times.system
                else:
                    self.worker_cpu[process.pid] = times.user + times.system
        self.peak_bytes = max(self.peak_bytes, allocated.total())
        self.peak_by_role |= allocated

    def by_role(self) -> str:
        return ", ".join(f"{role} {self.peak_by_role[role] / 1e6:.0f}" for role in ROLES)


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


def mine(db: Path, flags: list[str], seconds: float = math.inf) -> Run:
    """Print a line at each mark, of size or of time. Its peaks are those since the mark before."""
    is_timed = seconds < math.inf
    periods = [seconds * (k + 1) / _PERIODS for k in range(_PERIODS)]
    run, marks, peak = Run(), periods if is_timed else list(MARKS), 0
    start, stolen = time.monotonic(), _stolen()
    with serve(db, flags) as process:
        daemon = psutil.Process(process.pid)
        while process.returncode is None and run.seconds < seconds:
            run.sample(daemon)
            with suppress(subprocess.TimeoutExpired):
                process.wait(0.1 if run.seconds < 30 else 0.5)
            run.seconds, run.sequences = time.monotonic() - start, sequences_in(db)
            peak = max(peak, run.peak_bytes)
            while marks and (run.seconds if is_timed else run.sequences) >= marks[0]:
                print(f"{run} ({run.by_role()})" if is_timed else run, flush=True)
                del marks[0]
                run.peak_bytes, run.peak_by_role = 0, Counter()
        process.terminate()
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
    parser.add_argument("--seconds", type=float, default=math.inf, help="stop after so long")
    args, flags = parser.parse_known_args()
    with tempfile.TemporaryDirectory() as scratch:
        db = args.keep or Path(scratch) / "db"
        if db.exists():
            parser.error(f"{db} exists already")
        run = mine(db, flags, args.seconds)
        print(f"{run}  (whole run)")
        on_disk = sum(file.stat().st_blocks * 512 for file in db.iterdir())
        cpu = run.coordinator_cpu + sum(run.worker_cpu.values())
        print(f"{run.sequences / cpu * 3600:,.0f} sequences per core-hour")
        print(f"{on_disk / max(1, run.sequences):,.0f} bytes per sequence")
        report = subprocess.check_output([*STREAMGEN, "inspect", "--db", str(db), "--json"])
        print({name: json.loads(report)[name] for name in ("products", "timeouts", "backlog")})
        for name in ("counted", "sequences"):
            print(name, "by layer:", [layer[name] for layer in json.loads(report)["layers"]])


if __name__ == "__main__":
    main()
