"""Time `streamgen.spectrum` on classes with one or two patterns of length 4 or 5, beside peers.

Each count has a process of its own. Times are CPU times without start-up, and ours include reading
the name. Our memory is by how much the count raises the peak resident size.
"""

import argparse
import os
import random
import resource
import statistics
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator
from functools import partial
from itertools import cycle, islice
from pathlib import Path
from typing import NamedTuple

Basis = tuple[str, ...]
_SHAPES = (4,), (4, 4), (4, 5), (4, 4), (5, 5), (5,)
_FRAME = """
import sys, time
{prepare}
def peak():
    return int(open("/proc/self/status").read().split("VmHWM:")[1].split()[0]) / 1024
for _ in range(3):
    count("132,4321", 6)
before, start = peak(), time.process_time()
terms = count(sys.argv[1], int(sys.argv[2]))
print(time.process_time() - start, peak() - before, *terms)
"""
_STREAMGEN = "import streamgen; count = lambda basis, n: streamgen.spectrum(f'Av({basis})', n)"
_PERMUTA = (
    "import permuta; count = lambda basis, n: permuta.Av.from_string(basis).enumeration(n)[1:]"
)


class Count(NamedTuple):
    seconds: float
    megabytes: float
    terms: list[str]


Counter = Callable[[Basis, int], Count]


def spread(seed: int) -> Iterator[Basis]:
    """Draw bases of each shape in turn. Neither pattern of a pair contains the other."""
    rng = random.Random(seed)
    for shape in cycle(_SHAPES):
        while True:
            basis = tuple("".join(rng.sample("12345"[:k], k)) for k in shape)
            if len(basis) == 1 or basis[0] not in {basis[1], *_shortened(basis[1])}:
                yield basis
                break


def _shortened(pattern: str) -> Iterator[str]:
    for gone in pattern:
        yield "".join(str(int(each) - (each > gone)) for each in pattern if each != gone)


def by_python(python: str, prepare: str, basis: Basis, n: int, folder: Path | None = None) -> Count:
    line = [python, "-P", "-c", _FRAME.format(prepare=prepare), ",".join(basis), str(n)]
    path = {"PYTHONPATH": str(folder.absolute())} if folder else {}
    run = subprocess.run(line, stdout=subprocess.PIPE, text=True, check=True, env=os.environ | path)
    seconds, megabytes, *terms = run.stdout.split()
    return Count(float(seconds), float(megabytes), terms)


def by_streamgen(basis: Basis, n: int, folder: Path | None = None) -> Count:
    """One reading of a millisecond or so is noisy, so there take the median of three processes."""
    run = partial(by_python, sys.executable, _STREAMGEN, basis, n, folder)
    return first if (first := run()).seconds > 0.003 else sorted([first, run(), run()])[1]


def by_kuszmaul(program: Path, basis: Basis, n: int) -> Count:
    """A short count is a small difference of two start-ups, so there take the median of many."""
    run = partial(_by_kuszmaul_once, program, basis, n)
    return first if (first := run()).seconds > 0.003 else sorted(run() for _ in range(101))[50]


def _by_kuszmaul_once(program: Path, basis: Basis, n: int) -> Count:
    """The program's own timer reads the wall clock, so take off the time of a run on no class."""
    with tempfile.TemporaryDirectory() as scratch:
        given, found = Path(scratch, "given"), Path(scratch, "found")
        spent = []
        for text in "", " ".join(basis):
            given.write_text(text)
            before = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
            line = [program.absolute(), "av", given, found, str(n), "0"]
            subprocess.run(line, stdout=subprocess.DEVNULL, check=True)
            spent.append(sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - before)
        return Count(spent[1] - spent[0], 0, found.read_text().splitlines()[1].split())


def compare(bases: list[Basis], n: int, peers: dict[str, Counter]) -> None:
    print(f"\nto n = {n}")
    counts, ratios = [], {name: list[tuple[float, str]]() for name in peers}
    for basis in bases:
        label = f"Av({', '.join(basis)})"
        counts.append(ours := by_streamgen(basis, n))
        row = f"{label:17} {ours.seconds * 1000:8.2f} ms {ours.megabytes:5.1f} MB"
        for name, peer in peers.items():
            theirs = peer(basis, n)
            if theirs.terms != ours.terms:
                sys.exit(f"{label}: {name} has {theirs.terms}, and we have {ours.terms}")
            ratios[name].append((ratio := theirs.seconds / ours.seconds, label))
            row += f" | {name} {theirs.seconds:7.3f} s, {ratio:7.1f} times ours"
        print(row, flush=True)
    times = [each.seconds * 1000 for each in counts]
    print(
        f"streamgen: median {statistics.median(times):.2f} ms, slowest {max(times):.2f} ms, "
        f"at most {max(each.megabytes for each in counts):.1f} MB"
    )
    for name, found in ratios.items():
        median, (worst, label) = statistics.median(ratio for ratio, _ in found), min(found)
        print(f"{name}'s time over ours: median {median:.1f}, worst {worst:.1f} for {label}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, allow_abbrev=False)
    parser.add_argument("--permuta", metavar="PYTHON", help="has Permuta, which counts to n = 10")
    parser.add_argument(
        "--kuszmaul", type=Path, metavar="RUNTESTS", help="of patternavoidance; counts to n = 13"
    )
    parser.add_argument("--other", type=Path, metavar="DIR", help="a checkout of another version")
    parser.add_argument("--sizes", type=int, nargs="+", default=[10, 13, 15], metavar="N")
    parser.add_argument("--classes", type=int, default=4, help="how many to draw")
    parser.add_argument("--also", nargs="+", default=[], metavar="BASIS", help="such as 1234,4321")
    parser.add_argument("--seed", type=int, default=0)
    args = parser.parse_args()
    bases = [tuple(each.split(",")) for each in args.also]
    bases += islice(spread(args.seed), args.classes)
    for n in args.sizes:
        peers: dict[str, Counter] = {}
        if args.other:
            peers["the other"] = partial(by_streamgen, folder=args.other)
        if args.permuta and n <= 10:
            peers["Permuta"] = partial(by_python, args.permuta, _PERMUTA)
        if args.kuszmaul and 10 < n <= 13:
            peers["Kuszmaul"] = partial(by_kuszmaul, args.kuszmaul)
        compare(bases, n, peers)


if __name__ == "__main__":
    main()
