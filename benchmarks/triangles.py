"""Count the entries of an OEIS dump that a database's triangles explain.

The rule shares no code with the lookup, and is stricter. Zeros aside, the entry must have our rows
from n = 1, all forwards or all backwards, after at most one term of its own. With its zeros, it
must have each row whole, from the first nonzero count to the last. They must agree as far as both
go, and that over 5 rows, 20 nonzero terms and 8 distinct values.
"""

import argparse
import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import chain, dropwhile
from pathlib import Path

from store.migrations import open_reader
from store.queries.filters import Filter
from store.queries.listing import walk
from store.tables.records import Record
from streamgen.families import NAMES
from streamgen.oeis.dumps import find_dump, read_names, read_terms
from streamgen.oeis.entries import is_dead

ROWS, TERMS, VALUES = 5, 20, 8


class Explained:
    def __init__(self, dump: Path) -> None:
        self.records = Counter[str]()
        """The number of triangles, by family and in all."""
        self._found = defaultdict[str, dict[bytes, set[int]]](dict)
        self._starting = defaultdict[int, list[tuple[int, str]]](list)
        for number, text in read_terms(find_dump(dump).stripped):
            terms = text.split(",")
            for own in (0, 1):
                start = [term for term in terms[own:] if term != "0"][:TERMS]
                self._starting[hash(tuple(start))].append((number, ",".join(terms[own:])))

    def add(self, triangle: Record) -> None:
        numbers = set(self.matches(triangle.terms))
        for name in "all", *triangle.codes:
            self.records[name] += 1
            self._found[name][triangle.id] = numbers

    def matches(self, rows: Sequence[Sequence[int]]) -> Iterator[int]:
        cores = [list(dropwhile("0".__eq__, map(str, row))) for row in rows if row]
        for ours in cores, [row[::-1] for row in cores]:
            start = [term for term in chain(*ours) if term != "0"][:TERMS]
            for number, text in self._starting.get(hash(tuple(start)), ()):
                if _agrees(ours, text.split(",")):
                    yield number

    def report(self, names: Mapping[int, str], families: Sequence[str]) -> None:
        """An entry is *counting* if its name says "number of". Dead ones are left out."""
        print("| family | triangles | that explain an entry | entries | counting |")
        for family in *families, "all":
            found = [
                {number for number in numbers if not is_dead(names.get(number, ""))}
                for numbers in self._found[family].values()
            ]
            entries = set().union(*found)
            counting = sum(bool(re.search("(?i)number of", names.get(n, ""))) for n in entries)
            cells = self.records[family], sum(map(bool, found)), len(entries), counting
            label = family if family == "all" else f"`{family}`"
            print(f"| {label} | {' | '.join(f'{cell:,}' for cell in cells)} |")


def _agrees(ours: list[list[str]], theirs: list[str]) -> bool:
    at = whole = 0
    for row in ours:
        while theirs[at : at + 1] == ["0"]:
            at += 1
        shown = theirs[at : at + len(row)]
        if shown != row[: len(shown)]:
            return False
        at, whole = at + len(shown), whole + (len(shown) == len(row))
    nonzero = [term for term in theirs[:at] if term != "0"]
    return whole >= ROWS and len(nonzero) >= TERMS and len(set(nonzero)) >= VALUES


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, allow_abbrev=False)
    parser.add_argument("dump", type=Path, help="a folder with the dumps")
    parser.add_argument("--db", type=Path, required=True)
    args = parser.parse_args()
    explained = Explained(args.dump)
    with open_reader(args.db) as store:
        for record in walk(store, Filter()):
            if record.is_triangle:
                explained.add(record)
    explained.report(dict(read_names(find_dump(args.dump).names)), NAMES)


if __name__ == "__main__":
    main()
