"""What a search returns, and says, when it cannot check everything or compare anything."""

import gzip
import io
import json
import shutil
import warnings

import pytest
from sympy import partition

import streamgen
from store.queries.filters import Filter
from store.queries.finding import Search
from store.queries.pasted import Query
from store.tables import oeis
from streamgen import SearchWarning
from streamgen.cli.main import main
from streamgen.explain import counting_on
from streamgen.families.relations.counting import CountedRelation
from streamgen.web import jobs
from tests.catalogues import fill

PARTITIONS = [int(partition(n)) for n in range(1, 200)]


def changed(terms, place):
    return [term + (at == place) for at, term in enumerate(terms)]


def by_command(db, text, capsys, **options):
    flags = [f"--{name}" for name, value in options.items() if value is True]
    flags += ["--oeis-status", options["oeis"]] if "oeis" in options else []
    main(["search", "--db", str(db), "--json", *flags, "--", text])
    out, err = capsys.readouterr()
    return [json.loads(line) for line in out.splitlines()], err


def by_http(db, text, capsys, oeis=None, transforms=False):
    results, notes, cursor = [], "", ""
    while cursor is not None:
        options = {"limit": 10, "order": None, "transforms": transforms}
        page = json.loads(
            b"".join(jobs.page(db, True, text, Filter.parse(oeis), cursor, **options))
        )
        results, notes, cursor = results + page["results"], page.get("note", notes), page["next"]
    jobs.kept_reader.cache_clear()
    return results, notes


@pytest.fixture(params=["command", "http", "python"])
def search(request, capsys, recwarn):
    """Gives the terms and the mark of each result, and whatever else the user is told."""

    def search(db, query, **options):
        text = query if isinstance(query, str) else ",".join(map(str, query))
        if request.param == "python":
            recwarn.clear()
            warnings.simplefilter("always")
            with streamgen.open_database(db) as database:
                found = [(list(r.terms), r.unchecked) for r in database.search(text, **options)]
            return found, " ".join(str(w.message) for w in recwarn if w.category is SearchWarning)
        ask = by_command if request.param == "command" else by_http
        records, said = ask(db, text, capsys, **options)
        return [(list(map(int, r["terms"])), r.get("unchecked")) for r in records], said

    return search


@pytest.fixture
def no_time(monkeypatch):
    monkeypatch.setattr(counting_on, "SECONDS", 0)


@pytest.fixture
def catalogue(store, tmp_path):
    """Maps rows to the folder of a catalogue that nobody has open."""

    def make(*rows):
        fill(store, [(layer, tuple(row)) for layer, row in enumerate(rows, 1)])
        return shutil.copytree(store.path, tmp_path / "copy")

    return make


def test_zeros_that_could_not_be_checked_are_no_result(search, catalogue, no_time):
    db = catalogue([1, 1, *[0] * 8], [3, *[0] * 4, 1, 12, 137, 1602, 19710])
    found, said = search(db, [0, 0, 0, 0, 0, 1, 12, 137, 1602, 19710])
    assert found == [] and "left out" in said
    assert search(db, [0] * 5) == ([([1, 1, *[0] * 8], None)], "")


def test_a_result_says_how_far_it_was_checked(search, catalogue, no_time):
    db = catalogue(PARTITIONS[:20])
    mark = "checked only as far as n = 20; your later terms were not compared"
    for factor in 1, 7:
        query = [factor * term for term in changed(PARTITIONS[:30], 25)]
        found, said = search(db, query, transforms=factor > 1)
        assert found == [(PARTITIONS[:20], mark)] and "checked only in part" in said
    assert search(db, PARTITIONS[:20]) == ([(PARTITIONS[:20], None)], "")


def test_terms_with_which_another_sequence_failed_are_no_evidence(search, catalogue, monkeypatch):
    def count(definition, terms):
        if definition.layer == 1:
            raise counting_on.TimeLimitReached
        return iter(PARTITIONS[:terms])

    monkeypatch.setattr(CountedRelation, "terms", count)
    db = catalogue([1, *PARTITIONS[:19]], PARTITIONS[:20])
    found, said = search(db, changed(PARTITIONS, 150))
    assert found == [] and "left out" in said
    [(_, mark), whole] = search(db, PARTITIONS)[0]
    assert "n = 20" in mark and whole == (PARTITIONS, None)


