"""The search by words, and its index, against a plain scan of every record."""

import fcntl
import json
import os
import random
import shutil
import subprocess
import sys
from itertools import product
from types import SimpleNamespace
from urllib.request import urlopen

import pytest
import trio
from trio.testing import MockClock

import streamgen
from stages import word_index
from store.backup import back_up
from store.engine import folder
from store.migrations import open_editor, open_reader
from store.queries import public, word_search
from store.queries.filters import Filter, traits_of
from store.queries.pasted import Query
from store.queries.relatives import hit_record
from store.queries.words import index, indexing, match_of, words_in
from store.queries.words.indexing import index_path
from store.tables import catalogue, coincidences, oeis, ranking, shifts
from store.tables.editor import Editor
from store.tables.merging import kept_members
from store.tables.settings import Settings
from streamgen.cli.main import main
from streamgen.explain.searching import answer
from streamgen.explain.warming_up import name_ahead
from tests.catalogues import add
from tests.daemons import MIXED

pytestmark = pytest.mark.filterwarnings("ignore:.* await comparison")

QUERIES = ["rooted trees", "no fixed points", "loops", "wombat", "wombat tame", "trees binary"]
ENTRIES = ["Wombat numbers: a(n) = 1.", "Tame wombats on rooted trees.", "Loops of a wombat."]


@pytest.fixture
def db(search_with, monkeypatch):
    """A copy to change. Its index has many blocks and takes many commits."""
    monkeypatch.setattr(index, "BLOCK", 128)
    monkeypatch.setattr(indexing, "BATCH", 200)
    monkeypatch.setattr(indexing, "_EVENTS_IN_A_BATCH", 25)
    return search_with(*MIXED)


def scanned(store, text, wanted=Filter(), order="simplest", unfolds=False):  # noqa: B008
    """The plain twin of the search: name every record, sort, and keep one of each group."""
    with store.read() as txn:
        found = {}
        for ordinal, record in enumerate(catalogue.sequences_after(txn, 0), 1):
            match = wanted.admits(traits_of(record)) and match_of(record, words_in(text))
            if match and (order != "surprise" or coincidences.place_of(record) is not None):
                place = {
                    "simplest": match.place,
                    "interest": ranking.place_of(record),
                    "surprise": coincidences.place_of(record),
                }
                standing = place["surprise" if order == "surprise" else "simplest"]
                found[record.id] = place[order], ordinal, standing, record, match.label.name
        return [
            (record.id, name)
            for _, _, _, record, name in sorted(found.values())
            if unfolds
            or record.id
            == min(
                (each.id for each in shifts.group_of(txn, record) if each.id in found),
                key=lambda each: found[each][2],
            )
        ]


def searched(store, text, wanted=Filter(), order="simplest", unfolds=False, limit=1000):  # noqa: B008
    rows, cursor = [], None
    how = {"coincidences": True} if order == "surprise" else {"order": order}
    while True:
        query = Query(words=words_in(text))
        found = answer(store, query, wanted, limit, shifts=unfolds, cursor=cursor, **how)
        assert not found.unread
        rows += [(hit.sequence.id, hit.matched.name) for hit in found.hits]
        if not (cursor := found.cursor):
            return rows


def call(txn, ordinal, name):
    match = {"id": "A000001", "name": name, "kind": "exact", "step": 1, "shift": 0}
    matches = [match] if name else []
    status = "match" if name else "no-match"
    oeis.record_each(txn, [(ordinal, {"status": status, "matches": matches, "transforms": []})])


def change(store, rng):
    """Give some records an answer of the OEIS, more definitions or another id, and add some."""
    with store.write() as txn:
        records = enumerate(catalogue.sequences_after(txn, 0), 1)
        counted = [at for at, each in records if each.length and not each.is_triangle]
        for ordinal in rng.sample(counted, 30):
            call(txn, ordinal, rng.choice([*ENTRIES, None]))
        for ordinal in rng.sample(counted, 10):
            old, other = catalogue.get(txn, ordinal), catalogue.get(txn, rng.choice(counted))
            members = kept_members([*old.members, other.best._replace(length=old.length)])
            Editor(txn).rewrite(ordinal, old._replace(members=members))
        add(txn, [(1, [rng.randrange(10**6) for _ in range(10)]) for _ in range(3)])


@pytest.mark.parametrize(
    ("words", "names"),
    [
        ("rooted trees", ["labeled rooted trees on n nodes", "unlabeled rooted trees on n nodes"]),
        ("partitions", ["partitions of n", "set partitions of [n]"]),
        ("partitions odd parts", ["partitions of n into odd parts"]),
        ("derangements", ["permutations of [n] with no fixed points"]),
        ("permutations no fixed points", ["permutations of [n] with no fixed points"]),
        ("binary strings", ["binary words of length n"]),
    ],
)
def test_the_plainest_come_first(mixed_search, words, names):
    with streamgen.open_database(mixed_search) as opened:
        found = opened.search(words, len(names))
    assert {each.matched["name"] for each in found} == {f"Number of {name}." for name in names}


