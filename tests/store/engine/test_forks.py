"""A database that a process inherits through `fork`."""

import pytest

from tests.catalogues import fill
from tests.store.programs import python

SIZE = 1500
START = """
    import multiprocessing, os, subprocess, sys, threading
    import streamgen

    path = sys.argv[1]
    db = streamgen.open_database(path)

    def in_child(work):
        if not (pid := os.fork()):
            work()
            sys.exit()
        assert os.waitpid(pid, 0)[1] == 0

    def readers():
        '''The number of dead readers, then the pid, thread and snapshot of each live one.'''
        script = (
            "import lmdb, sys; env = lmdb.open(sys.argv[1], readonly=True);"
            "print(env.reader_check(), *env.readers().splitlines()[1:])"
        )
        return subprocess.check_output([sys.executable, "-c", script, path], text=True).split()
"""


@pytest.fixture
def path(store):
    fill(store, [(1, (1, i)) for i in range(SIZE)])
    return store.path


def test_a_pool_reads_more_often_than_there_are_places(path):
    script = """
    def size(_):
        return len(db)

    with multiprocessing.get_context("fork").Pool(2) as pool:
        print(*set(pool.map(size, range(5000))))
    print(len(db), *readers())
    """
    assert python(START + script, path) == [f"{SIZE}", f"{SIZE} 0"]


def test_children_and_grandchildren_go_on_with_an_iterator_and_open_and_close(path):
    script = """
    records = iter(db)
    next(records)
    # A read that has ended, but whose variables live on, holds no place.
    with db._store.read() as txn:
        entries = txn.scan("sequences")
        next(entries)
    print(*readers(), flush=True)

    def grandchild():
        os.chdir("/")
        print(1 + len(list(records)), flush=True)

    def child():
        global db
        with streamgen.open_database(path) as again:
            print(len(again), flush=True)
            in_child(grandchild)
        db.close()
        db = streamgen.open_database(path)
        print(len(db), flush=True)

    in_child(child)
    in_child(db.close)
    grandchild()
    print(*readers())
    """
    assert python(START + script, path) == ["0", *[f"{SIZE}"] * 4, "0"]


def test_a_fork_waits_for_other_threads_to_finish_reading(path):
    script = """
    done = threading.Event()

    def read():
        while not done.is_set():
            db.search([1, 7])

    threads = [threading.Thread(target=read) for _ in range(3)]
    for thread in threads:
        thread.start()
    try:
        for _ in range(10):
            in_child(lambda: (print(len(db), flush=True), os._exit(0)))
    finally:
        done.set()
    """
    assert python(START + script, path) == [f"{SIZE}"] * 10


def test_a_child_leaves_the_snapshot_that_its_parent_holds(path):
    script = """
    def child():
        try:
            len(db)
        except OSError as error:
            print(str(error).rpartition(": ")[2], flush=True)

    with db._store.read() as txn:
        before = readers()
        in_child(child)
        print(readers() == before, before[:2] == ["0", str(os.getpid())], txn.size("sequences"))
    """
    expected = ["this process was forked during a transaction", f"True True {SIZE}"]
    assert python(START + script, path) == expected
