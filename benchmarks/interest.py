"""How well interest foretells a match in an OEIS dump, and how quick the searches that use it are.

Matches are by the measure of `benchmarks.families`. The weights were fitted to even A-numbers, so
the odd ones are counted apart. Sequences that match the same entry first count once.
"""

import argparse
import random
import time
from collections.abc import Callable
from functools import partial
from itertools import accumulate, product
from math import factorial
from pathlib import Path

from benchmarks.families import Entries
from benchmarks.searching import plain_sample
from benchmarks.subscribers import spread
from store.engine.database import Store
from store.migrations import open_reader
from store.queries.filters import Filter
from store.queries.listing import walk
from store.queries.pasted import Query, parse_query
from store.queries.relatives import hit_record
from store.tables import catalogue
from streamgen.explain.searching import answer
from streamgen.families import NAMES

TRANSFORMS = (
    lambda a: [(-1) ** n * term for n, term in enumerate(a)],
    lambda a: [3 * term for term in a],
    lambda a: [term + 2 for term in a],
    lambda a: list(accumulate(a)),
    lambda a: [factorial(n) * term for n, term in enumerate(a, 1)],
    lambda a: a[1::2],
)


def quality(store: Store, dump: Path) -> None:
    entries, rows = Entries(dump), []
    for sequence in (each for each in walk(store, Filter()) if not each.is_triangle):
        numbers = [number for number, _ in entries.matches(list(map(str, sequence.terms[:200])))]
        layers = {family: code[0] for family, code in sequence.codes.items()}
        rows.append(
            (-sum(sequence.points), layers | {"all": sequence.layer}, min(numbers, default=0))
        )
    print("| family | sequences | best 100 | simplest 100 | best 1,000 | simplest 1,000 |")
    for name in "all", *NAMES:
        if own := [row for row in rows if name in row[1]]:
            orders = sorted(own, key=lambda row: row[0]), sorted(own, key=lambda row: row[1][name])
            tops = (
                {row[2] for row in order[:n] if row[2]} for n in (100, 1000) for order in orders
            )
            cells = (f"{len(top)} ({sum(number % 2 for number in top)})" for top in tops)
            print(f"| `{name}` | {len(own):,} | {' | '.join(cells)} |")


def timed(search: Callable[[], object]) -> float:
    start = time.perf_counter()
    search()
    return time.perf_counter() - start


def speed(store: Store) -> None:
    def page(query: Query | None, wanted: Filter, **options: object) -> list[dict]:
        return list(map(hit_record, answer(store, query, wanted, 20, **options).hits))

    choices = (None, "match", "new", "pending"), (None, 3, "7-"), (None, "only"), (None, *NAMES)
    filters = [Filter.parse(*chosen) for chosen in product(*choices)]
    page(None, Filter(), order="interest")
    times = [timed(partial(page, None, wanted, order="interest")) for wanted in filters]
    print(f"the best 20 under {len(filters)} filters: {spread(times)}")
    rng, everything = random.Random(0), Filter()
    with store.read() as txn:
        size, sample = catalogue.size(txn), plain_sample(txn, rng, 120)
    times = [
        timed(partial(page, Query(each.terms[:3]), everything, order="interest"))
        for each in sample[:10]
    ]
    print(f"the best 20 with three given terms: {spread(times)}")
    times, found, strays = [], 0, 0
    for place, each in enumerate(sample):
        terms = TRANSFORMS[place % len(TRANSFORMS)](list(each.terms[:20]))
        # Off by a random few per cent, these look as real, and whatever they find is chance.
        noisy = [term + rng.randint(-1 - term // 30, 1 + term // 30) for term in each.terms[1:9]]
        for query in terms, noisy:
            start = time.perf_counter()
            try:
                results = page(Query(tuple(query)), everything, transforms=True, shifts=True)
            except ValueError:
                continue
            times.append(time.perf_counter() - start)
            found += query is terms and each.id.hex() in (record["id"] for record in results)
            strays += query is noisy and bool(results)
    print(f"{len(times)} searches with transforms: {spread(times)}")
    print(
        f"{found} of {len(sample)} transforms were traced, and {strays} random queries got a result"
    )
    for words in "connected unlabelled", "involution", "necklace", "leaf degree 2":
        search = partial(page, parse_query(words), everything, seconds=5)
        print(f"{words}: {timed(search):.3f} s")
    print(f"{size:,} sequences")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, allow_abbrev=False)
    parser.add_argument("--db", type=Path, required=True)
    parser.add_argument("--dump", type=Path, help="count matches, in place of timing the searches")
    args = parser.parse_args()
    with open_reader(args.db) as store:
        quality(store, args.dump) if args.dump else speed(store)


if __name__ == "__main__":
    main()
