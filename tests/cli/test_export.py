"""The quick ways of `export`, each against the plain one."""

import json
import os
import signal
from functools import partial

import psutil
import pytest

from store.queries import listing
from store.queries.public import as_json, numerals_of
from streamgen.cli import export, in_order
from streamgen.cli.in_order import results_in_order
from streamgen.cli.main import main
from streamgen.logic.numerals import as_fields


@pytest.mark.parametrize(
    "text", ["plain", 'a "b", c: \\ / \n\t\b\f\0\x1f', "\x7f", "é∀𝒜", "\ud800"]
)
def test_a_line_is_that_of_the_standard_library(text):
    hundredths = [each / 100 for each in range(-3000, 3000, 7)]
    record = {"name": text, "more": ({}, [], None, True, 2**70, {"a": (1, -2)}), "b": hundredths}
    assert as_json(record) == json.dumps(record)


def test_terms_of_any_length_are_written():
    for terms in (), (0, 7, 2**999), (1, 10**5000), (-(10**5000),):
        assert numerals_of(terms, False) == as_fields(terms, False)


def test_workers_write_the_same_bytes(small_search, monkeypatch, capsys):
    line = ["export", "--db", str(small_search), "--order", "interest", "--products", "exclude"]
    assert main(line) == 0
    alone, sent, send = capsys.readouterr().out, [], in_order.Child.send
    monkeypatch.setattr(listing, "_PAGE", 7)
    monkeypatch.setattr(export, "_RECORDS_FOR_A_WORKER", 1)
    monkeypatch.setattr(export, "cores", lambda: 2)
    monkeypatch.setattr(in_order.Child, "send", lambda *each: sent.append(send(*each)))
    # Otherwise a job that failed in a worker would be done again here.
    monkeypatch.setattr(in_order, "JobFailedError", ChildProcessError)
    assert main(line) == 0
    assert capsys.readouterr().out == alone and len(sent) > 3


def test_no_result_is_lost_with_a_worker_and_no_worker_is_left():
    others = set(psutil.Process().children())
    results = results_in_order((partial(range, 2 * k, 2 * k + 2) for k in range(10)), 2)
    first = [next(results) for _ in range(5)]
    worker, _ = set(psutil.Process().children()) - others
    os.kill(worker.pid, signal.SIGKILL)
    assert [*first, *results] == list(range(20))
    assert set(psutil.Process().children()) <= others


def test_a_job_that_fails_raises_its_own_error():
    results = results_in_order((partial(map, int, each) for each in ("1", "2", "x")), 1)
    assert [next(results), next(results)] == [1, 2]
    with pytest.raises(ValueError, match="'x'"):
        next(results)
