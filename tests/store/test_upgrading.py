"""An upgrade leaves the whole old store or the whole new one, whatever happens to it."""

import fcntl
import multiprocessing
import os
import pickle
import resource
import shutil
import signal
import stat
import subprocess
import sys
import tempfile
import time
from contextlib import contextmanager
from functools import partial
from itertools import count
from pathlib import Path

import lmdb
import pytest

import streamgen
from store.engine import folder, log_names
from store.engine.database import open_store
from store.errors import DamageError, StoreError
from store.migrations import open_as_it_is, open_editor, open_reader, open_writer, upgrading
from store.tables import catalogue
from streamgen.cli.main import main
from streamgen.errors import InputError
from tests.store.programs import python

SAMPLE = Path(__file__).parent / "formats" / "5"
OLD_DATA = (SAMPLE / "data.mdb").read_bytes()
UPGRADED = {"FORMAT", "data.mdb", "lock.mdb", "oeis", "format-5"}
needs_root = pytest.mark.skipif(os.geteuid() != 0, reason="only root can give files away")
forks = pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")


def old_store(path):
    shutil.copytree(SAMPLE, path, dirs_exist_ok=True)
    (path / "oeis").mkdir()
    (path / "oeis" / "names.gz").write_text("downloaded")
    return path


@pytest.fixture
def db(tmp_path):
    return old_store(tmp_path / "db")


@pytest.fixture(autouse=True)
def temporary(tmp_path, monkeypatch):
    """The folder of temporary copies, which every test must leave empty."""
    (path := tmp_path / "temporary").mkdir()
    monkeypatch.setenv("TMPDIR", str(path))
    monkeypatch.setattr(tempfile, "tempdir", None)
    yield path
    assert os.listdir(path) == []


def size_of(db):
    with open_reader(db) as store, store.read() as txn:
        return catalogue.size(txn)


def assert_old(db):
    assert folder.format_of(db) == 5 and (db / "data.mdb").read_bytes() == OLD_DATA


def assert_untouched(db):
    assert_old(db)
    assert set(os.listdir(db)) <= UPGRADED - {"format-5"}


def assert_upgraded(db):
    assert folder.format_of(db) == folder.FORMAT and set(os.listdir(db)) == UPGRADED
    assert_old(db / "format-5")
    for each in (db, db / "format-5"):
        assert (each / "oeis" / "names.gz").read_text() == "downloaded"
    assert size_of(db) == 40


def test_a_command_that_reads_upgrades_and_says_where_the_old_store_is(db, capsys):
    assert main(["export", "--format", "stripped", "--db", str(db)]) == 0
    out, err = capsys.readouterr()
    assert len(out.splitlines()) == 40
    first, last = err.splitlines()
    assert f"upgrading the database in {db} from format 5" in first
    assert f"kept in {db / 'format-5'} ({len(OLD_DATA) / 1e6:.1f} MB)" in last
    assert_upgraded(db)
    assert capsys.readouterr() == ("", "")


@pytest.mark.parametrize("is_terminal", [False, True])
def test_progress_is_one_line_on_a_terminal_and_rare_elsewhere(
    db, capsys, monkeypatch, is_terminal
):
    def slowly(old, new, progress, convert=upgrading.convert):
        for step in range(100):
            now[0] += 0.25
            progress(step / 100)
        convert(old, new, lambda _: None)

    now = [0.0]
    monkeypatch.setattr(time, "monotonic", lambda: now[0])
    monkeypatch.setattr(sys.stderr, "isatty", lambda: is_terminal)
    monkeypatch.setattr(upgrading, "convert", slowly)
    size_of(db)
    out, err = capsys.readouterr()
    redrawn, lines = err.count("% upgraded\r"), err.count("% upgraded\n")
    assert (out, redrawn, lines) == (("", 100, 0) if is_terminal else ("", 0, 2))


def test_events_the_logs_names_and_the_checkpoint_carry_over(db):
    def history(opener):
        with opener(db) as store, store.read() as txn:
            names = [txn.get_meta(name) for name in ("log", "log/first", "checkpoint")]
            return names, list(txn.scan("events")), log_names.continues(txn, "first", 40)

    with open_store(db, "write", optional=upgrading.LATER_TABLES) as store:
        store.commit(lambda txn: txn.put_meta("log/first", 40))
    before = history(open_as_it_is)
    assert all(before[0]) and history(open_reader) == before


