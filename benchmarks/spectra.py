"""Times `spectrum` beside a release, on the graphs, digraphs, functions and permutations it mines.

    python -m benchmarks.spectra --release PYTHON --db DIR [--sample N] [--longer FACTOR]

The release mines them into DIR, which takes minutes, and its export is kept there for later runs.
Each version then gets the text of each sentence, and counts as many terms as the record has. They
take turns, each in one process, so that the machine's drift hits both alike.
"""

import argparse
import json
import os
import random
import subprocess
import sys
from collections import defaultdict
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import NamedTuple

FAMILIES = "graphs,digraphs,functions,permutations"
_COUNTER = """
import json, resource, sys, time, warnings
import streamgen
sys.set_int_max_str_digits(0)
warnings.simplefilter("ignore")
streamgen.spectrum("V x E y B(x, y)", 2)
for line in sys.stdin:
    start = time.process_time()
    terms = streamgen.spectrum(*json.loads(line))
    seconds, peak = time.process_time() - start, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    print(json.dumps([list(map(str, terms)), seconds, peak >> 10]), flush=True)
"""


class Case(NamedTuple):
    family: str
    sentence: str
    terms: list[str]

    @property
    def kind(self) -> str:
        return "unlabelled" if self.sentence.endswith("; unlabelled") else "labelled"


class Count(NamedTuple):
    terms: list[str]
    seconds: float
    megabytes: int


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--release", type=Path, required=True, metavar="PYTHON")
    parser.add_argument("--db", type=Path, required=True, help="the release's store, or a new one")
    parser.add_argument("--max-layer", type=int, default=3, help="how far to mine a new store")
    parser.add_argument("--sample", type=int, metavar="N", help="only N definitions, at random")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--only", choices=("labelled", "unlabelled"))
    parser.add_argument("--longer", type=float, default=1, help="so many times as many terms")
    parser.add_argument("--times", type=Path, help="write each definition's times to this file")
    flags = parser.parse_args()
    release, db = flags.release.absolute(), flags.db.absolute()
    cases = [c for c in mined(release, db, flags.max_layer) if flags.only in (None, c.kind)]
    if flags.sample and flags.sample < len(cases):
        chosen = random.Random(flags.seed).sample(range(len(cases)), flags.sample)
        cases = [cases[at] for at in sorted(chosen)]
    groups: dict[str, list[tuple[Count, Count]]] = defaultdict(list)
    with ExitStack() as stack:
        theirs = stack.enter_context(counter(release, db))
        ours = stack.enter_context(counter(Path(sys.executable), Path(__file__).parents[1]))
        times = stack.enter_context(open(flags.times or os.devnull, "w", buffering=1))
        for case in cases:
            terms = round(len(case.terms) * flags.longer)
            old, new = theirs(case.sentence, terms), ours(case.sentence, terms)
            if old.terms != new.terms or new.terms[: len(case.terms)] != case.terms[:terms]:
                sys.exit(f"the terms differ for {case.sentence}")
            print(old.seconds, new.seconds, case.family, terms, case.sentence, sep="\t", file=times)
            for group in f"{case.family}, {case.kind}", f"total, {case.kind}", "total, both":
                groups[group].append((old, new))
    report(groups)


def mined(release: Path, db: Path, layer: int) -> list[Case]:
    """List the definitions in the release's store, which it mines if there is no export yet."""
    export = db / "export.jsonl"
    if not export.exists():
        db.mkdir(parents=True, exist_ok=True)
        command, where = [str(release), "-I", "-m", "streamgen"], ["--db", str(db)]
        search = ["--family", FAMILIES, "--max-layer", str(layer), "--exit-when-done"]
        subprocess.run([*command, "serve", *where, *search, "--offline", "--port", "0"], check=True)
        export.write_bytes(subprocess.check_output([*command, "export", *where]))
    records = map(json.loads, export.read_text().splitlines())
    return [
        Case(definition["family"], definition["sentence"], record["terms"])
        for record in records
        for definition in record["definitions"]
        if definition["sentence"]
    ]


@contextmanager
def counter(python: Path, folder: Path) -> Iterator[Callable[[str, int], Count]]:
    """Start an interpreter, which imports streamgen from the folder if it is there."""
    line, pipe = [str(python), "-E", "-c", _COUNTER], subprocess.PIPE
    with subprocess.Popen(line, stdin=pipe, stdout=pipe, text=True, cwd=folder) as child:

        def count(sentence: str, terms: int) -> Count:
            assert child.stdin and child.stdout
            print(json.dumps([sentence, terms]), file=child.stdin, flush=True)
            return Count(*json.loads(child.stdout.readline()))

        yield count


def report(groups: dict[str, list[tuple[Count, Count]]]) -> None:
    print(f"{'':26}{'definitions':>12}{'release':>10}{'ours':>10}{'ratio':>8}")
    for group, pairs in sorted(groups.items()):
        old, new = (sum(count.seconds for count in side) for side in zip(*pairs, strict=True))
        print(f"{group:26}{len(pairs):12}{old:9.2f}s{new:9.2f}s{old / new:8.1f}")
    last_old, last_new = groups["total, both"][-1]
    print(f"Peak memory: {last_old.megabytes} MB for the release, and {last_new.megabytes} MB.")
    print("All terms agree.")


if __name__ == "__main__":
    main()
