"""The stage on a small mined store, with local dumps and with a site on loopback."""

import json
import shutil
from functools import partial
from types import SimpleNamespace

import pytest
import trio
from structlog import reset_defaults
from structlog.testing import capture_logs

from stages.lookup import lookup
from stages.lookup.local import Comparer
from stages.runtime.asyncio_thread import open_asyncio_thread
from stages.runtime.health import Health
from stages.runtime.ledger import Ledger
from stages.worker import matching
from stages.worker.child import WorkerDiedError
from store.dump_index import find_sources, index_source
from store.migrations import open_reader, open_writer
from store.queries.public import public_record
from store.tables import catalogue, oeis, oeis_queue
from store.tables.editor import Editor
from store.tables.joining import Joiner
from store.tables.oeis_queue import QUICK, Task
from streamgen.oeis import ATTRIBUTION
from streamgen.oeis.index import describe, index_path
from streamgen.oeis.mirror import WEEK
from streamgen.oeis.options import LookupOptions
from tests.catalogues import fill, finding_of
from tests.oeis_site import ENTRIES, NONEMPTY, entry, write_clone, write_dump

SPACING = 0.01
TINY = ("--binary", 0, "--max-literals", 1, "--workers", 1)
SUBSETS, COUNTING = ("1", "3", "7"), ("1", "2", "3")
NO_TIME = 1e-9
"""It is up before a job is waited for. A quick worker could beat a microsecond."""


@pytest.fixture(scope="module")
def mined(cli, tmp_path_factory):
    db = tmp_path_factory.mktemp("mined") / "db"
    cli.mine(db, *TINY)
    return db


@pytest.fixture
def db(mined, tmp_path):
    return shutil.copytree(mined, tmp_path / "db")


def look_up(db, site=None, dump=None, clone=None, workers=1, **options):
    """Run the stage to its end, and return its warnings."""
    where = {"url": site.url} if site else {"offline": True}
    where["sources"] = find_sources({"dump": dump, "clone": clone})

    async def run(ledger):
        mined = trio.Event()
        mined.set()
        async with open_asyncio_thread() as thread:
            given = LookupOptions(spacing=SPACING, **where, **options)
            with trio.fail_after(120):
                await lookup(given, ledger, thread, mined, Health(ledger), workers)

    reset_defaults()
    with open_writer(db) as store, capture_logs() as logs:
        trio.run(run, Ledger(store))
    return [line["event"] for line in logs if line["log_level"] != "info"]


def records(db):
    with open_reader(db) as store, store.read() as txn:
        assert not list(oeis.check(txn))
        found = [public_record(sequence) for sequence in catalogue.sequences_after(txn, 0)]
    return {tuple(record["terms"][:3]): record for record in found}


def statuses(db):
    return {record["oeis"]["status"] for record in records(db).values()}


def matched(db, start):
    return [match["id"] for match in records(db)[start]["oeis"]["matches"]]


def age_downloads(db):
    state = db / "oeis" / "downloads.json"
    fields = json.loads(state.read_text())
    state.write_text(json.dumps(fields | {"checked": fields["checked"] - WEEK}))


def test_without_a_source_all_is_pending(db):
    look_up(db)
    assert statuses(db) == {"pending"}


def test_a_local_dump_and_a_newer_one(db, tmp_path):
    look_up(db, dump=write_dump(tmp_path / "dump"))
    subsets = records(db)[SUBSETS]
    assert subsets["terms"] == list(map(str, NONEMPTY[1:]))
    [match] = subsets["oeis"]["matches"]
    assert (match["id"], match["terms_compared"], match["shift"]) == ("A000225", 29, 1)
    assert subsets["oeis"]["attribution"] == ATTRIBUTION
    miss = {"status": "no-match", "matches": (), "source": "dump", "date": "2024-03-05"}
    miss |= {"entries": len(ENTRIES), "transforms": ()}
    assert records(db)[COUNTING]["oeis"] == miss

    newer = [entry(27, range(1, 40)), entry(225, [*NONEMPTY[:20], 4])]
    look_up(db, dump=write_dump(tmp_path / "dump", newer, day="April 1 04:55 UTC 2025"))
    assert (matched(db, COUNTING), matched(db, SUBSETS)) == (["A000027"], [])
    assert {record["oeis"]["date"] for record in records(db).values()} == {"2025-04-01"}


