"""Which places in a log outlast restarts, copies and edits."""

import shutil

import pytest

from store.engine import log_names
from store.migrations import open_editor, open_writer
from store.tables.settings import Settings
from tests.catalogues import fill
from tests.daemons import read


def run(db, first, last):
    """Log events as one run of a daemon does, and give the name that its subscribers are told."""
    with open_writer(db) as store:
        with store.write() as txn:
            Settings().save(txn)
        fill(store, [(1, (i, i)) for i in range(first, last)])
        with store.read() as txn:
            return log_names.current(txn)


def continues(db, name, number):
    return read(db, lambda txn: log_names.continues(txn, name, number))


def test_every_place_outlasts_any_number_of_restarts(tmp_path):
    names = [run(tmp_path, first, first + 5) for first in range(0, 20, 5)]
    for runs, name in enumerate(names, 1):
        assert [n for n in range(30) if continues(tmp_path, name, n)] == [*range(5 * runs + 1)]


@pytest.mark.parametrize("is_extended", [False, True])
def test_a_copy_keeps_only_the_places_that_it_shares(tmp_path, is_extended):
    db, copy = tmp_path / "db", tmp_path / "copy"
    with open_writer(db) as store:
        with store.write() as txn:
            Settings().save(txn)
            name = log_names.current(txn)
        fill(store, [(1, (i, i)) for i in range(5)])
        shutil.copytree(db, copy)
        fill(store, [(1, (i, i)) for i in range(5, 10)])
    later = run(db, 10, 12)
    if is_extended:
        with open_editor(copy) as store:
            fill(store, [(1, (i, i)) for i in range(100, 110)])
    run(copy, 200, 220)
    assert [n for n in range(30) if continues(copy, name, n)] == [*range(6)]
    assert not continues(copy, later, 12)
    assert continues(db, name, 10)
