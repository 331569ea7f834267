"""A limit whose exception is dropped, as it is in a finalizer, strikes again."""

import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress

from streamgen import alarm


def is_stopped_in_the_end():
    def spin():
        end = time.monotonic() + 20
        while time.monotonic() < end:
            pass

    try:
        with alarm.time_limit(0.2):
            with suppress(alarm.TimeLimitReached):
                spin()
            spin()
    except alarm.TimeLimitReached:
        return True
    return False


def test_in_any_thread(monkeypatch):
    monkeypatch.setattr(alarm, "_AGAIN", 0.4)
    assert is_stopped_in_the_end()
    with ThreadPoolExecutor() as threads:
        assert threads.submit(is_stopped_in_the_end).result()