def test_a_restart_repeats_nothing(db, site):
    look_up(db, site)
    assert site.paths() == ["/stripped.gz", "/names.gz", "/A000225"]
    assert records(db)[SUBSETS]["oeis"]["matches"][0]["offset"] == 0
    files = (db / "data.mdb", index_path(db))
    changed = [file.stat().st_mtime_ns for file in files]
    look_up(db, site)
    assert len(site.seen) == 3 and min(site.gaps()) >= SPACING
    assert [file.stat().st_mtime_ns for file in files] == changed


def test_the_weekly_refresh(db, site):
    look_up(db, site)
    good = describe(index_path(db))
    age_downloads(db)
    look_up(db, site)
    assert ["If-None-Match" in seen.headers for seen in site.seen[3:]] == [True, True]

    site.entries.append(entry(27, range(1, 40)))
    age_downloads(db)
    site.fault = "half-gzip"
    [warning] = look_up(db, site)
    assert "cut off" in warning and describe(index_path(db)) == good
    site.fault = None
    look_up(db, site)
    assert matched(db, COUNTING) == ["A000027"]


def test_the_current_entry_overrules_the_dump(db, site, tmp_path):
    site.entries = [entry(225, [*NONEMPTY, 12])]
    look_up(db, site, dump=write_dump(tmp_path / "dump"))
    assert site.paths() == ["/A000225"]
    assert statuses(db) == {"no-match"}


def test_an_entry_that_is_fetched_during_a_comparison_voids_its_match(db, tmp_path, monkeypatch):
    """No record matches the entry yet, so storing it has nothing compared again."""
    judge, revised = Comparer._judge, entry(225, [*NONEMPTY[:20], 4])

    async def judge_and_fetch(self, tasks):
        verdicts = await judge(self, tasks)
        await self.ledger.commit(lambda txn: oeis.put_entry(txn, 225, "2030-01-01", revised))
        return verdicts

    monkeypatch.setattr(Comparer, "_judge", judge_and_fetch)
    look_up(db, dump=write_dump(tmp_path / "dump"))
    assert records(db)[SUBSETS]["oeis"]["status"] == "no-match"


def test_every_batch_of_every_round_is_committed(db, mined, tmp_path, monkeypatch):
    dump, at_once = write_dump(tmp_path / "dump"), shutil.copytree(mined, tmp_path / "at once")
    look_up(at_once, dump=dump)
    monkeypatch.setattr("stages.lookup.local._BATCH", 1)
    monkeypatch.setattr("stages.lookup.local._ROUND", 2)
    look_up(db, dump=dump, workers=2)
    assert len(records(db)) > 2 and records(db) == records(at_once)


def test_a_first_comparison_yields_to_an_answer_given_meanwhile(db, tmp_path, monkeypatch):
    judge = Comparer._judge
    searched = {"status": "no-match", "matches": (), "source": "search", "date": "2030-01-01"}

    async def judge_and_answer(self, tasks):
        verdicts = await judge(self, tasks)
        answers = [(task.ordinal, searched) for task in tasks]
        await self.ledger.commit(partial(oeis.record_each, answers=answers))
        return verdicts

    monkeypatch.setattr(Comparer, "_judge", judge_and_answer)
    look_up(db, dump=write_dump(tmp_path / "dump"))
    assert {record["oeis"]["source"] for record in records(db).values()} == {"search"}