@pytest.mark.parametrize("way", ["symlink", "dot", "no hard links"])
def test_the_folder_may_be_named_in_any_way_and_lack_hard_links(db, tmp_path, monkeypatch, way):
    (tmp_path / "link").symlink_to(db)
    monkeypatch.chdir(db)
    if way == "no hard links":
        monkeypatch.setattr(os, "link", lambda *_: os.mkdir(db))
    assert size_of(Path(".") if way == "dot" else tmp_path / "link") == 40
    assert_upgraded(db)


def test_a_store_that_was_kept_before_is_not_replaced(db):
    (db / "format-5").mkdir()
    size_of(db)
    assert os.listdir(db / "format-5") == []
    assert_old(db / "format-5-2")


@needs_root
def test_root_leaves_every_file_to_the_service_with_its_mode(db):
    for path in (db, *db.rglob("*")):
        os.chown(path, 1234, 5678)
        path.chmod(0o750 if path.is_dir() else 0o640)
    size_of(db)
    assert_upgraded(db)
    for path in db.rglob("*"):
        found = path.stat()
        access = found.st_uid, found.st_gid, stat.S_IMODE(found.st_mode)
        assert access == (1234, 5678, 0o750 if path.is_dir() else 0o640), path


def in_fork(work):
    """Give the exit code of a process that does the work."""
    process = multiprocessing.get_context("fork").Process(target=work)
    process.start()
    process.join()
    return process.exitcode


def die():
    os.kill(os.getpid(), signal.SIGKILL)


def upgrade_until(db, last_step):
    """Die just before a step, which is any change to a folder or a file's opening for a write."""
    steps = count()

    def hook(event, arguments):
        changes = event in ("os.mkdir", "os.link", "os.rename", "os.rmdir", "os.remove", "os.chmod")
        writes = event == "open" and arguments[2] & (os.O_WRONLY | os.O_RDWR)
        if (changes or writes) and next(steps) == last_step:
            die()

    sys.addaudithook(hook)
    size_of(db)


def stored_format(db):
    """What an older release goes by, once the file FORMAT has let it in."""
    with upgrading.open_any_format(db) as store, store.read() as txn:
        return txn.get_meta("format"), catalogue.size(txn)


@forks
def test_a_kill_before_any_step_leaves_one_whole_store_and_the_next_try_succeeds(tmp_path):
    seen = []
    for step in count():
        db = old_store(tmp_path / str(step))
        if in_fork(partial(upgrade_until, db, step)) == 0:
            break
        seen.append(stored_format(db))
        if seen[-1] != (folder.FORMAT, 40):
            assert_old(db)
            assert not (db / "format-5").exists()
        with (open_reader, open_writer, open_editor)[step % 3](db):
            pass
        assert_upgraded(db)
    assert seen == sorted(seen) and seen.count((5, 40)) > 10 and seen.count((folder.FORMAT, 40)) > 3


def die_converting(db, **options):
    upgrading.convert = partial(
        lambda convert, old, new, _: convert(old, new, lambda done: done > 0.5 and die()),
        upgrading.convert,
    )
    with open_reader(db, **options):
        pass


@forks
def test_a_kill_in_mid_conversion_leaves_the_old_store(db):
    assert in_fork(partial(die_converting, db)) == -signal.SIGKILL
    assert_old(db)
    assert (db / "upgrading" / "data.mdb").stat().st_size
    size_of(db)
    assert_upgraded(db)


@forks
def test_the_copies_of_killed_processes_do_not_pile_up(db, temporary):
    for _ in range(3):
        assert in_fork(partial(die_converting, db, may_upgrade=False)) == -signal.SIGKILL
        assert len(os.listdir(temporary)) == 1
    assert_untouched(db)
    size_of(db)


@forks
def test_a_store_that_is_swapped_but_in_use_is_read_from_a_copy(db):
    def die_before_the_marker():
        folder.stamp = lambda *_: die()
        size_of(db)

    assert in_fork(die_before_the_marker) == -signal.SIGKILL
    with held_by(db, "reader"):
        assert size_of(db) == 40 and folder.format_of(db) == 5
    size_of(db)
    assert_upgraded(db)


@contextmanager
def mounted(path, *how):
    path.mkdir(exist_ok=True)
    if subprocess.run(["mount", *how, path], capture_output=True).returncode:
        pytest.skip("this user cannot mount")
    try:
        yield path
    finally:
        subprocess.run(["umount", "--lazy", path], check=True)


