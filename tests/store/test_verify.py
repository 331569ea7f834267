"""Damage to each table, and to the file itself, is named and never a crash."""

import json
import os
import random
import shutil
import signal
import subprocess
import sys

import pytest

from store.engine.packing import pack
from store.migrations import open_editor
from store.tables import catalogue, counters, oeis_queue, search
from store.tables.editor import Editor
from store.tables.records import Member
from streamgen.cli.main import main
from tests.catalogues import RELATIONS


@pytest.fixture(scope="module")
def mined(cli, tmp_path_factory):
    """Stopped early, so that the queue is not empty."""
    db = tmp_path_factory.mktemp("verify") / "db"
    cli.mine(db, "--max-literals", 3, "--workers", 1, "--stop-after", 390)
    return db


@pytest.fixture
def db(mined, tmp_path):
    return shutil.copytree(mined, tmp_path / "db")


@pytest.fixture
def verify(capsys):
    def run(db, sample=0):
        status = main(["inspect", "verify", "--db", str(db), "--json", "--sample", str(sample)])
        report = json.loads(capsys.readouterr().out)
        assert status == (not report["ok"]) == bool(report["problems"])
        return report

    return run


def drop(table, place=0):
    return lambda txn: txn.delete(table, list(txn.scan(table))[place][0])


def garble(table):
    return lambda txn: txn.put(table, list(txn.scan(table))[-1][0], b"\xc1")


def edit(**fields):
    def change(txn):
        txn.put("sequences", (5).to_bytes(4), catalogue.get(txn, 5)._replace(**fields).packed())

    return change


def test_a_sound_store_passes(mined, verify):
    report = verify(mined, sample=1000)
    assert report["ok"]
    assert report["recounted"] + report["too_slow"] == report["sequences"] == 390


@pytest.mark.parametrize(
    ("damage", "words"),
    [
        (
            lambda txn: search.advance(txn, RELATIONS, search.Position(1)),
            "meta: the position is in layer 1",
        ),
        (lambda txn: txn.delete("meta", b"position/relations"), "has no position"),
        (lambda txn: txn.delete("meta", b"settings"), "meta lacks the settings"),
        (lambda txn: txn.put_meta("tickets", 1), "queue: the ticket"),
        (lambda txn: counters.add(txn, RELATIONS, 2, {"generated": 1}), "counters: in layer 2"),
        (lambda txn: counters.add(txn, RELATIONS, 3, {"products": 1}), "in the products"),
        (drop("frontier", 1), "frontier: "),
        (lambda txn: txn.put("frontier", b"\x01junk", b"\x01"), "frontier: "),
        (lambda txn: txn.delete("keys", catalogue.get(txn, 5).key), "is not held by"),
        (garble("keys"), "keys: "),
        (drop("queue"), "in queue and slow"),
        (garble("queue"), "queue, slow or timeouts: an entry cannot be read"),
        (
            lambda txn: txn.put("slow", catalogue.get(txn, 5).definition.code, b""),
            "in queue and slow",
        ),
        (
            lambda txn: txn.put(
                "timeouts", catalogue.get(txn, 5).definition.code, pack((b"", "crash", b""))
            ),
            "1 in timeouts",
        ),
        (lambda txn: txn.put("recheck", b"\x03\0\0\0\x01", b""), "recheck: there is no sequence"),
        (drop("sequences", 40), "sequences: number 41 is missing"),
        (garble("sequences"), "sequences: an entry cannot be read"),
        (edit(packed_terms=pack([7] * 10)), "do not give its id"),
        (edit(optional={"product_of": (b"a", b"b")}), "is not the product"),
        (edit(members=(Member(b"\1\1\1\2\0\0"), Member(b"\0\0"))), "are not its simplest"),
        (edit(optional={"shift_of": (b"a", 1)}), "is wrongly marked as a shift"),
        (drop("shifts"), "shifts: an entry"),
        (drop("ids"), "ids: "),
        (lambda txn: txn.put("ids", bytes(10), bytes(4)), "ids: there are 391"),
        (drop("terms"), "terms: a posting"),
        (lambda txn: txn.put("terms", bytes(9), bytes(9)), "terms: there are"),
        (lambda txn: txn.put_meta("recent", (7, b"")), "meta: the number of recent"),
        (drop("ranks"), "ranks: an entry"),
        (drop("alike"), "alike: an entry"),
        (lambda txn: txn.put("ranks", bytes(10), b""), "ranks: there are 391"),
        (drop("events", 7), "events: number 8 is missing"),
        (lambda txn: txn.put("events", (1).to_bytes(8), pack(("update", 1))), "events: 1 is not"),
        (lambda txn: txn.put("oeis_matches", bytes(8), b""), "oeis: 1 indexed"),
        (lambda txn: oeis_queue.request(txn, 999), "oeis: sequence number 999"),
        (lambda txn: txn.put("oeis_entries", bytes(4), pack(())), "oeis_entries: "),
    ],
)
def test_damage_to_a_table_is_named(db, verify, damage, words):
    with open_editor(db) as store, store.write() as txn:
        damage(txn)
    assert words in "\n".join(verify(db)["problems"])


