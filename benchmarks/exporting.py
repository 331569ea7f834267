"""Time `streamgen export` beside the mining of the same catalogue, which it should take a fifth of.

With `--beside`, another streamgen exports each catalogue too, and the bytes must be the same.
"""

import argparse
import hashlib
import subprocess
import tempfile
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

import psutil

from benchmarks.costs import Cost
from benchmarks.mining import STREAMGEN, sequences_in, serve

FORMATS = "jsonl", "csv", "stripped"
_SIZES = {"words": 1.0, "relations": 1.0, "all": 0.05}
"""The part of `--size` that is mined. The first sequences of all families are slow to count."""
_CHUNK = 1 << 22


def mined(db: Path, family: str, size: int) -> Cost:
    start = Cost.so_far()
    if serve(db, ["--family", family, "--stop-after", str(size)]).wait():
        raise SystemExit(db.with_suffix(".log").read_text()[-2000:])
    return start.elapsed()


def exported(program: Sequence[str], db: Path, form: str) -> tuple[Cost, bytes, int]:
    """Give the cost, a hash of the output, and the most bytes that its processes had allocated."""
    start, digest, peak = Cost.so_far(), hashlib.sha1(), 0
    line = [*program, "export", "--db", str(db), "--format", form]
    with subprocess.Popen(line, stdout=subprocess.PIPE) as process:
        assert process.stdout
        own = psutil.Process(process.pid)
        while chunk := process.stdout.read(_CHUNK):
            digest.update(chunk)
            with suppress(psutil.NoSuchProcess):
                memories = [each.memory_info() for each in (own, *own.children())]
                peak = max(peak, sum(each.rss - each.shared for each in memories))
    if process.returncode:
        raise SystemExit(f"{line} failed")
    return start.elapsed(), digest.digest(), peak


def report(db: Path, mining: Cost | None, forms: Sequence[str], beside: str | None) -> None:
    print(f"{db.name}: {sequences_in(db):,} sequences" + f", mined in {mining}" * bool(mining))
    for form in forms:
        cost, digest, peak = exported(STREAMGEN, db, form)
        line = f"  {form:<9}{cost}, {peak / 1e6:4.0f} MB"
        if mining:
            line += f"; {cost.wall / mining.wall:.0%} and {cost.cpu / mining.cpu:.0%} of the mining"
        if beside:
            other, expected, _ = exported([beside], db, form)
            if digest != expected:
                raise SystemExit(f"{beside} writes other {form} for {db}")
            line += f"; beside it {other}, {other.cpu / cost.cpu:.1f} times the CPU"
        print(line, flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, allow_abbrev=False)
    parser.add_argument("--size", type=int, default=64_000, help="a twentieth of it for `all`")
    parser.add_argument("--family", choices=_SIZES, nargs="+", default=list(_SIZES))
    parser.add_argument("--format", choices=FORMATS, nargs="+", default=FORMATS)
    parser.add_argument("--db", type=Path, help="export this, and mine nothing")
    parser.add_argument("--beside", metavar="PROGRAM", help="a streamgen of the same format")
    args = parser.parse_args()
    if args.db:
        report(args.db, None, args.format, args.beside)
        return
    for family in args.family:
        with tempfile.TemporaryDirectory() as scratch:
            db = Path(scratch) / family
            mining = mined(db, family, int(args.size * _SIZES[family]))
            report(db, mining, args.format, args.beside)


if __name__ == "__main__":
    main()
