"""Time the page in headless Chromium, while the daemon mines on in an existing database.

A time runs from the start of a navigation until the first rows, the word that there are none, or a
sequence's heading and terms are in the page. "The browser alone" shows a short reply without any
script, which is the least that a navigation takes. Flags that are not listed here go to `serve`.
"""

import argparse
import random
import re
import shutil
import statistics
import time
from itertools import islice, product
from pathlib import Path
from typing import NamedTuple
from urllib.parse import urlencode

from playwright.sync_api import Browser, Page, sync_playwright

import streamgen
from benchmarks.searching import WORDS, plain_sample
from benchmarks.subscribers import daemon, status_of
from store.engine.database import Store
from store.migrations import open_reader
from store.queries.filters import Filter
from store.tables import catalogue
from store.tables.records import Record, Terms
from streamgen.explain.searching import answer
from streamgen.families import NAMES

GOAL_MS = 300
_READING_SECONDS = 3
"""The pause after the first page, in which the daemon warms its other workers."""
_WATCH = """
new MutationObserver((_, observer) => {
  const found = document.querySelector(
    "#results li, #outcome .nothing, #best-new li, .sheet #terms, main [role=alert], body > pre");
  if (!found) return;
  observer.disconnect();
  const asked = performance.getEntriesByType("resource").filter((each) => each.transferSize);
  const failure = found.role === "alert" ? found.textContent : "";
  window.shown = [performance.now(), 1 + asked.length, failure];
}).observe(document, { childList: true, subtree: true });
"""


class Visit(NamedTuple):
    milliseconds: float
    requests: int
    """Those that had been answered by then."""
    address: str


def listing(q: str | Terms = "", **choices: str | None) -> str:
    text = q if isinstance(q, str) else ",".join(map(str, q))
    return "/?" + urlencode({"q": text} | {name: each for name, each in choices.items() if each})


def addresses(store: Store, count: int) -> dict[str, list[str]]:
    """Give about `count` of each kind. Where a kind has several, they are drawn at random."""
    rng = random.Random(0)

    def best(wanted: Filter) -> list[Record]:
        return [hit.sequence for hit in answer(store, None, wanted, count, "interest").hits]

    with store.read() as txn:
        size, sample = catalogue.size(txn), plain_sample(txn, rng, count)
        drawn = (catalogue.get(txn, rng.randint(1, size)) for _ in range(1000 * count))
        triangles = list(islice((each for each in drawn if each.is_triangle), count))
    terms = [each.terms for each in sample]
    known = [each.terms for each in best(Filter()) if not each.is_triangle]
    entries = [each.oeis["matches"][0]["id"] for each in best(Filter.parse("match")) if each.oeis]
    statuses = "match", "new", "pending"
    pairs = rng.sample(list(product(NAMES, statuses)), min(count, len(NAMES) * len(statuses)))
    later = [f"0-{rng.randint(1, size)}" for _ in range(count)]
    later_best = [answer(store, None, Filter(), 20 * n, "interest").cursor for n in range(1, 6)]
    rows = [";".join(",".join(map(str, row)) for row in each.terms[:6]) for each in triangles]
    orders = None, "newest", "interest"
    return {
        "the browser alone": ["/api/families"] * count,
        "front page": ["/"] * count,
        "catalogue": [listing()] * count,
        "newest first": [listing(order="newest")] * count,
        "best first": [listing(order="interest")] * count,
        "a family": [listing(family=f, order=order) for f in NAMES for order in orders],
        "an OEIS status": [listing(oeis=s, order=order) for s in statuses for order in orders],
        **{
            f"both, {order or 'simplest'}": [
                listing(family=family, oeis=status, order=order) for family, status in pairs
            ]
            for order in orders
        },
        "a later page": [listing(**{"from": cursor}) for cursor in later]
        + [listing(order="interest", **{"from": cursor}) for cursor in later_best],
        "coincidences": [listing(coincidences="true", family=f) for f in (None, *NAMES)],
        "three terms": [listing(each[:3]) for each in terms],
        "five terms": [listing(each[:5]) for each in terms],
        "ten terms": [listing(each[:10]) for each in terms],
        "all the terms": [listing(each) for each in terms],
        "well-known terms": [listing(each[:10]) for each in known],
        "five terms, best first": [listing(each[:5], order="interest") for each in terms],
        "three terms, filtered": [
            listing(each[:3], family=family, oeis=status)
            for each, (family, status) in zip(terms, pairs, strict=False)
        ],
        "a miss": [listing((*each[:7], each[7] + 1009)) for each in terms],
        "a triangle's rows": [listing(each) for each in rows],
        "words": [listing(words, **{"as": "words"}) for words in WORDS],
        "an A-number": [listing(entry) for entry in entries],
        "a sequence's page": [f"/s/{each.id.hex()}" for each in sample],
        "a triangle's page": [f"/s/{each.id.hex()}" for each in triangles],
    }