@pytest.mark.parametrize(("words", "weak"), [("fixed points", " no fixed"), ("loops", "(loops")])
def test_a_negation_or_a_gloss_comes_after_the_real_thing(mixed_search, words, weak):
    with streamgen.open_database(mixed_search) as opened:
        names = [each.matched["name"] for each in opened.search(words, 1000)]
    word = words.split()[0].rstrip("s")
    is_weak = [weak in name and name.count(word) == 1 for name in names]
    assert not any(is_weak[:5]) and any(is_weak[5:])


def test_an_entry_comes_last_unless_the_words_are_its_title(db):
    with open_editor(db) as store, store.write() as txn:
        records = enumerate(catalogue.sequences_after(txn, 0), 1)
        ordinals = {each.terms[:5]: at for at, each in reversed(list(records))}
        call(txn, ordinals[1, 2, 6, 24, 120], "Necklaces.")
        call(txn, ordinals[1, 2, 5, 15, 52], "Wombat or lyndon numbers: a(n) = 1.")
    with open_reader(db) as store:
        assert searched(store, "necklaces")[-1][1] == "Necklaces."
        assert searched(store, "Lyndon")[0][1].startswith("Wombat or")


def test_every_interface_gives_the_definition_that_matched(mixed_search, capsys):
    name = "Number of permutations of n unlabeled elements."
    assert main(["search", "--db", str(mixed_search), "unlabeled permutations"]) == 0
    assert capsys.readouterr().out.splitlines()[1] == f"  matched   {name}"
    with streamgen.open_database(mixed_search) as opened:
        [found] = opened.search("unlabeled permutations", 1)
        assert found.matched == {"name": name, "family": "permutations"} and found.name != name
        assert opened.search([1, 2, 3, 5, 7, 11], 1)[0].matched is None


def test_the_index_follows_changes(db):
    rng = random.Random(27)
    with open_editor(db) as store:
        for _ in range(3):
            searched(store, "trees")
            change(store, rng)
            for text in rng.sample(QUERIES, 3):
                assert searched(store, text) == scanned(store, text)
            pending = Filter.parse("pending")
            assert searched(store, "words", pending) == scanned(store, "words", pending)


def test_a_miss_changes_the_status_and_names_nothing_again(db):
    def labels_after_search():
        for status in "pending", "no-match", "new", "match":
            wanted = Filter.parse(status)
            assert searched(store, "words", wanted) == scanned(store, "words", wanted)
        return indexing.stored_progress(index_path(db)).labels

    with open_editor(db) as store:
        labels = labels_after_search()
        for step, more in (2, {"transforms": []}), (3, {}):
            with store.write() as txn:
                miss = {"status": "no-match", "matches": [], **more}
                oeis.record_each(txn, [(at, miss) for at in range(1, catalogue.size(txn), step)])
            assert labels_after_search() == labels


def test_pages_filters_and_orders_are_those_of_the_scan(db, monkeypatch):
    rng = random.Random(1)
    choices = (None, "match", "new"), (None, "2-"), (None, "exclude"), (None, "trees,words")
    filters = [Filter.parse(*each) for each in product(*choices)]
    with open_editor(db) as store:
        change(store, rng)
        monkeypatch.setattr(word_search, "_STEPS_IN_A_SLICE", 8)
        for order, most in product(("simplest", "interest", "surprise"), (0, 8000)):
            monkeypatch.setattr(word_search, "_MOST_TO_SORT", most)
            for wanted, at_once in (Filter(), 0), (rng.choice(filters), most):
                monkeypatch.setattr(word_search, "_SORTED_AT_ONCE", at_once)
                how = "labeled", wanted, order, rng.random() < 0.5
                expected = scanned(store, *how)
                assert searched(store, *how, limit=7) == expected
                assert expected or wanted != Filter()


def test_a_restored_store_is_not_searched_by_the_index_of_its_future(db, tmp_path):
    with open_editor(db) as store:
        change(store, random.Random(1))
        back_up(store, tmp_path / "backup")
        change(store, random.Random(2))
        future = searched(store, "wombat")
    shutil.copy(tmp_path / "backup" / folder.DATA, db)
    with open_editor(db) as store:
        for seed in 3, 4:
            change(store, random.Random(seed))
        assert searched(store, "wombat") == scanned(store, "wombat") != future


def overwrite(start):
    def spoil(data):
        kept = data.read_bytes()
        data.write_bytes(kept[:start].ljust(len(kept), b"\xff"))

    return spoil


