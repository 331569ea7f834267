"""The real daemon, from the outside."""

import csv
import json
import os
import pty
import random
import signal
import subprocess
import time
from contextlib import suppress
from operator import mul

import psutil
import pytest

from store import catalogue
from store.database import NoStoreError, open_reader

LANGUAGE = ("--preset", "paper-c2", "--terms", 7)
SMALL = (*LANGUAGE, "--max-literals", 5)


@pytest.fixture(scope="module")
def undisturbed(cli, tmp_path_factory):
    db = tmp_path_factory.mktemp("undisturbed")
    cli.mine(db, *SMALL, "--workers", 1)
    return db


def contents(db):
    """Every table, but for the time and the batch numbers in `meta`."""
    tables = ("sequences", "ids", "terms", "events", "keys", "frontier", "queue", "slow", "recheck")
    with open_reader(db) as store, store.read() as txn:
        return {table: list(txn.scan(table)) for table in tables}


def size(db):
    with suppress(NoStoreError), open_reader(db) as store, store.read() as txn:
        return catalogue.size(txn)
    return 0


def last_commit(db):
    with suppress(NoStoreError), open_reader(db) as store, store.read() as txn:
        return txn.get_meta("checkpoint")
    return None


def assert_same(cli, db, expected):
    assert contents(db) == contents(expected)
    assert cli.inspect(db)["layers"] == cli.inspect(expected)["layers"]


def test_the_catalogue_has_known_sequences_and_true_products(cli, undisturbed):
    records = cli.export(undisturbed)
    by_terms = {tuple(map(int, record["terms"])): record for record in records}
    by_id = {record["id"]: terms for terms, record in by_terms.items()}
    assert len(by_terms) == len(by_id) == len(records)
    assert by_terms[1, 2, 6, 24, 120, 720, 5040]["layer"] == 2
    assert by_terms[1, 2, 4, 10, 26, 76, 232]["layer"] == 3
    assert all(record["sentence"] for record in records)
    products = {terms: record for terms, record in by_terms.items() if record["product_of"]}
    assert products
    for terms, record in products.items():
        factors = [by_id[factor] for factor in record["product_of"]]
        assert tuple(map(mul, *factors)) == terms
        assert all(by_terms[factor]["layer"] < record["layer"] for factor in factors)


def test_inspect_accounts_for_every_sentence(cli, undisturbed):
    report = cli.inspect(undisturbed)
    assert report["complete"]
    assert not report["daemon_running"]
    assert report["sequences"] == sum(layer["sequences"] for layer in report["layers"])
    for layer in report["layers"]:
        pruned = sum(layer["deleted"].values()) + sum(layer["hidden"].values())
        assert layer["generated"] == pruned + layer["counted"]
    assert f"{report['sequences']:,}" in cli.output("inspect", "--db", undisturbed)


def test_the_export_formats_agree_and_a_closed_pipe_is_no_error(cli, undisturbed):
    records = cli.export(undisturbed)
    rows = csv.DictReader(cli.output("export", "--db", undisturbed, "--format=csv").splitlines())
    assert [row["sentence"] for row in rows] == [record["sentence"] for record in records]
    lines = cli.output("export", "--db", undisturbed, "--format=stripped").splitlines()
    assert [line.split(",")[1:-1] for line in lines] == [record["terms"] for record in records]
    export = cli.start(
        "export", "--db", undisturbed, stdout=subprocess.PIPE, stderr=subprocess.PIPE
    )
    export.stdout.close()
    assert (export.stderr.read(), export.wait()) == (b"", 0)


@pytest.mark.parametrize("workers", [1, 2])
def test_sigkill_at_random_moments_changes_nothing(cli, undisturbed, tmp_path, wait_for, workers):
    rng = random.Random(workers)

    def kill_once():
        daemon = cli.start("serve", "--db", tmp_path, *SMALL, "--workers", workers)
        # Counting commits spreads the kills over the search, however fast the machine is.
        for _ in range(rng.choice([0, 2, 2, 3])):
            seen = last_commit(tmp_path)
            wait_for(lambda seen=seen: last_commit(tmp_path) != seen or size(tmp_path) == total)
        time.sleep(rng.uniform(0, 0.05 if last_commit(tmp_path) else 0.5))
        daemon.kill()
        assert daemon.wait() == -signal.SIGKILL
        return size(tmp_path)

    total = size(undisturbed)
    sizes = []
    while len(sizes) < 16 and total not in sizes:
        sizes.append(kill_once())
    assert len(set(sizes) - {0, total}) >= 2
    cli.mine(tmp_path, *SMALL, "--workers", workers)
    assert_same(cli, tmp_path, undisturbed)


