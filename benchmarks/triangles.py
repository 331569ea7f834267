"""Count the triangles of an OEIS dump that a database's triangles explain, or time four.

python -m benchmarks.triangles DUMP --db DIR   what is explained, by family
python -m benchmarks.triangles --speed         thirty rows of each classical triangle

A stored triangle explains a live entry if the lookup calls them a match and they also pass the rule
here, which shares no code with it. After at most one term of its own, the entry must have our rows
whole, from their first nonzero count to their last, all forwards or all backwards. It may lack our
first row, but no column. They must agree as far as both go, and that over 5 rows, 20 nonzero terms
and 8 distinct values. An entry without a term of three digits must have a name that speaks of rows.

The OEIS has many a triangle in several layouts, so the figure to quote is that of *distinct*
triangles, where entries that one of ours explains are taken for one.
"""

import argparse
import re
import sys
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, dropwhile
from pathlib import Path

from benchmarks.names import seconds_of
from store.migrations import open_reader
from store.queries.filters import Filter
from store.queries.listing import walk
from store.tables.records import Record
from streamgen.families import NAMES
from streamgen.oeis.dumps import find_dump, read_names, read_terms
from streamgen.oeis.entries import Entry
from streamgen.oeis.presenting import last_compared
from streamgen.oeis.row_matching import RowComparison, may_be_chance
from streamgen.rows import Row

ROWS, TERMS, VALUES = 5, 20, 8
COUNTS = re.compile(r"\bnumber of\b", re.IGNORECASE)
CLASSICAL = {
    "Stirling": ("set partitions", "blocks"),
    "Eulerian": ("permutations", "descents"),
    "Narayana": ("Dyck paths", "peaks"),
    "partitions by parts": ("partitions", "parts"),
}


class Explained:
    def __init__(self, dump: Path) -> None:
        self.records = Counter[str]()
        """The number of triangles, by family and in all."""
        self._found = defaultdict[str, list[set[int]]](list)
        self._names = dict(read_names(find_dump(dump).names))
        self._starting = defaultdict[int, list[tuple[int, int, str]]](list)
        for number, text in read_terms(find_dump(dump).stripped):
            terms = text.split(",")
            for own in (0, 1):
                self._starting[_key(terms[own:])].append((number, own, text))

    def add(self, triangle: Record) -> None:
        numbers = self.explained_by(triangle)
        for name in "all", *triangle.codes:
            self.records[name] += 1
            self._found[name] += [numbers] * bool(numbers)

    def explained_by(self, triangle: Record) -> set[int]:
        agreeing = self._agreeing(triangle.terms)
        entries = {each for each in agreeing if not (each.is_dead or may_be_chance(each))}
        if not entries:
            return set()
        definition = triangle.definition
        matches = RowComparison(triangle.terms, definition.row_zero, entries).matches()
        reaching = (each for each in matches if last_compared(each, ()) >= definition.threshold)
        return {int(each["id"][1:]) for each in reaching}

    def report(self, families: Sequence[str]) -> None:
        """An entry is *counting* if its name says "number of", and a triangle if any entry is."""
        print("| family | mined | that explain | entries | counting | distinct | counting |")
        for family in *families, "all":
            found = self._found[family]
            entries, distinct = set().union(*found), _merged(found)
            counting = {each for each in entries if COUNTS.search(self._names.get(each, ""))}
            cells = [self.records[family], *map(len, (found, entries, counting, distinct))]
            cells.append(sum(not counting.isdisjoint(each) for each in distinct))
            label = family if family == "all" else f"`{family}`"
            print(f"| {label} | {' | '.join(f'{cell:,}' for cell in cells)} |")

    def _agreeing(self, rows: Sequence[Row]) -> Iterator[Entry]:
        cores = [list(dropwhile("0".__eq__, map(str, row))) for row in rows if row]
        backwards = [row[::-1] for row in cores]
        for ours in cores, cores[1:], backwards, backwards[1:]:
            for number, own, text in self._starting.get(_key(chain(*ours)), ()):
                if _agrees(ours, (terms := text.split(","))[own:]):
                    yield Entry(number, tuple(terms), self._names.get(number, ""))


def _key(terms: Iterable[str]) -> int:
    return hash(tuple([term for term in terms if term != "0"][:TERMS]))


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


def _merged(sets: Iterable[set[int]]) -> list[set[int]]:
    """Join the sets that meet, until all are disjoint."""
    groups: list[set[int]] = []
    for new in sets:
        met = [each for each in groups if not new.isdisjoint(each)]
        groups = [*(each for each in groups if new.isdisjoint(each)), new.union(*met)]
    return groups


def speed() -> None:
    """The median of 11 runs of `count`, from start to exit."""
    count = [str(Path(sys.executable).with_name("streamgen")), "count", "--terms", "30"]
    commands = ([*count, objects, "--by", by] for objects, by in CLASSICAL.values())
    for name, seconds in zip(CLASSICAL, seconds_of(*commands), strict=True):
        print(f"thirty rows {seconds:.2f} s: {name}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0], allow_abbrev=False)
    parser.add_argument("dump", nargs="?", type=Path, help="a folder with the dumps")
    parser.add_argument("--db", type=Path)
    parser.add_argument("--speed", action="store_true")
    args = parser.parse_args()
    if args.speed:
        speed()
    elif args.dump and args.db:
        explained = Explained(args.dump)
        with open_reader(args.db) as store:
            for record in walk(store, Filter()):
                if record.is_triangle:
                    explained.add(record)
        explained.report(NAMES)
    else:
        parser.error("give a dump and --db, or --speed")


if __name__ == "__main__":
    main()
