"""Times pairs of equivalent sentences, of which the first names neighbours through quantifiers.

    python -m benchmarks.steps [--terms 8 80] [--file F] [--release PYTHON]

Each is timed in this process, with empty caches, and as `streamgen count` from start to exit. A
time is the least CPU time of a few runs. The target is a ratio of at most 2.
"""

import argparse
import resource
import subprocess
import sys
from collections.abc import Callable
from functools import partial
from itertools import pairwise
from pathlib import Path

from benchmarks.counting import cold_timer
from streamgen import parse, spectrum


def every(rule: str, names: str = "ABC") -> str:
    """State a rule about # for each predicate, and tie each to the next, so that none is apart."""
    ties = (f"(V x {a}(x) | {b}(x))" for a, b in pairwise(names))
    return " & ".join([*(f"({rule.replace('#', name)})" for name in names), *ties])


def pair(one: str, other: str, names: str = "ABC", rest: str = "") -> tuple[str, str]:
    return every(one, names) + rest, every(other, names) + rest


BETWEEN = "V x ~((E y x = y + 1 & #(y)) & (E y y = x + 1 & #(y)))"
APART = "V x V y y = x + 2 -> ~(#(x) & #(y))"
PAIRS = {
    "both neighbours": pair(BETWEEN, APART, "ABCD"),
    "duals": pair("V x (V y x = y + 1 -> ~#(y)) | (V y y = x + 1 -> ~#(y))", APART, "ABCD"),
    "exactly one": pair("V x ~((E=1 y x = y + 1 & #(y)) & (E=1 y y = x + 1 & #(y)))", APART),
    "at most one": pair("V x E<=1 y (x = y + 1 | y = x + 1) & #(y)", APART),
    "nested": pair("V x #(x) -> ~(E y y = x + 1 & (E x x = y + 1 & #(x)))", APART),
    "longer steps": pair(
        "V x ~((E y x = y + 2 & #(y)) & (E y y = x + 1 & #(y)))", APART.replace("+ 2", "+ 3")
    ),
    "a circle": pair(BETWEEN.replace("+ 1", "+ 1 mod n"), APART.replace("+ 2", "+ 2 mod n")),
    "an order too": pair(BETWEEN, APART, rest=" & (V x A(x) & B(x) -> (E y y > x & ~C(y)))"),
    "a constraint": pair(BETWEEN, APART, rest=" & |A| <= n/2"),
    "weights": pair(BETWEEN, APART, rest="; weight A = 2, 1/3"),
    "a relation apart": pair(BETWEEN, APART, rest=" & permutation(R) & (V x ~R(x, x))"),
    "a graph": pair(BETWEEN, APART, rest=" & graph(R) & (V x V y R(x, y) -> ~(A(x) & A(y)))"),
    "fixed points": pair(BETWEEN, APART, rest=" & permutation(R) & (V x A(x) <-> R(x, x))"),
    "evidence": pair(BETWEEN, APART, rest="; given A(a); any order"),
}


def by_command(python: Path, text: str, terms: int, limit: float) -> tuple[float, str | None]:
    """Give the CPU seconds of `streamgen count`, and its terms unless it reached the limit."""

    def used() -> float:
        return sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])

    isolated = ["-I"] * (python != Path(sys.executable))
    flags = ["--terms", str(terms), "--time-limit", str(limit)]
    command = [python, *isolated, "-m", "streamgen", "count", text, *flags]
    start = used()
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    return used() - start, None if done.returncode else done.stdout.strip()


def compared(timers: list[Callable[[], float]], runs: int) -> str:
    """Let the two take turns, so that the machine's drift hits both alike."""
    times = [[timer() for timer in timers] for _ in range(runs)]
    first, second = map(min, zip(*times, strict=True))
    return f"{1000 * first:8.1f} {1000 * second:8.1f} {first / second:5.2f}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0], allow_abbrev=False)
    parser.add_argument("--terms", type=int, nargs="+", default=[8, 80])
    parser.add_argument("--file", type=Path, help="take the pairs from its lines, two by two")
    parser.add_argument("--release", type=Path, metavar="PYTHON", help="also time its command")
    parser.add_argument("--limit", type=float, default=30, help="seconds for one command")
    parser.add_argument("--runs", type=int, default=1, help="of each command")
    flags = parser.parse_args()
    pairs = PAIRS
    if flags.file:
        lines = [line for line in flags.file.read_text().splitlines() if line[:1] not in "#"]
        pairs = {f"pair {i // 2 + 1}": (lines[i], lines[i + 1]) for i in range(0, len(lines), 2)}
    seconds, ours = cold_timer(), Path(sys.executable)

    def checked(python: Path, text: str, terms: int, expected: str) -> float:
        taken, printed = by_command(python, text, terms, flags.limit)
        if printed != expected and (printed or python == ours):
            sys.exit(f"the terms differ for {text}")
        return taken if printed else float("inf")

    heads = ["in process", "streamgen count", *["the release's count"] * bool(flags.release)]
    print(f"{'ms, ms and their ratio':22}", *(f"{head:>23}" for head in heads), sep=" | ")
    for name, texts in pairs.items():
        for terms in flags.terms:
            counts = [partial(spectrum, parse(text), terms) for text in texts]
            if (found := counts[0]()) != counts[1]():
                sys.exit(f"the two sentences of {name} differ")
            columns = [compared([partial(seconds, count) for count in counts], 5)]
            expected = ", ".join(map(str, found))
            for python in filter(None, [ours, flags.release]):
                commands = [partial(checked, python, text, terms, expected) for text in texts]
                columns.append(compared(commands, flags.runs if python == ours else 1))
            print(f"{name:17}{terms:5}", *columns, sep=" | ", flush=True)


if __name__ == "__main__":
    sys.set_int_max_str_digits(0)
    main()
