"""Opening a store, its tables and its transactions."""

import re
import time
from collections.abc import Callable, Container, Iterable, Iterator
from contextlib import closing, contextmanager, suppress
from functools import cached_property
from pathlib import Path
from typing import Any, Literal, TypeAlias, TypeVar, get_args

import lmdb

from store.engine import folder, log_names
from store.engine.environment import Access as Access
from store.engine.environment import Environment
from store.engine.environment import ReaderWait as ReaderWait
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
    "shifts",
    "coincidences",
]

_BYTES_PER_APPEND = 2 << 20
_STALE_STATISTIC = re.compile(r"main/terms DB: walked \d+ (branch|leaf) pages")
"""LMDB 0.9.36 goes on counting the pages of a key's duplicates when it has freed them."""
DEFAULT_WAIT = ReaderWait()


class NoStoreError(InputError):
    """The folder holds nothing that can be read until `serve` has run."""

    @classmethod
    def at(cls, path: Path) -> "NoStoreError":
        return cls(f"--db: there is no database in {path}; `streamgen serve` makes one")


class Transaction:
    """One consistent view of every table. Never `await` while one is open."""

    def __init__(self, raw: "lmdb.Transaction[bytes]", tables: dict[str, Any]) -> None:
        self._raw = raw
        self._tables = tables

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


class Store:
    """An open database. A process may have a given folder open only once at a time.

    Its `path` is the folder that the user named, which also holds the OEIS's files. The tables
    are in `files`, which is another folder only for a copy.
    """

    def __init__(self, path: Path, env: Environment, is_new_copy: bool = False) -> None:
        self.path, self.files = path, env.folder
        self.is_daemon = False
        """Whether this process has claimed the folder."""
        self._env = env
        self._is_new_copy = is_new_copy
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
            if self._is_new_copy:
                yield transaction
                return
            # Beside a daemon, an editor adds to the log under the name that subscribers were told.
            renames = not self._has_named_log and (
                self.is_daemon or not folder.is_claimed(self.files)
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

    def append(self, table: Table, pairs: Iterable[tuple[bytes, bytes]]) -> None:
        """Add pairs in ascending order after a table's last, in commits of about 2 MB.

        Unlike `commit`, this never renames the event log or sets the checkpoint.
        """
        rest = iter(pairs)
        while chunk := _take_chunk(rest):
            if self._append(table, chunk) != len(chunk):
                raise damaged(self.path, f"{table} is out of order")

    def _append(self, table: Table, entries: list[tuple[bytes, bytes]]) -> int:
        """Commit the entries that are in order, and tell how many they are."""
        while True:
            with suppress(MapFullError), self._env.write() as raw:
                return raw.cursor(self._env.tables[table]).putmulti(entries, append=True)[1]

    def reserve_places(self, count: int) -> None:
        """From the next write, hold places in LMDB's table of readers, to free when it is full."""
        self._env.reserve_places(count)

    @property
    def tables(self) -> list[Table]:
        """The tables that the store has, which are all unless some were opened as optional."""
        return [table for table in get_args(Table) if table in self._env.tables]

    def copy_to(self, files: Path) -> None:
        """Write one snapshot into an empty folder, in order, which fills every page.

        LMDB's own compacting copy dies of SIGSEGV in py-lmdb 3.0 on all but the smallest `terms`.
        """
        with self.read() as source, open_new_copy(self.path, files, self.tables) as copy:
            for table in self.tables:
                copy.append(table, source.scan(table))


@contextmanager
def open_new_copy(
    path: Path, files: Path, tables: Iterable[Table] = get_args(Table)
) -> Iterator[Store]:
    """Create empty tables in the folder `files`, to be filled from the store at `path`.

    Its commits neither rename the event log nor set the checkpoint, so the original's carry over.
    """
    with closing(Environment(files, tables, "create", DEFAULT_WAIT)) as env:
        yield Store(path, env, is_new_copy=True)


@contextmanager
def open_store(
    files: Path,
    access: Access,
    reader_wait: ReaderWait = DEFAULT_WAIT,
    optional: Container[Table] = (),
) -> Iterator[Store]:
    """Open the tables as they are. Commands use `store.migrations`, which upgrades them first."""
    if access == "create":
        folder.discard_torn_start(files)
    elif folder.format_of(files) is None:
        raise NoStoreError.at(files)
    # Beside a daemon there is no need, as it checked the length when it started.
    elif access != "read" or not folder.is_claimed(files):
        _check_length(files, "read" if access == "write" else access, reader_wait)
    with closing(Environment(files, get_args(Table), access, reader_wait, optional)) as env:
        store = Store(files, env)
        with store.read() as txn:
            folder.refuse_newer(files, txn.get_meta("format") or 0)
            if txn.get("meta", b"settings") is None and txn.size("frontier"):
                raise damaged(files, "meta lacks the settings")
        yield store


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


def _take_chunk(entries: Iterator[tuple[bytes, bytes]]) -> list[tuple[bytes, bytes]]:
    """Take the next entries up to a size in bytes, since one record may hold long terms."""
    chunk, size = [], 0
    for key, value in entries:
        chunk.append((key, value))
        size += len(key) + len(value)
        if size >= _BYTES_PER_APPEND:
            break
    return chunk


def _check_length(path: Path, access: Access, reader_wait: ReaderWait) -> None:
    """Refuse a truncated data file, in which reading a lost page would be a bus error."""
    data = path / folder.DATA
    if not data.is_file() or not data.stat().st_size:
        raise damaged(path, f"{folder.DATA} is missing or empty")
    with closing(Environment(path, (), access, reader_wait)) as env:
        needed = env.bytes_used()
    size = data.stat().st_size
    # A sound file can be short too, as LMDB does not write final pages that are free.
    if size < needed and page_faults(path):
        raise damaged(path, f"{folder.DATA} is truncated, to {size:,} of {needed:,} bytes")
