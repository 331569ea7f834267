"""What is said of a search that finds nothing, and what the dump has for any."""

import shutil
from math import comb

import pytest

from store.dump_index import index_source
from store.migrations import open_writer
from store.queries.pasted import parse_query
from store.tables.settings import Settings
from streamgen.cli.main import main
from streamgen.explain.coverage import _extent
from streamgen.explain.misses import about
from streamgen.oeis import occurrences
from streamgen.oeis.dumps import find_dump
from tests.catalogues import fill

CATALAN = [comb(2 * n, n) // (n + 1) for n in range(20)]
CUBES = [n**3 + 2 for n in range(1, 11)]
NARAYANA = [comb(n, k) * comb(n, k - 1) // n for n in range(1, 8) for k in range(1, n + 1)]
ENTRIES = {
    3: ("Duplicate of A000108.", CATALAN),
    50: ("Sevens, and then Catalan's.", [7] * 12 + CATALAN),
    60: ("Longer terms.", [11, 2, 5, 14, 42, 132, 4290]),
    108: ("Catalan numbers.", CATALAN),
    900: ("Number of Dyck paths of semilength n.", CATALAN[1:]),
    901: ("Number of Motzkin paths of length n.", CATALAN[1:7]),
    1263: ("Narayana numbers, which refine A000108.", NARAYANA),
}


@pytest.fixture(scope="module")
def db(tmp_path_factory):
    """Only the cubes are mined, and nothing is compared with the dump."""
    db, dump = tmp_path_factory.mktemp("misses") / "db", tmp_path_factory.mktemp("dump")
    with open_writer(db) as store:
        with store.write() as txn:
            Settings().save(txn)
        fill(store, [(1, CUBES)])
    lines = (f"A{n:06} ,{','.join(map(str, terms))},\n" for n, (_, terms) in ENTRIES.items())
    (dump / "stripped").write_text("".join(lines))
    (dump / "names").write_text("".join(f"A{n:06} {name}\n" for n, (name, _) in ENTRIES.items()))
    index_source(db, find_dump(dump))
    return db


def numbers(miss):
    return [int(entry["id"][1:]) for entry in miss["entries"]]


def proposed(text, db):
    return {each["text"]: each["q"] for each in about(text, db)["tries"] if "q" in each}


def test_entries_are_found_at_any_place_by_whole_terms_with_the_cited_first(db):
    miss = about("1, 2, 5, 14, 42, 132, 429", db)
    assert numbers(miss) == [108, 50, 900, 901, 3]
    assert miss["dump"].startswith("4 of the 7 entries")
    assert [(e["start"], e["end"]) for e in miss["entries"][:2]] == [(1, 8), (13, 20)]
    assert miss["entries"][3]["remark"] == "Its terms here end after 6 of yours."
    # The name of A000901 can be read, but does not give its terms.
    assert [e["countable"] for e in miss["entries"]] == [False, False, True, False, False]


@pytest.mark.parametrize(
    ("text", "first", "said"),
    [
        ("5, _, 42, _, 429", 108, "have these terms."),
        (str([comb(2 * n, n) // (n + 1) for n in range(90)]), 108, "the first of these terms"),
        ("0, 1, 2, 5, 14, 42, 132, 429", 108, "without the first."),
        ("0, 1; 0, 1, 1; 0, 1, 3, 1; 0, 1, 6, 6, 1", 1263, "without the zeros."),
        ("narayana", 1263, "have these words"),
    ],
)
def test_the_dump_says_in_which_way_it_has_a_query(db, text, first, said):
    miss = about(text, db)
    assert numbers(miss)[0] == first
    assert said in miss["dump"]


def test_the_dump_is_said_to_lack_terms_only_if_all_of_it_was_read(db, monkeypatch):
    text = "1, 2, 5, 14, 42, 132, 429, 5, 5"
    monkeypatch.setattr(occurrences, "_MOST_READ", 2)
    assert about(text, db)["dump"].startswith("Too many")
    assert about("1, 2, 5", db)["dump"].startswith("At least 2 ")
    assert about("8, 1, 8, 1, 777", db)["dump"].startswith("None of the 7 entries")


@pytest.mark.parametrize(
    ("text", "tries"),
    [
        ("3,10,29,67,127,218,345", {"Leave term 4 (67) open": "3, 10, 29, _, 127, 218, 345"}),
        ("999,3,10,29,66,127", {"Leave out the first term": "3, 10, 29, 66, 127"}),
        ("3,10,29,66,127,5,6", {"Keep only the first 5 terms": "3, 10, 29, 66, 127"}),
        ("6,20,58,132,254,436", {"Try transforms": "6, 20, 58, 132, 254, 436"}),
        ("1,2,5,41,42,132,429", {"Change term 4 (41) to 14": "1, 2, 5, 14, 42, 132, 429"}),
        (
            "1;1,1;1,3,1;1,6,7,1;1,10,20,10,1",
            {"Change the 7 in your row 4 to 6": "1; 1, 1; 1, 3, 1; 1, 6, 6, 1; 1, 10, 20, 10, 1"},
        ),
        (
            "3; 4,6; 9,9,11; 1,2,3,60; 1,1,1,4,120",
            {"Search for the row sums": "3, 10, 29, 66, 127"},
        ),
        ("5,77,5,77,123,4001", {}),
        ("3,10,29,66,127", {}),
    ],
)
def test_only_what_leads_somewhere_is_proposed(db, text, tries):
    assert proposed(text, db) == tries


def test_a_recurrence_is_a_guess_that_every_term_obeys(db):
    terms = [3, 7, 27, 95, 339, 1207, 4299, 15311]
    guess = about(str(terms), db)["guess"]
    assert "a(n) = 3*a(n-1) + 2*a(n-2) for n >= 3" in guess
    assert "only a guess" in guess
    assert about(str([*terms, 54530]), db)["guess"] is None


@pytest.mark.parametrize(
    ("waiting", "refining", "said"),
    [
        ((0, 0, 0), None, "to layer 2"),
        ((0, 0, 0), 3, "to layer 2"),
        ((0, 4, 0), None, "to layer 0 and in part beyond"),
        ((1, 0, 0), 2, "just begun"),
    ],
)
def test_a_layer_counts_as_searched_once_nothing_in_it_waits(waiting, refining, said):
    layers = [{"layer": at, "generated": 5, "waiting": each} for at, each in enumerate(waiting)]
    assert _extent({"layers": layers, "refining_layer": refining}) == said


def test_the_command_says_the_same_on_standard_error(db, tmp_path, capsys):
    def said(db, *words):
        assert main(["search", "--db", str(db), *words]) == 1
        out, err = capsys.readouterr()
        assert not out
        return err

    err = said(db, "1,2,5,14,42,132")
    assert "A000900 Number of Dyck paths of semilength n. `count A000900` counts it." in err
    assert "The catalogue has 1 sequence," in err
    assert "Leave out the filters" in said(db, "3,10,29,66", "--family", "paths")
    bare = shutil.copytree(db, tmp_path / "db", ignore=shutil.ignore_patterns("oeis"))
    assert f"no copy of the OEIS to look in. `streamgen oeis sync --db {bare}`" in said(bare, "4,4")


def test_an_article_before_a_number_is_no_a_number():
    assert parse_query("a 3 X n grid").words
    assert parse_query("A 85").a_number == parse_query("a85 involutions").a_number == "A000085"
