import os
import resource
from contextlib import suppress

import pytest

from store.engine.database import NoStoreError
from store.migrations import open_reader
from streamgen.cli.main import main

FLAGS = ("--max-literals", 4, "--max-clauses", 2, "--workers", 1)


def by_id(records):
    return {record["id"]: record for record in records}


def has_sequences(db):
    with suppress(NoStoreError), open_reader(db) as store, store.read() as txn:
        return txn.size("sequences")


def test_a_copy_of_a_running_daemon_resumes_to_the_same_catalogue(cli, tmp_path, wait_for):
    db, copy = tmp_path / "db", tmp_path / "nested" / "copy"
    daemon = cli.start("serve", "--db", db, *FLAGS)
    wait_for(lambda: has_sequences(db))
    assert main(["backup", str(copy), "--db", str(db)]) == 0
    assert main(["inspect", "verify", "--db", str(db), "--sample", "5"]) == 0
    assert main(["inspect", "verify", "--db", str(copy), "--sample", "5"]) == 0
    cli.mine(copy, "--workers", 1)
    wait_for(lambda: cli.inspect(db)["complete"])
    assert by_id(cli.export(copy)) == by_id(cli.export(db))
    cli.output("backup", tmp_path / "last", "--db", db)
    assert main(["inspect", "verify", "--db", str(tmp_path / "last"), "--sample", "0"]) == 0
    assert (tmp_path / "last/data.mdb").stat().st_size < (db / "data.mdb").stat().st_size
    assert daemon.poll() is None
    daemon.terminate()


@pytest.mark.parametrize("name", ["db", "db/FORMAT", "."])
def test_a_backup_replaces_nothing(cli, store, name):
    folder = store.path.parent
    before = sorted(folder.rglob("*"))
    result = cli.run("backup", folder / name, "--db", store.path)
    assert (result.returncode, "not an empty folder" in result.stderr) == (2, True)
    assert sorted(folder.rglob("*")) == before


def test_a_backup_that_cannot_be_written_leaves_nothing(cli, store, tmp_path):
    def limit():
        resource.setrlimit(resource.RLIMIT_FSIZE, (10_000, 10_000))

    result = cli.run("backup", tmp_path / "copy", "--db", store.path, preexec_fn=limit)
    assert result.returncode == 1
    assert result.stderr.startswith(f"streamgen: no space left for {tmp_path / 'copy'}: a file has")
    assert not (tmp_path / "copy").exists()
    cli.output("backup", tmp_path / "copy", "--db", store.path)


def test_a_name_that_the_terminal_cannot_show_is_escaped(cli, store, tmp_path):
    environment = os.environ | {"PYTHONIOENCODING": "ascii"}
    result = cli.run("backup", tmp_path / "Erdős", "--db", store.path, env=environment)
    assert (result.returncode, "Erd\\u0151s" in result.stdout) == (0, True)
