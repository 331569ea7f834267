"""Reading pasted terms, and the search against a plain scan."""

import csv
import io
import random

import pytest

from store import oeis
from store.filters import Filter
from store.finding import FIRST, Search, find
from store.pasted import Query, parse_query
from streamgen.logic.errors import InputError
from tests.catalogues import fill


@pytest.mark.parametrize(
    "text",
    [
        "1,2,12",
        " 1 2\t12\r\n",
        "[1, 2, 12, ...]",
        "{1; 2; 12…}",
        "(1, 2, 12).",
        "..., 1, 2, 12....",
        r"$1, 2, 12, \ldots$",
        '["1", "2", "12"]',
        "A290840 ,1,2,12,",
        "0123456789abcdef0123 ,1,2,12,",
        "# a b-file\r\n1 1\r\n2 2\r\n3 12\r\n",
        "\ufeff1，\u00a02，12",
    ],
)
def test_terms_as_people_paste_them(text):
    assert parse_query(text) == Query((1, 2, 12))


def test_other_queries():
    assert parse_query("[12, 117, 1,584, ...]").terms == (12, 117, 1584)
    assert parse_query("1,2,12, 117,158, 900").terms == (1, 2, 12, 117, 158, 900)
    assert parse_query("a85") == parse_query("https://oeis.org/A000085") == Query((), "A000085")
    assert parse_query("1" * 20) == Query((int("1" * 20),), id=b"\x11" * 10)
    assert parse_query("−1, 1" + "0" * 5000).terms == (-1, 10**5000)


@pytest.mark.parametrize("text", ["", "...", "[]", "1, 2.5", "1, ..., 4", "1, 1e3", "1/2", "1-2"])
def test_what_is_not_terms_is_refused(text):
    with pytest.raises(InputError):
        parse_query(text)


def scan(rows, pasted):
    def fits(values, start, least):
        pairs = [(term, values[n - 1]) for n, term in enumerate(pasted, start) if 1 <= n <= 10]
        return len(pairs) >= least and all(a == b for a, b in pairs)

    starts = [(1, 1), (0, 3), (-1, 5), *((start, 3) for start in range(2, 7))]
    found = [row for row in rows if any(fits(row[1], *start) for start in starts)]
    return [values for _, values in sorted(found, key=lambda r: (r[1] != pasted[:10], r[0]))]


def test_search_agrees_with_a_scan_however_it_is_paged(store):
    rng = random.Random(5)
    # The last two share their residues with 0 and 1, in the postings and in the keys.
    alphabet = [0, 1, 2, 65521, 2**64 - 58]
    distinct = dict.fromkeys(tuple(rng.choices(alphabet, k=10)) for _ in range(2000))
    rows = [(rng.randint(0, 5), values) for values in distinct]
    fill(store, rows)
    for _ in range(30):
        padded = (7, 7, *rng.choice(rows)[1], 7)
        start = rng.choice([0, 1, 2, 2, 2, 3, 5, 7])
        pasted = padded[start : start + rng.choice([1, 2, 3, 4, 6, 12])]
        found, resume = [], FIRST
        while resume is not None:
            search = Search(Query(pasted), Filter(), rng.choice([1, 40, 5000]), resume)
            with store.read() as txn:
                search.advance(txn)
            found += [hit.sequence.terms for hit in search.hits]
            resume = search.resume
        assert found == scan(rows, pasted)
        some = find(store, Query(pasted), Filter.parse(layer="2-3"), 5000).hits
        assert [hit.sequence.terms for hit in some] == scan(
            [row for row in rows if row[0] in (2, 3)], pasted
        )


def test_a_match_is_found_by_its_number_and_its_name_stays_text(store, cli):
    fill(store, [(3, (1, 2)), (2, (2, 3)), (1, (4, 5))])
    name = '=SUM(1,2) "x"\r\n\x1b[2J'
    match = {"id": "A000027", "name": name, "kind": "exact", "terms_compared": 2}
    with store.write() as txn:
        oeis.record(txn, [1, 2], {"status": "match", "matches": [match]})
    hits = find(store, parse_query("A27"), Filter(), 10).hits
    assert [hit.sequence.terms for hit in hits] == [(2, 3), (1, 2)]
    table = cli.output("export", "--db", store.path, "--format", "csv", "--oeis-status", "match")
    names = [row["oeis_names"] for row in csv.DictReader(io.StringIO(table))]
    assert names == ['\'=SUM(1,2) "x"   [2J'] * 2
    found = cli.output("search", "--db", store.path, "A000027")
    assert "=SUM(1,2)" in found and "\x1b" not in found
