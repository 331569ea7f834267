"""Many terms of partitions, plane trees and paths, against a good PARI program of each series.

    python -m benchmarks.series [--terms 1000] [--only WORDS] [--repeat 3]

Both sides are timed by CPU, without start-up or printing. `streamgen.spectrum` has two parts:
reading the name, and counting, which includes finding the series that PARI is given. Each of our
runs is a fork of a process that has done its imports on other names, so nothing of the name is
cached. The best of the runs counts on both sides.
"""

import argparse
import json
import multiprocessing
import resource
import subprocess
import sys
import warnings
from statistics import geometric_mean
from time import process_time
from typing import NamedTuple

import streamgen
from benchmarks.gp import HAS_GP
from streamgen.reading import read

_HELPERS = r"""
E(k, n) = my(m = n \ k + 1); subst(eta(x + O(x^(m + 1))), x, x^k) + O(x^(n + 1));
root(p, n, e = 1/2) = (p + O(x^(n + 4)))^e;
over(s, c) = my(v = Vec(s)); v[1] /= c; for(i = 2, #v, v[i] = (v[i] - v[i - 1]) / c); Ser(v);
euler(parts, n) = my(v = vector(n + 1)); v[1] = 1; \
  foreach(parts, k, for(i = k + 1, n + 1, v[i] += v[i - k])); Ser(v);
strict(parts, n, sign = 1) = my(p = 1 + O(x^(n + 1))); foreach(parts, k, p += sign * p * x^k); p;
jacobi(a, b, n) = my(v = vector(n + 1), m = sqrtint(2 * n) + 1); \
  for(k = -m, m, my(e = (a * k^2 + b * k) / 2); if(e <= n, v[e + 1] += (-1)^k)); Ser(v);
newton(f, y, n) = my(d = deriv(f, 'y), m = 1); \
  while(m <= n, m = min(2 * m, n + 1); y = truncate(y) + O(x^m); \
    y -= subst(f, 'y, y) / subst(d, 'y, y)); y;
ceiling(h, b) = my(f = 0); for(i = 0, h, f = 1 / (1 - b * x - x^(1 + b) * f)); f;
"""
"""A power 1/2 takes linear time, where `sqrt` is 40 times as slow. `over` divides by c + x."""

SERIES = {
    "partitions": "1 / E(1, n)",
    "partitions into distinct parts": "E(2, n) / E(1, n)",
    "partitions into odd parts": "E(2, n) / E(1, n)",
    "partitions with no part 5": "(1 - x^5) / E(1, n)",
    "partitions into parts congruent to 1 or 4 mod 5": "jacobi(5, 1, n) / E(1, n)",
    "partitions in which any two parts differ by at least 2": "jacobi(5, 1, n) / E(1, n)",
    "partitions in which no part occurs more than twice": "E(3, n) / E(1, n)",
    "partitions in which the odd parts are distinct": "E(2, n) / E(1, n) / E(4, n)",
    "partitions into an even number of parts": "(1 / E(1, n) + E(1, n) / E(2, n)) / 2",
    "partitions into parts of size at most 10": "1 / prod(k = 1, 10, 1 - x^k) + O(x^(n + 1))",
    "partitions into exactly 7 parts": "x^7 / prod(k = 1, 7, 1 - x^k) + O(x^(n + 1))",
    "partitions into primes": "euler(primes([2, n]), n)",
    "partitions into squares": "euler([k^2 | k <- [1..sqrtint(n)]], n)",
    "partitions into an odd number of distinct primes": (
        "(strict(primes([2, n]), n) - strict(primes([2, n]), n, -1)) / 2"
    ),
    "overpartitions": "1 / jacobi(2, 0, n)",
    "plane trees with n edges": "(1 - root(1 - 4*x, n)) / (2*x)",
    "plane trees with n edges in which every node has at most three children": (
        "newton(1 + x*y + (x*y)^2 + (x*y)^3 - y, 1, n)"
    ),
    "plane trees with n edges with no nodes of outdegree 1": (
        "over((1 + x - root(1 - 2*x - 3*x^2, n)) / (2*x), 1)"
    ),
    "plane trees with n edges of height at most 5": "ceiling(5, 0) + O(x^(n + 1))",
    "plane trees with n edges and an odd number of leaves": (
        "(root(1 + 4*x^2, n) - root(1 - 4*x, n) - 2*x) / (4*x)"
    ),
    "plane trees with n edges having exactly three leaves": (
        "Ser(vector(n + 1, k, if(k > 1, binomial(k - 1, 3) * binomial(k - 1, 2) / (k - 1))))"
    ),
    "full ternary trees with n internal nodes": (
        "my(t = 1); Ser(vector(n + 1, k, if(k > 1, t = t * 3 * (3*k - 4) * (3*k - 5)"
        " / ((2*k - 2) * (2*k - 1)), 1)))"
    ),
    "Dyck paths with no hills": "over((1 + 2*x - root(1 - 4*x, n)) / (2*x), 2)",
    "Dyck paths avoiding UUU": "(1 - x - root(1 - 2*x - 3*x^2, n)) / (2*x^2)",
    "Dyck paths of height at most 3": "ceiling(3, 0) + O(x^(n + 1))",
    "Dyck paths with no ascent of length 3": ("newton((1 - x*y) * (y + (x*y)^3) - 1, 1, n)"),
    "Dyck paths with no peaks at even height": "(1 + x - root(1 - 2*x - 3*x^2, n)) / (2*x)",
    "Motzkin paths": "(1 - x - root(1 - 2*x - 3*x^2, n)) / (2*x^2)",
    "Motzkin paths with no UHD": "my(b = 1 - x + x^3); (b - root(b^2 - 4*x^2, n)) / (2*x^2)",
    "peakless Motzkin paths": "my(b = 1 - x + x^2); (b - root(b^2 - 4*x^2, n)) / (2*x^2)",
    "Schroeder paths": "(1 - x - root(1 - 6*x + x^2, n)) / (2*x)",
    "Delannoy paths": "root(1 - 6*x + x^2, n, -1/2)",
    "bridges of length n with steps (1,1), (1,0), (1,-2)": (
        "my(e = newton(1 + x*y + (x*y)^3 - y, 1, n + 1)); 1 + x * e' / e"
    ),
    "excursions of length n with steps (1,1), (1,0), (1,-2)": (
        "newton(1 + x*y + (x*y)^3 - y, 1, n)"
    ),
}
"""For each name, its series in x to the order n."""
_WARM_UP = (
    "partitions into parts not divisible by 7",
    "plane trees with n nodes with no nodes of outdegree 2",
    "Schroeder paths with no peaks at height 3",
)
_PRIME = 2**61 - 1


