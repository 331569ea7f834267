"""A limit is heeded wherever its exception lands, and never strikes after its block."""

import sys
import time
from concurrent.futures import ThreadPoolExecutor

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
