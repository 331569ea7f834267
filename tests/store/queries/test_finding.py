"""The search, against a plain scan."""

import csv
import io
import random

from store import verify
from store.queries.by_terms import FIRST
from store.queries.filters import Filter
from store.queries.finding import Search
from store.queries.pasted import Query, parse_query
from store.tables import oeis, tiers
from store.tables.editor import Editor
from tests.catalogues import fill


def find(store, query, wanted, limit):
    search = Search(query, wanted, limit, unfolds=True)
    search.run(store)
    return search


def scan(rows, pasted):
    def overlap(values, start):
        pairs = [
            (term, values[n - 1])
            for n, term in enumerate(pasted, start)
            if 1 <= n <= len(values) and term is not None
        ]
        return [a for a, _ in pairs] if all(a == b for a, b in pairs) else []

    def largest(terms):
        return max(filter(None, terms), default=0)

    def fits(values):
        starts = [(1, 1), (0, 3), (-1, 5), *((start, 3) for start in range(2, len(values) + 1))]
        return any(
            len(agreed) >= least or (start > 1 and max(agreed, default=0) >= 1000)
            for start, least in starts
            for agreed in [overlap(values, start)]
            if start > 0 or largest(pasted[: 1 - start]) <= largest(pasted[1 - start :])
            if start <= 6 or start + len(pasted) - 1 <= len(values) or max(agreed, default=0) >= 10
        )

    head = tuple(term for term in pasted[:10] if term is not None)
    found = [row for row in rows if fits(row[1])]
    return [values for _, values in sorted(found, key=lambda r: (r[1][:10] != head, r[0]))]


def test_search_agrees_with_a_scan_however_it_is_paged(store, monkeypatch):
    monkeypatch.setattr(tiers, "MOST_RECENT", 5000)
    rng = random.Random(5)
    # The last two share their residues with 0 and 1, in the postings and in the keys.
    alphabet = [0, 1, 2, 65521, 2**64 - 58]
    distinct = dict.fromkeys(tuple(rng.choices(alphabet, k=10)) for _ in range(1000))
    rows = [(rng.randint(0, 5), values) for values in distinct]
    fill(store, rows[:700])
    fill(store, rows[700:])
    with store.write() as txn:
        for place in range(0, len(rows), 7):
            layer, values = rows[place]
            rows[place] = layer, (*values, *rng.choices(alphabet, k=rng.randint(1, 5)))
            Editor(txn).extend_terms(place + 1, rows[place][1])
    for _ in range(40):
        layer, values = rng.choice(rows[:: rng.choice([1, 7])])
        start = rng.choice([0, 1, 2, 2, 2, 3, 5, 7, 8, 9, len(values) - 1])
        pasted = [*(7, 7, *values, 7)[start : start + rng.choice([1, 2, 3, 4, 6, 12])]]
        if len(pasted) > 2 and rng.random() < 0.4:
            pasted[rng.randrange(len(pasted) - 1)] = None
        pasted = tuple(pasted)
        found, resume = [], FIRST
        while resume is not None:
            search = Search(
                Query(pasted), Filter(), rng.choice([1, 40, 5000]), resume, unfolds=True
            )
            with store.read() as txn:
                search.advance(txn)
            found += [hit.sequence.terms for hit in search.hits]
            resume = search.resume
        assert found == scan(rows, pasted)
        some = find(store, Query(pasted), Filter.parse(layer="2-3"), 5000).hits
        assert [hit.sequence.terms for hit in some] == scan(
            [row for row in rows if row[0] in (2, 3)], pasted
        )


def test_the_index_follows_a_sequence_that_is_extended_and_then_moves(store):
    values = tuple(range(1000, 1010))

    def starts(*pasted):
        return [hit.alignment.start for hit in find(store, Query(pasted), Filter(), 9).hits]

    fill(store, [(3, values)])
    with store.write() as txn:
        Editor(txn).extend_terms(1, (*values, 5, 6, 7))
    assert (starts(5, 6, 7), starts(1009, 5), starts(1009, 8)) == ([11], [10], [])
    # The later terms were those of the old sentence.
    fill(store, [(2, values)])
    assert (starts(5, 6, 7), starts(1009, 8)) == ([], [10])
    with store.read() as txn:
        assert [line for line in verify.problems(txn) if line.startswith("terms")] == []


def test_a_slight_overlap_is_tried_only_if_nothing_else_fits(store):
    fill(store, [(1, tuple(range(1, 11)))])
    [hit] = find(store, Query((10, 11, 12)), Filter(), 9).hits
    assert hit.alignment == (10, 1)
    fill(store, [(2, tuple(range(10, 20)))])
    [hit] = find(store, Query((10, 11, 12)), Filter(), 9).hits
    assert hit.alignment == (1, 3)


def test_a_match_is_found_by_its_number_and_its_name_stays_text(store, cli):
    fill(store, [(3, (1, 2)), (2, (2, 3)), (1, (4, 5))])
    name = '=SUM(1,2) "x"\r\n\x1b[2J'
    match = {"id": "A000027", "name": name, "kind": "exact", "terms_compared": 2}
    match |= {"shift": 0, "step": 1, "offset": 1, "complete": True}
    with store.write() as txn:
        answer = {"status": "match", "matches": [match], "attribution": "OEIS"}
        oeis.record_each(txn, [(1, answer), (2, answer)])
    hits = find(store, parse_query("A27"), Filter(), 10).hits
    assert [hit.sequence.terms for hit in hits] == [(2, 3), (1, 2)]
    table = cli.output("export", "--db", store.path, "--format", "csv", "--oeis-status", "match")
    names = [row["oeis_names"] for row in csv.DictReader(io.StringIO(table))]
    assert names == ['\'=SUM(1,2) "x"   [2J'] * 2
    found = cli.output("search", "--db", store.path, "A000027")
    assert "=SUM(1,2)" in found and "\x1b" not in found
