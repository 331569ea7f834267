"""Opening a store in the current format. No other package knows that there are older ones.

`convert` changes the contents, `upgrading` builds the new store and swaps it in, and `copies`
keeps the temporary copies of stores that cannot be upgraded where they are.
"""

import fcntl
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path

from store.engine import folder
from store.engine.database import DEFAULT_WAIT, Access, NoStoreError, ReaderWait, Store, open_store
from store.errors import DamageError
from store.migrations import copies, upgrading
from store.migrations.upgrading import Report, print_to_stderr
from streamgen.errors import InputError


@contextmanager
def open_reader(
    path: Path,
    reader_wait: ReaderWait = DEFAULT_WAIT,
    *,
    may_upgrade: bool = True,
    copy: Path | None = None,
) -> Iterator[Store]:
    """Open a store read-only, whether or not a daemon is writing to it.

    An older one is upgraded. If that fails or is not allowed, an upgraded temporary copy is read:
    the one in `copy`, if another process still has it, and otherwise a new one.
    """
    with ExitStack() as stack:
        files = path
        with _lock_if_old(path) as is_old:
            if is_old and copy and stack.enter_context(copies.hold(copy)):
                files = copy
            elif is_old and (reason := _try_upgrade(path) if may_upgrade else "it is only checked"):
                files = stack.enter_context(copies.make(path, reason))
        store = stack.enter_context(_open_current(files, "read", reader_wait))
        store.path = path
        yield _require_settings(store)


@contextmanager
def open_editor(path: Path) -> Iterator[Store]:
    """Open an existing store to read and write, whether or not a daemon is writing to it.

    An older one is upgraded. LMDB lets one process write at a time, so a long `write` holds up
    the daemon.
    """
    with _lock_if_old(path) as is_old:
        if is_old:
            upgrading.upgrade(path, print_to_stderr)
    with _open_current(path, "write", DEFAULT_WAIT) as store:
        yield _require_settings(store)


@contextmanager
def open_writer(
    path: Path, reader_wait: ReaderWait = DEFAULT_WAIT, report: Report = print_to_stderr
) -> Iterator[Store]:
    """Open, upgrade or create a store, as its only daemon."""
    with _lock_if_old(path, report) as is_old:
        if is_old:
            upgrading.upgrade(path, report)
    with folder.claim(path):
        is_new = folder.format_of(path) is None
        with _open_current(path, "create" if is_new else "write", reader_wait) as store:
            store.is_daemon = True
            if is_new:
                store.commit(lambda txn: txn.put_meta("format", folder.FORMAT))
                folder.stamp(path, folder.FORMAT)
            yield store


@contextmanager
def open_as_it_is(path: Path, reader_wait: ReaderWait = DEFAULT_WAIT) -> Iterator[Store]:
    """Open a store read-only in whatever format it has, to copy it or to read its settings."""
    with ExitStack() as stack:
        with _lock_if_old(path):
            store = stack.enter_context(upgrading.open_any_format(path, reader_wait))
        yield _require_settings(store)


@contextmanager
def _lock_if_old(path: Path, report: Report = print_to_stderr) -> Iterator[bool]:
    """Tell whether the store is old, and if so keep other processes from upgrading it meanwhile."""
    if folder.format_of(path) in (None, folder.FORMAT):
        yield False
        return
    with folder.opened(path) as lock:
        try:
            if not folder.try_lock(lock, fcntl.LOCK_EX):
                report(f"waiting for another process, which is upgrading the database in {path}")
                fcntl.flock(lock, fcntl.LOCK_EX)
            copies.remove_unused()
            yield folder.format_of(path) != folder.FORMAT
        finally:
            # Closing is not enough, as a process that was forked meanwhile would keep the lock.
            fcntl.flock(lock, fcntl.LOCK_UN)


def _try_upgrade(path: Path) -> str | None:
    """Upgrade the store, or give the reason why only a copy of it can be."""
    try:
        upgrading.upgrade(path, print_to_stderr)
    except DamageError:
        raise
    except (OSError, InputError) as error:
        return str(error.__cause__ or error).removeprefix("--db: ")
    return None


@contextmanager
def _open_current(files: Path, access: Access, reader_wait: ReaderWait) -> Iterator[Store]:
    with open_store(files, access, reader_wait, optional=upgrading.LATER_TABLES) as store:
        with store.read() as txn:
            is_older = txn.get("meta", b"settings") and txn.get_meta("format") != folder.FORMAT
        if is_older or not set(store.tables) >= upgrading.LATER_TABLES:
            raise InputError(
                f"--db: the tables in {files} are not of the format that its file {folder.MARKER} "
                "gives: an unreleased streamgen wrote them, or the files are of different "
                "databases; restore a backup, or mine into a new folder"
            )
        yield store


def _require_settings(store: Store) -> Store:
    """Refuse a store that `oeis sync` has created and no daemon has used."""
    with store.read() as txn:
        if txn.get("meta", b"settings") is None:
            raise NoStoreError.at(store.path)
    return store
