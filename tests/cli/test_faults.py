"""What can befall the real daemon, and that none of it loses or repeats anything."""

import json
import os
import resource
import shutil
import signal
from contextlib import ExitStack, suppress
from functools import partial

import psutil
import pytest
from prometheus_client.parser import text_string_to_metric_families

from tests.daemons import (
    HARD,
    LANGUAGE,
    SMALL,
    assert_same,
    connect,
    get,
    is_gone,
    last_commit,
    read,
    size,
    workers_of,
)

WEBSOCKET = {
    "Connection": "Upgrade",
    "Upgrade": "websocket",
    "Sec-WebSocket-Version": "13",
    "Sec-WebSocket-Key": "A" * 22 + "==",
}


def has_logged(cli, daemon, words):
    return any(words in line["event"] for line in cli.logs(daemon))


def metrics(url):
    families = text_string_to_metric_families(get(url, "/metrics")[1])
    return {
        " ".join([sample.name.removeprefix("streamgen_"), *sample.labels.values()]): sample.value
        for family in families
        for sample in family.samples
    }


def freeze_workers(daemon):
    """A stopped worker is as busy as one can be, and keeps the search from finishing."""
    workers = workers_of(daemon)
    for worker in workers:
        worker.suspend()
    return workers


@pytest.mark.parametrize("number", [signal.SIGTERM, signal.SIGINT])
def test_a_signal_stops_it_despite_subscribers_and_busy_workers(
    cli, small_search, tmp_path, wait_for, number
):
    daemon, url = cli.start_serving(tmp_path, *SMALL)
    with ExitStack() as stack:
        # Neither subscriber reads a thing, nor answers the closing handshake.
        for path, headers, status in (("stream", {}, 200), ("ws", WEBSOCKET, 101)):
            connection = stack.enter_context(connect(url))
            connection.request("GET", f"/api/{path}?after=0", headers=headers)
            connection.sock.settimeout(60)
            assert connection.sock.recv(12) == b"HTTP/1.1 %d" % status
        wait_for(lambda: has_logged(cli, daemon, "progress"))
        workers = freeze_workers(daemon)
        daemon.send_signal(number)
        assert daemon.wait(3) == 0
    assert workers
    assert all(map(is_gone, workers))
    last = cli.logs(daemon)[-1]
    assert (last["event"], last["sequences"]) == ("stopped", size(tmp_path))
    cli.mine(tmp_path)
    assert_same(tmp_path, small_search)


def test_no_busy_worker_outlives_a_sigkill(cli, tmp_path, wait_for):
    flags = (*HARD, "--max-literals", 1, "--workers", 1, "--worker-memory", "1G")
    daemon, url = cli.start_serving(tmp_path, *flags)
    wait_for(lambda: len(workers_of(daemon)) == 2)
    workers = workers_of(daemon)
    wait_for(lambda: all(sum(worker.cpu_times()[:2]) > 0.5 for worker in workers))
    assert get(url, "/healthz")[0] == 200
    daemon.kill()
    wait_for(lambda: all(map(is_gone, workers)), 5)


def test_killed_workers_change_nothing(cli, small_search, tmp_path, wait_for):
    daemon, _ = cli.start_serving(tmp_path, *SMALL, "--exit-when-done")
    for reached in (1, 30, 100):
        wait_for(lambda reached=reached: size(tmp_path) >= reached)
        with suppress(psutil.NoSuchProcess):
            for worker in workers_of(daemon):
                worker.kill()
    assert daemon.wait(120) == 0
    assert has_logged(cli, daemon, "a worker died")
    assert_same(tmp_path, small_search)


def test_a_sentence_that_exhausts_memory_is_set_aside_and_listed(cli, tmp_path, wait_for):
    flags = (*HARD, "--max-literals", 1, "--workers", 1, "--worker-memory", "100M")
    daemon, url = cli.start_serving(tmp_path, *flags)
    wait_for(lambda: read(tmp_path, lambda txn: txn.size("timeouts")))
    assert metrics(url)["lost_jobs_total slow_lane"] >= 2
    daemon.terminate()
    assert daemon.wait(60) == 0
    listed = json.loads(
        cli.output("inspect", "timeouts", "--db", tmp_path, "--json").split("\n")[0]
    )
    assert (listed["layer"], listed["reason"]) == (0, "crash")
    assert listed["terms"][:9] == ["0"] * 8 + ["1"]


