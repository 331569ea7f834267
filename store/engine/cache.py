"""An LMDB file of its own for what can be made again, which starts empty if it is damaged.

LMDB trusts its file, and damage can crash it. So each commit is followed by a *seal*, a note of the
file's identity, length and time. A file that does not fit its seal has been copied, changed by
something else or left by a killed writer, and is checked with plain reads before LMDB sees it.

The file is open only for the length of a transaction, so it can be deleted at any time.
"""

import fcntl
import os
import shutil
import threading
import time
import zlib
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path
from typing import Any, TypeVar

from store.engine import folder
from store.engine.database import DEFAULT_WAIT, page_faults
from store.engine.environment import Access, Environment, Raw
from store.errors import DamageError, MapFullError, StoreError

T = TypeVar("T")

_SEAL = "seal"
_COMMITTING = b"committing"
"""Takes the place of the seal during a commit to a file that fitted it."""
_TABLE = "cache"
_CHECKSUM_BYTES = 4
_PATIENCE = 30.0
"""The seconds for which a reader waits while another process checks the file."""
_LOOK_EVERY = 0.01
_TRIES_TO_COPY = 5


class Entries:
    """One transaction. Each value is stored with a checksum of itself and its key."""

    def __init__(self, raw: Raw, table: Any) -> None:
        self._raw, self._table = raw, table

    def get(self, key: bytes) -> bytes | None:
        stored = self._raw.get(key, db=self._table)
        return None if stored is None else _checked(key, stored)

    def put(self, key: bytes, value: bytes) -> None:
        self._raw.put(key, _checksum(key, value) + value, db=self._table)

    def clear(self) -> None:
        self._raw.drop(self._table, delete=False)

    def check(self) -> None:
        for key, stored in self._raw.cursor(self._table):
            _checked(key, stored)


class Writer:
    """The right to change a cache, which one thread of one process has at a time."""

    def __init__(self, path: Path) -> None:
        self._path = path

    def read(self, look: Callable[[Entries], T]) -> T:
        self.mend()
        with _opened(self._path, "read") as env, env.read() as raw:
            return look(Entries(raw, env.tables[_TABLE]))

    def commit(self, change: Callable[[Entries], object]) -> None:
        """The change is undone and run again if it outgrows the map."""
        self.mend()
        _seal(self._path, _COMMITTING)
        with _opened(self._path, "write") as env:
            while True:
                with suppress(MapFullError), env.write() as raw:
                    change(Entries(raw, env.tables[_TABLE]))
                    break
        _seal(self._path, _state(self._path))

    def mend(self) -> None:
        """Check a file that does not fit its seal, and replace it unless it is sound."""
        if _is_sealed(self._path):
            return
        distrust(self._path)
        if not _is_sound(self._path):
            for name in folder.DATA, folder.READERS:
                (self._path / name).unlink(missing_ok=True)
            with _opened(self._path, "create") as env, env.read():
                pass
        _seal(self._path, _state(self._path))


@contextmanager
def read(path: Path) -> Iterator[Entries]:
    """Take a snapshot, without waiting for a writer. Open no other cache meanwhile.

    Raises:
        DamageError: The next use will find the cache empty.
    """
    deadline = time.monotonic() + _PATIENCE
    while not _is_sealed(path):
        with try_writing(path) as writer:
            if writer or _seal_of(path) == _COMMITTING:
                break
        if time.monotonic() > deadline:
            raise StoreError(f"another process is still checking {path}")
        time.sleep(_LOOK_EVERY)
    with _opened(path, "read") as env, env.read() as raw:
        yield Entries(raw, env.tables[_TABLE])


@contextmanager
def try_writing(path: Path) -> Iterator[Writer | None]:
    """Become the writer, or give None if there is one."""
    path.mkdir(exist_ok=True)
    if not all(os.access(each, os.W_OK) for each in (path, *path.glob("*.mdb"))):
        raise StoreError(f"there is no permission to write to {path}")
    with folder.opened(path) as lock:
        if not folder.try_lock(lock, fcntl.LOCK_EX):
            yield None
            return
        try:
            writer = Writer(path)
            writer.mend()
            yield writer
        finally:
            # Closing is not enough, if another thread has forked meanwhile.
            fcntl.flock(lock, fcntl.LOCK_UN)


def copy(path: Path, target: Path) -> None:
    """Copy a cache between two commits, with no need to write to it. Failing that, copy nothing."""
    with suppress(OSError):
        for _ in range(_TRIES_TO_COPY):
            state = _state(path)
            shutil.copyfile(path / folder.DATA, target / folder.DATA)
            if state == _state(path):
                if state == _seal_of(path):
                    _seal(target, _state(target))
                return
    (target / folder.DATA).unlink(missing_ok=True)


def distrust(path: Path) -> None:
    """Have the file checked before its next use."""
    with suppress(OSError):
        (path / _SEAL).unlink()


def used_by_this_thread() -> Path | None:
    return _turns.paths.get(threading.get_ident())


class _Turns:
    """A process cannot have a file open twice, so its threads take turns."""

    def __init__(self) -> None:
        self.reset()
        os.register_at_fork(after_in_child=self.reset)

    def reset(self) -> None:
        self.lock = threading.Lock()
        self.paths: dict[int, Path] = {}


_turns = _Turns()


@contextmanager
def _opened(path: Path, access: Access) -> Iterator[Environment]:
    with _turns.lock, closing(Environment(path, [_TABLE], access, DEFAULT_WAIT)) as env:
        _turns.paths[threading.get_ident()] = path
        try:
            yield env
        except DamageError:
            distrust(path)
            raise
        finally:
            _turns.paths.clear()


def _is_sound(path: Path) -> bool:
    if not (path / folder.DATA).exists() or page_faults(path):
        return False
    try:
        with _opened(path, "read") as env, env.read() as raw:
            Entries(raw, env.tables[_TABLE]).check()
    except DamageError:
        return False
    return True


def _is_sealed(path: Path) -> bool:
    try:
        return _seal_of(path) == _state(path)
    except FileNotFoundError:
        return False


def _state(path: Path) -> bytes:
    found = (path / folder.DATA).stat()
    return b"%d %d %d" % (found.st_ino, found.st_size, found.st_ctime_ns)


def _seal_of(path: Path) -> bytes | None:
    try:
        return (path / _SEAL).read_bytes()
    except FileNotFoundError:
        return None


def _seal(path: Path, state: bytes) -> None:
    draft = path / f"{_SEAL}.draft"
    draft.write_bytes(state)
    draft.replace(path / _SEAL)


def _checksum(key: bytes, value: bytes) -> bytes:
    return zlib.crc32(value, zlib.crc32(key)).to_bytes(_CHECKSUM_BYTES)


def _checked(key: bytes, stored: bytes) -> bytes:
    value = stored[_CHECKSUM_BYTES:]
    if stored[:_CHECKSUM_BYTES] != _checksum(key, value):
        raise DamageError(f"the entry {key.hex()} of a cache does not fit its checksum")
    return value
