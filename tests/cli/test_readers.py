"""The daemon beside programs that fill LMDB's table of readers."""

import json
import shutil
from functools import partial

import pytest

from store.engine.database import ReaderWait
from store.errors import ReadersFullError
from store.migrations import open_reader
from tests.conftest import wait
from tests.daemons import SMALL, assert_same, get, last_commit, size
from tests.store.programs import crowd


@pytest.fixture
def db(small_search, tmp_path):
    return shutil.copytree(small_search, tmp_path / "db")


def has_warned(cli, daemon):
    return any("table of readers" in line["event"] for line in cli.logs(daemon))


def test_dead_readers_are_cleared_on_opening_and_on_reading(db, small_search):
    with crowd(db, "dead"):
        assert size(db) == size(small_search)
    with open_reader(db) as store, crowd(db, "dead"), store.read() as txn:
        assert txn.size("sequences") == size(small_search)


def test_a_reader_waits_for_a_place_and_then_gives_up(db):
    tries = []
    reader_wait = ReaderWait(0.2, lambda: tries.append(1))
    refusal = pytest.raises(ReadersFullError, match="2,048 readers")
    with crowd(db, "live"), refusal, open_reader(db, reader_wait):
        pass
    assert tries


def test_the_daemon_outlasts_greedy_readers_and_mines_among_live_ones(cli, small_search, tmp_path):
    db = tmp_path / "db"
    daemon, url = cli.start_serving(db, *SMALL, "--exit-when-done")

    def has_committed_since(before):
        return daemon.poll() is not None or last_commit(db) != before

    with crowd(db, "greedy"):
        wait(lambda: has_warned(cli, daemon))
        assert get(url, "/healthz")[0] == 200
        assert not json.loads(get(url, "/api/status")[1])["complete"]
    # The second of these commits began after the crowd had gone, and put places in reserve again.
    for _ in range(2):
        wait(partial(has_committed_since, last_commit(db)))
    with crowd(db, "live"):
        assert daemon.wait(120) == 0
    assert_same(db, small_search)


def test_a_signal_stops_a_daemon_that_waits_to_start(cli, db, tmp_path):
    log = tmp_path / "log"
    with crowd(db, "live"), log.open("wb") as file:
        daemon = cli.start("serve", "--db", db, stderr=file)
        wait(lambda: "table of readers" in log.read_text() or daemon.poll() is not None)
        daemon.terminate()
        assert daemon.wait(60) == 0