def test_retrying_the_timeouts_gives_the_undisturbed_catalogue(cli, small_search, tmp_path):
    def catalogue(db):
        return sorted(cli.export(db), key=lambda record: record["id"])

    cli.mine(tmp_path, *LANGUAGE, "--max-literals", 1, "--time-limit", 1e-9)
    cli.mine(tmp_path, *SMALL)
    before, expected = cli.inspect(tmp_path), cli.inspect(small_search)
    assert before["timeouts"]
    assert before["layers"][2]["products"] < expected["layers"][2]["products"]
    cli.mine(tmp_path, "--retry-timeouts")
    assert catalogue(tmp_path) == catalogue(small_search)
    assert cli.inspect(tmp_path)["layers"] == expected["layers"]
    cli.output("inspect", "verify", "--db", tmp_path)


def test_a_nearly_full_disk_pauses_mining_but_not_serving(cli, small_search, tmp_path, wait_for):
    db, ballast, margin = tmp_path / "db", tmp_path / "ballast", 400 * 10**6
    free = shutil.disk_usage(tmp_path).free
    if free < 4 * margin or not hasattr(os, "posix_fallocate"):
        pytest.skip("cannot take up room on this disk")
    cli.output("serve", "--db", db, *SMALL, "--stop-after", 20)
    try:
        with ballast.open("wb") as file:
            os.posix_fallocate(file.fileno(), 0, 2 * margin)
        least = shutil.disk_usage(tmp_path).free + margin
        daemon, url = cli.start_serving(db, "--min-free-space", least, "--exit-when-done")
        opened = last_commit(db)
        wait_for(lambda: has_logged(cli, daemon, "the disk is nearly full"))
        assert get(url, "/healthz")[0] == get(url, "/api/sequences")[0] == 200
        assert metrics(url).items() >= {"paused": 1, "sequences_total": 20}.items()
        assert last_commit(db) == opened
    finally:
        ballast.unlink()
    assert daemon.wait(120) == 0
    assert has_logged(cli, daemon, "mining resumes")
    assert_same(db, small_search)


def test_a_failed_write_leaves_a_store_that_verifies(cli, small_search, tmp_path):
    # Not a whole number of pages, so that the write which fails is a torn one.
    most = (small_search / "data.mdb").stat().st_size // 2 + 1000
    limit = partial(resource.setrlimit, resource.RLIMIT_FSIZE, (most, most))
    result = cli.run("serve", "--db", tmp_path, *SMALL, "--exit-when-done", preexec_fn=limit)
    assert result.returncode == 1
    assert result.stderr.splitlines()[-1].startswith(f"streamgen: no space left for {tmp_path}")
    assert "Traceback" not in result.stderr
    assert 0 < size(tmp_path) < size(small_search)
    cli.output("inspect", "verify", "--db", tmp_path)
    cli.mine(tmp_path)
    assert_same(tmp_path, small_search)


def test_healthz_fails_only_while_a_stage_is_stuck_and_a_rival_is_refused(
    cli, small_search, tmp_path, wait_for
):
    daemon, url = cli.start_serving(tmp_path, *SMALL, "--stuck-after", 1)
    # The first job is a refinement, which no time limit will end.
    (worker,) = wait_for(lambda: freeze_workers(daemon))
    try:
        wait_for(lambda: "refine stage" in get(url, "/healthz")[1])
        assert get(url, "/healthz")[0] == 503
        assert metrics(url).items() >= {"healthy": 0, "mining": 1}.items()
        assert cli.inspect(tmp_path)["daemon_running"]
        rival = cli.run("serve", "--db", tmp_path)
        assert rival.returncode == 2
        assert "another daemon" in rival.stderr
    finally:
        worker.resume()
    wait_for(lambda: has_logged(cli, daemon, "the search is complete"))
    wait_for(lambda: get(url, "/healthz")[0] == 200)
    figures = metrics(url)
    assert figures.items() >= {"mining": 0, "sequences_total": size(small_search)}.items()
    assert figures["job_seconds_total refine"] > 1
    daemon.terminate()
    assert daemon.wait(60) == 0
    assert_same(tmp_path, small_search)


@pytest.mark.parametrize(
    "flags",
    [
        ("--worker-memory", "512"),
        ("--min-free-space", "lots"),
        ("--scheduler", "127.0.0.1"),
        ("--tls-cert", "client.pem"),
    ],
)
def test_a_bad_limit_or_address_is_refused_before_anything_is_made(cli, tmp_path, flags):
    result = cli.run("serve", "--db", tmp_path / "db", *flags)
    assert result.returncode == 2
    assert flags[0][:5] in result.stderr.splitlines()[-1]
    assert not (tmp_path / "db").exists()