@pytest.mark.parametrize("place", [3, 40, 59])
def test_no_result_is_refuted_by_a_term_that_it_claims(search, mixed_search, place):
    for factor in 1, 3:
        query = [factor * term for term in changed(PARTITIONS[:60], place)]
        found, _ = search(mixed_search, query, transforms=factor > 1)
        assert [terms for terms, mark in found if not mark] == []


def test_a_term_before_the_first_is_passed_over_only_if_it_is_small(search, catalogue):
    db = catalogue([1] * 10)
    assert search(db, [1, 1, 1, 1])[0] and search(db, [0, 1, 1, 1])[0]
    assert search(db, [999, 1, 1, 1])[0] == []


def test_a_file_that_is_read_in_part_marks_its_results(catalogue, tmp_path, capsys):
    db, file = catalogue(PARTITIONS), tmp_path / "b.txt"
    lines = (f"{n} {term} # {'.' * 900}\n" for n, term in enumerate(changed(PARTITIONS, 150), 1))
    file.write_text("".join(lines))
    assert main(["search", "--db", str(db), str(file)]) == 0
    out, err = capsys.readouterr()
    assert "only the first 109 lines" in err and "checked only as far as n = 109" in out


def test_an_empty_result_names_the_sequences_that_await_comparison(search, catalogue):
    db = catalogue(PARTITIONS[:10], PARTITIONS[1:11])
    for query, options in ("1,2,3", {"oeis": "new"}), ("Fibonacci", {}), ("A000041", {}):
        found, said = search(db, query, **options)
        assert found == [] and "2 of the 2 sequences await comparison" in said
        assert "--oeis-dump DIR" in said
    assert "await" not in search(db, "5,77,123,999")[1]


def test_so_do_an_empty_export_and_an_empty_listing(catalogue, capsys):
    db = catalogue(PARTITIONS[:10])
    assert main(["export", "--db", str(db), "--oeis-status", "match"]) == 0
    out, err = capsys.readouterr()
    assert out == "" and f"`streamgen serve --db {db} --oeis-dump DIR`" in err
    with streamgen.open_database(db) as database, pytest.warns(SearchWarning, match="1 of the 1"):
        assert list(database.sequences(oeis="new")) == []


def test_a_sequence_is_not_new_until_it_is_examined(search, store, tmp_path):
    fill(store, [(1, (1, 2, 3))])
    with store.write() as txn:
        oeis.record_each(txn, [(1, {"status": "no-match", "matches": []})])
    found, said = search(shutil.copytree(store.path, tmp_path / "copy"), "1,2,3", oeis="new")
    assert found == [] and "await comparison with transforms" in said


@pytest.mark.parametrize("most_to_sort", [10, 20_000])
def test_the_cursor_advances_however_short_the_time(store, monkeypatch, most_to_sort):
    monkeypatch.setattr("store.queries.shortlist._MOST_POSTED", most_to_sort)
    fill(store, [(1, (2, 4, 8 + i % 2, i)) for i in range(1200)])
    ids, resume = [], (0, 0)
    while resume:
        search = Search(Query((2, 4, 8)), Filter(), 1000, resume, "interest")
        search.run(store, 0)
        assert search.resume is None or search.resume > resume
        ids, resume = ids + [hit.sequence.id for hit in search.hits], search.resume
    assert len(ids) == len(set(ids)) == 600


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (gzip.compress(b"A000001 ,0,1,1,\n" * 99), "is a gzip file"),
        (b"A000001 ,0,1,1,\nA000002 ,1,2,2,\n" * 9999, "several sequences"),
        (bytes(10**6), "is not text"),
        (b"PK\x03\x04" + bytes(range(256)), "is not text"),
        (b"1," * 10**6, "longer than"),
    ],
    ids=["gzip", "dump", "zeros", "zip", "long"],
)
def test_a_wrong_file_gets_one_refusal(data, cause, tmp_path, monkeypatch, capsys):
    (tmp_path / "file").write_bytes(data)
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(data)))
    for source in tmp_path / "file", "-":
        assert main(["search", "--db", str(tmp_path), str(source)]) == 2
        [message] = capsys.readouterr().err.splitlines()
        assert cause in message


def test_an_endless_device_and_a_huge_term_are_refused(catalogue, capsys):
    search = ["search", "--db", str(catalogue(PARTITIONS[:10]))]
    assert main([*search, "/dev/zero"]) == 2
    assert "/dev/zero is not text" in capsys.readouterr().err
    assert main([*search, "--transforms", "9" * 4000, *map(str, range(2, 60))]) == 2
    assert "term 1 has 4,000 digits" in capsys.readouterr().err
