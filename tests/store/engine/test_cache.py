"""The LMDB file for what can be made again: its writers, its copies and its damage."""

import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

from store.engine import cache, folder
from store.errors import DamageError

PROGRAM = """
import os, resource, signal, sys
from pathlib import Path
from store.engine import cache
from store.engine.crashes import explain_crashes
path = Path(sys.argv[1])
"""


def put(path, value):
    with cache.try_writing(path) as writer:
        writer.commit(lambda entries: entries.put(b"key", value))


def get(path):
    with cache.read(path) as entries:
        return entries.get(b"key")


def start(path, code):
    line = [sys.executable, "-c", PROGRAM + code, path]
    return subprocess.Popen(line, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True)


def test_a_writer_holds_up_no_reader_and_may_be_killed(tmp_path):
    put(tmp_path, b"committed")
    code = """
def change(entries):
    entries.put(b"key", b"lost")
    print(flush=True)
    signal.pause()
with cache.try_writing(path) as writer:
    writer.commit(change)
"""
    with start(tmp_path, code) as killed:
        try:
            assert killed.stdout.readline()
            assert get(tmp_path) == b"committed"
            with cache.try_writing(tmp_path) as writer:
                assert writer is None
        finally:
            killed.kill()
    assert get(tmp_path) == b"committed"
    put(tmp_path, b"next")
    assert get(tmp_path) == b"next"


def test_threads_take_turns(tmp_path):
    put(tmp_path, b"value")
    with ThreadPoolExecutor(4) as threads:
        assert set(threads.map(get, [tmp_path] * 40)) == {b"value"}


def test_a_commit_may_outgrow_a_limited_map(tmp_path):
    code = """
resource.setrlimit(resource.RLIMIT_AS, (1 << 30, 1 << 30))
with cache.try_writing(path) as writer:
    writer.commit(lambda entries: entries.put(b"key", bytes(70 << 20)))
"""
    with start(tmp_path, code) as limited:
        assert limited.wait() == 0, limited.stderr.read()
    assert len(get(tmp_path)) == 70 << 20


def test_a_copy_has_the_entries_and_needs_no_check(tmp_path, monkeypatch):
    put(tmp_path / "original", b"value")
    monkeypatch.setattr(cache, "page_faults", lambda path: ["checked"])
    cache.copy(tmp_path / "original", tmp_path)
    assert get(tmp_path) == b"value"


def test_a_value_that_decays_is_never_given(tmp_path):
    put(tmp_path, b"value")
    data = tmp_path / folder.DATA
    data.write_bytes(data.read_bytes().replace(b"value", b"valve"))
    cache._seal(tmp_path, cache._state(tmp_path))
    with pytest.raises(DamageError):
        get(tmp_path)
    assert get(tmp_path) is None


def test_a_crash_blames_the_cache_and_does_not_recur(tmp_path):
    put(tmp_path, bytes(100_000))
    code = """
with explain_crashes(path.parent), cache.read(path) as entries:
    os.truncate(path / "data.mdb", 8192)
    cache._seal(path, cache._state(path))
    entries.get(b"key")
"""
    with start(tmp_path, code) as crashed:
        assert f"SIGBUS; the likely cause is that {tmp_path} is damaged" in crashed.stderr.read()
    assert get(tmp_path) is None
