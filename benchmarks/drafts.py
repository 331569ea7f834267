"""Draft a database's best sequences, and run their PARI programs in a real gp.

python -m benchmarks.drafts --db DIR                  the table, by family
python -m benchmarks.drafts --db DIR --show missing   and each sequence that falls short

The sequences are the best 400 to layer 3 that have a definition in one of the `FAMILIES`, without
triangles. Each is drafted as `streamgen draft ID` would, but as a new entry, with no OEIS data. So
its simplest definition is used, and that may be of another family. A function counts if the draft
states it and does not call it a conjecture. A program counts if `seq` gives exactly the draft's
data, and exactly its b-file. The exit status is 1 if any program gives other terms.
"""

import argparse
import random
import re
import sys
import time
from collections.abc import Iterable
from itertools import dropwhile, islice
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory
from typing import NamedTuple

from benchmarks.gp import HAS_GP, run_programs
from store.migrations import open_reader
from store.queries.filters import Filter
from store.queries.listing import walk
from store.tables.records import Record
from streamgen.errors import InputError
from streamgen.explain.draft import BFILE_TERMS, SECONDS, Draft, draft_of

FAMILIES = ("words", "compositions", "paths", "plane-trees", "partitions", "trees", "grids")
BEST, LAST_LAYER = 400, 3
_FUNCTION = re.compile(r"(E\.g|G)\.f\.|a\(n\) = .*\[x\^")


class Fields(NamedTuple):
    """What a reader of a draft sees."""

    offset: int
    data: list[str]
    terms: list[str]
    """The b-file's, or else the data."""
    has_function: bool
    program: list[str]


class Outcome(NamedTuple):
    family: str
    name: str
    has_function: bool
    program: str
    """One of "right", "wrong", "unfinished" and "none"."""
    drafting: float
    running: float
    remark: str = ""


def fields_of(draft: Draft) -> Fields:
    def field(letters: str) -> list[str]:
        return [line[11:] for line in draft.entry.splitlines() if line[1] in letters]

    data = "".join(field("STU")).split(",")
    listed = (line for line in (draft.bfile or "").splitlines() if line[:1] != "#")
    program = list(dropwhile(lambda line: not line.startswith("(PARI)"), field("o")))
    return Fields(
        int(field("O")[0].split(",")[0]),
        data,
        [line.split()[1] for line in listed] or data,
        any(_FUNCTION.match(line) and "onjectur" not in line for line in field("F")),
        [line.removeprefix("(PARI)") for line in program],
    )


def best(db: Path) -> list[Record]:
    wanted = Filter.parse(layer=f"-{LAST_LAYER}", family=",".join(FAMILIES))
    with open_reader(db) as store:
        plain = (each for each in walk(store, wanted, "interest") if not each.is_triangle)
        return [each._replace(oeis=None) for each in islice(plain, BEST)]


def outcome_of(subject: Record, no_index: Path, seconds: float, reach: int) -> Outcome:
    own, start = subject.definition, time.process_time()
    named = own.family_name if own.family_name in FAMILIES else "others", own.name
    try:
        fields = fields_of(draft_of(subject, no_index, seconds, reach))
    except InputError as error:
        return Outcome(*named, False, "none", time.process_time() - start, 0, str(error))
    drafting = time.process_time() - start
    if not fields.program:
        return Outcome(*named, fields.has_function, "none", drafting, 0)
    wanted = [fields.data, fields.terms]
    (run,) = run_programs([(fields.program, [fields.offset + len(each) - 1 for each in wanted])])
    is_wrong = run.vectors != wanted[: len(run.vectors)]
    verdict = "wrong" if is_wrong else "right" if run.vectors == wanted else "unfinished"
    return Outcome(*named, fields.has_function, verdict, drafting, run.seconds, run.messages)


def report(outcomes: list[Outcome]) -> None:
    print("| family | sequences | with a proved function | and a program that gives the data |")
    print("|---|--:|--:|--:|")
    for family in *FAMILIES, "others", "all":
        own = [each for each in outcomes if family in (each.family, "all")]
        proved = [each for each in own if each.has_function]
        right = sum(each.program == "right" for each in proved)
        label = f"`{family}`" if family in FAMILIES else family
        print(f"| {label} | {len(own)} | {len(proved)} | {right} |")
    for verdict in "wrong", "unfinished":
        print(f"{verdict} programs: {sum(each.program == verdict for each in outcomes)}")
    _report_times("drafting", (each.drafting for each in outcomes))
    _report_times("gp", (each.running for each in outcomes if each.program != "none"))


def _report_times(step: str, times: Iterable[float]) -> None:
    if seconds := list(times):
        print(f"{step}: median {median(seconds):.2f} s of CPU, worst {max(seconds):.2f} s")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0], allow_abbrev=False)
    parser.add_argument("--db", type=Path, required=True)
    parser.add_argument("--sample", type=int, metavar="N", help="a seeded sample of the sequences")
    parser.add_argument("--show", choices=["missing"], help="name those that fall short")
    parser.add_argument("--time-limit", type=float, default=SECONDS, help="as for `draft`")
    parser.add_argument("--bfile-terms", type=int, default=BFILE_TERMS, help="as for `draft`")
    args = parser.parse_args()
    if not HAS_GP:
        parser.error("PARI's gp is not on PATH")
    if min(args.time_limit, args.bfile_terms, 1 if args.sample is None else args.sample) <= 0:
        parser.error("--sample, --time-limit and --bfile-terms must be positive")
    subjects, outcomes = best(args.db), []
    if args.sample:
        subjects = random.Random(1).sample(subjects, min(args.sample, len(subjects)))
    with TemporaryDirectory() as no_index:
        for subject in subjects:
            found = outcome_of(subject, Path(no_index), args.time_limit, args.bfile_terms)
            outcomes.append(found)
            if found.program in ("wrong", "unfinished"):
                print(f"{found.program} program: {found.name} {found.remark}", flush=True)
            elif args.show and not (found.has_function and found.program == "right"):
                lack = "program" if found.has_function else "function"
                print(f"no {lack}, {found.family}: {found.name} {found.remark}", flush=True)
    report(outcomes)
    return any(each.program == "wrong" for each in outcomes)


if __name__ == "__main__":
    sys.exit(main())
