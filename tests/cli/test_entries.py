"""Searching by later terms, and naming a sequence by its OEIS entry, in every interface."""

import csv
import io
import json
import pickle
import shutil
from dataclasses import asdict, replace
from functools import partial

import pytest
from sympy import sympify

import streamgen
from streamgen.cli.main import main
from streamgen.oeis.entries import is_dead
from streamgen.oeis.presenting import presented
from tests.oeis_site import entry, involutions, matchings, write_dump
from tests.web.client import ask, get, opened

GRAPHS = [2 ** (n * (n - 1) // 2) for n in range(14)]
FROM_THE_THIRD = "a(1), a(2), ... match A006125 from the entry's third term"
LOOPLESS_MAPS = [(n - 1) ** n for n in range(1, 15)]
ENTRIES = [
    entry(7, GRAPHS[2:], "Duplicate of A006125."),
    entry(45, [1, 1, 2, 3, 5, 8, 13, 21, 34, 55, 89, 144, 233, 377], "Rabbits."),
    entry(1147, map(matchings, range(9)), "Pairings."),
    entry(6125, GRAPHS, "Graphs."),
    entry(900001, [(-2) ** n for n in range(20)], "Signs."),
    entry(900002, [1, 2, 4], "Brief."),
    entry(900003, [5, 5, *LOOPLESS_MAPS[2:]], "Loopless maps that start badly."),
    entry(900004, [n**n for n in range(3, 15)], "Maps, from three points on."),
]


@pytest.fixture(scope="module")
def db(cli, tmp_path_factory):
    folder = tmp_path_factory.mktemp("entries")
    dump = write_dump(folder / "dump", ENTRIES)
    cli.mine(folder / "db", "--max-literals", 4, "--unary", 0, "--oeis-dump", dump)
    return folder / "db"


@pytest.fixture(scope="module")
def url(cli, db):
    return cli.start_serving(db, "--workers", 1)[1]


@pytest.fixture
def run(db, capsys):
    def run(*words, db=db):
        status = main([*map(str, words), "--db", str(db)])
        return status, *capsys.readouterr()

    return run


@pytest.fixture
def opened_db(db):
    with streamgen.open_database(db) as database:
        yield database


@pytest.fixture(params=["command", "http", "python"])
def search(request, db, run):
    """Maps a query to the first five terms and the alignment of each result."""
    if request.param == "python":
        find = request.getfixturevalue("opened_db").search
        return lambda text: [(list(r.terms[:5]), *r.alignment) for r in find(text)]

    def records(text):
        if request.param == "command":
            return map(json.loads, run("search", "--json", text)[1].splitlines())
        return get(f"{request.getfixturevalue('url')}/api/sequences?q={text}")["results"]

    return lambda text: [
        (list(map(int, r["terms"][:5])), *r["alignment"].values()) for r in records(text)
    ]


def test_terms_from_the_middle_the_end_and_beyond_are_found_and_checked(search):
    def query(*ns):
        return ",".join("_" if n is None else str(involutions(n)) for n in ns)

    first = [1, 2, 4, 10, 26]
    assert search(query(7, 8, 9))[:1] == [(first, 7, 3)]
    assert search(query(8, 9, 10, 11))[:1] == [(first, 8, 4)]
    assert search(query(10, None, 12, 13))[:1] == [(first, 10, 3)]
    assert search(query(*range(40))) == [(first, 0, 39)]
    assert search(query(8, 9, 10, 12)) == search(query(*range(1, 30), 31)) == []
    assert ([1, 2, 6, 24, 120], 8, 3) in search("40320,362880,3628800")


def test_what_there_was_no_time_to_check_is_said(run, monkeypatch):
    monkeypatch.setattr("streamgen.explain.counting_on.SECONDS", 0)
    status, out, err = run("search", "764, 2620, 9496, 1")
    assert status == 0 and "n = 8; 3 compared" in out and "no time to count" in err


def test_a_file_is_read_in_any_encoding(run, tmp_path):
    file = tmp_path / "terms.csv"
    file.write_text("n;a(n)\r\n7;232\r\n8;764\r\n9;2 620\r\n", encoding="utf-16")
    status, out, err = run("search", file)
    assert status == 0 and "1, 2, 4, 10, 26" in out and "read as 232, 764, 2620" in err


def test_an_a_number_names_the_closest_sequence_and_dead_entries_come_last(run, db, url):
    status, out, err = run("show", "id:A006125", "--json")
    record = json.loads(out)
    assert status == 0 and record["terms"][:4] == ["1", "2", "8", "64"]
    assert "a(1), a(2), ... match A006125 from the entry's second term" in err
    assert get(f"{url}/api/sequences/A006125")["id"] == record["id"]
    assert streamgen.open_database(db)["A6125"].id == record["id"]

    shifted = json.loads(run("show", "A000007", "--json")[1])
    assert shifted["terms"][:3] == ["2", "8", "64"]
    assert [(match["relation"], match["dead"]) for match in shifted["oeis"]["matches"]] == [
        (FROM_THE_THIRD, False),
        ("a(1), a(2), ... match A000007 from the entry's first term", True),
    ]
    count = ("count", "V x V y B(x,y) -> B(y,x)", "--oeis", "--offline")
    for words in (("show", shifted["id"]), ("search", "2,8,64,1024"), count):
        text = run(*words)[1]
        assert text.index(FROM_THE_THIRD) < text.index("[dead entry] Duplicate of")
    rows = csv.DictReader(io.StringIO(run("export", "--format", "csv")[1]))
    [relations] = [row["oeis_relations"] for row in rows if row["id"] == shifted["id"]]
    assert FROM_THE_THIRD in relations and relations.endswith("a dead entry")


def test_extend_takes_an_a_number(run, db, tmp_path):
    copy = shutil.copytree(db, tmp_path / "db", ignore=shutil.ignore_patterns("lock.mdb"))
    assert run("extend", "A900004", "--terms", 20, db=copy)[0] == 0
    assert streamgen.open_database(copy)["A900004"].terms == tuple(n**n for n in range(1, 21))


@pytest.mark.parametrize(
    ("number", "offset", "term"),
    [
        (6125, 0, lambda n: 2 ** (n * (n - 1) // 2)),
        (7, 2, lambda n: 2 ** (n * (n - 1) // 2)),
        (1147, 0, matchings),
        (900003, 1, lambda n: 5 if n < 3 else (n - 1) ** n),
        (900004, 3, lambda n: n**n),
    ],
)
def test_a_bfile_follows_its_entry(run, url, number, offset, term):
    status, out, _ = run("bfile", f"A{number}", "--follow-entry", "--offset", offset, "--terms", 24)
    lines = [line for line in out.splitlines() if not line.startswith("#")]
    assert status == 0 and len(lines) > 12
    assert lines == [f"{n} {term(n)}" for n in range(offset, offset + len(lines))]
    with opened(f"{url}/api/sequences/A{number}/bfile?follow_entry=true&offset={offset}") as reply:
        assert out.startswith(reply.read().decode())


def test_indexes_that_may_not_be_the_entrys_are_pointed_out(run):
    assert "only if its offset is -1" in run("bfile", "A006125", "--offset", 0)[2]
    assert "leaves out the zeros" in run("bfile", "A001147")[2]


def test_following_needs_an_entry_and_its_offset(run, db):
    assert "lacks the offset" in run("bfile", "A006125", "--follow-entry")[2]
    unmatched = next(streamgen.open_database(db).sequences(oeis="no-match"))
    assert "matches no entry" in run("bfile", unmatched.id, "--follow-entry")[2]


@pytest.mark.parametrize(
    ("a_number", "account"),
    [
        ("A000045", "A000045 (Rabbits): none of the"),
        ("A900001", "A900001 (Signs): it has negative terms"),
        ("A900002", "A900002 (Brief): it is too short"),
        ("A999999", "A999999: the OEIS dump of 2024-03-05 has no terms"),
    ],
)
def test_an_entry_without_a_sequence_gets_its_name_and_the_reason(run, db, url, a_number, account):
    for words in (["show"], ["bfile"], ["search"], ["extend", "--terms", 12]):
        status, out, err = run(*words, a_number)
        assert (status, out) == (1, "") and account in err
    status, body = ask(f"{url}/api/sequences/{a_number}")
    assert status == 404 and account in body["error"]
    assert account in get(f"{url}/api/sequences?q={a_number}")["note"]
    with pytest.raises(KeyError) as raised, streamgen.open_database(db) as database:
        database[a_number]
    assert account in str(raised.value)


def test_the_reason_tells_filters_and_a_missing_or_unused_index_apart(run, small_search, tmp_path):
    assert "the filters leave out" in run("search", "A006125", "--layer", 1)[2]
    on_copy = partial(run, db=shutil.copytree(small_search, tmp_path / "db"))
    assert "no index of the OEIS" in on_copy("show", "A006125")[2]
    on_copy("oeis", "sync", "--oeis-dump", write_dump(tmp_path / "dump", ENTRIES))
    assert "await comparison" in on_copy("show", "A006125")[2]


@pytest.mark.parametrize(
    ("terms", "fields", "relation"),
    [
        (GRAPHS[2:], {"shift": 2, "offset": 0}, "a(n) = A1(n + 1)"),
        (GRAPHS, {"shift": -2, "offset": 1}, "a(n) = A1(n - 2) for n >= 3"),
        (GRAPHS, {"shift": -2}, "a(3), a(4), ... match A1 from the entry's first term"),
        (
            GRAPHS,
            {"shift": 9, "kind": "tail"},
            "a(3), a(4), ... match A1 from the entry's 12th term",
        ),
        ([0, 1, 0, 0, 5], {"shift": 0, "offset": 0, "step": 3}, "a(3n - 1) = A1(n - 1)"),
        (
            [0, 1, 0, 0, 5],
            {"shift": 1, "step": 3},
            "a(2), a(5), ... match A1 from the entry's second term",
        ),
        (GRAPHS, {"shift": 1, "offset": 0, "kind": "tail"}, "a(n) = A1(n) but for the first terms"),
        ([0, 1, 0, 3, 0, 15], {"shift": 1, "offset": 0, "step": 2}, "a(2n) = A1(n)"),
        ([1, 0, 3, 0, 15, 0], {"shift": 0, "offset": 0, "step": 2}, "a(2n - 1) = A1(n - 1)"),
    ],
)
def test_relations(terms, fields, relation):
    match = {"id": "A1", "name": "", "kind": "exact", "step": 1, "offset": None} | fields
    answer = {"matches": [match | {"terms_compared": 9}]}
    assert presented(answer, list(map(str, terms)), 0)["matches"][0]["relation"] == relation


def test_dead_entries_are_known_by_their_names():
    dead = ["Erroneous version of A000085.", "Essentially a duplicate of A1.", "Same as A000027."]
    dead += ["Almost certainly an erroneous version of A317209.", "Not integral, withdrawn."]
    dead += ["Appears to be an incorrect version of A1.", "Rabbits: probably a duplicate of A1."]
    alive = ["Same as A000027, except that a(0) = 2.", "Remove duplicates of n's digits."]
    alive += ["Duplicate terms of A000045.", "Series with a dead game.", "Essentially n-ary laws."]
    assert [name for name in dead + alive if is_dead(name)] == dead


def test_python_takes_places_slices_and_records(opened_db):
    records = list(opened_db)
    first = records[0]
    assert (opened_db[0], opened_db[-1], opened_db[2:9:3]) == (first, records[-1], records[2:9:3])
    assert opened_db[first] == opened_db[asdict(first)] == first and first in opened_db
    assert opened_db.explain(first) == opened_db.explain(0) == opened_db.explain(first.id)
    assert streamgen.spectrum(first) == list(first.terms[:10])
    assert opened_db.search(records[50])[0].id == records[50].id
    assert opened_db.search([1, None, "4", 10, 26])[0].terms[:6] == (1, 2, 4, 10, 26, 76)
    assert streamgen.oeis_matches(opened_db["A1147"], opened_db)[0]["id"] == "A001147"
    with pickle.loads(pickle.dumps(opened_db)) as copy:
        assert len(copy) == len(records)
    with pytest.raises(IndexError):
        opened_db[len(records)]
    mistakes = [
        lambda: opened_db[1, 2, 4],
        lambda: opened_db.explain(None),
        lambda: 0 in opened_db,
        lambda: opened_db.search(85),
        lambda: opened_db.search([1.0, 2.0]),
        lambda: opened_db.search({1, 2, 4}),
        lambda: opened_db.search("1, 2", limit="3"),
        lambda: opened_db.sequences(oeis=True),
        lambda: opened_db.sequences(products=False),
    ]
    for mistake in mistakes:
        with pytest.raises(TypeError, match=r"(expected|must be|takes) .*, not"):
            mistake()


def test_a_long_record_has_a_short_repr(opened_db):
    record = replace(opened_db[0], terms=(7, 10**5000, *range(100)))
    assert "terms=(7, <100000000000… of 5,001 digits>, 0, 1," in repr(record)
    assert "<72 more>" in repr(record) and record.sentence in repr(record)


def test_a_sentence_is_explained_on_request(url):
    status, body = ask(f"{url}/api/explain", {"sentence": "forall x, y: R(x,y) -> R(y,x)"})
    assert (status, body["warnings"], body["timed_out"]) == (200, [], False)
    assert body["reading"]["text"] == "the arcs form a graph with loops allowed"
    assert sympify(body["formula"]["text"]).subs("n", 5) == GRAPHS[6]
    assert body["oeis"]["matches"][0]["relation"] == FROM_THE_THIRD
    assert ask(f"{url}/api/explain", {"sentence": "V x U(x"})[0] == 400


def test_a_doubtful_reading_is_reported_everywhere(run, url):
    text = "forall x: R(x,x) and symmetric"
    _, out, err = run("count", text, "--json")
    [warning] = json.loads(out)["warnings"]
    assert "symmetric" in warning and f"warning: {warning}" in err
    assert ask(f"{url}/api/count", {"sentence": text})[1]["warnings"] == [warning]
    assert warning in run("inspect", "sentence", text)[2]