DAMAGE = {
    "deleted": lambda data: shutil.rmtree(data.parent),
    "missing": lambda data: data.unlink(),
    "empty": lambda data: os.truncate(data, 0),
    "truncated": lambda data: os.truncate(data, data.stat().st_size // 2),
    "no LMDB file": overwrite(0),
    "overwritten after its first pages": overwrite(8192),
    "another LMDB file": lambda data: shutil.copy(data.parents[1] / folder.DATA, data),
    "a changed key": lambda data: data.write_bytes(
        data.read_bytes().replace(b"stated rooted", b"stated rootee")
    ),
}


def test_a_damaged_index_is_made_again(db, monkeypatch):
    monkeypatch.setattr(index, "BLOCK", 4096)
    monkeypatch.setattr(indexing, "BATCH", 4096)
    with open_reader(db) as store:
        expected = searched(store, "rooted trees")
        for kind, spoil in DAMAGE.items():
            spoil(index_path(db) / folder.DATA)
            assert not indexing.stored_progress(index_path(db)).size, kind
            assert searched(store, "rooted trees") == expected, kind


def test_a_word_may_be_longer_than_a_key(db):
    word = "wombat" * 100
    with open_editor(db) as store:
        with store.write() as txn:
            call(txn, 1, f"A {word}.")
        assert [name for _, name in searched(store, word)] == [f"A {word}."]
        assert not searched(store, f"{word}x")


def test_the_store_is_checked_and_copied_without_its_index(db, tmp_path):
    with open_reader(db) as store:
        searched(store, "trees")
    DAMAGE["truncated"](index_path(db) / folder.DATA)
    assert main(["inspect", "verify", "--db", str(db), "--sample", "0"]) == 0
    with open_reader(db) as store:
        back_up(store, tmp_path / "backup")
    assert not index_path(tmp_path / "backup").exists()


def test_a_search_without_time_says_what_it_has_not_read(db, monkeypatch):
    monkeypatch.setattr(indexing, "_SHORT_LAG", 0)
    monkeypatch.setattr(indexing, "_PATIENCE", 0.05)
    query = Query(words=("wombat",))
    with open_reader(db) as store:
        with store.read() as txn:
            rest = catalogue.size(txn) - indexing.BATCH
        [caution] = answer(store, query, Filter(), 5, seconds=0).cautions(query)
        assert caution.startswith(f"up to {rest:,} new or changed sequences were not searched")
        with folder.opened(index_path(db)) as held_by_a_stopped_process:
            fcntl.flock(held_by_a_stopped_process, fcntl.LOCK_EX)
            assert answer(store, query, Filter(), 5).unread == rest
        assert answer(store, query, Filter(), 5).unread == 0


def test_a_reader_who_may_not_write_is_answered_and_leaves_nothing(search_with, tmp_path):
    # Root heeds modes once it has given up the capability to override them.
    heeding = [] if os.geteuid() else ["setpriv", "--bounding-set", "-dac_override"]
    if heeding and not shutil.which("setpriv"):
        pytest.skip("root ignores modes, and there is no setpriv")
    db = search_with(*MIXED)
    db.chmod(0o555)
    line = [*heeding, sys.executable, "-m", "streamgen", "search", "--db", db, "derangements"]
    environment = os.environ | {"TMPDIR": str(tmp_path)}
    result = subprocess.run(line, capture_output=True, text=True, env=environment)
    assert "matched   Number of permutations of [n] with no fixed points." in result.stdout
    assert not index_path(db).exists() and not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("families", "has_room", "is_kept"),
    [(["relations"], True, False), (["trees"], False, False), (["trees"], True, True)],
)
def test_the_index_is_left_for_later_under_relations_alone_or_on_a_full_disk(
    families, has_room, is_kept, tmp_path, monkeypatch
):
    settings = Settings(families=tuple((name, None) for name in {"relations", *families}))
    caught_up = []

    async def catch_up(pool, ledger):
        caught_up.append(ledger)
        return True

    async def run(ledger):
        with trio.move_on_after(60):
            await word_index.index_words_when_wanted(ledger, settings, trio.Event())

    monkeypatch.setattr(word_index, "_catch_up", catch_up)
    txn = SimpleNamespace(size=lambda table: 10**6)
    ledger = SimpleNamespace(path=tmp_path, has_room=lambda: has_room, read=lambda look: look(txn))
    trio.run(run, ledger, clock=MockClock(autojump_threshold=0))
    assert bool(caught_up) == is_kept


def test_the_daemon_keeps_up_an_index_that_a_search_has_begun(cli, search_with, wait_for):
    db = search_with(*MIXED)
    daemon, url = cli.start_serving(db, "--workers", 1)
    with urlopen(f"{url}/api/sequences?q=derangements") as reply:
        name = "Number of permutations of [n] with no fixed points."
        assert json.load(reply)["results"][0]["matched"] == {"name": name, "family": "permutations"}
    with open_editor(db) as store:
        change(store, random.Random(5))
        with store.read() as txn:
            events = txn.size("events")

    wait_for(lambda: indexing.stored_progress(index_path(db)).event == events)
    daemon.terminate()
    assert daemon.wait() == 0


def test_the_best_and_their_shifts_are_named_ahead(mixed_search):
    public._written_out.cache_clear()
    with open_reader(mixed_search) as store:
        assert len(list(name_ahead(store))) > 2
        named = public._written_out.cache_info().misses
        hits = answer(store, None, Filter(), 100, order="interest").hits
    assert sum(len(hit_record(hit)["shifts"]) for hit in hits)
    assert public._written_out.cache_info().misses == named
