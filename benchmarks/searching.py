"""Time searches in a daemon on an existing database, which goes on mining meanwhile.

Flags that are not listed here go to `serve`.
"""

import argparse
import random
import time
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager
from heapq import nlargest
from http.client import HTTPConnection
from itertools import islice, repeat
from pathlib import Path
from urllib.parse import urlencode

import streamgen
from benchmarks.subscribers import daemon, spread, timed_get
from store.engine.database import Transaction
from store.migrations import open_reader
from store.tables import catalogue
from store.tables.records import Record

WORDS = (
    "rooted trees", "Dyck paths", "partitions odd parts", "derangements", "words",
    "binary words avoiding", "Lyndon", "trees", "labeled trees", "binary trees", "plane trees",
    "forests", "partitions", "set partitions", "partitions distinct parts",
    "partitions into primes", "compositions", "compositions odd parts", "permutations",
    "involutions", "permutations fixed points", "permutations no fixed points",
    "permutations cycles", "alternating permutations", "permutations avoiding 321",
    "permutations descents", "connected graphs", "unlabeled graphs",
    "regular graphs", "tournaments", "acyclic digraphs", "functions", "idempotent", "necklaces",
    "bracelets", "binary words", "binary strings", "Motzkin", "Schröder", "domino tilings",
    "perfect matchings", "subsets", "Dyck paths peaks", "loops", "runs", "primes",
    "self-conjugate partitions",
)  # fmt: skip
MISSING_WORDS = (
    "wombat", "Dyck partitions", "red words", "binary wombats", "rooted compositions",
    "words trees", "Motzkin graphs", "cyclic forests", "permutations digraphs", "labeled grids",
)  # fmt: skip
"""Most of these are common, but never together."""
_TARGET_SECONDS, _MOST_LISTED = 0.1, 5


def plain_sample(txn: Transaction, rng: random.Random, size: int) -> list[Record]:
    """Draw records at random, passing over the triangles."""
    drawn = (catalogue.get(txn, rng.randint(1, catalogue.size(txn))) for _ in repeat(None))
    return list(islice((each for each in drawn if not each.is_triangle), size))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, allow_abbrev=False)
    parser.add_argument("--db", type=Path, required=True)
    parser.add_argument("--queries", type=int, default=200, help="of each kind")
    parser.add_argument("--only", choices=("terms", "words"))
    parser.add_argument("--wait", type=float, default=10, help="seconds for the workers to warm")
    args, flags = parser.parse_known_args()
    rng = random.Random(0)
    with open_reader(args.db) as store, store.read() as txn:
        size, chosen = catalogue.size(txn), plain_sample(txn, rng, args.queries)
    sample = [sequence.terms for sequence in chosen]
    kinds: dict[str, list[tuple[Sequence[object], str]]] = {
        "all the terms": [(terms, "") for terms in sample],
        "the first five": [(terms[:5], "") for terms in sample],
        "the first two": [(terms[:2], "") for terms in sample],
        "an extra a(0)": [((1, *terms[:5]), "") for terms in sample],
        "from a(4)": [(terms[3:8], "") for terms in sample],
        "the last three": [(terms[-3:], "") for terms in sample],
        "an unknown term": [((terms[5], "_", *terms[7:10]), "") for terms in sample],
        "a wrong last term": [((*terms[:7], 3), "") for terms in sample],
        "a miss": [((*terms[:7], terms[7] + 1009), "") for terms in sample],
        "five, best first": [(terms[:5], "&order=interest") for terms in sample],
        "0, 1 and 2 only": [(tuple(rng.choices((0, 1, 2), k=4)), "") for _ in sample],
        "all filtered out": [(terms[:1], "&oeis=match&products=only") for terms in sample],
        "past the stored": [(_counted_on(sequence), "") for sequence in chosen],
    }
    print(f"{size:,} sequences")
    if args.only != "terms":
        # This brings the index of words up to date.
        with streamgen.open_database(args.db) as database:
            database.search("trees")
        for order in "simplest", "interest":
            # Each order has a new daemon, so that its first answers come from empty caches.
            with _visited(flags, args.db, args.wait) as http:
                _report_words(http, order, args.queries)
    if args.only != "words":
        with _visited(flags, args.db, args.wait) as http:
            for kind, queries in kinds.items():
                paths = [f"/api/sequences?q={','.join(map(str, q))}{more}" for q, more in queries]
                _report(http, kind, paths)


@contextmanager
def _visited(flags: list[str], db: Path, wait: float) -> Iterator[HTTPConnection]:
    with daemon(flags, db) as (_, port), closing(HTTPConnection("127.0.0.1", port)) as http:
        print(f"the first search takes {timed_get(http, '/api/sequences?q=1,2,4')[0]:.2f} s")
        # As for someone who opens the page, the daemon now warms its workers.
        http.request("GET", "/")
        http.getresponse().read()
        # The daemon would close it during a long wait. The next request opens it again.
        http.close()
        time.sleep(wait)
        yield http


def _report_words(http: HTTPConnection, order: str, most: int) -> None:
    for when in "first time", "again":
        for kind, queries in ("words", WORDS[:most]), ("missing", MISSING_WORDS[:most]):
            paths = ["/api/sequences?" + urlencode({"q": q, "order": order}) for q in queries]
            seconds = _report(http, f"{kind}, {order}, {when}", paths)
            for taken, words in nlargest(_MOST_LISTED, zip(seconds, queries, strict=True)):
                if taken > _TARGET_SECONDS:
                    print(f"  {words}: {taken * 1e3:.0f} ms")


def _report(http: HTTPConnection, kind: str, paths: list[str]) -> list[float]:
    answers = [timed_get(http, path) for path in paths]
    found = sum(bool(page["results"]) for _, page in answers)
    cut = sum(bool(page["next"]) and len(page["results"]) < 20 for _, page in answers)
    seconds = [each for each, _ in answers]
    print(f"{kind:<32} {spread(seconds)}  {found} with results, {cut} cut short", flush=True)
    return seconds


def _counted_on(sequence: Record) -> list[int]:
    """The last two stored terms, and one more."""
    return list(sequence.definition.countable().terms(len(sequence.terms) + 1))[-3:]


if __name__ == "__main__":
    main()