def test_killed_workers_change_nothing(cli, undisturbed, tmp_path, wait_for):
    daemon = cli.start("serve", "--db", tmp_path, *SMALL, "--exit-when-done", "--workers", 2)
    for reached in (1, 50, 300):
        wait_for(lambda reached=reached: size(tmp_path) >= reached)
        for worker in psutil.Process(daemon.pid).children():
            with suppress(psutil.NoSuchProcess):
                worker.kill()
    assert daemon.wait() == 0
    assert cli.export(tmp_path) == cli.export(undisturbed)


def test_stopping_and_raising_the_last_layer_continue_the_search(cli, undisturbed, tmp_path):
    cli.mine(tmp_path, *LANGUAGE, "--max-literals", 3)
    for wanted in (501, 501, 502):
        cli.output("serve", "--db", tmp_path, "--max-literals", 5, "--stop-after", wanted)
        assert size(tmp_path) == wanted
    cli.mine(tmp_path)
    assert_same(cli, tmp_path, undisturbed)


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (("--terms", 8), "--terms is 8, but the database was made with 7"),
        (("--max-literals", 4), "--max-literals is 4, but the database was made with 5"),
        (("--preset", "paper-fo2"), "--max-k is 0, but the database was made with 1"),
    ],
)
def test_a_conflicting_setting_is_refused(cli, undisturbed, flags, message):
    result = cli.run("serve", "--db", undisturbed, *flags)
    assert result.returncode == 2
    assert message in result.stderr


@pytest.mark.parametrize(
    "flags",
    [
        ("--unary", 0, "--binary", 0),
        ("--max-clauses", 60),
        ("--seed", "(V x"),
        ("--seed", "(V x E y B0(x, y) | B1(x, y))"),
    ],
)
def test_an_impossible_language_is_refused_before_anything_is_made(cli, tmp_path, flags):
    result = cli.run("serve", "--db", tmp_path / "db", *flags)
    assert result.returncode == 2
    assert flags[0] in result.stderr
    assert not (tmp_path / "db").exists()


def test_a_seed_is_layer_zero_and_starts_every_sentence(cli, tmp_path):
    seed = "(V x E=1 y B0(x, y))"
    cli.mine(tmp_path, "--seed", seed, "--max-literals", 2, "--terms", 5)
    first, *rest = cli.export(tmp_path)
    assert (first["layer"], first["terms"]) == (0, ["1", "4", "27", "256", "3125"])
    assert rest
    assert all(record["sentence"].startswith(f"{seed} & ") for record in rest)


@pytest.mark.parametrize("number", [signal.SIGTERM, signal.SIGINT])
def test_a_live_daemon_allows_readers_but_no_rival_and_stops_cleanly(
    cli, tmp_path, wait_for, number
):
    daemon = cli.start("serve", "--db", tmp_path, "--workers", 1, stderr=subprocess.PIPE)
    wait_for(lambda: size(tmp_path))
    assert cli.inspect(tmp_path)["daemon_running"]
    rival = cli.run("serve", "--db", tmp_path)
    assert rival.returncode == 2
    assert "another daemon" in rival.stderr
    workers = psutil.Process(daemon.pid).children()
    daemon.send_signal(number)
    logs = [json.loads(line) for line in daemon.stderr]
    assert daemon.wait() == 0
    assert {"started", "progress", "stopped"} <= {line["event"] for line in logs}
    assert workers
    assert not any(worker.is_running() for worker in workers)


def test_a_terminal_gets_the_live_display(cli, tmp_path, monkeypatch):
    monkeypatch.setenv("TERM", "xterm")
    ours, theirs = pty.openpty()
    daemon = cli.start("serve", "--db", tmp_path, "--stop-after", 20, stderr=theirs)
    os.close(theirs)
    screen = b""
    # Linux reports the end of a terminal's output as an error.
    with open(ours, "rb", buffering=0) as terminal, suppress(OSError):
        while chunk := terminal.read(4096):
            screen += chunk
    assert daemon.wait() == 0
    assert b"20 sequences" in screen
    assert b'"event"' not in screen
