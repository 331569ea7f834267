"""One process's LMDB environment, which survives forks, too small a map and too many readers.

Every transaction shares the environment's lock. Opening, resizing or closing the map, and forking,
would each break a transaction that is under way, so they hold that lock exclusively.
"""

import ctypes
import os
import threading
import time
import weakref
from collections.abc import Callable, Container, Iterable, Iterator
from contextlib import AbstractContextManager, ExitStack, contextmanager, suppress
from pathlib import Path
from typing import Any, Literal, NamedTuple, TypeAlias

import lmdb

from store.engine import folder
from store.engine.address_space import map_size
from store.engine.dead_readers import clear_dead_readers
from store.engine.disk import allocate_readers, lack_of_space
from store.engine.shared_lock import SharedLock
from store.errors import MapFullError, ReadersFullError, StoreError, damaged, no_space

Raw: TypeAlias = "lmdb.Transaction[bytes]"
Access: TypeAlias = Literal["read", "read-unlocked", "write", "create"]
"""An unlocked read does not use `lock.mdb`, so it is sound only while nothing writes."""

MAX_READERS = 2048
_BYTES_PER_READER = 64
_ROOM = 64 << 20
"""The bytes that a map has beyond the pages in use. A write starts with at least half of them."""
_RETRY_EVERY = 0.05
_FORK_TIMEOUT = 10.0
_DAMAGE = (
    lmdb.CorruptedError,
    lmdb.InvalidError,
    lmdb.NotFoundError,
    lmdb.PageNotFoundError,
    lmdb.VersionMismatchError,
)


class ReaderWait(NamedTuple):
    """How long a read waits while running programs hold every place in LMDB's table of readers."""

    seconds: float = 10.0
    report: Callable[[], object] = lambda: None
    """Called each time that the table is found full."""


