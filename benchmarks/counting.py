"""Time the counter: deep terms, ten terms of the paper's sentences, and the start of `count`.

Run it as `python -m benchmarks.counting`.

With --peer, WFOMC's `modk` branch is run side by side, for the last term alone, and its best
algorithm is reported. All times but the start-up are CPU time within the process.
"""

import argparse
import gc
import random
import statistics
import subprocess
import sys
import time
from collections.abc import Callable
from functools import _lru_cache_wrapper, partial
from pathlib import Path
from typing import NamedTuple

from benchmarks.peers import by_wfomc, fastest
from streamgen import parse, spectrum
from streamgen.counting.mined import clause_terms
from streamgen.families.relations.language import PRESETS, prefixes
from streamgen.logic.clauses import Clauses, format_clauses
from streamgen.logic.numerals import to_decimal
from tests.sampling import random_clause


class Case(NamedTuple):
    name: str
    n: int
    clauses: tuple[str, ...]
    """In the syntax of WFOMC, which both counters read."""


def pairs(body: str) -> str:
    return rf"\forall X: (\forall Y: ({body}))"


def each(count: str, body: str) -> str:
    return rf"\forall X: (\exists{count and f'_{{{count}}}'} Y: ({body}))"


def lines(k: int) -> tuple[str, ...]:
    return each(f"={k}", "B(X,Y)"), each(f"={k}", "B(Y,X)")


def degree(count: str) -> tuple[str, ...]:
    return LOOPLESS, SYMMETRIC, each(count, "B(X,Y)")


LOOPLESS = r"\forall X: (~B(X,X))"
SYMMETRIC = pairs("B(X,Y) -> B(Y,X)")
TWO_COLOURS = pairs("B(X,Y) -> ~(R(X) & R(Y)) & (R(X) | R(Y))")
THREE_COLOURS = (
    r"\forall X: (~R(X) | ~G(X))",
    pairs("B(X,Y) -> ~(R(X) & R(Y)) & ~(G(X) & G(Y)) & (R(X) | G(X) | R(Y) | G(Y))"),
)
TARGETS = (
    Case("2-regular graphs, A001205", 60, degree("=2")),
    Case("3-regular graphs, A002829", 40, degree("=3")),
    Case("derangements, A000166", 60, (LOOPLESS, *lines(1))),
    Case("two ones in each line, A001499", 12, lines(2)),
    Case("A086193", 100, (LOOPLESS, each("", "B(X,Y)"), each("", "B(Y,X)"))),
    Case("A290840", 30, (pairs("U(X) | ~U(Y) | B(X,Y)"), each("=1", "~B(X,Y)"))),
)
RELATIVES = (
    Case("4-regular graphs", 30, degree("=4")),
    Case("5-regular graphs", 20, degree("=5")),
    Case("2-coloured 3-regular graphs", 30, (*degree("=3"), TWO_COLOURS)),
    Case("3-coloured 2-regular graphs", 30, (*degree("=2"), *THREE_COLOURS)),
    Case("3-coloured 3-regular graphs", 14, (*degree("=3"), *THREE_COLOURS)),
    Case("three ones in each line", 10, lines(3)),
    Case("2-regular digraphs", 16, (LOOPLESS, *lines(2))),
    Case("3-regular digraphs", 9, (LOOPLESS, *lines(3))),
    Case("out-degree 3", 40, (each("=3", "B(X,Y)"),)),
    Case("partial functions", 60, (each("<=1", "B(X,Y)"),)),
    Case("oriented, out-degree 2", 30, (pairs("~B(X,Y) | ~B(Y,X)"), each("=2", "B(X,Y)"))),
    Case("degrees at most 2", 40, degree("<=2")),
    Case("degrees at most 3", 30, degree("<=3")),
    Case("involutions", 100, (SYMMETRIC, each("=1", "B(X,Y)"))),
    Case("3-coloured functions", 30, (each("=1", "B(X,Y)"), *THREE_COLOURS)),
    Case("3-coloured, out-degree 2", 20, (each("=2", "B(X,Y)"), *THREE_COLOURS)),
    Case("3-coloured permutations", 30, (*lines(1), *THREE_COLOURS)),
)


