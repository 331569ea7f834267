"""The stages in this process, with real workers, driven down their rarer paths."""

import gc
import random
from functools import partial
from math import comb

import pytest
import trio
import trio.testing

import streamgen
from stages import slow_lane, spectrum
from stages.pipeline import Limits, mine
from stages.runtime.ledger import Ledger
from stages.runtime.pool import Pool, Workers
from stages.worker.child import WorkerDiedError
from stages.worker.counting import count_batch, count_slowly, identify_slowly
from store.engine.packed_list import PackedList
from store.engine.packing import unpack
from store.migrations import open_writer
from store.queries.summary import summarise
from store.tables import backlog, catalogue, search, tiers
from store.tables.settings import Settings
from streamgen.logic.clauses import encode
from streamgen.logic.clauses.clausal import to_clauses
from tests.catalogues import RELATIONS, relation

SMALL = Settings({"max_clauses": 2, "max_literals": 4, "max_clause_literals": 2}, terms=6)


def entry(text):
    return encode(to_clauses(streamgen.parse(text))), b""


def run_search(path, settings, limits):
    with open_writer(path) as store:
        with store.write() as txn:
            settings.save(txn)
        trio.run(mine, settings, limits, Ledger(store))
        with store.read() as txn:
            return {
                "sequences": sorted(catalogue.sequences_after(txn, 0)),
                "index": sorted((key, value[0], value[5:]) for key, value in txn.scan("terms")),
                "events": list(catalogue.events_after(txn, 0)),
                "summary": summarise(txn),
                "timeouts": list(backlog.timeouts(txn)),
            }


def test_sentences_that_come_late_change_nothing_in_the_end(tmp_path, monkeypatch):
    expected = run_search(tmp_path / "prompt", SMALL, Limits())
    rng = random.Random(5)
    count = spectrum.count
    before_the_lane = []

    async def defer_some(*arguments):
        spectra = await count(*arguments)
        attempts = [
            attempt._replace(status="slow") if rng.random() < 0.3 / attempt.layer**2 else attempt
            for attempt in spectra.attempts
        ]
        attempts[:8] = [attempt._replace(status="slow") for attempt in attempts[:8]]
        return spectra._replace(attempts=attempts)

    async def start_late(settings, time_limit, ledger, pool, out):
        await ledger.wait_until(lambda txn: settings.is_refined(txn) and not txn.size("queue"))
        before_the_lane.append(ledger.read(summarise))
        await slow_lane.slow_lane(settings, time_limit, ledger, pool, out)

    monkeypatch.setattr(spectrum, "count", defer_some)
    monkeypatch.setattr("stages.pipeline.slow_lane", start_late)
    late = run_search(tmp_path / "late", SMALL, Limits(workers=2))

    assert before_the_lane[0]["backlog"]["recheck"]
    assert before_the_lane[0]["products"] != expected["summary"]["products"]
    assert late["sequences"] == expected["sequences"]
    assert late["index"] == expected["index"]
    assert late["summary"]["layers"] == expected["summary"]["layers"]
    assert not any(late["summary"]["backlog"].values())
    events = late["events"]
    assert [event.number for event in events] == list(range(1, len(events) + 1))
    announced = [event.ordinal for event in events if event.kind == "sequence"]
    assert announced == list(range(1, len(late["sequences"]) + 1))
    assert len(announced) < len(events)


def test_sentences_that_time_out_are_recorded_and_still_refined(tmp_path):
    language = {"unary": 1, "binary": 0, "max_clauses": 2, "max_k": 0}
    timely = run_search(tmp_path / "timely", Settings(language), Limits())
    hurried = run_search(tmp_path / "hurried", Settings(language), Limits(time_limit=1e-9))
    assert hurried["timeouts"]
    assert {attempt.status for attempt in hurried["timeouts"]} == {"timeout"}
    for ours, theirs in zip(hurried["summary"]["layers"], timely["summary"]["layers"], strict=True):
        assert ours["generated"] == theirs["generated"]
        assert ours["counted"] + ours["timeouts"] == theirs["counted"]


def test_factors_are_found_among_recent_and_settled_postings(tmp_path, monkeypatch):
    expected = run_search(tmp_path / "recent", SMALL, Limits())
    monkeypatch.setattr(tiers, "MOST_RECENT", 200)
    found = run_search(tmp_path / "mixed", SMALL, Limits())
    assert found["index"] != expected["index"]
    assert found["sequences"] == expected["sequences"]
    assert any(sequence.product_of for sequence in found["sequences"])


def test_a_worker_divides_the_frontier_as_the_daemon_does(tmp_path, monkeypatch):
    expected = run_search(tmp_path / "daemon", SMALL, Limits())
    monkeypatch.setattr("stages.refine._SHORT_FRONTIER", 0)
    monkeypatch.delattr("stages.refine.divide")
    found = run_search(tmp_path / "worker", SMALL, Limits())
    assert found.pop("summary")["layers"] == expected.pop("summary")["layers"]
    assert found == expected


def test_no_batch_waits_for_the_collector_of_cycles(tmp_path):
    """That seldom runs, since a batch of megabytes is only a few objects."""

    def batches():
        return sum(type(each) is PackedList for each in gc.get_objects())

    gc.disable()
    try:
        before = batches()
        assert len(run_search(tmp_path / "db", SMALL, Limits())["sequences"]) > 100
        assert batches() == before
    finally:
        gc.enable()


