"""How the page's box reads a text."""

import pytest

from store.queries.pasted import CUT_MARK, MAX_LENGTH
from streamgen.explain.readings import readings_of
from tests.daemons import TEXTBOOK
from tests.oeis_site import entry, write_dump
from tests.web.page.known import CATALAN

DYCK = "Number of Dyck paths of semilength n."
WFOMC = "\\forall X: (\\exists Y: (R(X,Y)))\n\ndomain = 10\n2 1 R\n"


@pytest.fixture(scope="module")
def db(cli, search_with, tmp_path_factory):
    entries = [
        entry(108, CATALAN, "Catalan numbers."),
        entry(166, [1, 0, 1, 2, 9, 44, 265, 1854, 14833], "Number of derangements of [n]."),
        entry(900002, CATALAN[1:], DYCK),
    ]
    db, dump = search_with(*TEXTBOOK), write_dump(tmp_path_factory.mktemp("dump"), entries)
    cli.mine(db, "--workers", 1, "--oeis-dump", dump)
    return db


def kinds(found):
    return " ".join(each["kind"] for each in found)


@pytest.mark.parametrize(
    ("text", "readings", "refusals"),
    [
        ("", "", ""),
        ("1 2 3", "terms", ""),
        ("Catalan numbers\n1, 2, 5, 14", "terms", ""),
        ("1 + x + 2*x^2 + O(x^3)", "terms", ""),
        ("12345678901234567890", "terms", ""),
        ("[[1], [1, 1], [1, 3, 1]]", "triangle", ""),
        ("37649720f12fe8843256", "id", ""),
        ("rooted trees", "words name", ""),
        ("loopless labeled digraphs", "words name", ""),
        ("Number of rooted trees", "name words", ""),
        ("partitions of n", "name words", ""),
        ("321-avoiding permutations", "name words", ""),
        ("Av(1324)", "name", ""),
        ("Catalan", "words", ""),
        ("Catalan or Motzkin", "words", ""),
        ("https://oeis.org/search?q=rooted+trees", "words", ""),
        ("P & Q", "sentence", ""),
        ("V x true", "sentence", ""),
        ("forall x exists no y: R(x,y)", "sentence", ""),
        (WFOMC, "sentence", ""),
        ("A000166", "name matches", ""),
        ("A999999", "matches", ""),
        ("derangments", "words", "name"),
        ("Number of widgets", "words", "name"),
        ("partitions into", "words", "name"),
        ("R is symmetric", "words", "sentence"),
        ("forall x exists y", "", "sentence"),
        ("foo.txt", "", "name"),
        ("1, 2, x, 5", "", "terms"),
        (f"forall x: P(x)\n{CUT_MARK}", "", "sentence"),
        pytest.param("trees " * MAX_LENGTH, "", "terms", id="too long"),
    ],
)
def test_the_readings_that_make_sense_come_in_order(db, text, readings, refusals):
    found = readings_of(text, db)
    assert (kinds(found["readings"]), kinds(found["refusals"])) == (readings, refusals)


@pytest.mark.parametrize(
    ("text", "understood"),
    [
        ("n,a(n)\n1,1\n2,2\n4,14", "1, 2, _, 14"),
        ("1\n1 1\n1 3 1", "1; 1, 1; 1, 3, 1"),
        ("123456789, " * 50, "123456789, " * 10 + "…"),
        ("trees on n nodes", "Number of unlabeled trees on n nodes."),
        ("∀x∃y R(x,y)", "(V x E y R(x, y))"),
        ("a108", "A000108: Catalan numbers."),
    ],
)
def test_a_reading_says_what_was_understood(db, text, understood):
    assert readings_of(text, db)["readings"][0]["text"] == understood


def test_an_entry_leads_to_our_sequence_and_to_its_name(cli, db):
    ours, name, *_ = readings_of("https://oeis.org/A900002/b900002.txt", db)["readings"]
    [record] = (each for each in cli.export(db) if each["id"] == ours["query"])
    assert record["terms"][:6] == list(map(str, CATALAN[1:7]))
    assert name == {"kind": "name", "text": DYCK, "query": "A900002"}
