"""Runs other counters, each in an interpreter of its own, for one term alone.

A peer's program prints its CPU seconds and its count. Reading the problem is not timed.
"""

import os
import subprocess
import tempfile
from pathlib import Path
from typing import NamedTuple

ALGORITHMS = ("incremental3", "fastv2", "fast", "recursive", "incremental")
_FRAME = """
import signal, sys, time
sys.set_int_max_str_digits(0)
{prepare}
signal.setitimer(signal.ITIMER_PROF, float(sys.argv[1]))
start = time.process_time()
count = {count}
print(time.process_time() - start, count)
"""


class Attempt(NamedTuple):
    name: str
    prepare: str
    count: str
    problem: str = ""
    """The text of the file `problem.wfomcs`."""
    folder: Path | None = None
    """The peer's checkout, unless it is installed."""


def by_wfomc(problem: str, encodings: tuple[str, ...] = ("ccs",)) -> list[Attempt]:
    """Each algorithm of WFOMC's `modk` branch, with each of its ways to encode evidence."""
    prepare = "import wfomc as w; problem = w.parse_input('problem.wfomcs')"
    count = "w.wfomc(problem, w.Algo({!r}), w.UnaryEvidenceEncoding({!r}))"
    return [
        Attempt(f"WFOMC {algorithm}", prepare, count.format(algorithm, encoding), problem)
        for algorithm in ALGORITHMS
        for encoding in encodings
    ]


def fastest(
    python: Path, attempts: list[Attempt], expected: str, limit: float
) -> tuple[float, str] | None:
    """The best time with the right count, and whose. Each is stopped at the best so far."""
    best = None
    for attempt in attempts:
        with tempfile.TemporaryDirectory() as scratch:
            Path(scratch, "problem.wfomcs").write_text(attempt.problem)
            line = [python.absolute(), "-c", _FRAME.format(**attempt._asdict()), str(limit)]
            path = {"PYTHONPATH": str(attempt.folder.absolute()) if attempt.folder else ""}
            run = subprocess.run(
                line, capture_output=True, text=True, cwd=scratch, env=os.environ | path
            )
        if not run.returncode:
            seconds, count = run.stdout.splitlines()[-1].split(maxsplit=1)
            if count != expected:
                print(f"  {attempt.name} gives another count: {count[:40]}")
            elif float(seconds) < limit:
                best = (limit := float(seconds)), attempt.name
    return best