def test_a_hard_sentence_leaves_its_batch_and_keeps_the_terms_that_it_reached():
    hard = entry("(V x E=9 y B0(x, y)) & (V x E=9 y B0(y, x))")
    easy = entry("(V x E y B0(x, y))")
    settings = Settings(terms=60)
    with Pool(1) as pool:
        batch = backlog.Batch(b"ticket", [hard, easy])
        first, second = trio.run(spectrum.count, RELATIONS, 60, 0.5, pool, batch).attempts
        attempt = trio.run(slow_lane.count, settings, 1.5, pool, hard)
    assert (first.status, second.status, attempt.status) == ("slow", "counted", "timeout")
    assert unpack(second.packed_terms) == tuple((2**n - 1) ** n for n in range(1, 61))
    assert 0 < len(unpack(attempt.packed_terms)) < 60


@pytest.mark.parametrize("k", [1, 2])
def test_the_slow_lanes_terms_are_the_same_by_either_path(k):
    clauses = to_clauses(streamgen.parse(f"(V x E={k} y B0(x, y))"))
    assert list(count_slowly(relation(encode(clauses)), 13)) == [
        comb(n, k) ** n for n in range(1, 14)
    ]


def test_a_slow_batch_is_shared_among_the_workers():
    entries = [entry(f"(E={k} x U0(x))") for k in range(1, 10)]

    class Sluggish:
        """Every sentence outlasts the time slice."""

        async def stream(self, job, receive, time_limits):
            family, terms, left, budget, _, one_by_one = job.args
            await trio.sleep(1)
            for item in count_batch(family, terms, left, budget, 0, one_by_one):
                receive(item)

    async def main():
        start = trio.current_time()
        spectra = await spectrum.count(RELATIONS, 6, 60, Sluggish(), backlog.Batch(b"", entries))
        assert trio.current_time() - start == 4
        return [unpack(attempt.packed_terms)[-1] for attempt in spectra.attempts]

    clock = trio.testing.MockClock(autojump_threshold=0)
    assert trio.run(main, clock=clock) == [comb(6, k) for k in range(1, 10)]


class Poisoned:
    """Runs jobs in this process, as a pool would whose workers die of one sentence."""

    def __init__(self, code, deaths):
        self.code = code
        self.deaths = deaths

    async def stream(self, job, receive, time_limits):
        if job.func is identify_slowly:
            survives = 2
        else:
            assert job.func is count_batch
            family, terms, entries, _, _, one_by_one = job.args
            codes = [code for code, _ in entries]
            job = partial(count_batch, family, terms, entries, 60, 60, one_by_one)
            survives = codes.index(self.code) * one_by_one if self.code in codes else None
        for number, item in enumerate(job()):
            if number == survives and self.deaths:
                self.deaths -= 1
                raise WorkerDiedError
            receive(item)


@pytest.mark.parametrize(("deaths", "status"), [(1, "counted"), (2, "slow")])
def test_a_batch_is_retried_and_only_a_repeated_killer_leaves_it(deaths, status):
    entries = [entry(f"(E={k} x U0(x))") for k in (1, 2, 3)]
    pool = Poisoned(entries[1][0], deaths)
    attempts = trio.run(
        spectrum.count, RELATIONS, 6, 60, pool, backlog.Batch(b"", entries)
    ).attempts
    assert [attempt.code for attempt in attempts] == [code for code, _ in entries]
    assert [attempt.status for attempt in attempts] == ["counted", status, "counted"]


@pytest.mark.parametrize(
    ("deaths", "status", "terms"), [(1, "counted", (1, 2, 3, 4, 5, 6)), (2, "crash", (1, 2))]
)
def test_the_slow_lane_sets_aside_a_sentence_that_kills_twice(deaths, status, terms):
    killer = entry("(E=1 x U0(x))")
    attempt = trio.run(slow_lane.count, SMALL, 60, Poisoned(killer[0], deaths), killer)
    assert (attempt.status, unpack(attempt.packed_terms)) == (status, terms)


class Counting(Workers):
    """Eight workers, on which every job takes a minute."""

    size = 8

    def __init__(self):
        self.running, self.seen = 0, []

    async def stream(self, job, receive, time_limits):
        self.running += 1
        await trio.sleep(60)
        self.seen.append(self.running)
        self.running -= 1
        for item in job():
            receive(item)


@pytest.mark.parametrize(("is_refined", "at_once"), [(False, 4), (True, 8)])
def test_the_slow_lane_takes_half_of_the_workers_and_in_the_end_all(store, is_refined, at_once):
    entries, workers = [entry(f"(E={k} x U0(x))") for k in range(1, 21)], Counting()
    with store.write() as txn:
        search.advance(txn, RELATIONS, search.Position(5 if is_refined else 1))
        for code, key in entries:
            txn.put("slow", code, key)

    async def main():
        ledger, (out, results) = Ledger(store), trio.open_memory_channel(0)
        async with trio.open_nursery() as nursery:
            nursery.start_soon(slow_lane.slow_lane, SMALL, 99, ledger, {"relations": workers}, out)
            codes = []
            for _ in entries:
                codes.append((await results.receive()).attempts[0].code)
                await ledger.commit(partial(backlog.settle, code=codes[-1]))
            nursery.cancel_scope.cancel()
        return codes

    codes = trio.run(main, clock=trio.testing.MockClock(autojump_threshold=0.01))
    assert sorted(codes) == [code for code, _ in entries]
    assert max(workers.seen) == at_once