class Environment:
    """Any thread may use it, and so may a forked process, which opens the files again."""

    def __init__(
        self,
        path: Path,
        tables: Iterable[str],
        access: Access,
        reader_wait: ReaderWait,
        optional: Container[str] = (),
    ) -> None:
        self.tables: dict[str, Any] = dict.fromkeys(tables)
        """LMDB's handles, which are valid within a transaction."""
        self._path = path
        # A forked process may have changed its directory by the time that it opens the files.
        self.folder = path.resolve()
        self._access = access
        self._writable = access in ("write", "create")
        self._optional = optional
        self._reader_wait = reader_wait
        self._lock = SharedLock()
        self._env: lmdb.Environment | None = None
        self._mapped = 0
        self._room = _ROOM
        self._reserve: list[Raw] = []
        self._to_reserve = 0
        self._refusal: str | None = None
        with _forks.lock:
            _forks.environments.add(self)

    def read(self) -> AbstractContextManager[Raw]:
        return self._transaction(write=False)

    @contextmanager
    def write(self) -> Iterator[Raw]:
        """Commit at the end of the block, unless it raises."""
        try:
            with self._transaction(write=True) as raw:
                yield raw
        except MapFullError:
            with _translate_errors(self._path):
                self._grow(beyond_the_map=True)
            raise

    def reserve_places(self, count: int) -> None:
        self._to_reserve = min(count, MAX_READERS // 4)

    def bytes_used(self) -> int:
        with self.read():
            assert self._env
            return _used(self._env)

    def close(self) -> None:
        with self._lock.exclusive():
            self._refusal = "it is closed"
            self._release()

    @contextmanager
    def _transaction(self, write: bool) -> Iterator[Raw]:
        pid = os.getpid()
        with _translate_errors(self._path), ExitStack() as stack:
            raw = self._enter(stack, write)
            try:
                # py-lmdb frees a reader's place only with the object, and a forked process would
                # free it a second time. So nothing that outlives the block may refer to it.
                yield weakref.proxy(raw)
                if write and os.getpid() == pid:
                    raw.commit()
            finally:
                # In a forked process, this would end the parent's transaction.
                if os.getpid() == pid:
                    raw.abort()
                del raw

    def _enter(self, stack: ExitStack, write: bool) -> Raw:
        """Begin a transaction, first opening the files, growing the map or waiting if need be."""
        deadline = time.monotonic() + self._reader_wait.seconds
        if write:
            self._make_room()
        while True:
            try:
                stack.enter_context(self._lock.shared())
                if env := self._env:
                    return self._begin(env, write)
                stack.close()
                self._open()
            except lmdb.MapResizedError:
                stack.close()
                self._grow()
            except lmdb.ReadersFullError:
                stack.close()
                self._reader_wait.report()
                if time.monotonic() >= deadline:
                    raise ReadersFullError(
                        f"the database in {self._path} has {MAX_READERS:,} readers already, "
                        "which is all that it can take; end a program that has it open"
                    ) from None
                time.sleep(_RETRY_EVERY)

    def _begin(self, env: lmdb.Environment, write: bool) -> Raw:
        if not write:
            with suppress(lmdb.ReadersFullError):
                return env.begin()
        # A reader that was killed would otherwise keep its place and its snapshot for ever.
        env.reader_check()
        if write:
            self._refill_reserve(env)
        else:
            self._reserve.clear()
        try:
            return env.begin(write=write)
        except lmdb.ReadersFullError:
            if not self._writable:
                raise
        # A write that is never committed is a snapshot too, and needs no place among the readers.
        self._reader_wait.report()
        return env.begin(write=True)

    def _refill_reserve(self, env: lmdb.Environment) -> None:
        if self._reserve or not self._to_reserve or env.readers().count("\n") > MAX_READERS // 2:
            return
        with suppress(lmdb.ReadersFullError):
            for _ in range(self._to_reserve):
                # Once ended, a read keeps its place but no snapshot.
                with env.begin() as place:
                    self._reserve.append(place)

    def _open(self) -> None:
        if self._refusal:
            raise StoreError(f"the database in {self._path} cannot be used: {self._refusal}")
        with _forks.lock, self._lock.exclusive():
            if self._env or self._refusal:
                return
            try:
                self._map()
            except lmdb.ReadersFullError:
                if not clear_dead_readers(self.folder):
                    raise

    def _map(self) -> None:
        data = self.folder / folder.DATA
        size = map_size(self._path, data.stat().st_size if data.exists() else 0, self._room)
        if is_locked := self._access != "read-unlocked":
            allocate_readers(self.folder, MAX_READERS * _BYTES_PER_READER)
        with ExitStack() as stack:
            env = lmdb.Environment(
                str(self.folder),
                map_size=size,
                readonly=not self._writable,
                lock=is_locked,
                create=False,
                mode=0o666,
                readahead=False,
                max_readers=MAX_READERS,
                max_dbs=32,
                lib_version=0,
            )
            stack.callback(env.close)
            for name in list(self.tables):
                has_duplicates = name == "terms"
                try:
                    self.tables[name] = env.open_db(
                        name.encode(),
                        create=self._access == "create",
                        dupsort=has_duplicates,
                        dupfixed=has_duplicates,
                    )
                except lmdb.NotFoundError:
                    if name not in self._optional:
                        raise
                    del self.tables[name]
            self._env, self._mapped = env, env.info()["map_size"]
            stack.pop_all()

    def _make_room(self) -> None:
        """Grow the map before a write, which then seldom fails halfway."""
        with self._lock.shared():
            is_short = self._env and self._mapped - _used(self._env) < self._room // 2
        if is_short and not self._lock.is_shared_by_this_thread:
            # The write may well fit all the same.
            with suppress(StoreError):
                self._grow()

    def _grow(self, beyond_the_map: bool = False) -> None:
        """Make the map hold the pages in use, or with `beyond_the_map` more than it does now."""
        if self._lock.is_shared_by_this_thread:
            raise StoreError(
                f"the database in {self._path} outgrew its map while this thread was reading it"
            )
        with self._lock.exclusive():
            if not (env := self._env):
                return
            needed = _used(env)
            if beyond_the_map:
                self._room = max(self._room, self._mapped - needed)
                needed = max(needed, self._mapped) + _ROOM // 8
            size = map_size(self._path, needed, self._room, self._mapped)
            if size > self._mapped:
                self._reserve.clear()
                try:
                    env.set_mapsize(size)
                except lmdb.Error:
                    self._release()
                    raise
                self._mapped = size

    def _release(self) -> None:
        self._reserve.clear()
        env, self._env = self._env, None
        if env:
            env.close()

    def _leave_to_parent(self) -> None:
        """In a forked child, let go of the inherited environment without disturbing the parent."""
        self._lock.forget_other_threads()
        if self._env and not self._lock.is_unshared:
            # Even collecting it, as Python exits, would end that transaction for the parent.
            ctypes.pythonapi.Py_IncRef(ctypes.py_object(self._env))
            self._env, self._refusal = None, "this process was forked during a transaction"
        self._release()


class _Forks:
    """The handlers that keep every environment free of transactions while the process forks."""

    def __init__(self) -> None:
        self.lock = threading.RLock()
        self.environments: weakref.WeakSet[Environment] = weakref.WeakSet()
        self._held = threading.local()

    def prepare(self) -> None:
        stack = self._held.stack = ExitStack()
        stack.enter_context(self.lock)
        for environment in list(self.environments):
            stack.enter_context(environment._lock.exclusive(_FORK_TIMEOUT))
            environment._reserve.clear()

    def resume_parent(self) -> None:
        self._held.stack.close()

    def start_child(self) -> None:
        self.lock = threading.RLock()
        for environment in list(self.environments):
            environment._leave_to_parent()
        self._held = threading.local()


_forks = _Forks()
os.register_at_fork(
    before=_forks.prepare, after_in_parent=_forks.resume_parent, after_in_child=_forks.start_child
)


def is_used_by_this_thread() -> bool:
    """Tell whether the thread is in a transaction of any store, or is opening or closing one."""
    locks = [environment._lock for environment in _forks.environments]
    return any(lock.is_shared_by_this_thread or lock.is_owned_by_this_thread for lock in locks)


def _used(env: lmdb.Environment) -> int:
    return (env.info()["last_pgno"] + 1) * env.stat()["psize"]


@contextmanager
def _translate_errors(path: Path) -> Iterator[None]:
    try:
        yield
    except _DAMAGE as error:
        raise damaged(path, error) from error
    except lmdb.MapFullError as error:
        raise MapFullError(
            f"a write to {path} outgrew the map and was undone; repeat it"
        ) from error
    except lmdb.MemoryError as error:
        raise MemoryError from error
    except lmdb.Error as error:
        if number := lack_of_space(path, str(error)):
            raise no_space(path, number) from error
        raise StoreError(f"the database in {path} failed: {error}") from error
