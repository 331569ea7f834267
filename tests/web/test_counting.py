"""Streamed counts, and extending a stored sequence, against a real daemon and its processes."""

import signal
from contextlib import ExitStack
from itertools import islice
from math import comb
from types import SimpleNamespace

import psutil
import pytest

from store.migrations import open_editor
from store.tables import size_limit
from streamgen.logic.numerals import from_decimal
from tests.conftest import wait
from tests.daemons import TEXTBOOK
from tests.web.client import ask, get, lines, opened, streamed

TOKEN = {"Authorization": "Bearer secret"}
LONG = {"sentence": "permutations avoiding 1324", "terms": 1000, "seconds": 600, "stream": True}


def catalan(n):
    return comb(2 * n, n) // (n + 1)


@pytest.fixture(scope="module")
def served(cli, search_with):
    db = search_with(*TEXTBOOK)
    daemon, url = cli.start_serving(db, "--workers", 1, "--token", "secret")
    wait(lambda: not get(f"{url}/healthz")["mining"])
    return SimpleNamespace(db=db, api=f"{url}/api", daemon=daemon, records=cli.export(db))


def address_of(served, *first):
    start = list(map(str, first))
    record = next(each for each in served.records if each["terms"][: len(start)] == start)
    return f"{served.api}/sequences/{record['id']}"


def workers_of(served):
    return set(psutil.Process(served.daemon.pid).children())


def test_a_count_comes_line_by_line(served):
    def count(sentence, **fields):
        body = {"sentence": sentence, "stream": True, **fields}
        return streamed(f"{served.api}/count", body, TOKEN)

    read, zero, *terms, last = count("Dyck paths", terms=50)
    assert (read["family"], zero, last) == ("paths", {"a0": "1"}, {"timed_out": False})
    assert terms == [{"term": str(catalan(n))} for n in range(1, 51)]
    assert count("Dyck paths", by="peaks", terms=3)[-2] == {"row": ["0", "1", "3", "1"]}
    _, _, *terms, last = count("V x V y B(x, y) | ~B(x, y)", terms=1000)
    assert len(terms[-1]["term"]) > 4300
    assert from_decimal(terms[-1]["term"]) == 2 ** (len(terms) ** 2)
    assert last == {"timed_out": True, "refused": "the terms have over 1,000,000 digits"}


@pytest.mark.parametrize(
    "fields, reason",
    [
        ({"sentence": "V x U(x", "stream": True}, "column"),
        ({"stream": True, "terms": 1001}, "to 1000"),
        ({"stream": True, "at": 5}, "at:"),
        ({"seconds": 11}, "without `stream`"),
    ],
)
def test_a_bad_count_is_refused_before_any_line(served, fields, reason):
    status, body = ask(f"{served.api}/count", {"sentence": "trees"} | fields, TOKEN)
    assert status == 400 and reason in body["error"]


def test_long_counts_leave_room_for_short_ones_and_end_with_their_clients(served):
    url, before = f"{served.api}/count", workers_of(served)
    with ExitStack() as stack:
        for _ in range(2):
            assert "sentence" in next(lines(stack.enter_context(opened(url, LONG, TOKEN))))
            # A stopped worker yields nothing, as one that is deep in a term.
            for worker in (counting := workers_of(served) - before):
                worker.send_signal(signal.SIGSTOP)
        assert len(counting) == 2
        assert ask(url, LONG, TOKEN)[0] == 429
        assert ask(url, {"sentence": "Dyck paths", "terms": 3}, TOKEN)[1]["terms"] == list("125")
    wait(lambda: not counting & workers_of(served))


def test_extending_stores_the_terms_under_the_same_id(served):
    url = address_of(served, 1, 2, 5, 14, 42, 132, 429, 1430)
    before = get(url)
    assert ask(f"{url}/extend", {"terms": 60})[0] == 401
    first, *terms, last = streamed(f"{url}/extend", {"terms": 60}, TOKEN)
    known = len(before["terms"])
    assert first == {"id": before["id"], "stored": known, "first": known + 1}
    assert terms == [{"term": str(catalan(n))} for n in range(known + 1, 61)]
    assert last == {"timed_out": False, "stored": 60}
    assert get(url) == before | {"terms": [str(catalan(n)) for n in range(1, 61)]}
    assert streamed(f"{url}/extend", {"terms": 5}, TOKEN)[1:] == [last]
    assert ask(f"{served.api}/sequences/{'0' * 20}/extend", {}, TOKEN)[0] == 404


def test_the_rows_that_came_are_stored_when_the_client_stops(served, cli):
    url = address_of(served, 0, 1, 0, 1, 1, 0, 1, 3, 1, 0, 1, 6, 6, 1)
    with opened(f"{url}/extend", {"terms": 1000}, TOKEN) as response:
        first, _, second = islice(lines(response), 3)
    wait(lambda: len(get(url)["rows"]) > first["stored"])
    n = first["first"] + 1
    narayana = [str(comb(n, k) * comb(n, k - 1) // n) for k in range(1, n + 1)]
    assert get(url)["rows"][n - 1] == second["row"] == ["0", *narayana]
    cli.output("inspect", "verify", "--db", served.db)


def test_the_terms_that_came_are_stored_when_the_daemon_stops(served, cli, search_with):
    db = search_with(*TEXTBOOK)
    daemon, url = cli.start_serving(db, "--workers", 1)
    url = address_of(served, 1, 2, 5, 14, 42, 132, 429, 1430).replace(served.api, f"{url}/api")
    with opened(f"{url}/extend", {"terms": 1000, "seconds": 600}) as response:
        first, _ = islice(lines(response), 2)
        for worker in psutil.Process(daemon.pid).children():
            worker.send_signal(signal.SIGSTOP)
        daemon.terminate()
        assert daemon.wait(60) == 0
    [terms] = (each["terms"] for each in cli.export(db) if each["id"] == first["id"])
    assert len(terms) > first["stored"]
    assert terms == [str(catalan(n)) for n in range(1, len(terms) + 1)]


def test_a_full_store_is_not_extended(served):
    with open_editor(served.db) as store:
        store.commit(lambda txn: size_limit.settle(txn, 1, is_new=False))
    url = address_of(served, 1, 2, 4, 9, 21, 51, 127, 323)
    before = get(url)
    known = len(before["terms"])
    _, term, last = streamed(f"{url}/extend", {"terms": known + 1}, TOKEN)
    assert "term" in term and last["stored"] == known and "--max-size" in last["not_stored"]
    assert get(url) == before