def in_pari(series: str, terms: int, repeat: int) -> tuple[float, list[int]]:
    """Give the seconds of a call and the terms' residues. Calls repeat for 30 ms or more."""
    script = f"""{_HELPERS}
seq(n) = {series};
timed() = my(k = 0, t = getabstime()); \
  until(getabstime() - t >= 30, s = seq({terms}); k++); (getabstime() - t) / k / 1000.;
printf("%.9f\\n", vecmin(vector({repeat}, i, timed())));
print(vector({terms}, k, polcoef(s, k) % {_PRIME}));
"""
    command = ["gp", "-q", "-f", "-s", "2G", "-D", "colors=no", "-D", "nbthreads=1"]
    done = subprocess.run(command, input=script, capture_output=True, text=True, check=True)
    if done.stderr:
        sys.exit(done.stderr)
    seconds, residues = done.stdout.splitlines()
    return float(seconds), json.loads(residues)


class Run(NamedTuple):
    counting: float
    reading: float
    megabytes: float
    """By how much the process grew."""
    residues: list[int]


def _counted(name: str, terms: int) -> Run:
    for other in _WARM_UP:  # A fork's first writes copy its pages.
        streamgen.spectrum(other, 300)
    before, start = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss, process_time()
    definition = read(name)
    middle = process_time()
    found = list(definition.terms(terms))
    end = process_time()
    grown = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss - before
    return Run(end - middle, middle - start, grown / 1024, [int(each % _PRIME) for each in found])


def in_streamgen(name: str, terms: int, repeat: int) -> Run:
    with multiprocessing.get_context("fork").Pool(1, maxtasksperchild=1) as pool:
        return min(pool.apply(_counted, (name, terms)) for _ in range(repeat))


def _summary(label: str, ours: list[float], theirs: list[float]) -> str:
    ratios = [a / b for a, b in zip(ours, theirs, strict=True)]
    return (
        f"{label}: {sum(ours) * 1000:.0f} ms against {sum(theirs) * 1000:.0f} in all; no slower on "
        f"{sum(each <= 1 for each in ratios)} of {len(ratios)}; "
        f"the ratios' geometric mean is {geometric_mean(ratios):.2f}"
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--terms", type=int, default=1000)
    parser.add_argument("--only", default="", help="take only the names with these words")
    parser.add_argument("--repeat", type=int, default=3)
    options = parser.parse_args()
    if not HAS_GP:
        sys.exit("this needs gp")
    warnings.simplefilter("ignore", streamgen.ReadingWarning)
    for name in _WARM_UP:
        streamgen.spectrum(name, 400)
    print("  read ms  count ms   PARI ms  count/PARI    MB")
    runs, peers = [], []
    for name in (each for each in SERIES if options.only in each):
        theirs, expected = in_pari(SERIES[name], options.terms, options.repeat)
        run = in_streamgen(name, options.terms, options.repeat)
        if run.residues != expected:
            sys.exit(f"the terms differ: {name}")
        runs.append(run)
        peers.append(theirs)
        times = " ".join(f"{each * 1000:9.2f}" for each in (run.reading, run.counting, theirs))
        print(f"{times} {run.counting / theirs:11.2f} {run.megabytes:5.0f}  {name}", flush=True)
    print(_summary("counting", [run.counting for run in runs], peers))
    print(_summary("with reading", [run.reading + run.counting for run in runs], peers))


if __name__ == "__main__":
    main()
