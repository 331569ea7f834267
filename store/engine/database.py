"""Opening a store, its tables and its transactions."""

import re
import time
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, closing, contextmanager, suppress
from functools import cached_property
from pathlib import Path
from typing import Any, Literal, TypeAlias, TypeVar, get_args

import lmdb

from store.engine import folder, log_names
from store.engine.environment import Environment
from store.engine.environment import Patience as Patience
from store.engine.packing import pack, unpack
from store.errors import DamageError, MapFullError, damaged
from streamgen.errors import InputError

T = TypeVar("T")
Table: TypeAlias = Literal[
    "meta",
    "counters",
    "frontier",
    "keys",
    "queue",
    "slow",
    "timeouts",
    "recheck",
    "sequences",
    "ids",
    "terms",
    "events",
    "oeis_pending",
    "oeis_matches",
    "oeis_entries",
    "ranks",
    "alike",
]

_COPY_BYTES = 2 << 20
_STALE_STATISTIC = re.compile(r"main/terms DB: walked \d+ (branch|leaf) pages")
"""LMDB 0.9.36 goes on counting the pages of a key's duplicates when it has freed them."""
BRIEFLY = Patience()


class NoStoreError(InputError):
    """The folder holds nothing that can be read until `serve` has run."""


class Transaction:
    """One consistent view of every table. Never `await` while one is open."""

    def __init__(self, raw: "lmdb.Transaction[bytes]", tables: dict[str, Any]) -> None:
        self._raw = raw
        self._tables = tables

    def has(self, table: Table) -> bool:
        """Whether it existed when the store was opened. Older formats lack some."""
        return table in self._tables

    def get(self, table: Table, key: bytes) -> bytes | None:
        return self._raw.get(key, db=self._tables[table])

    def fetch(self, table: Table, key: bytes) -> bytes:
        """Get a value that has to be there."""
        value = self._raw.get(key, db=self._tables[table])
        if value is None:
            raise DamageError(f"the database is damaged: {table} lacks the entry {key.hex()}")
        return value

    def put(self, table: Table, key: bytes, value: bytes) -> None:
        self._raw.put(key, value, db=self._tables[table])

    def delete(self, table: Table, key: bytes) -> None:
        self._raw.delete(key, db=self._tables[table])

    def size(self, table: Table) -> int:
        return self._raw.stat(self._tables[table])["entries"]

    def cursor(self, table: Table) -> "lmdb.Cursor[bytes]":
        return self._raw.cursor(self._tables[table])

    def scan(self, table: Table, start: bytes = b"") -> Iterator[tuple[bytes, bytes]]:
        """Iterate over the entries from the first key that is at least `start`."""
        cursor = self.cursor(table)
        return cursor.iternext() if cursor.set_range(start) else iter(())

    def get_meta(self, name: str) -> Any:
        value = self.get("meta", name.encode())
        return None if value is None else unpack(value)

    def put_meta(self, name: str, value: object) -> None:
        self.put("meta", name.encode(), pack(value))
        vars(self).pop("settings", None)

    @cached_property
    def settings(self) -> Any:
        """The stored fields of `Settings`, or None before `serve` has run."""
        return self.get_meta("settings")

    def format(self) -> int:
        """The format of the tables, which the first did not record."""
        return self.get_meta("format") or 1


class Store:
    """An open database. A process may have a given folder open only once at a time."""

    def __init__(self, path: Path, env: Environment) -> None:
        self.path = path
        self.is_daemon = False
        """Whether this process has claimed the folder."""
        self._env = env
        self._has_named_log = False

    @contextmanager
    def read(self) -> Iterator[Transaction]:
        """Take a snapshot. Keep it short: the file grows for as long as one is held."""
        with self._env.read() as raw:
            yield Transaction(raw, self._env.tables)

    @contextmanager
    def write(self) -> Iterator[Transaction]:
        """Commit durably at the end of the block, or not at all if it raises.

        Under a limit on the address space, a change of tens of megabytes needs `commit`.
        """
        with self._env.write() as raw:
            transaction = Transaction(raw, self._env.tables)
            # Beside a daemon, an editor adds to the log under the name that subscribers were told.
            renames = not self._has_named_log and (
                self.is_daemon or not folder.is_claimed(self._env.folder)
            )
            if renames:
                log_names.rename(transaction)
            yield transaction
            transaction.put_meta("checkpoint", time.time())
        self._has_named_log |= renames

    def commit(self, change: Callable[[Transaction], T]) -> T:
        """Make a change of any size. It is undone and run again if it outgrows the map."""
        while True:
            with suppress(MapFullError), self.write() as txn:
                return change(txn)

    def reserve_places(self, count: int) -> None:
        """From the next write, hold places among the readers, to free when all are taken."""
        self._env.reserve_places(count)

    def copy_to(self, path: Path) -> int:
        """Write one snapshot into an empty data file in `path`, in order, which fills every page.

        Returns its format. LMDB's own compacting copy dies of SIGSEGV in py-lmdb 3.0 on all but the
        smallest `terms`.
        """
        with self.read() as source, _open_store(path, writable=True, create=True) as copy:
            for table in filter(source.has, get_args(Table)):
                entries = source.scan(table)
                while chunk := _take_chunk(entries):
                    if copy._append(table, chunk) != len(chunk):
                        raise damaged(self.path, f"{table} is out of order")
            return source.format()

    def _append(self, table: Table, entries: list[tuple[bytes, bytes]]) -> int:
        """Tell how many were in order. Unlike `commit`, this leaves the checkpoint alone."""
        while True:
            with suppress(MapFullError), self._env.write() as raw:
                return raw.cursor(self._env.tables[table]).putmulti(entries, append=True)[1]


