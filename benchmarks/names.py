"""Counting by name: the dump's names that count against their entries, and the reader's speed.

python -m benchmarks.names DUMP        which names are read, and which give their entry's terms
python -m benchmarks.names --speed     the time to read a name, to count one, and to list objects
"""

import argparse
import gzip
import re
import subprocess
import sys
import time
from collections import Counter, defaultdict
from contextlib import suppress
from pathlib import Path
from statistics import median

from streamgen.alarm import take_within
from streamgen.errors import InputError, until_refused
from streamgen.explain.given import agreeing_start, compared_rows, is_telling, named_by
from streamgen.oeis.entries import Entry, format_number
from streamgen.oeis.presenting import relation
from streamgen.reading import read_name
from streamgen.triangles.derived import Triangle

SUBJECTS = {
    "arrays": r"arrays|matrices|\bX\b",
    "paths and walks": r"paths|walks",
    "necklaces": r"necklaces|bracelets",
    "words": r"words|strings|(binary|ternary) (sequences|vectors)",
    "set partitions": r"set partitions|partitions of (an? |the )?(\S*set|\[|\{)",
    "compositions": r"compositions",
    "partitions": r"partitions",
    "permutations": r"permutations|involutions|derangements",
    "trees": r"trees|forests",
    "digraphs": r"digraphs|tournaments|relations|(directed|oriented) graphs",
    "graphs": r"graphs",
    "functions": r"functions|mappings",
    "other": r"",
}
"""A name has the first subject whose words are in it."""
FORMS = {
    "totals": r"(a\(n\) (is|=) )?([Tt]he )?[Tt]otal number of ",
    "triangles": r"((Irregular|Regular) t|T)riang.*[Nn]umbers? of |T\(n, ?k\).*[Nn]umber of ",
}
"""The names that are tried besides those with "Number of". Each form has a row of its own."""
OUTCOMES = ("names", "read", "agree", "agree shifted", "too slow", "disagree")
SHOWN = (*OUTCOMES[2:], "unread")
TERMS, SECONDS = 40, 1.5
EASY = (
    "derangements",
    "binary words avoiding 0000 and 0101",
    "Number of partitions of 2n.",
    "labeled trees with exactly three leaves",
    "connected labeled graphs",
    "compositions of 5n-2 into parts 1 and 5",
    "unlabeled rooted trees in which every node has at most two children",
    "labeled cubic graphs on 2n vertices",
)
LISTED = (("unlabeled rooted trees", 11), ("partitions into odd parts", 30))


def entries_of(dump):
    def lines(name):
        if (path := dump / f"{name}.gz").exists():
            with gzip.open(path, "rt") as file:
                yield from (line.rstrip().partition(" ") for line in file if line[0] == "A")

    terms = {number: tuple(text.strip(",").split(",")) for number, _, text in lines("stripped")}
    offsets = {number: int(text) for number, _, text in lines("offsets")}
    for number, _, name in lines("names"):
        if (name.startswith("Number of ") or form_of(name)) and number in terms:
            yield Entry(int(number[1:]), terms[number], name, offsets.get(number))


def form_of(name):
    return next((form for form, words in FORMS.items() if re.match(words, name)), None)


def outcome_of(entry):
    """Give the outcome, and what was read. An entry is compared as far as time allows."""
    try:
        subject = named_by(entry) if form_of(entry.name) else read_name(entry.name)
    except InputError as refusal:
        return "unread", getattr(refusal, "reason", str(refusal))
    if isinstance(subject, Triangle):
        return outcome_of_rows(subject, entry)
    reach = min(len(entry.terms), TERMS) + max(entry.offset or 1, subject.threshold, 1)
    terms = []
    with suppress(InputError):
        terms = take_within(SECONDS, until_refused(subject.terms(reach)))
    said = (
        f"{subject.name}\n    ours from n = 1: {terms[:14]}\n    its: {','.join(entry.terms[:14])}"
    )
    if (start := agreeing_start(terms, entry)) is not None:
        is_shifted = entry.offset not in (None, start)
        return "agree shifted" if is_shifted else "agree", f"{said} from n = {entry.offset}"
    return "disagree" if is_telling(terms, reach) else "too slow", said


def outcome_of_rows(triangle, entry):
    """A triangle counts as shifted if the entry reverses it, or adds or omits counts."""
    try:
        rows, match, is_plain, is_telling = compared_rows(triangle, entry, SECONDS)
    except InputError as refusal:
        return "too slow", str(refusal)
    its = ",".join(entry.terms[:28])
    said = f"{triangle.name}\n    ours from n = 1: {rows[:7]}\n    its: {its}"
    if match:
        return "agree" if is_plain else "agree shifted", f"{said}\n    {relation(match, ())}"
    return "disagree" if is_telling else "too slow", said


def against_the_dump(dump, shown, only):
    table = defaultdict(Counter)
    for entry in (each for each in entries_of(dump) if re.search(only, each.name)):
        subject = next(name for name, words in SUBJECTS.items() if re.search(words, entry.name))
        outcome, said = outcome_of(entry)
        for row in [form] if (form := form_of(entry.name)) else [subject, "all"]:
            table[row].update(["names", outcome, *["read"] * (outcome != "unread")])
        if outcome in shown:
            print(f"{outcome}: {format_number(entry.number)} {entry.name}\n    {said}", flush=True)
    print(f"\n| subject | {' | '.join(OUTCOMES)} |\n|{'---|' * (len(OUTCOMES) + 1)}")
    for subject in (*SUBJECTS, "all", *FORMS):
        print(f"| {subject} | {' | '.join(f'{table[subject][each]:,}' for each in OUTCOMES)} |")


def seconds_of(*commands, runs=11):
    """The median time of each command, from start to exit. They take turns."""
    times = [[] for _ in commands]
    for _ in range(runs):
        for own, command in zip(times, commands, strict=True):
            start = time.perf_counter()
            subprocess.run(command, check=True, capture_output=True)
            own.append(time.perf_counter() - start)
    return list(map(median, times))


def speed(release):
    def milliseconds(name):
        start = time.perf_counter()
        read_name(name)
        return 1000 * (time.perf_counter() - start)

    program, sentence = str(Path(sys.executable).with_name("streamgen")), "V x E y B(x, y)"
    for name in EASY:
        reading = median(milliseconds(name) for _ in range(21))
        ours, plain = seconds_of([program, "count", name], [release or program, "count", sentence])
        print(
            f"read {reading:.1f} ms, count {ours:.2f} s, {ours / plain:.2f} of a sentence: {name}"
        )
    for name, size in LISTED:
        [seconds] = seconds_of([program, "objects", name, "--size", str(size)], runs=5)
        print(f"objects {seconds:.2f} s: {name}, n = {size}")


def main():
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("dump", nargs="?", type=Path, help="with names.gz, stripped.gz, offsets.gz")
    parser.add_argument("--show", action="append", choices=SHOWN, default=["disagree"])
    parser.add_argument("--only", default="", metavar="REGEX", help="try the names that match")
    parser.add_argument("--speed", action="store_true")
    parser.add_argument("--release", help="another `streamgen`, to count the sentence with")
    args = parser.parse_args()
    if args.speed:
        speed(args.release)
    elif args.dump and (args.dump / "names.gz").exists():
        against_the_dump(args.dump, args.show, args.only)
    else:
        print("skipped: give a folder with the OEIS's names.gz and stripped.gz")


if __name__ == "__main__":
    main()
