"""Mine every family for a fixed time, then count the sequences that an OEIS dump has.

A sequence matches an entry if, with up to three first terms of one of them left out, they agree
over their whole overlap, and that has 7 terms, 20 digits and 5 distinct values. It is *aligned* if
none of our terms is left out. Shifted copies of a sequence match the same entry, so the figure to
quote is that of distinct entries. Triangles are counted apart, by the rule of
benchmarks/triangles.py. Flags that are not listed here go to `serve`.
"""

import argparse
import re
import subprocess
import sys
import tempfile
import time
from collections import Counter, defaultdict
from collections.abc import Collection, Iterator
from contextlib import suppress
from pathlib import Path

import psutil

from benchmarks.mining import Run, serve
from benchmarks.triangles import Explained
from store.engine.database import NoStoreError
from store.migrations import open_reader
from store.queries.filters import Filter
from store.queries.listing import walk
from store.queries.summary import summarise
from streamgen.oeis.dumps import find_dump, read_names, read_terms

TERMS, DIGITS, VALUES, SHIFTS = 7, 20, 5, range(4)
COUNTS = re.compile(r"(a\(n\) (is|=) )?(the )?(total )?number of |triangle.*number of ", re.I)
ARRAYS = re.compile(r"\barrays?\b|X.*matrices")
WORDS = {"words", "cyclic-words", "compositions"}


class Entries:
    def __init__(self, dump: Path) -> None:
        self.names = dict(read_names(find_dump(dump).names))
        core = (dump / "core.txt").read_text() if (dump / "core.txt").exists() else ""
        self.core = {int(number) for number in re.findall(r"A([0-9]{6})", core)}
        self._starting: dict[int, list[tuple[str, int, int]]] = defaultdict(list)
        for number, text in read_terms(find_dump(dump).stripped):
            terms = text.split(",")
            for shift in SHIFTS:
                rest, start = ",".join(terms[shift:]) + ",", tuple(terms[shift : shift + TERMS])
                self._starting[hash(start)].append((rest, number, shift))

    def matches(self, ours: list[str]) -> Iterator[tuple[int, bool]]:
        """Each entry's number, and whether it is aligned."""
        for start in SHIFTS:
            text = ",".join(ours[start:]) + ","
            for rest, number, shift in self._starting.get(hash(tuple(ours[start:][:TERMS])), ()):
                if (rest.startswith(text) or text.startswith(rest)) and not (start and shift):
                    shared = min(rest, text, key=len).split(",")[:-1]
                    is_telling = sum(map(len, shared)) >= DIGITS and len(set(shared)) >= VALUES
                    if len(shared) >= TERMS and is_telling:
                        yield number, not start

    def row(self, numbers: Collection[int]) -> str:
        """How many they are, how many count something, of those not arrays, and how many core."""
        counting = [name for each in numbers if COUNTS.match(name := self.names.get(each, ""))]
        others = [name for name in counting if not ARRAYS.search(name)]
        groups = numbers, counting, others, self.core.intersection(numbers)
        return " | ".join(f"{len(each):,}" for each in groups)


def families_in(db: Path) -> list[dict]:
    with suppress(NoStoreError), open_reader(db) as store, store.read() as txn:
        return summarise(txn)["families"]
    return []


def mine(db: Path, flags: list[str], seconds: float) -> tuple[Run, dict[str, float]]:
    """With the time at which each family had its first sequence."""
    run, firsts, start = Run(), {}, time.monotonic()
    with serve(db, ["--family", "all", *flags]) as process:
        daemon = psutil.Process(process.pid)
        while process.returncode is None and run.seconds < seconds:
            run.sample(daemon)
            with suppress(subprocess.TimeoutExpired):
                process.wait(0.1 if run.seconds < 10 else 1)
            run.seconds = time.monotonic() - start
            for family in families_in(db) if run.seconds < 30 else ():
                if family["sequences"]:
                    firsts.setdefault(family["name"], run.seconds)
        process.terminate()
    if process.returncode:
        sys.exit(db.with_suffix(".log").read_text()[-2000:])
    return run, firsts


def report(db: Path, dump: Path, firsts: dict[str, float]) -> None:
    entries, tally, reached = Entries(dump), Counter[str](), defaultdict[str, set[int]](set)
    triangles = Explained(dump)
    with open_reader(db) as store:
        for sequence in walk(store, Filter()):
            if sequence.is_triangle:
                triangles.add(sequence)
                continue
            tally["sequences"] += 1
            if found := list(entries.matches(list(map(str, sequence.terms[:200])))):
                tally["matches"] += 1
                names = ["all", *sequence.codes]
                for name in names + ["in no word family"] * WORDS.isdisjoint(sequence.codes):
                    reached[name] |= {number for number, _ in found}
                    reached[f"{name}, aligned"] |= {number for number, aligned in found if aligned}
    print("| family | layer | counted | sequences | entries | counting | not arrays | core | CPU |")
    for family in families_in(db):
        name = family["name"]
        layer = max((each["layer"] for each in family["layers"] if each["counted"]), default=0)
        plain = family["sequences"] - triangles.records[name]
        counts = f"{family['counted']:,} | {plain:,} | {entries.row(reached[name])}"
        print(f"| `{name}` | {layer} | {counts} | {family['seconds'] or 0:.0f} s |")
    print(f"| all | | | {tally['sequences']:,} | {entries.row(reached['all'])} | |")
    print(f"{tally['matches']:,} sequences match; the dump has {len(entries.core)} core entries")
    for name in ("all", "in no word family"):
        aligned = len(reached[f"{name}, aligned"])
        print(f"distinct entries, {name}: {len(reached[name]):,}, of which aligned {aligned:,}")
    triangles.report([family["name"] for family in families_in(db)])
    print(f"every family had its first sequence after {max(firsts.values(), default=0):.1f} s")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, allow_abbrev=False)
    parser.add_argument("dump", type=Path, help="a folder with the dumps, and perhaps core.txt")
    parser.add_argument("--seconds", type=float, default=600)
    parser.add_argument("--keep", type=Path, metavar="DIR", help="leave the database here")
    args, flags = parser.parse_known_args()
    with tempfile.TemporaryDirectory() as scratch:
        db = args.keep or Path(scratch) / "db"
        if db.exists():
            parser.error(f"{db} exists already")
        run, firsts = mine(db, flags, args.seconds)
        print(str(run).partition(" sequences ")[2].strip())
        print(f"{(db / 'data.mdb').stat().st_size / 1e6:,.0f} MB on disk")
        report(db, args.dump, firsts)


if __name__ == "__main__":
    main()
