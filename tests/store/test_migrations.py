"""Every later version must open, export and resume the committed store of each format.

Never regenerate such a store to make this pass: change `store.migrations.convert`.
"""

import json
import shutil
from functools import cache
from operator import itemgetter
from pathlib import Path

import pytest

from store.engine import folder
from store.migrations import open_as_it_is, open_reader, open_writer
from store.tables import catalogue
from store.tables.settings import Settings
from streamgen.errors import InputError

FORMATS = Path(__file__).parent / "formats"


def facts(records):
    """Interest changes as the catalogue grows, and as an upgrade compares the sequences."""
    return [{name: record[name] for name in record.keys() - {"interest"}} for record in records]


@pytest.fixture(scope="module")
def fresh(cli, search_with):
    """The records of an undisturbed search with these flags, by id."""

    @cache
    def mined(*flags):
        return sorted(cli.export(search_with(*flags)), key=itemgetter("id"))

    return mined


@pytest.mark.parametrize("version", range(1, folder.FORMAT + 1))
def test_a_committed_store_opens_exports_and_resumes(cli, tmp_path, fresh, version):
    db = shutil.copytree(FORMATS / str(version), tmp_path / "old")
    before = cli.export(db)
    best = map(json.loads, cli.output("export", "--db", db, "--order", "interest").splitlines())
    assert list(best) == sorted(before, key=lambda record: -record["interest"])
    with open_writer(db):
        pass
    assert facts(cli.export(db)) == facts(before)
    assert len(before) == 40
    assert cli.inspect(db)["backlog"]["queue"]
    cli.output("inspect", "verify", "--db", db)

    cli.mine(db, "--max-literals", 3, "--workers", 1)
    resumed = cli.export(db)
    assert facts(resumed[:40]) == facts(before)
    by_id = itemgetter("id")
    assert sorted(resumed, key=by_id) == fresh("--max-literals", 3)


def test_format_1_is_copied_as_it_is_and_upgraded_to_be_extended(cli, tmp_path):
    db = shutil.copytree(FORMATS / "1", tmp_path / "old")

    def starts(*terms):
        lines = cli.run("search", "--db", db, "--json", *terms).stdout.splitlines()
        return {json.loads(line)["alignment"]["start"] for line in lines}

    assert "copied 40 sequences" in cli.output("backup", "--db", db, tmp_path / "copy")
    for each in (db, tmp_path / "copy"):
        cli.output("inspect", "verify", "--db", each, "--sample", 5)
        assert folder.format_of(each) == 1
    assert tables_of(db) == tables_of(tmp_path / "copy")
    records = cli.export(tmp_path / "copy")
    [powers] = [r["id"] for r in records if r["terms"][:4] == ["1", "4", "27", "256"]]
    cli.output("extend", powers, "--db", db, "--terms", 15)
    assert folder.format_of(db) == cli.inspect(db)["format"] == folder.FORMAT
    assert starts(8**8, 9**9) == {8} and starts(14**14, 15**15, 16**16) == {14}
    cli.output("inspect", "verify", "--db", db)


def tables_of(db):
    with open_as_it_is(db) as store, store.read() as txn:
        return {table: list(txn.scan(table)) for table in store.tables}


@pytest.mark.parametrize("opener", [open_reader, open_writer])
def test_a_store_that_a_newer_version_has_just_swapped_in_is_refused(tmp_path, opener):
    with open_writer(tmp_path) as store, store.write() as txn:
        Settings().save(txn)
        txn.put_meta("format", folder.FORMAT + 1)
    with pytest.raises(InputError, match="upgrade streamgen"), opener(tmp_path):
        pass


@pytest.mark.parametrize("version", range(3, folder.FORMAT + 1))
def test_a_committed_store_of_families_opens_and_resumes(cli, tmp_path, fresh, version):
    db = shutil.copytree(FORMATS / f"{version}-families", tmp_path / "old")
    before = cli.export(db)
    assert len(before) == 120 and cli.inspect(db)["backlog"]["queue"]
    cli.output("inspect", "verify", "--db", db, "--sample", 20)
    cli.mine(db, "--family", "all", "--max-layer", 2, "--workers", 1)
    resumed, by_id = cli.export(db), itemgetter("id")
    assert sorted(resumed, key=by_id) == fresh("--family", "all", "--max-layer", 2)
    for old, new in zip(before, resumed, strict=False):
        assert old["id"] in (new["id"], *new["other_ids"])


def test_an_upgrade_gives_a_record_the_points_of_today(tmp_path):
    db = shutil.copytree(FORMATS / "5-families", tmp_path / "old")
    with open_writer(db) as store, store.read() as txn:
        records = [catalogue.get(txn, 1 + at) for at in range(catalogue.size(txn))]
    assert "trees" in {each.definition.family.name for each in records}
    assert all(each.points[0] == each.definition.points.brevity for each in records)


def test_format_1_takes_a_family(cli, tmp_path):
    db = shutil.copytree(FORMATS / "1", tmp_path / "old")
    cli.mine(db, "--family", "words", "--max-layer", 2)
    before, after = cli.export(db / "format-1"), cli.export(db)
    assert [record["id"] for record in after[:40]] == [record["id"] for record in before]
    assert "words" in {record["family"] for record in after[40:]}
    cli.output("inspect", "verify", "--db", db, "--sample", 0)
