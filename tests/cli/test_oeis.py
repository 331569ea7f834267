"""`serve`, `oeis` and `count --oeis`, as a user runs them."""

import fcntl
import json
import time

import pytest

from streamgen.oeis import ATTRIBUTION
from tests.daemons import get
from tests.oeis_site import write_dump

TINY = ("--binary", 0, "--max-literals", 1, "--workers", 1)
PAIRINGS = "(V x ~B(x, x)) & (V x V y B(x, y) | ~B(y, x)) & (V x E=1 y B(x, y))"


def status(cli, db):
    return json.loads(cli.output("oeis", "status", "--db", db, "--json"))


def test_offline_asks_nothing_and_few_terms_are_enough(cli, site, tmp_path):
    online = ("--oeis-url", site.url, "--oeis-search")
    dump = write_dump(tmp_path / "dump")
    cli.mine(tmp_path / "db", *TINY, "--terms", 3, "--offline", "--oeis-dump", dump, *online)
    counts = status(cli, tmp_path / "db")
    assert (counts["pending"], counts["exact"], site.seen) == (0, 1, [])
    cli.output("inspect", "verify", "--db", tmp_path / "db")


def test_a_running_daemon_picks_up_a_sync(cli, site, tmp_path, wait_for):
    db = tmp_path / "db"
    daemon, _ = cli.start_serving(db, *TINY)
    cli.output("oeis", "sync", "--db", db, "--oeis-url", site.url, "--oeis-spacing", 0.05)
    assert site.paths() == ["/stripped.gz", "/names.gz"] and site.gaps()[0] >= 0.05
    wait_for(lambda: status(cli, db)["match"])
    daemon.terminate()
    assert daemon.wait() == 0


def test_a_hold_outlives_the_command_and_a_daemon_that_keeps_it_is_healthy(
    cli, site, tmp_path, wait_for
):
    db = tmp_path / "db"
    flags = ("--oeis-url", site.url, "--oeis-spacing", 0.01)
    site.faults.append((429, "3600"))
    assert "HTTP 429" in cli.run("oeis", "sync", "--db", db, *flags).stderr
    result = cli.run("count", "E x U(x)", "--oeis", "--db", db, *flags)
    assert result.returncode == 1 and "not to be asked for another 3," in result.stderr

    daemon, url = cli.start_serving(db, *TINY, *flags, "--stuck-after", 0.5)
    wait_for(lambda: any("is complete" in line["event"] for line in cli.logs(daemon)))
    time.sleep(0.6)
    wait_for(lambda: get(url, "/healthz")[0] == 200)
    assert any("not to be asked" in line["event"] for line in cli.logs(daemon))
    assert len(site.seen) == 1
    daemon.terminate()


def test_healthz_fails_while_the_lookup_is_stuck(cli, tmp_path, wait_for):
    db = tmp_path / "db"
    cli.mine(db, *TINY)
    (db / "oeis").mkdir()
    with (db / "oeis" / "index.lock").open("wb") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        dump = write_dump(tmp_path / "dump")
        daemon, url = cli.start_serving(db, "--oeis-dump", dump, "--stuck-after", 0.5)
        wait_for(lambda: "lookup stage" in get(url, "/healthz")[1], 20)
    wait_for(lambda: get(url, "/healthz")[0] == 200)
    daemon.terminate()


def test_count(cli, tmp_path):
    flags = ("--oeis", "--db", tmp_path / "db", "--offline", "--terms", 4)
    output = cli.output("count", PAIRINGS, *flags, "--oeis-dump", write_dump(tmp_path / "dump"))
    assert "A001147 exact, 11 terms compared" in output and ATTRIBUTION in output


@pytest.mark.parametrize(
    ("flags", "reason"),
    [
        ((), "give --oeis-dump"),
        (("--oeis-dump", "."), "neither stripped nor stripped.gz"),
        (("--oeis-url", "localhost"), "expected an address"),
    ],
)
def test_bad_input(cli, tmp_path, flags, reason):
    result = cli.run("oeis", "sync", "--offline", *flags, cwd=tmp_path)
    assert result.returncode == 2 and reason in result.stderr
    assert not list(tmp_path.iterdir())


def test_a_failed_sync_says_why(cli, site, tmp_path):
    site.fault = 403
    result = cli.run("oeis", "sync", "--db", tmp_path, "--oeis-url", site.url)
    assert result.returncode == 1 and "HTTP 403" in result.stderr


def test_a_password_in_the_address_is_sent_and_not_printed(cli, site, tmp_path):
    url = site.url.replace("//", "//me:ses#ame@")
    result = cli.run("oeis", "sync", "--db", tmp_path, "--oeis-url", url, "--oeis-spacing", 0.01)
    assert result.returncode == 0 and "ses#" not in result.stderr + result.stdout
    assert {seen.headers["Authorization"] for seen in site.seen} == {"Basic bWU6c2VzI2FtZQ=="}
