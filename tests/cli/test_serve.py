"""The real daemon, from the outside."""

import csv
import os
import pty
import random
import signal
import subprocess
import time
from contextlib import suppress
from operator import mul

import pytest

from tests.daemons import LANGUAGE, assert_same, last_commit, size

SMALL = (*LANGUAGE, "--max-literals", 5)


@pytest.fixture(scope="module")
def undisturbed(search_with):
    return search_with(*SMALL)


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


def test_sigkills_and_a_second_worker_change_nothing(cli, undisturbed, tmp_path, wait_for):
    rng = random.Random(1)
    total = size(undisturbed)

    def kill_after(watch, changes):
        """Following the store spreads the kills over the search, however fast the machine is."""
        daemon = cli.start("serve", "--db", tmp_path, *SMALL, "--workers", 2)
        for _ in range(changes):
            seen = watch(tmp_path)
            wait_for(lambda seen=seen: watch(tmp_path) != seen or size(tmp_path) == total)
        time.sleep(rng.uniform(0, 0.05))
        daemon.kill()
        assert daemon.wait() == -signal.SIGKILL
        return size(tmp_path)

    moments = [(last_commit, 1), (size, 1), (last_commit, 2), (size, 2), (size, 1)]
    sizes = {kill_after(*moment) for moment in moments}
    assert len(sizes - {0, total}) >= 2
    cli.mine(tmp_path, *SMALL, "--workers", 2)
    assert_same(tmp_path, undisturbed)


def test_stopping_and_raising_the_last_layer_continue_the_search(cli, small_search, tmp_path):
    cli.mine(tmp_path, *LANGUAGE, "--max-literals", 2)
    for wanted in (201, 201, 202):
        cli.output("serve", "--db", tmp_path, "--max-literals", 4, "--stop-after", wanted)
        assert size(tmp_path) == wanted
    cli.mine(tmp_path)
    assert_same(tmp_path, small_search)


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