@contextmanager
def open_claimed(path: Path, patience: Patience) -> Iterator[Store]:
    """Open or create a store as its only daemon, in whatever format it has."""
    with folder.claim(path):
        if folder.format_of(path):
            _check_length(path, patience)
        else:
            folder.discard_torn_start(path)
        with _open_store(path, writable=True, create=True, patience=patience) as store:
            store.is_daemon = True
            yield store


def open_reader(path: Path, patience: Patience = BRIEFLY) -> AbstractContextManager[Store]:
    """Open a store read-only, whether or not a daemon is writing to it, and in its own format."""
    return _open_existing(path, writable=False, patience=patience)


def open_editor(path: Path) -> AbstractContextManager[Store]:
    """Open an existing store to read and write, whether or not a daemon is writing to it.

    LMDB lets one process write at a time, so a long `write` holds up the daemon.
    """
    return _open_existing(path, writable=True, patience=BRIEFLY)


def page_faults(path: Path) -> list[str]:
    """Walk every page of the data file with plain reads, which no damage can crash.

    Beside a daemon, hold a snapshot meanwhile, so that it reuses no page.
    """
    from lmdb.verify import VerifyError, verify

    def walk() -> list[str]:
        faults: list[str] = verify(str(path))  # type: ignore[no-untyped-call]
        return [fault for fault in faults if not _STALE_STATISTIC.match(fault)]

    try:
        # A commit between its look at the file's length and at its root can give a false alarm.
        return walk() and walk()
    except VerifyError as error:
        return [str(error)]


@contextmanager
def _open_existing(path: Path, writable: bool, patience: Patience) -> Iterator[Store]:
    missing = NoStoreError(f"--db: there is no database in {path}; `streamgen serve` makes one")
    if folder.format_of(path) is None:
        raise missing
    # A daemon checked the length when it started.
    if not folder.is_claimed(path):
        _check_length(path, patience)
    with _open_store(path, writable, create=False, patience=patience) as store:
        with store.read() as txn:
            folder.refuse_newer(path, txn.format())
            if txn.get("meta", b"settings") is None:
                raise damaged(path, "meta lacks the settings") if txn.size("frontier") else missing
        yield store


@contextmanager
def _open_store(
    path: Path, writable: bool, create: bool, patience: Patience = BRIEFLY
) -> Iterator[Store]:
    with closing(Environment(path, get_args(Table), writable, create, patience)) as env:
        yield Store(path, env)


def _take_chunk(entries: Iterator[tuple[bytes, bytes]]) -> list[tuple[bytes, bytes]]:
    """Bounded in bytes, since one record may hold a thousand long terms."""
    chunk, size = [], 0
    for key, value in entries:
        chunk.append((key, value))
        size += len(key) + len(value)
        if size >= _COPY_BYTES:
            break
    return chunk


def _check_length(path: Path, patience: Patience) -> None:
    """Refuse a truncated data file, in which reading a lost page would be a bus error."""
    data = path / folder.DATA
    if not data.is_file() or not data.stat().st_size:
        raise damaged(path, f"{folder.DATA} is missing or empty")
    with closing(Environment(path, (), writable=False, create=False, patience=patience)) as env:
        needed = env.bytes_used()
    size = data.stat().st_size
    # A sound file can be short too, as LMDB does not write final pages that are free.
    if size < needed and page_faults(path):
        raise damaged(path, f"{folder.DATA} is truncated, to {size:,} of {needed:,} bytes")