@pytest.mark.parametrize("free", [0, 100_000, 200_000])
def test_on_a_full_disk_writers_say_so_and_readers_use_a_copy(tmp_path, capsys, free):
    with mounted(tmp_path / "disk", "-t", "tmpfs", "-o", "size=2m", "tmpfs") as db:
        old_store(db)
        (db / "oeis" / "ballast").write_bytes(bytes(shutil.disk_usage(db).free - free))
        for opener in (open_editor, open_writer):
            with pytest.raises(StoreError, match=r"cannot upgrade .* the disk is full"), opener(db):
                pass
        assert size_of(db) == 40
        assert "the disk is full" in capsys.readouterr().err
        assert_untouched(db)
        (db / "oeis" / "ballast").unlink()
        size_of(db)
        assert_upgraded(db)


def test_without_room_for_a_copy_either_a_reader_fails_plainly(cli, db):
    limit = partial(resource.setrlimit, resource.RLIMIT_FSIZE, (50_000, 50_000))
    result = cli.run("export", "--db", db, preexec_fn=limit)
    assert (result.returncode, result.stdout) == (1, "")
    assert "$TMPDIR" in result.stderr and "no space left" in result.stderr.splitlines()[-1]
    assert_untouched(db)


def test_on_a_read_only_file_system_a_reader_uses_a_copy(db, tmp_path, capsys):
    with mounted(tmp_path / "view", "-o", "bind,ro", db) as view:
        assert main(["inspect", "--json", "--db", str(view)]) == 0
        assert "Read-only file system" in capsys.readouterr().err
        with pytest.raises(StoreError, match=r"cannot upgrade .*Read-only"), open_editor(view):
            pass
    assert_untouched(db)


@pytest.mark.parametrize("protected", ["everything", "the folder", "data.mdb"])
def test_without_permission_to_write_a_reader_uses_a_copy(db, protected):
    # Root heeds modes once it has given up the capability to override them.
    heeding = [] if os.geteuid() else ["setpriv", "--bounding-set", "-dac_override"]
    if heeding and not shutil.which("setpriv"):
        pytest.skip("root ignores modes, and there is no setpriv")
    lmdb.Environment(str(db), readonly=True, max_readers=2048, lib_version=0).close()
    paths = {"everything": [db, *db.iterdir()], "the folder": [db], "data.mdb": [db / "data.mdb"]}
    for path in paths[protected]:
        path.chmod(0o555)
    line = [*heeding, sys.executable, "-m", "streamgen", "export", "--db", db]
    result = subprocess.run(line, capture_output=True, text=True)
    assert (result.returncode, len(result.stdout.splitlines())) == (0, 40), result.stderr
    assert "Permission denied" in result.stderr and "temporary copy" in result.stderr
    assert_untouched(db)


def test_a_read_without_the_table_of_readers_fails_if_the_store_changes(db):
    with pytest.raises(StoreError, match="changed while it was read"), open_as_it_is(db):
        os.utime(db / "data.mdb", (0, 0))


_HOLDER = """
import fcntl, lmdb, sys
db, role = sys.argv[1:]
if role == "daemon":
    fcntl.flock(marker := open(f"{db}/FORMAT", "ab"), fcntl.LOCK_EX)
env = lmdb.Environment(db, readonly=role != "daemon", max_readers=2048, lib_version=0)
print("open", flush=True)
sys.stdin.read()
"""


