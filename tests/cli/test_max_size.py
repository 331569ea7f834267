"""`serve --max-size`: who has a limit, and what goes on once it is reached."""

import os
import pty
import shutil
from contextlib import closing
from pathlib import Path

from store.tables import size_limit
from tests.cli.test_faults import has_logged, metrics
from tests.daemons import SMALL, assert_same, get, read, size
from tests.oeis_site import write_dump
from tests.web import client

RELEASED = Path(__file__).parents[1] / "store/formats/5"


def test_mining_pauses_while_serving_and_the_lookup_go_on(cli, small_search, tmp_path, wait_for):
    db, dump = tmp_path / "db", write_dump(tmp_path / "dump")
    flags = ("--max-size", "200K", "--stuck-after", 1, "--oeis-dump", dump)
    daemon, url = cli.start_serving(db, *SMALL, *flags)
    wait_for(lambda: has_logged(cli, daemon, "mining is paused"))
    found = size(db)
    wait_for(lambda: not client.get(f"{url}/api/status")["oeis"]["pending"])
    wait_for(lambda: get(url, "/healthz")[0] == 200)
    status = client.get(f"{url}/api/status")
    assert (status["complete"], status["max_size"]) == (False, 200_000)
    assert "its --max-size is 200K. To go on, restart" in status["paused"]
    assert metrics(url).items() >= {"paused": 1, "mining": 0, "store_max_bytes": 200_000}.items()
    assert 0 < found == size(db) < size(small_search)
    assert daemon.poll() is None
    daemon.terminate()
    assert daemon.wait(60) == 0


def test_the_limit_is_kept_until_it_is_lifted_and_nothing_is_lost(cli, small_search, tmp_path):
    for flags in (("--max-size", "200K", "--exit-when-done"), ("--stop-after", 10**6)):
        result = cli.run("serve", "--db", tmp_path, *SMALL, *flags)
        assert result.returncode == 1
        assert result.stderr.splitlines()[-1].startswith("streamgen: the search is unfinished")
    cli.mine(tmp_path, "--max-size", "none", "--workers", 1)
    assert read(tmp_path, size_limit.load) is None
    assert_same(tmp_path, small_search)
    cli.mine(tmp_path, "--max-size", "1K")
    assert cli.inspect(tmp_path).items() >= {"complete": True, "paused": None}.items()


def test_only_a_new_database_gets_the_default(cli, small_search, tmp_path):
    assert cli.inspect(small_search)["max_size"] == 20 * 10**9
    old = shutil.copytree(RELEASED, tmp_path / "old")
    assert cli.inspect(old).items() >= {"max_size": None, "log": None}.items()
    cli.mine(old, "--workers", 1)
    assert cli.inspect(old)["max_size"] is None


def test_the_live_display_says_how_to_go_on(cli, tmp_path):
    ours, theirs = pty.openpty()
    flags = ("--max-size", "1K", "--workers", 1)
    daemon = cli.start("serve", "--db", tmp_path, *flags, stderr=theirs)
    os.close(theirs)
    with closing(os.fdopen(ours, "rb", 0)) as terminal:
        shown = b""
        # The log says it once, and the display each time that it is drawn.
        while shown.count(b"mining is paused") < 2:
            assert len(shown) < 20_000
            shown += terminal.read(4096)
        daemon.kill()
    assert b"--max-size none" in shown
