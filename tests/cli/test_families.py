"""`serve --family`, and the commands on what it finds."""

import csv
import json
import random
import shutil
import time

import pytest

import streamgen
from tests.daemons import MIXED, get, size
from tests.oeis_site import entry, write_dump

FIBONACCI = "2,3,5,8,13,21,34,55,89,144,233"


def by_id(records):
    return {record["id"]: record for record in records}


@pytest.fixture(scope="module")
def records(cli, mixed_search):
    return cli.export(mixed_search)


def test_the_catalogue_depends_neither_on_workers_nor_on_kills(cli, records, tmp_path, wait_for):
    db, rng = tmp_path / "db", random.Random(0)
    for _ in range(3):
        before, daemon = size(db), cli.start("serve", "--db", db, *MIXED, "--workers", 2)
        wait_for(lambda before=before: size(db) > before or size(db) == len(records))
        time.sleep(rng.uniform(0, 0.1))
        daemon.kill()
        daemon.wait()
    cli.mine(db, "--workers", 3)
    assert by_id(cli.export(db)) == by_id(records)
    assert cli.inspect(db)["complete"]
    cli.output("inspect", "verify", "--db", db, "--sample", 30)


def test_a_family_joins_an_old_database_whose_ids_and_terms_stay(cli, records, tmp_path):
    db = tmp_path / "db"
    cli.mine(db, "--max-literals", 2, "--family-if-new", "all")
    old = cli.export(db)
    assert {record["family"] for record in old} == {"relations"}
    [powers] = [r["id"] for r in old if r["terms"][:4] == ["1", "3", "7", "15"]]
    cli.output("extend", powers, "--db", db, "--terms", 200)
    cli.mine(db, "--family", "words", "--max-layer", 1)
    assert [family["name"] for family in cli.inspect(db)["families"]] == ["words", "relations"]
    cli.mine(db, *MIXED)
    new = by_id(cli.export(db))
    assert new[powers]["terms"] == [str(2**n - 1) for n in range(1, 201)]
    new[powers]["terms"] = by_id(records)[powers]["terms"]
    assert new == by_id(records)
    for record in old:
        now = new[record["id"]]
        assert (now["terms"][:10], now["product_of"]) == (record["terms"], record["product_of"])
        assert record["sentence"] in [each["sentence"] for each in now["definitions"]]
    cli.output("inspect", "verify", "--db", db, "--sample", 0)


def test_every_definition_of_a_record_counts_its_terms(records):
    shared = [record for record in records if len(record["definitions"]) > 1]
    assert {each["family"] for record in shared for each in record["definitions"]} == set(
        MIXED[1].split(",")
    )
    for record in shared:
        assert record["layer"] == min(each["layer"] for each in record["definitions"])
        for each in record["definitions"]:
            assert list(map(str, streamgen.spectrum(each["sentence"], 11))) == record["terms"][:11]
    lines = sorted(",".join(record["terms"]) + "," for record in records)
    assert not any(map(str.startswith, lines[1:], lines))


def test_the_filter_admits_whatever_has_a_definition_in_the_family(cli, mixed_search, records):
    def having(*families):
        return [r for r in records if any(d["family"] in families for d in r["definitions"])]

    lines = cli.output("export", "--db", mixed_search, "--family", "trees, Partitions").splitlines()
    assert list(map(json.loads, lines)) == having("trees", "partitions") != records
    rows = csv.DictReader(
        cli.output("export", "--db", mixed_search, "--format", "csv").splitlines()
    )
    assert [(row["family"], row["name"]) for row in rows] == [
        (record["family"], record["name"]) for record in records
    ]
    with streamgen.open_database(mixed_search) as db:
        assert [r.id for r in db.sequences(family="words")] == [r["id"] for r in having("words")]
        assert db.search(FIBONACCI, family="words") and not db.search(FIBONACCI, family="graphs")
        assert all(db[other].id == r["id"] for r in records for other in r["other_ids"])
    refusal = cli.run("search", "--db", mixed_search, "1,2,3", "--family", "wordz")
    assert refusal.returncode == 2 and "--family: expected all, or some of words" in refusal.stderr
    assert "got 'wordz'" in cli.run("serve", "--db", mixed_search, "--family", "wordz").stderr


def test_the_api_and_tail_go_by_family(cli, mixed_search, records, tmp_path):
    _, url = cli.start_serving(shutil.copytree(mixed_search, tmp_path / "db"))
    flags = "--after", 0, "--max-events", 5, "--family", "partitions"
    events = map(json.loads, cli.output("tail", "--url", url, *flags).splitlines())
    assert all("partitions" in [d["family"] for d in event["definitions"]] for event in events)
    [trees] = json.loads(get(url, "/api/sequences?q=1,1,1,2,3,6,11,23,47&family=trees&limit=1")[1])[
        "results"
    ]
    assert trees["name"] == "Number of unlabeled trees on n nodes."
    drawn = json.loads(get(url, f"/api/sequences/{trees['id']}/models?n=7")[1])
    assert (drawn["drawing"], drawn["total"], len(drawn["models"])) == ("tree", "11", 11)
    for path, reason in ("n=8", "from 1 to 7"), ("family=words", "in which it is defined: trees"):
        status, text = get(url, f"/api/sequences/{trees['id']}/models?{path}")
        assert status == 400 and reason in text
    assert 'streamgen_family_sequences{family="trees"}' in get(url, "/metrics")[1]


@pytest.mark.parametrize(
    ("query", "size", "drawn"),
    [
        (FIBONACCI, 2, ["words: a(2) = 3", "01 10 11"]),
        ("1,1,2,4,9,20,48,115", 3, ["o o", "├─o └─o", "└─o └─o"]),
        ("1,2,5,15,52,203", 2, ["{1 2} {1}{2}"]),
        ("1,2,3,5,7,11,15,22,30", 3, ["1+1+1 2+1 3", "(o)(o)(o) (o)(o o) (o o o)"]),
        ("0,1,2,9,44,265", 3, ["(1 2 3) (1 3 2)"]),
        ("1,1,3,16,125,1296", 4, ["o x4 o x12"]),
    ],
)
def test_show_draws_the_objects_of_each_family(cli, mixed_search, query, size, drawn):
    with streamgen.open_database(mixed_search) as db:
        [record] = db.search(query, limit=1)
    text = cli.output("show", record.id, "--db", mixed_search, "--size", size)
    for expected in (
        *drawn,
        *(each["name"] for each in record.definitions if each["family"] != "relations"),
    ):
        assert expected in " ".join(text.split())


def test_show_gives_a_sentence_once_if_its_notations_are_the_same(cli, mixed_search, records):
    [trees] = [record for record in records if record["sentence"] == "tree(B); unlabelled"]
    assert cli.output("show", trees["id"], "--db", mixed_search).count(trees["sentence"]) == 1


def test_a_candidate_is_compared_with_the_whole_entry(cli, tmp_path):
    powers = [2**n for n in range(1, 61)]
    lists = powers, [*powers[:50], 7], [*powers[:20], 7]
    dump = write_dump(tmp_path / "dump", [entry(n, t, "Doubling.") for n, t in enumerate(lists, 1)])
    cli.mine(tmp_path / "db", "--family", "words", "--max-layer", 0, "--oeis-dump", dump)
    [record] = [r for r in cli.export(tmp_path / "db") if r["terms"][0] == "2"]
    matches = [(m["id"], m["terms_compared"], m["complete"]) for m in record["oeis"]["matches"]]
    assert matches == [("A000001", 60, True)]
