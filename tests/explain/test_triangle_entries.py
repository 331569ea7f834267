"""Drafts and b-files of triangles and totals, and their lookup at a site on loopback."""

import json
import re
from contextlib import redirect_stdout
from io import StringIO

import pytest

from benchmarks.triangles import Explained
from store.migrations import open_reader
from store.queries.filters import Filter
from store.queries.listing import walk
from streamgen.cli.main import main
from streamgen.explain.draft import draft_of
from streamgen.reading import read
from tests.classical import (
    by_parts,
    cycles,
    down_to_0,
    eulerian,
    flat,
    from_0,
    from_1,
    mahonian,
    narayana,
    no_singletons,
    stirling,
    to_pairs,
    triangle_entry,
)
from tests.oeis_site import field, open_site, write_dump

CYCLES = flat(cycles, 1, from_1)
ENTRIES = [
    triangle_entry(900001, CYCLES, 1),
    triangle_entry(900002, [7, *flat(cycles, 1, down_to_0)], 0),
    triangle_entry(900003, [*CYCLES[:69], 5], 1),
]


@pytest.fixture(scope="module")
def db(cli, tmp_path_factory):
    """Its matches come from the site's search alone."""
    db = tmp_path_factory.mktemp("triangles") / "db"
    with open_site() as site:
        site.entries, site.has_dumps = ENTRIES, False
        lookup = "--oeis-url", site.url, "--oeis-search", "--oeis-spacing", 0.001
        cli.mine(db, "--family", "permutations", "--max-layer", 1, "--workers", 1, *lookup)
    return db


@pytest.fixture
def run(capsys):
    def run(*arguments):
        assert main(list(map(str, arguments))) == 0
        return capsys.readouterr()

    return run


def numbered(bfile):
    return [tuple(map(int, line.split())) for line in bfile.splitlines() if line[0] != "#"]