def test_only_a_recount_shows_a_sequence_under_the_wrong_sentence(db, verify):
    with open_editor(db) as store, store.write() as txn:
        other = catalogue.get(txn, 4)
        old = catalogue.get(txn, 5)
        new = old._replace(members=other.members[:1]).with_fields(key=other.key)
        Editor(txn).rewrite(5, new)
    assert verify(db)["ok"]
    (problem,) = verify(db, sample=1000)["problems"]
    assert "has other terms when it is recounted" in problem


@pytest.mark.parametrize("command", [["inspect"], ["export"], ["inspect", "verify"]])
@pytest.mark.parametrize("fraction", [0, 0.001, 0.5])
def test_a_truncated_file_gets_a_message(db, capsys, command, fraction):
    data = db / "data.mdb"
    os.truncate(data, int(data.stat().st_size * fraction))
    assert main([*command, "--db", str(db)]) == 1
    assert "is damaged" in "".join(capsys.readouterr())


@pytest.mark.parametrize("size", [0, 100_000])
def test_the_daemon_leaves_a_truncated_file_as_it_is(cli, db, size):
    os.truncate(db / "data.mdb", size)
    before = (db / "data.mdb").read_bytes()
    result = cli.run("serve", "--db", db, "--exit-when-done")
    assert (result.returncode, "is damaged" in result.stderr) == (1, True)
    assert (db / "data.mdb").read_bytes() == before


def test_a_record_that_cannot_be_read_is_no_traceback(db, capsys):
    with open_editor(db) as store, store.write() as txn:
        garble("sequences")(txn)
    assert main(["export", "--db", str(db)]) == 1
    assert "is damaged (sequences: " in capsys.readouterr().err


def test_overwritten_pages_get_a_message(cli, db):
    content = bytearray((db / "data.mdb").read_bytes())
    with open_editor(db) as store, store.read() as txn:
        record = txn.fetch("sequences", (200).to_bytes(4))
    page = os.sysconf("SC_PAGE_SIZE")
    for start in range(0, len(content), page):
        if record in content[start : start + page]:
            content[start + 16 : start + page] = random.Random(0).randbytes(page - 16)
    (db / "data.mdb").write_bytes(content)
    exported = cli.run("export", "--db", db)
    assert (exported.returncode, "is damaged" in exported.stderr) == (1, True)
    assert "Traceback" not in exported.stderr
    verified = cli.run("inspect", "verify", "--db", db)
    assert (verified.returncode, verified.stdout[:9]) == (1, "data.mdb:")


def test_a_bus_error_gets_a_message(db):
    script = """
import os, pathlib, sys
from store.engine.crashes import explain_crashes
from store.migrations import open_reader
db = pathlib.Path(sys.argv[1])
with explain_crashes(db), open_reader(db) as store:
    os.truncate(db / "data.mdb", 2 * os.sysconf("SC_PAGE_SIZE"))
    with store.read() as txn:
        list(txn.scan("sequences"))
"""
    result = subprocess.run([sys.executable, "-c", script, db], capture_output=True, text=True)
    assert result.returncode == 1
    assert signal.SIGBUS.name in result.stderr
    assert f"{db} is damaged" in result.stderr