def test_the_verdicts_up_to_a_count_that_kills_its_worker_are_kept(db, tmp_path, monkeypatch):
    async def stream(job, take, _):
        for item in job():
            take(item)

    def die(*_, **__):
        raise WorkerDiedError

    index_source(db, *find_sources({"dump": write_dump(tmp_path / "dump"), "clone": None}))
    starts = list(records(db))
    ordinals = [starts.index(each) + 1 for each in (COUNTING, SUBSETS)]
    comparer = Comparer(QUICK, 300, SimpleNamespace(path=db), SimpleNamespace(stream=stream))
    monkeypatch.setattr(matching, "count_slowly", die)
    with open_reader(db) as store:
        monkeypatch.setattr(matching, "store_at", lambda _: store)
        verdicts = trio.run(comparer._judge, list(map(Task, ordinals)))
    found = [(each.answer["status"], each.is_final) for each in verdicts]
    assert found == [("no-match", True), ("match", False)]


def test_an_entry_that_failed_is_fetched_after_a_restart(db, site, tmp_path):
    site.fault = 503
    look_up(db, site, dump=write_dump(tmp_path / "dump"))
    assert records(db)[SUBSETS]["oeis"]["matches"][0]["offset"] is None
    site.fault = None
    look_up(db, site, dump=tmp_path / "dump")
    assert records(db)[SUBSETS]["oeis"]["matches"][0]["offset"] == 0


@pytest.mark.parametrize("fault", [403, (429, "3600"), "cut", "drop"])
def test_faults_leave_pending_and_are_logged_once(db, site, fault):
    site.fault = fault
    [warning] = look_up(db, site, search=True)
    assert "no answer from the OEIS" in warning
    assert statuses(db) == {"pending"}
    assert min(site.gaps(), default=1) >= SPACING


@pytest.mark.parametrize("shape", ["old", "new"])
def test_live_search(db, site, shape):
    site.shape, site.has_dumps, site.too_many = shape, False, True
    site.entries.append(entry(900002, [-n for n in range(40)]))
    assert sum("too many" in warning for warning in look_up(db, site, search=True)) == 1
    assert statuses(db) == {"pending"}
    site.too_many = False
    look_up(db, site, search=True)
    assert (matched(db, SUBSETS), matched(db, COUNTING)) == (["A000225"], [])
    assert {record["oeis"]["source"] for record in records(db).values()} == {"search"}


def test_only_misses_are_searched_for_and_only_once(db, site, tmp_path):
    run = partial(look_up, db, site, dump=write_dump(tmp_path / "dump", ENTRIES), search=True)
    run()
    asked = [seen.query["q"] for seen in site.seen if seen.query["fmt"] == "text"]
    assert len(asked) == len(records(db)) - 1 and not any("63" in query for query in asked)
    requests = len(site.seen)
    run()
    assert len(site.seen) == requests


def test_the_time_limit_gives_a_match_on_the_terms_reached(db, tmp_path):
    """The limit is above the quick lane's, so the comparison changes lanes on the way."""
    endless = entry(27, range(1, 200_000))
    look_up(db, dump=write_dump(tmp_path / "dump", [endless, *ENTRIES]), time_limit=2.1)
    [match] = records(db)[COUNTING]["oeis"]["matches"]
    assert not match["complete"] and match["terms_compared"] == len(records(db)[COUNTING]["terms"])
    with open_reader(db) as store, store.read() as txn:
        *_, last = catalogue.events_after(txn, 0)
        assert catalogue.get(txn, last.ordinal).terms[:3] == (1, 2, 3)
    assert matched(db, SUBSETS) == ["A000225"]


