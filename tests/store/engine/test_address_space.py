"""Stores under `ulimit -v`, where the map has to fit and to grow."""

import resource
import shutil

import pytest

from tests.daemons import SMALL, assert_same, read
from tests.store.programs import python

START = """
    import os, resource, sys, threading
    from pathlib import Path
    import psutil
    from store.tables.settings import Settings
    from store.engine import environment
    from store.backup import back_up
    from store.migrations import open_editor, open_reader
    from store.errors import StoreError
    from store.migrations import open_writer

    path = Path(sys.argv[1])
    # A small map, so that a few megabytes outgrow it.
    environment._ROOM = 1 << 20

    def allow(megabytes):
        size = psutil.Process().memory_info().vms + (megabytes << 20)
        resource.setrlimit(resource.RLIMIT_AS, (size, resource.RLIM_INFINITY))

    def add(txn, megabytes):
        for _ in range(megabytes):
            txn.put("keys", txn.size("keys").to_bytes(4), bytes(1 << 20))

    def size(store):
        with store.read() as txn:
            return txn.size("keys")
"""


def two_gigabytes():
    resource.setrlimit(resource.RLIMIT_AS, (2 * 10**9, 2 * 10**9))


@pytest.fixture
def empty(store):
    return store.path


def test_the_daemon_its_workers_and_a_backup_fit_in_two_gigabytes(cli, small_search, tmp_path):
    db, copy = tmp_path / "db", tmp_path / "copy"
    shutil.copytree(small_search, db)
    more = ("--max-literals", 5, "--stop-after", read(db, lambda txn: txn.size("sequences")) + 1)
    for arguments in (("backup", copy), ("serve", *SMALL, *more)):
        result = cli.run(*arguments, "--db", db, preexec_fn=two_gigabytes)
        assert result.returncode == 0, result.stderr
    assert_same(copy, small_search)
    assert read(db, lambda txn: txn.size("sequences")) == more[-1]


@pytest.mark.parametrize("writer", ["this process", "another"])
def test_the_map_grows_while_threads_read(empty, writer):
    script = """
    allow(2000)
    done, seen = threading.Event(), []

    def watch():
        while not done.wait(0.002):
            with store.read() as txn:
                assert sum(1 for _ in txn.scan("keys")) == txn.size("keys")
        seen.append(size(store))

    def grow():
        for megabytes in (1, 9, 2):
            store.commit(lambda txn: add(txn, megabytes))

    with open_editor(path) as store:
        threads = [threading.Thread(target=watch, daemon=True) for _ in range(3)]
        for thread in threads:
            thread.start()
        if sys.argv[2] == "this process":
            grow()
        elif pid := os.fork():
            os.waitpid(pid, 0)
        else:
            grow()
            os._exit(0)
        done.set()
        for thread in threads:
            thread.join()
        back_up(store, path.with_name("copy"))
    with open_reader(path.with_name("copy")) as copy:
        print(*seen, size(copy))
    """
    assert python(START + script, empty, writer) == ["12 12 12 12"]


def test_a_store_that_cannot_grow_says_so_and_loses_nothing(empty):
    script = """
    allow(2000)
    with open_editor(path) as store:
        allow(85)
        commits = 0
        try:
            while commits < 50:
                store.commit(lambda txn: add(txn, 2))
                commits += 1
        except StoreError as error:
            print(error)
        print(size(store) == 2 * commits > 0)
        allow(2000)
        store.commit(lambda txn: add(txn, 10))
        print(size(store) == 2 * commits + 10)
    allow(70)
    try:
        with open_reader(path):
            pass
    except StoreError as error:
        print(error)
    """
    growing, kept, resumed, opening = python(START + script, empty)
    assert "raise `ulimit -v`" in growing and "raise `ulimit -v`" in opening
    assert (kept, resumed) == ("True", "True")