@pytest.mark.parametrize(
    ("name", "t", "first", "columns", "bounds", "keyword"),
    [
        ("Dyck paths with k peaks", narayana, 1, from_1, "1 <= k <= n", "tabl"),
        ("set partitions with k blocks", stirling, 1, from_1, "1 <= k <= n", "tabl"),
        ("partitions of n into k parts", by_parts, 1, from_1, "1 <= k <= n", "tabl"),
        ("permutations with k descents", eulerian, 0, from_0, "0 <= k <= n", "tabl"),
        ("permutations with k inversions", mahonian, 0, to_pairs, "0 <= k <= n*(n-1)/2", "tabf"),
        (
            "set partitions with no singletons, with k blocks",
            no_singletons,
            2,
            lambda n: from_1(n // 2),
            "1 <= k <= floor(n/2)",
            "tabf",
        ),
    ],
)
def test_the_parts_of_a_draft_agree(tmp_path, name, t, first, columns, bounds, keyword):
    draft, terms = draft_of(read(name), tmp_path, None, 16), flat(t, first, columns, 16)
    assert numbered(draft.bfile) == list(enumerate(terms, first))
    data = "".join(field(draft.entry, "[STU]"))
    assert 240 < len(data) <= 260 and ",".join(map(str, terms)).startswith(f"{data},")
    above_one = next(place for place, term in enumerate(terms, 1) if term > 1)
    assert field(draft.entry, "O") == [f"{first},{above_one}"]
    assert field(draft.entry, "K") == [f"nonn,{keyword}" + ",walk" * ("paths" in name)]
    [said], [link] = field(draft.entry, "N"), field(draft.entry, "H")
    assert said.endswith(f", n >= {first}, {bounds}.")
    assert said.startswith("Triangle" if keyword == "tabl" else "Irregular triangle")
    assert f"n = {first}..{first + len(terms) - 1}<" in link
    heading, *shown = field(draft.entry, "e")[: field(draft.entry, "e").index("  ...")]
    assert heading.endswith(f"n = {first}:") and len(shown) >= 6
    for n, line in enumerate(shown, first):
        assert list(map(int, re.findall(r"\d+", line))) == [t(n, k) for k in columns(n)]


def test_the_program_of_a_sentence_prints_its_rows(run, tmp_path):
    sentence = "V x V y (T(x) & U(y) -> x = y)"
    flags = "--by", "T", "--bfile-terms", 10, "--db", tmp_path, "--json"
    draft = json.loads(run("draft", sentence, *flags).out)
    with redirect_stdout(StringIO()) as printed:
        exec("\n".join(field(draft["entry"], "o")[1:]), {})
    rows = json.loads(printed.getvalue())
    assert rows[:3] == [[2, 2], [4, 4, 1], [8, 6, 3, 1]]
    terms = [1, *(term for row in rows for term in row)]
    assert "".join(field(draft["entry"], "[STU]")).startswith(",".join(map(str, terms)))


def test_a_total_is_drafted_as_a_plain_sequence(tmp_path):
    name = "Total number of parts in all partitions of n."
    draft = draft_of(read(name), tmp_path, None, 12)
    totals = [sum(k * by_parts(n, k) for k in from_1(n)) for n in range(1, 13)]
    assert field(draft.entry, "S") == [",".join(map(str, [0, *totals]))]
    assert draft.bfile is None and not field(draft.entry, "H") and field(draft.entry, "N") == [name]
    assert field(draft.entry, "e")[-1].endswith("gives a(4) = 1 + 2 + 2 + 3 + 4 = 12.")
    assert "tab" not in field(draft.entry, "K")[0] and not field(draft.entry, "C")


def test_the_sites_search_finds_a_triangle_both_ways(cli, db):
    [found] = [each["oeis"] for each in cli.export(db) if each["oeis"]["matches"]]
    assert [each["relation"] for each in found["matches"]] == [
        "A900001 from A900001(1) on is our T(n,k) for n >= 1 and k = 1..n",
        "A900002 from A900002(1) on is our T(n,k) for n >= 1 and k from n down to 0",
    ]


@pytest.mark.parametrize("entry", ENTRIES[:2])
def test_a_bfile_goes_on_from_the_entrys_terms(run, db, entry):
    out = run("bfile", f"A{entry.number}", "--db", db, "--follow-entry", "--terms", 14).out
    lines = numbered(out)
    assert lines[:70] == list(enumerate(map(int, entry.terms), entry.offset))
    assert len(lines) == (105 if entry.offset else 120) and "keyword tabl" in out


def test_a_short_bfile_is_the_start_of_a_long_one(cli, run, db):
    [found] = [each for each in cli.export(db) if each["name"].endswith("[n] with k inversions.")]
    short, long = (run("bfile", found["id"], "--db", db, "--terms", n).out for n in (2, 9))
    assert long.startswith(short) and numbered(long) == list(
        enumerate(flat(mahonian, 0, to_pairs, 9))
    )


def test_a_triangle_that_the_oeis_has_gets_a_comment(run, db):
    [comment] = field(run("draft", "A900002", "--db", db).out, "C")
    assert comment == (
        "It appears that, from a(1) on, this is b(n,k) read by rows, for n >= 1 and k from n down "
        "to 0, where b(n,k) is the number of permutations of [n] with k cycles "
        "(checked for n <= 10). - ~~~~"
    )


def test_the_benchmark_counts_a_triangle_once_and_no_plain_sequence(db, tmp_path, capsys):
    scattered = flat(cycles, 1, lambda n: range(1, n + 1 + n % 3))
    counting = ENTRIES[0]._replace(name="Number of permutations by cycles.")
    explained = Explained(
        write_dump(tmp_path, [counting, *ENTRIES[1:2], triangle_entry(900004, scattered)])
    )
    with open_reader(db) as store:
        for record in walk(store, Filter()):
            if record.is_triangle:
                explained.add(record)
    explained.report([])
    assert capsys.readouterr().out.endswith("| 1 | 2 | 1 | 1 | 1 |\n")