def cold_timer() -> Callable[[Callable[[], object]], float]:
    """A function that gives the CPU seconds of a call, with every cache of ours emptied first."""
    spectrum("V x E=1 y B(x, y)", 1)
    caches = [
        thing
        for thing in gc.get_objects()
        if isinstance(thing, _lru_cache_wrapper)
        and thing.__module__.startswith("streamgen.counting")
    ]

    def seconds(call: Callable[[], object]) -> float:
        for cache in caches:
            cache.cache_clear()
        start = time.process_time()
        call()
        return time.process_time() - start

    return seconds


def peer_time(python: Path, text: str, n: int, expected: str, limit: float) -> str:
    best = fastest(python, by_wfomc(f"{text}\n\ndomain = {n}\n"), expected, limit)
    return "{:8.3f} s  {}".format(*best) if best else f"over {limit:g} s, or failed"


def deep(cases: list[Case], peer: Path | None, limit: float) -> None:
    seconds = cold_timer()
    print(f"{'':32}   n  terms 1..n" + ("  the peer, term n" if peer else ""))
    for name, n, clauses in cases:
        text = " &\n".join(clauses)
        sentence, terms = parse(text), []
        ours = seconds(lambda: terms.extend(spectrum(sentence, n)))  # noqa: B023
        theirs = peer_time(peer, text, n, to_decimal(terms[-1]), limit) if peer else ""
        print(f"{name:32} {n:3}  {ours:8.3f} s  {theirs}", flush=True)


def paper_sentence(rng: random.Random) -> Clauses:
    """One or two clauses of up to five literals, or of one under a counting quantifier."""
    language = PRESETS["paper-c2"]
    plain = prefixes(language, 2)
    chosen = rng.choices(prefixes(language, 1), k=rng.randint(1, 2))
    return tuple(random_clause(rng, p, longest=5 if p in plain else 1) for p in chosen)


def shallow(samples: int) -> None:
    seconds, rng = cold_timer(), random.Random(0)
    sentences = [paper_sentence(rng) for _ in range(samples)]
    calls = {
        "clause_terms": [partial(clause_terms, clauses, 10) for clauses in sentences],
        "spectrum": [partial(spectrum, parse(format_clauses(s)), 10) for s in sentences],
        "spectrum of text": [partial(spectrum, format_clauses(s), 10) for s in sentences],
    }
    for name, batch in calls.items():
        times = [1000 * seconds(call) for call in batch]
        median, ninth = statistics.median(times), statistics.quantiles(times, n=10)[-1]
        print(f"ten terms, {name}: median {median:.2f} ms, 90% within {ninth:.2f} ms")


def start_up(runs: int = 9) -> None:
    times = []
    for _ in range(runs):
        start = time.monotonic()
        line = [sys.executable, "-m", "streamgen", "count", "(V x E y B(x, y))"]
        subprocess.run(line, capture_output=True, check=True)
        times.append(time.monotonic() - start)
    print(f"streamgen count, start to exit: median {statistics.median(times):.3f} s")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, allow_abbrev=False)
    parser.add_argument("--peer", type=Path, metavar="PYTHON", help="an interpreter with wfomc")
    parser.add_argument("--peer-limit", type=float, default=10, metavar="SECONDS")
    parser.add_argument("--relatives", action="store_true", help="add sentences of the same kinds")
    parser.add_argument("--only", metavar="TEXT", help="just the deep cases with this in the name")
    args = parser.parse_args()
    if args.peer:
        try:
            subprocess.run([args.peer, "-c", "import wfomc"], capture_output=True, check=True)
        except (OSError, subprocess.CalledProcessError):
            parser.error(f"--peer: {args.peer} is not an interpreter that can import wfomc")
    cases = TARGETS + RELATIVES if args.relatives or args.only else TARGETS
    deep([case for case in cases if (args.only or "") in case.name], args.peer, args.peer_limit)
    if not args.only:
        shallow(500)
        start_up()


if __name__ == "__main__":
    main()
