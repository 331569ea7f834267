"""A lack of memory or of disk is called that, and never damage. A retry works."""

import errno
import json
import os
import resource
import subprocess
import sys
from functools import partial

import pytest
import structlog

from store.engine import database
from store.errors import StoreError
from streamgen.cli import export
from streamgen.cli.logs import configure_logging
from streamgen.cli.main import main

TINY = ("--max-literals", 1, "--workers", 1, "--min-free-space", 0)
CRASH = """
import os, resource, sys, gmpy2
from streamgen.cli import count, draft
from streamgen.cli.main import main
def exhaust(_):
    resource.setrlimit(resource.RLIMIT_DATA, (1 << 29, 1 << 29))
    gmpy2.mpz(1) << (1 << 33)
count.run = draft.run = exhaust if sys.argv[1] == "exhaust" else lambda _: os.abort()
sys.exit(main([sys.argv[2], "E x U(x)"]))
"""


@pytest.mark.parametrize(
    ("fault", "command", "words"),
    [
        ("exhaust", "draft", "out of memory"),
        ("exhaust", "count", "out of memory"),
        ("abort", "draft", "stopped by SIGABRT, which is a bug"),
    ],
)
def test_an_abort_outside_the_store_does_not_blame_it(fault, command, words):
    line = [sys.executable, "-c", CRASH, fault, command]
    result = subprocess.run(line, capture_output=True, text=True)
    assert result.returncode == 1
    assert result.stderr.splitlines()[-1].startswith(f"streamgen: {words}")


@pytest.mark.parametrize(
    ("error", "words"),
    [
        (MemoryError(), "out of memory"),
        (RuntimeError("can't start new thread"), "out of memory"),
        (ImportError("flint.so: failed to map segment from shared object"), "out of memory"),
        (OSError(errno.ENOMEM, "no"), "out of memory"),
        (OSError(errno.EDQUOT, "no", "b1.txt"), "no space left for b1.txt: the disk quota"),
    ],
)
def test_each_form_of_a_shortage_gets_its_name(monkeypatch, capsys, error, words):
    def fail(_):
        raise error

    monkeypatch.setattr(export, "run", fail)
    assert main(["export"]) == 1
    assert capsys.readouterr().err.startswith(f"streamgen: {words}")


def test_a_store_that_cannot_be_mapped_is_no_finding_of_verify(monkeypatch, capsys, small_search):
    def fail(*_):
        raise StoreError("out of memory")

    monkeypatch.setattr(database, "_check_length", fail)
    assert main(["inspect", "verify", "--json", "--db", str(small_search)]) == 1
    assert capsys.readouterr() == ("", "streamgen: out of memory\n")


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="there is no /dev/full")
def test_output_to_a_full_disk_gets_one_line(cli, small_search):
    with open("/dev/full", "w") as full:
        process = cli.start("export", "--db", small_search, stdout=full, stderr=subprocess.PIPE)
    [line] = process.communicate()[1].splitlines()
    assert (process.returncode, line[:24]) == (1, b"streamgen: no space left")


def test_a_new_database_that_was_cut_short_in_its_first_pages_is_made_again(cli, tmp_path):
    (tmp_path / "FORMAT").touch()
    (tmp_path / "lock.mdb").write_bytes(bytes(1 << 18))
    limit = partial(resource.setrlimit, resource.RLIMIT_FSIZE, (4096, 4096))
    result = cli.run("serve", "--db", tmp_path, *TINY, preexec_fn=limit)
    assert (result.returncode, result.stderr[:24]) == (1, "streamgen: no space left")
    assert (tmp_path / "data.mdb").stat().st_size == 4096
    cli.mine(tmp_path, *TINY)
    assert cli.inspect(tmp_path)["complete"]


@pytest.fixture
def disk(tmp_path):
    """A disk of 2 MB."""
    mount = ["sh", "-c", 'mount -t tmpfs -o size=2m tmpfs "$0"', tmp_path]
    if subprocess.run(mount, capture_output=True).returncode:
        pytest.skip("this user cannot mount a small disk")
    yield tmp_path
    subprocess.run(["umount", "--lazy", tmp_path], check=True)


@pytest.mark.parametrize(("command", "free"), [("backup", 0), ("backup", 150_000), ("serve", 0)])
def test_a_full_disk_is_named_and_the_retry_works(cli, small_search, disk, command, free):
    (disk / "ballast").write_bytes(bytes((2 << 20) - free))
    lines = {
        "backup": ("backup", disk / "db", "--db", small_search),
        "serve": ("serve", "--db", disk / "db", *TINY, "--exit-when-done"),
    }
    result = cli.run(*lines[command])
    assert result.returncode == 1
    assert f"no space left for {disk / 'db'}: the disk is full" in result.stderr
    (disk / "ballast").unlink()
    cli.output(*lines[command])
    assert main(["inspect", "verify", "--sample", "0", "--db", str(disk / "db")]) == 0


@pytest.mark.parametrize("is_terminal", [False, True])
def test_a_logged_exception_has_its_traceback_but_no_locals(monkeypatch, capsys, is_terminal):
    def fail(token):
        raise KeyError(len(token))

    monkeypatch.setattr(sys.stderr, "isatty", lambda: is_terminal)
    secret = "sesame"
    configure_logging()
    try:
        fail(secret)
    except KeyError:
        structlog.get_logger().exception("it failed")
    finally:
        structlog.reset_defaults()
    logged = capsys.readouterr().err
    traceback = logged if is_terminal else json.loads(logged)["exception"]
    assert "in fail\n" in traceback and "KeyError: 6" in traceback
    assert secret not in logged