@contextmanager
def held_by(db, role):
    """Hold the locks that an older release's `daemon` or `reader` does."""
    line = [sys.executable, "-c", _HOLDER, db, role]
    with subprocess.Popen(line, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as holder:
        assert holder.stdout.readline() == b"open\n"
        yield


@pytest.mark.parametrize(
    ("role", "cause"), [("daemon", "another daemon is using"), ("reader", "has it open")]
)
def test_a_store_in_use_is_read_from_a_copy_and_not_written(db, temporary, capsys, role, cause):
    with held_by(db, role):
        with streamgen.open_database(db) as opened:
            assert len(opened) == 40 and len(os.listdir(temporary)) == 1
            assert opened._store.path == db and opened.status()["daemon_running"] == (
                role == "daemon"
            )
        out, err = capsys.readouterr()
        assert not out and cause in err and "temporary copy" in err
        for opener in (open_editor, open_writer):
            with (
                pytest.raises((StoreError, InputError), match=f"cannot upgrade .*{cause}"),
                opener(db),
            ):
                pass
    assert_untouched(db)


@forks
def test_other_processes_share_a_copy_and_leave_it_to_its_last_reader(db, temporary):
    with held_by(db, "daemon"), streamgen.open_database(db) as opened:
        assert in_fork(lambda: (opened[39], opened.close())) == 0
        script = "import pickle, sys; print(len(pickle.loads(bytes.fromhex(sys.argv[1]))))"
        pickled = pickle.dumps(opened)
        assert python(script, pickled.hex()) == ["40"]
        assert len(os.listdir(temporary)) == 1 and len(list(opened)) == 40
    with pickle.loads(pickled) as later:
        assert len(later) == 40
    assert_upgraded(db)


def test_two_at_once_upgrade_once(cli, db):
    with folder.opened(db) as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
        both = [cli.start("export", "--db", db, **pipes) for _ in range(2)]
        assert all("waiting for another process" in each.stderr.readline() for each in both)
    (first, said), (second, said_too) = (each.communicate() for each in both)
    assert first == second and len(first.splitlines()) == 40
    assert (said + said_too).count("upgrading") == 1
    assert_upgraded(db)


def test_a_program_that_opens_the_store_during_an_upgrade_waits_for_it(db, monkeypatch):
    def meanwhile(*arguments, convert=upgrading.convert):
        with pytest.raises(subprocess.TimeoutExpired):
            subprocess.run([sys.executable, "-c", _HOLDER, db, "reader"], input=b"", timeout=1)
        convert(*arguments)

    monkeypatch.setattr(upgrading, "convert", meanwhile)
    size_of(db)
    assert_upgraded(db)


def test_a_refused_serve_does_not_upgrade(cli, db):
    result = cli.run("serve", "--db", db, "--terms", 11)
    assert result.returncode == 2 and "--terms" in result.stderr
    assert_old(db)
    assert set(os.listdir(db)) == {"FORMAT", "data.mdb", "oeis"}


def test_a_store_without_settings_is_upgraded_to_an_empty_one(db):
    with open_store(db, "write", optional=upgrading.LATER_TABLES) as store, store.write() as txn:
        txn.delete("meta", b"settings")
        for key, _ in list(txn.scan("frontier")):
            txn.delete("frontier", key)
    with open_writer(db) as store, store.read() as txn:
        assert (txn.settings, catalogue.size(txn)) == (None, 0)


@pytest.mark.parametrize("damage", ["truncated", "a page", "a record"])
def test_verify_reports_damage_and_leaves_an_old_store_as_it_is(db, capsys, damage):
    if damage == "a record":
        with (
            open_store(db, "write", optional=upgrading.LATER_TABLES) as store,
            store.write() as txn,
        ):
            txn.put("sequences", (7).to_bytes(4), b"\xc1")
    else:
        zeroed = OLD_DATA[:8192] + bytes(4096) + OLD_DATA[12288:]
        (db / "data.mdb").write_bytes(OLD_DATA[:50_000] if damage == "truncated" else zeroed)
    before = (db / "data.mdb").read_bytes()
    assert main(["inspect", "verify", "--json", "--db", str(db)]) == 1
    assert '"ok": false' in capsys.readouterr().out
    assert (db / "data.mdb").read_bytes() == before and folder.format_of(db) == 5
    assert set(os.listdir(db)) <= UPGRADED - {"format-5"}


def test_a_conversion_that_fails_leaves_the_store_and_makes_no_copy(db, monkeypatch, capsys):
    monkeypatch.setattr(upgrading, "convert", lambda *_: {}["field"])
    with pytest.raises(DamageError, match=r"cannot be upgraded.*KeyError"):
        size_of(db)
    assert "temporary" not in capsys.readouterr().err
    assert_untouched(db)


@pytest.mark.parametrize("opener", [open_reader, open_editor, open_writer])
def test_old_tables_that_are_marked_as_current_are_refused(db, opener):
    with open_store(db, "write", optional=upgrading.LATER_TABLES) as store:
        store.commit(lambda txn: txn.put_meta("format", folder.FORMAT))
    folder.stamp(db, folder.FORMAT)
    for _ in range(2):
        with pytest.raises(InputError, match="an unreleased streamgen"), opener(db):
            pass


def test_old_tables_with_an_empty_marker_are_not_taken_for_a_new_store(tmp_path):
    db = shutil.copytree(SAMPLE, tmp_path / "db")
    (db / "FORMAT").write_bytes(b"")
    with pytest.raises(InputError, match="not of the format"), open_writer(db):
        pass


def test_pairs_are_appended_in_bounded_commits_and_only_in_order(store):
    with store.read() as txn:
        before = txn.get_meta("log"), txn.get_meta("checkpoint")
    pairs = [(number.to_bytes(4), bytes(1 << 20)) for number in range(5)]
    with pytest.raises(DamageError, match="shifts is out of order"):
        store.append("shifts", [*pairs, pairs[0]])
    with store.read() as txn:
        assert list(txn.scan("shifts")) == pairs
        assert (txn.get_meta("log"), txn.get_meta("checkpoint")) == before
