"""Finding the triangles of a mined store, and what the commands make of their records."""

import csv
import io
import json
import random
import shutil
from itertools import chain
from math import comb

import pytest

import streamgen
from store.migrations import open_reader
from store.queries.by_terms import FIRST
from store.queries.filters import Filter
from store.queries.finding import Search
from store.queries.pasted import Query, parse_query
from streamgen.cli.main import main
from streamgen.oeis.layouts import Layout


def stirling(n, k):
    return int(n == k) if k in (0, n) or k > n else k * stirling(n - 1, k) + stirling(n - 1, k - 1)


ROWS = [[stirling(n, k) for k in range(n + 1)] for n in range(1, 16)]


@pytest.fixture
def run(capsys, mixed_search):
    def command(*arguments, db=mixed_search):
        return main([*map(str, arguments), "--db", str(db)]), capsys.readouterr().out

    return command


@pytest.fixture(scope="module")
def triangles(cli, mixed_search):
    return [record for record in cli.export(mixed_search) if "rows" in record]


@pytest.fixture(scope="module")
def blocks(triangles):
    [found] = [r for r in triangles if r["rows"][:9] == [list(map(str, row)) for row in ROWS[:9]]]
    return found


def hits(db, query, limit=1000, resume=FIRST):
    with open_reader(db) as store:
        search = Search(query, Filter(), limit, resume)
        search.run(store)
    return search


@pytest.mark.parametrize(
    ("text", "wording"),
    [
        ("0,1,0,1,1,0,1,3,1,0,1,7,6,1", "rows 1 to 4"),
        ("1, 1, 1, 1, 3, 1, 1, 7, 6, 1", "rows 1 to 4, without column 0"),
        ("1,0,1,0,1,1,0,1,3,1,0,1,7,6,1", "rows 1 to 4, after 2 terms that are not compared"),
        ("1,1,1,1,3,1,1,6,7,1,1,10,25", "rows 1 to 5, reversed, without column 0"),
        ("1 15 25 10 1\n1 31 90 65 15 1", "rows 5 to 6, without column 0"),
        ("1,1,1,1,3,1,1,7,6,1,1,_,25,10,1", "rows 1 to 5, without column 0"),
        ("1 0 0 0\n1 1 0 0\n1 3 1 0\n1 7 6 1", "rows 1 to 4, apart from zeros at the ends"),
        (
            "n\\k 1 2 3 4\n4 1 7 6 1\n5 1 15 25 10\n6 1 31 90 65\n7 1 63 301 350",
            "rows 4 to 7, without column 0, as far as your table is wide",
        ),
        ("1, 6, 25, 90, 301", "the column T(n,3), from n = 3"),
        ("1, 7, 25, 65, 140", "the diagonal T(n,n-2), from n = 3"),
        ("1, 2, 5, 15, 52, 203", "the row sums, from n = 1"),
        ("1, 1, 2, 5, 15, 52, 203", "the row sums, from n = 0"),
        ("1, 1, 1, 1, 3, 1, 1, 7, 6, 1, 1, 15, 26", None),
        ("1, 6, 25, 90, 301, 967", None),
        ("1, 3, 1", None),
    ],
)
def test_a_search_says_what_the_terms_are(mixed_search, blocks, text, wording):
    found = {hit.sequence.id.hex(): hit for hit in hits(mixed_search, parse_query(text)).hits}
    assert (found[blocks["id"]].fit.wording if blocks["id"] in found else None) == wording


def test_each_triangle_is_found_in_the_layouts_of_the_oeis(mixed_search, triangles):
    rng = random.Random(4)
    wide = [r for r in triangles if len({*r["rows"][7]} - {"0"}) > 3]
    for record in rng.sample(wide, 25):
        rows = [list(map(int, row)) for row in record["rows"][:8]]
        layout = Layout(rng.randrange(3), rng.choice([0, 1, None]), "n^2", rng.random() < 0.5)
        if rng.random() < 0.7 or not layout.fits(rows, [1]):
            layout = layout._replace(last_k=None)
        found = hits(mixed_search, Query(tuple(layout.flat(rows, [1])))).hits
        assert record["id"] in {hit.sequence.id.hex() for hit in found}, (record["name"], layout)


def test_sequences_come_before_triangles_however_the_search_is_paged(mixed_search):
    query, paged, resume = Query((1, 2, 5, 15, 52, 203, 877)), [], FIRST
    whole = [hit.sequence for hit in hits(mixed_search, query).hits]
    while resume:
        page = hits(mixed_search, query, 2, resume)
        paged, resume = [*paged, *(hit.sequence for hit in page.hits)], page.resume
    kinds = [record.is_triangle for record in whole]
    assert kinds == sorted(kinds) and not kinds[0] and sum(kinds) > 2
    assert [record.id for record in paged] == [record.id for record in whole]


@pytest.mark.parametrize("terms", [[*chain(*ROWS)], [row[3] for row in ROWS[2:]]])
def test_terms_past_the_stored_rows_are_counted_on(run, blocks, terms):
    assert len(blocks["rows"]) < len(ROWS)
    for last, is_found in (terms[-1], True), (terms[-1] + 1, False):
        lines = run("search", "--json", *terms[:-1], last)[1].splitlines()
        checked = [found["id"] for found in map(json.loads, lines) if "unchecked" not in found]
        assert (blocks["id"] in checked) == is_found


def test_python_searches_by_a_list_of_rows(mixed_search):
    pascal = [tuple(comb(n, k) for k in range(n + 1)) for n in range(1, 6)]
    with streamgen.open_database(mixed_search) as db:
        assert list(db.search(pascal)[0].rows[:5]) == pascal


def test_show_prints_the_rows_and_a_search_reads_them_back(run, blocks):
    lines = run("show", blocks["id"])[1].splitlines()
    assert lines[0].endswith("a triangle") and lines[1].split()[:4] == ["rows", "n\\k", "0", "1"]
    assert [list(map(int, line.split())) for line in lines[2:8]] == [
        [n, *row] for n, row in enumerate(ROWS[:6], 1)
    ]
    assert run("search", "\n".join(lines[1:8]))[1].startswith(blocks["id"])


def test_export_has_the_rows_and_their_flat_terms(run, blocks):
    assert blocks["terms"] == [*chain(*blocks["rows"])]
    table = {
        row["id"]: row for row in csv.DictReader(io.StringIO(run("export", "--format", "csv")[1]))
    }
    assert table[blocks["id"]]["rows"].startswith("0, 1; 0, 1, 1; 0, 1, 3, 1; ")
    assert {row["rows"] for row in table.values() if not row["name"].startswith("Tri")} == {""}
    assert f"{blocks['id']} ,0,1,0,1,1,0,1,3,1," in run("export", "--format", "stripped")[1]


def test_extend_counts_rows_and_indexes_them(run, mixed_search, blocks, tmp_path):
    db, late = shutil.copytree(mixed_search, tmp_path / "db"), Query(tuple(ROWS[-1]))
    assert not hits(db, late).hits
    status, out = run("extend", blocks["id"], "--terms", 15, db=db)
    assert (status, list(map(int, out.splitlines()[-1].split()))) == (0, [15, *ROWS[-1]])
    [hit] = hits(db, late).hits
    assert (hit.sequence.id.hex(), hit.fit.wording) == (blocks["id"], "row 15")
    assert list(map(list, hit.sequence.terms)) == ROWS
    assert run("inspect", "verify", "--sample", 0, db=db)[0] == 0
