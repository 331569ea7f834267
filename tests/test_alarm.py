"""A limit is heeded wherever its exception lands, and never strikes after its block."""

import importlib
import signal
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress

import pytest

from streamgen import alarm


def spin(seconds=60):
    end = time.monotonic() + seconds
    while time.monotonic() < end:
        pass


class SlowToGo:
    def __del__(self):
        spin()


@pytest.fixture(params=["main", "other"])
def in_thread(request):
    with ThreadPoolExecutor() as threads:
        yield lambda call: call() if request.param == "main" else threads.submit(call).result()


@pytest.fixture
def dropped(monkeypatch):
    seen = []
    monkeypatch.setattr(sys, "unraisablehook", lambda each: seen.append(each.exc_type))
    return seen


def test_a_time_limit_that_lands_in_a_finalizer_strikes_again_in_silence(in_thread, dropped):
    def run():
        with pytest.raises(alarm.TimeLimitReached), alarm.time_limit(0.1):
            SlowToGo()
            spin()
        spin(0.2)

    in_thread(run)
    assert not dropped


def test_so_does_a_memory_limit(in_thread, dropped, monkeypatch):
    sizes = iter([0])
    monkeypatch.setattr(alarm, "_resident", lambda: next(sizes, 2))

    def run():
        with pytest.raises(MemoryError), alarm.memory_limit(1):
            SlowToGo()
            spin()

    in_thread(run)
    assert not dropped


def test_other_exceptions_in_finalizers_are_still_reported(dropped):
    class Faulty:
        def __del__(self):
            raise KeyError

    with alarm.time_limit(60):
        Faulty()
    assert dropped == [KeyError]


def test_a_block_whose_time_is_up_does_not_start(monkeypatch):
    monkeypatch.setattr(alarm.signal, "setitimer", lambda *_: None)
    with pytest.raises(alarm.TimeLimitReached), alarm.time_limit(1e-9):
        pytest.fail("it started")


@pytest.fixture
def write_module(tmp_path, monkeypatch):
    monkeypatch.syspath_prepend(tmp_path)
    yield (tmp_path / "limited.py").write_text
    sys.modules.pop("limited", None)


def test_a_limit_waits_for_an_import_to_end_and_then_strikes(in_thread, write_module):
    write_module("from tests.test_alarm import spin\nspin(0.3)\nis_whole = True")

    def run():
        with pytest.raises(alarm.TimeLimitReached), alarm.time_limit(0.1):
            importlib.import_module("limited")
            spin()

    in_thread(run)
    assert sys.modules["limited"].is_whole


def test_a_module_can_set_a_limit_while_it_is_imported(in_thread, write_module):
    write_module(
        "from streamgen.alarm import take_within\nfrom tests.test_alarm import spin\n"
        "reached = take_within(0.1, map(spin, [0, 20]))"
    )
    assert in_thread(lambda: importlib.import_module("limited")).reached == [None]


def test_an_inner_limit_does_not_swallow_an_outer_one(in_thread):
    def run():
        with pytest.raises(alarm.TimeLimitReached), alarm.time_limit(0.1):
            alarm.take_within(60, map(spin, [60]))
            spin(20)

    in_thread(run)


def test_a_limit_that_is_reached_as_its_block_ends_leaves_nothing_behind():
    handler = signal.getsignal(signal.SIGALRM)
    for microseconds in range(1, 3000):
        with suppress(alarm.TimeLimitReached), alarm.time_limit(microseconds % 60 / 1e6 + 1e-6):
            spin(2e-5)
        assert signal.getsignal(signal.SIGALRM) is handler
        assert signal.getitimer(signal.ITIMER_REAL) == (0, 0)
