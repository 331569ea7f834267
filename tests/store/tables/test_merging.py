"""The one merge of records, and what a record keeps."""

import random
from functools import reduce
from math import factorial

import pytest

import streamgen
from store.engine.packing import pack
from store.migrations import open_editor
from store.tables import search
from store.tables.merging import merge
from store.tables.records import Member, Record, sequence_id
from store.tables.settings import Settings
from streamgen import InputError
from streamgen.families import BY_NAME, family_of
from tests.definitions import searched

OPTIONS = Settings().fields()
TERMS = tuple(range(1, 41))


def record_of(code, length, **fields):
    terms, is_bulk = TERMS[: length or 10], family_of(code).is_bulk
    identity = sequence_id(terms[:10] if is_bulk else terms)
    return Record(identity, pack(terms), (Member(code, length),), b"", None, fields, OPTIONS)


def test_records_merge_alike_in_any_order():
    rng = random.Random(0)
    for _ in range(40):
        records = [
            record_of(each.code, rng.choice([12, 32, 40]))
            for family in ("words", "trees")
            for each in rng.sample(searched(family, 2), 6)
        ]
        for each in rng.sample(searched("relations", 2), rng.choice([0, 8])):
            records.append(record_of(each.code, 32, key=each.code))
        merged = reduce(merge, records)
        assert reduce(merge, rng.sample(records, len(records))) == merged == merge(merged, merged)
        assert merged.terms == TERMS[: merged.length]
        assert merged.key == (merged.bulk.code if merged.bulk else b"")
        assert merged.id == sequence_id(TERMS[:10] if merged.bulk else merged.terms)
        assert len(merged.others) == 5 * bool(merged.bulk)


def test_a_field_that_this_version_does_not_know_is_kept():
    one, other = (record_of(each.code, 40) for each in searched("words", 1)[:2])
    stored = Record.load(one.with_fields(rows=(1, 2, 3)).packed(), OPTIONS)
    assert merge(other, stored).optional == {"rows": (1, 2, 3)}


@pytest.fixture(scope="module")
def db(mixed_search):
    with streamgen.open_database(mixed_search) as opened:
        yield opened


def test_a_record_keeps_several_definitions_of_a_family_after_one_of_each(db):
    repeated = 0
    for record in db:
        families = [each["family"] for each in record.definitions]
        repeated += len(families) > len(set(families))
        assert len({each["name"] for each in record.definitions}) > (len(families) > 2)
        assert set(families[: len(set(families)) + 1]) == set(families)
    assert repeated > 10
    [rooted] = db.search([1, 1, 2, 4, 9, 20, 48, 115, 286, 719], 1)
    assert not any(
        "is a root" in each["name"] for each in rooted.definitions if "forests" not in each["name"]
    )


def test_a_kind_of_object_earns_several_families_once(db):
    def bonus(terms):
        [record] = db.search(terms, 1)
        features = {each["name"]: each["points"] for each in db.explain(record)["features"]}
        return {each["family"] for each in record.definitions}, features.get("several families", 0)

    assert bonus([factorial(n) for n in range(1, 11)]) == (
        {"permutations", "relations", "trees"},
        0.7,
    )
    assert bonus([1, 2, 3, 5, 7, 11, 15, 22, 30, 42]) == ({"partitions", "permutations"}, 0.7)


def test_a_higher_revision_is_searched_again_and_its_records_stay(cli, tmp_path):
    db, flags = tmp_path / "db", ("--family", "words,relations", "--max-layer", 2, "--workers", 1)
    cli.mine(db, *flags)
    records, status = cli.export(db), cli.inspect(db)
    roots = len(BY_NAME["words"].roots()) + 1
    with open_editor(db) as store, store.write() as txn:
        for name in ("words", "relations"):
            txn.put_meta(f"revision/{name}", BY_NAME[name].revision - 0.5)
            search.begin(txn, BY_NAME[name])
        assert txn.size("keys") == 0 and txn.size("frontier") == roots
    cleared = cli.inspect(db)
    assert [each["generated"] for each in cleared["families"]] == [0, 0]
    assert not cleared["complete"] and cli.export(db) == records
    cli.output("inspect", "verify", "--db", db, "--sample", 0)
    cli.mine(db, *flags)
    again = cli.inspect(db)
    assert cli.export(db) == records and again["events"] == status["events"]
    assert [each["layers"] for each in again["families"]] == [
        e["layers"] for e in status["families"]
    ]
    with open_editor(db) as store, store.write() as txn:
        txn.put_meta("revision/words", 99)
        with pytest.raises(InputError, match="revision 99"):
            search.begin(txn, BY_NAME["words"])