def test_comparisons_that_timed_out_are_retried_on_request(db, tmp_path):
    dump = write_dump(tmp_path / "dump", [entry(27, range(1, 40)), *ENTRIES])
    look_up(db, dump=dump, time_limit=NO_TIME)
    look_up(db, dump=dump)
    assert records(db)[COUNTING]["oeis"]["status"] == "pending"
    [match] = records(db)[SUBSETS]["oeis"]["matches"][:1]
    assert (match["terms_compared"], match["complete"]) == (10, False)
    look_up(db, dump=dump, retries=True)
    assert (matched(db, COUNTING), matched(db, SUBSETS)) == (["A000027"], ["A000225"])
    assert records(db)[SUBSETS]["oeis"]["matches"][0]["complete"]


def test_a_retry_completes_a_match_and_renews_an_old_miss(db, tmp_path):
    look_up(db, dump=write_dump(tmp_path / "dump"))
    newer = [entry(27, range(1, 40)), entry(225, [2**n - 1 for n in range(40)])]
    dump = write_dump(tmp_path / "dump", newer, day="April 1 04:55 UTC 2025")
    look_up(db, dump=dump, time_limit=NO_TIME)
    assert (matched(db, COUNTING), len(records(db)[SUBSETS]["terms"])) == ([], 29)
    look_up(db, retries=True)
    assert (matched(db, COUNTING), len(records(db)[SUBSETS]["terms"])) == (["A000027"], 39)

    shutil.rmtree(db / "oeis")
    look_up(db, retries=True)
    assert matched(db, COUNTING) == ["A000027"]


def test_extending_a_record(db):
    with open_writer(db) as store, store.write() as txn:
        editor, terms = Editor(txn), catalogue.get(txn, 1).terms
        events = txn.size("events")
        editor.extend_terms(1, terms[:4])
        with pytest.raises(ValueError, match="disagree"):
            editor.extend_terms(1, [*terms[:-1], terms[-1] + 1, 5])
        editor.extend_terms(1, [*terms, 5])
        assert catalogue.get(txn, 1).terms == (*terms, 5)
        assert list(catalogue.events_after(txn, events)) == [(events + 1, "update", 1)]


def test_a_simpler_sentence_voids_the_later_terms(store):
    terms = NONEMPTY[1:11]

    def add(code):
        assert Joiner(txn, Editor(txn)).add(finding_of(txn, code, terms))

    with store.write() as txn:
        add(b"\1\1\1\2\0\2")
        Editor(txn).extend_terms(1, NONEMPTY[1:])
        oeis.record_each(
            txn, [(1, {"status": "match", "matches": ({"id": "A000225", "kind": "exact"},)})]
        )
        add(b"\1\1\1\2\0\3")
        assert len(catalogue.get(txn, 1).terms) == 29 and not oeis_queue.lane_of(txn, 1)
        add(b"\1\1\1\2\0\0")
        assert len(catalogue.get(txn, 1).terms) == 10 and oeis_queue.lane_of(txn, 1)
        assert oeis.ordinals_matching(txn, "a225") == [1]


def test_the_simplest_are_compared_first_whenever_they_were_found(store, tmp_path):
    layers = [5, 3, 9, 1, 4, 2, 1, 7]
    fill(store, [(layer, [k * n**3 for n in range(1, 11)]) for k, layer in enumerate(layers, 1)])
    with store.write() as txn:
        oeis_queue.request(txn, 6)
        chosen = [each for each in matching._pending(txn) if not oeis_queue.lane_of(txn, each)]
    assert [layers[ordinal - 1] for ordinal in chosen] == [1, 1, 3, 4, 5, 7, 9]


def test_a_clone_renews_the_answers_of_a_dump(db, tmp_path):
    look_up(db, dump=write_dump(tmp_path / "dump"))
    look_up(db, clone=write_clone(tmp_path / "clone", [ENTRIES[1], entry(27, range(1, 40), "", 1)]))
    relations = [
        records(db)[each]["oeis"]["matches"][0]["relation"] for each in (SUBSETS, COUNTING)
    ]
    assert relations == ["a(n) = A000225(n)", "a(n) = A000027(n)"]