def new_page(browser: Browser) -> Page:
    """Open a tab that has nothing in its cache."""
    page = browser.new_page()
    page.add_init_script(_WATCH)
    return page


def visit(page: Page, port: int, address: str) -> Visit:
    page.goto(f"http://127.0.0.1:{port}{address}", wait_until="commit")
    shown = page.wait_for_function("() => window.shown", polling=200)
    milliseconds, requests, failure = shown.json_value()
    if failure:
        raise SystemExit(f"{address}: {failure}")
    return Visit(milliseconds, requests, address)


def report(kind: str, visits: list[Visit]) -> None:
    times, worst = sorted(each.milliseconds for each in visits), max(visits)
    figures = statistics.median(times), times[int(0.95 * (len(times) - 1) + 0.5)], times[-1]
    late = sum(each > GOAL_MS for each in times)
    print(
        f"{kind:<24}{len(visits):>7}",
        *(f"{each:>7.0f}" for each in figures),
        f"{late:>5}{statistics.median_low(each.requests for each in visits):>9}",
        worst.address[:60] if late else "",
        flush=True,
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, allow_abbrev=False)
    parser.add_argument("--db", type=Path, required=True, help="it grows, so give a copy")
    parser.add_argument("--dump", type=Path, help="compare with this dump of the OEIS meanwhile")
    parser.add_argument("--visits", type=int, default=20, help="of each kind")
    parser.add_argument("--only", default="", metavar="REGEX", help="of the kinds' names")
    parser.add_argument("--pause", type=float, default=0.5, help="seconds between two visits")
    args, flags = parser.parse_known_args()
    flags += ["--oeis-dump", str(args.dump)] if args.dump else []
    with open_reader(args.db) as store:
        every = addresses(store, args.visits)
    kinds = {kind: each for kind, each in every.items() if each and re.search(args.only, kind)}
    if "words" in kinds:
        # This brings the index of words up to date.
        with streamgen.open_database(args.db) as database:
            database.search("trees")
    with sync_playwright() as playwright:
        chromium = shutil.which("chromium") or shutil.which("chromium-browser")
        browser = playwright.chromium.launch(executable_path=chromium, args=["--disable-gpu"])
        for kind in "front page", "five terms", "a sequence's page":
            with new_page(browser) as page, daemon(flags, args.db) as (_, port):
                first = visit(page, port, every[kind][0])
            print(f"the first request after a start, {kind}: {first.milliseconds:.0f} ms")
        with new_page(browser) as page, daemon(flags, args.db) as (_, port):
            before = status_of(port)["sequences"]
            visit(page, port, "/")
            time.sleep(_READING_SECONDS)
            print(f"{'ms':<24} visits  median     p95   worst  late requests")
            for kind, some in kinds.items():
                visits = []
                for address in some:
                    visits.append(visit(page, port, address))
                    time.sleep(args.pause)
                report(kind, visits)
            print(f"from {before:,} to {status_of(port)['sequences']:,} sequences meanwhile")


if __name__ == "__main__":
    main()
