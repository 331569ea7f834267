"""Every later version must open, export and resume the committed store of each format.

Never regenerate such a store to make this pass: add a step to `store.migrations`.
"""

import json
import shutil
import signal
import subprocess
import sys
from functools import cache
from operator import itemgetter
from pathlib import Path

import pytest

from store import migrations
from store.engine import folder
from store.migrations import open_reader, open_writer
from store.tables.settings import Settings
from streamgen.errors import InputError

FORMATS = Path(__file__).parent / "formats"


def facts(records):
    """Interest changes as the catalogue grows, and as an upgrade compares the sequences."""
    return [{name: record[name] for name in record.keys() - {"interest"}} for record in records]


@pytest.fixture(scope="module")
def fresh(cli, tmp_path_factory):
    """The records of an undisturbed search with these flags, by id."""

    @cache
    def mined(*flags):
        db = tmp_path_factory.mktemp("fresh") / "db"
        cli.mine(db, *flags, "--workers", 1)
        return sorted(cli.export(db), key=itemgetter("id"))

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


def test_format_1_is_searched_extended_and_copied_as_it_is_and_then_upgraded(cli, tmp_path):
    db = shutil.copytree(FORMATS / "1", tmp_path / "old")

    def starts(*terms):
        lines = cli.run("search", "--db", db, "--json", *terms).stdout.splitlines()
        return {json.loads(line)["alignment"]["start"] for line in lines}

    [powers] = [r["id"] for r in cli.export(db) if r["terms"][:4] == ["1", "4", "27", "256"]]
    cli.output("extend", powers, "--db", db, "--terms", 15)
    assert starts(8**8, 9**9) == {8} and starts(14**14, 15**15, 16**16) == {14}
    cli.output("backup", "--db", db, tmp_path / "copy")
    for each in (db, tmp_path / "copy"):
        assert cli.inspect(each)["format"] == folder.format_of(each) == 1
        cli.output("inspect", "verify", "--db", each)
    with open_writer(db):
        pass
    assert cli.inspect(db)["format"] == folder.format_of(db) == folder.FORMAT
    assert starts(8**8, 9**9) == {8} and starts(14**14, 15**15, 16**16) == {14}
    cli.output("inspect", "verify", "--db", db)


@pytest.fixture
def old(tmp_path, monkeypatch):
    """A store two formats behind."""
    with open_writer(tmp_path) as store, store.write() as txn:
        Settings().save(txn)
    monkeypatch.setattr(folder, "FORMAT", folder.FORMAT + 2)
    return tmp_path


def step(name):
    return lambda txn: txn.put_meta("steps", (txn.get_meta("steps") or "") + name)


def test_an_upgrade_that_is_cut_short_runs_each_step_once(old, monkeypatch):
    def fail(txn):
        step("b")(txn)
        raise ZeroDivisionError

    with open_reader(old) as store, store.read() as txn:
        assert txn.format() == folder.FORMAT - 2
    monkeypatch.setattr(
        migrations, "STEPS", {folder.FORMAT - 2: step("a"), folder.FORMAT - 1: fail}
    )
    with pytest.raises(ZeroDivisionError), open_writer(old):
        pass
    migrations.STEPS[folder.FORMAT - 1] = step("b")
    with open_writer(old):
        pass
    with open_reader(old) as store, store.read() as txn:
        assert txn.get_meta("steps") == "ab"


@pytest.mark.parametrize("opener", [open_reader, open_writer])
def test_a_store_that_a_newer_version_half_upgraded_is_refused(tmp_path, opener):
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
    cli.mine(db, "--workers", 1)
    resumed, by_id = cli.export(db), itemgetter("id")
    assert sorted(resumed, key=by_id) == fresh("--family", "all", "--max-layer", 2)
    for old, new in zip(before, resumed, strict=False):
        assert old["id"] in (new["id"], *new["other_ids"])


DYING = """
import os, signal, sys
from pathlib import Path
from store import migrations

def dying(txn, step=migrations.STEPS[int(sys.argv[2])]):
    step(txn)
    os.kill(os.getpid(), signal.SIGKILL)

migrations.STEPS[int(sys.argv[2])] = dying
with migrations.open_writer(Path(sys.argv[1])):
    pass
"""


def test_format_1_outlives_a_kill_in_each_step_and_then_takes_a_family(cli, tmp_path):
    db = shutil.copytree(FORMATS / "1", tmp_path / "old")
    before = cli.export(db)
    for version in range(1, folder.FORMAT):
        killed = subprocess.run([sys.executable, "-c", DYING, db, str(version)])
        assert killed.returncode == -signal.SIGKILL
        assert facts(cli.export(db)) == facts(before) and cli.inspect(db)["format"] == version
    cli.mine(db, "--family", "words", "--max-layer", 2)
    after = cli.export(db)
    assert [record["id"] for record in after[:40]] == [record["id"] for record in before]
    assert "words" in {record["family"] for record in after[40:]}
    cli.output("inspect", "verify", "--db", db, "--sample", 0)
