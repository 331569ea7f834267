"""`improve` on the entries of a clone: what it finds, how long it takes, and whether it is right.

python -m benchmarks.improve CLONE

Each entry has a process of its own. PARI/GP then checks every formula to paste, as it is written,
against the entry's data and a longer count. It shares no code with the reader or the proofs.
"""

import argparse
import json
import re
import resource
import subprocess
import sys
import time
from collections import Counter
from contextlib import suppress
from pathlib import Path
from statistics import median

from streamgen.alarm import take_within
from streamgen.errors import InputError
from streamgen.explain.given import named_by
from streamgen.oeis.clone import Clone, read_entry

TERMS, SECONDS = (50, 400), 5.0
ARRAYS = re.compile(r"X.*arrays")


def timed(file, clone):
    """Give an entry's report, and the seconds of the clock and of the CPU from start to exit."""

    def used():
        return sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])

    command = [sys.executable, "-m", "streamgen", "improve", file.stem, "--json"]
    start, before = time.perf_counter(), used()
    result = subprocess.run([*command, "--oeis-data", clone], capture_output=True, check=False)
    return json.loads(result.stdout), time.perf_counter() - start, used() - before


def terms_of(entry):
    """The data, and then the count, which must not be shifted against them."""
    subject, counted = named_by(entry), []
    for reach in TERMS:
        with suppress(InputError):
            counted = max(counted, take_within(SECONDS, subject.terms(reach)), key=len)
    return [*map(int, entry.terms), *counted[entry.offset + len(entry.terms) - 1 :]]


def is_right(line, terms, offset):
    """Give None for a formula that GP cannot take. It runs only arithmetic."""
    text = re.sub(r"(,? for the terms .*)?( \(proved .*)?\. - ~~~~$", "", line.split(" ", 2)[2])
    last = offset + len(terms) - 1
    if found := re.fullmatch(r"(E\.g|G)\.f\.: (.*)", text):
        formula, scale = found[2], "n!" if found[1] == "E.g" else "1"
        test = f"x='x+O('x^{last + 50}); f={formula}; "
        test += f"print(sum(n={offset},{last},polcoef(f,n)*{scale}!=a(n)))"
    elif found := re.fullmatch(r"(.*) for n >= (\d+)(?: with n == \d+ \(mod (\d+)\))?", text):
        formula, start, step = found[1], int(found[2]), int(found[3] or 1)
        start += (int(re.findall(r"== (\d+)", text)[0]) - start) % step if found[3] else 0
        left, right = formula.split("=")
        test = f"s=0; forstep(n={start},{last - 9},{step},s+=(({left})!=({right}))); print(s)"
        if start > last - 9:
            return None
    else:
        return None
    if not re.fullmatch(r"(?:[-+*/^()=\d nxa]|sqrt|exp|log)*", formula):
        return None
    program = f"v={terms};\na(n)=v[n+1-({offset})];\n{test}\n"
    result = subprocess.run(
        ["gp", "-qf", "-s", "1G"], input=program, capture_output=True, text=True, check=False
    )
    return None if result.stderr else result.stdout.strip() == "0"


def checked(finding, report, entry, terms):
    if finding["kind"] in ("proves", "formula"):
        return is_right(finding["line"], terms, entry.offset)
    if finding["kind"] == "terms":
        rows = [tuple(map(int, row.split())) for row in report["bfile"].splitlines()]
        return all(a == b for a, b in zip(rows, enumerate(terms, entry.offset), strict=False))
    return None


def main():
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("clone", type=Path)
    clone = parser.parse_args().clone
    tally, times = Counter(), []
    for file in sorted(Clone(clone).files()):
        report, *seconds = timed(file, clone)
        kinds = [each["kind"] for each in report["findings"]]
        tally.update(["entries", report["status"], *(f"entries with {each}" for each in {*kinds})])
        tally.update([*kinds, *["unsettled"] * len(report["unsettled"])])
        if not kinds:
            continue
        entry = read_entry(file)
        if ARRAYS.search(entry.name) and {"proves", "refutes"} & {*kinds}:
            times.append(seconds)
        terms = terms_of(entry)
        for finding in report["findings"]:
            outcome = {True: "confirmed", False: "WRONG", None: "to check by other means"}[
                checked(finding, report, entry, terms)
            ]
            tally[outcome] += 1
            if outcome != "confirmed":
                print(f"{outcome}: {finding['line'][:200]}", flush=True)
    print(*(f"{count:6} {name}" for name, count in sorted(tally.items())), sep="\n")
    for name, own in zip(("clock", "CPU"), zip(*times, strict=True), strict=False):
        fast = f"{sum(each < 1 for each in own)} of {len(own)} under a second"
        print(f"arrays settled, {name}: median {median(own):.2f} s, most {max(own):.2f} s, {fast}")
    return int(bool(tally["WRONG"]))


if __name__ == "__main__":
    sys.exit(main())
