"""Building the upgraded store beside the old one, and swapping them.

All happens within the database's folder, since that may be a mount point or have a parent that
cannot be written. For a store of format 5 in `db`:

    db/upgrading/data.mdb     the new store is built here
    db/upgrading/old/         a whole store, of hard links to the old files
    db/data.mdb               the swap: one rename puts the new file here
    db/format-5/              `old` moves here, and stays until the user removes it
    db/FORMAT                 changes last

Killed before the swap, it leaves the old store, and the next try starts over. Killed after it,
it leaves the new store, which older releases refuse for the format in its table `meta`, and the
next try takes the remaining steps.
"""

import fcntl
import os
import shutil
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from itertools import count
from pathlib import Path
from typing import TypeAlias

from store.engine import folder
from store.engine.database import DEFAULT_WAIT, ReaderWait, Store, Table, open_new_copy, open_store
from store.engine.folder import DATA, FORMAT, MARKER, READERS
from store.errors import NO_SPACE, DamageError, StoreError, no_space
from store.migrations.convert import convert
from streamgen.alarm import is_lack_of_memory
from streamgen.errors import InputError

Report: TypeAlias = Callable[[str], object]
LATER_TABLES: set[Table] = {"ranks", "alike", "shifts", "coincidences"}
"""The tables that some older format lacks."""
_REPORT_EVERY = 10.0


def print_to_stderr(message: str, end: str = "\n") -> None:
    with suppress(OSError, AttributeError):
        sys.stderr.write(f"streamgen: {message}{end}")
        sys.stderr.flush()


@contextmanager
def open_any_format(path: Path, reader_wait: ReaderWait = DEFAULT_WAIT) -> Iterator[Store]:
    """Open a store to read, even if LMDB's table of readers cannot be written.

    Without that table a writer may reuse the pages that are being read, so any write is an error.
    """
    is_locked = os.access(path / READERS, os.W_OK) and (path / READERS).stat().st_size
    with open_store(
        path, "read" if is_locked else "read-unlocked", reader_wait, LATER_TABLES
    ) as old:
        written = (path / DATA).stat().st_mtime_ns
        try:
            yield old
        finally:
            if not is_locked and (path / DATA).stat().st_mtime_ns != written:
                raise StoreError(
                    f"the database in {path} changed while it was read; to read it beside a "
                    f"daemon, you need permission to write its {READERS}"
                )


def build(old: Store, files: Path, report: Report) -> None:
    """Write the contents of a store into an empty folder, in the current format."""
    reported = time.monotonic()

    def progress(done: float) -> None:
        nonlocal reported
        if sys.stderr and sys.stderr.isatty():
            print_to_stderr(f"{done:.0%} upgraded", end="\r")
        elif time.monotonic() - reported >= _REPORT_EVERY:
            reported = time.monotonic()
            report(f"{done:.0%} upgraded")

    if _is_swapped(old):
        old.copy_to(files)
        return
    with old.read() as txn, open_new_copy(old.path, files) as new:
        try:
            if txn.settings:
                convert(txn, new, progress)
        # Damaged bytes can decode to a value of any shape, and so raise anything.
        except Exception as error:
            if isinstance(error, OSError) or is_lack_of_memory(error):
                raise
            raise DamageError(
                f"the database in {old.path} cannot be upgraded, most likely because it is "
                f"damaged ({type(error).__name__}: {error}); it is unchanged"
            ) from error
        # LMDB keeps its last two commits. An older release that has waited on the old `lock.mdb`
        # may see either, so both must have the format that makes it refuse.
        for _ in range(2):
            new.commit(lambda txn: txn.put_meta("format", FORMAT))


def upgrade(path: Path, report: Report) -> None:
    """Upgrade a store where it is. The caller keeps out other processes that would do so."""
    work, version = path / "upgrading", folder.format_of(path)
    try:
        with folder.claim(path), _exclude_others(path):
            with open_store(path, "read-unlocked", optional=LATER_TABLES) as old:
                if not (is_swapped := _is_swapped(old)):
                    report(f"upgrading the database in {path} from format {version} to {FORMAT}")
                    _prepare(old, work, report)
            if not is_swapped:
                (work / DATA).replace(path / DATA)
                folder.sync(path)
            names = (f"format-{version}" + f"-{n}" * (n > 1) for n in count(1))
            kept = next(path / name for name in names if not os.path.lexists(path / name))
            with suppress(FileNotFoundError):
                (work / "old").rename(kept)
                report(
                    f"upgraded; the old database is kept in {kept} "
                    f"({folder.size_on_disk(kept) / 1e6:,.1f} MB), which you may remove"
                )
            with suppress(FileNotFoundError):
                (work / READERS).replace(path / READERS)
            shutil.rmtree(work, ignore_errors=True)
            folder.sync(path)
            folder.stamp(path, FORMAT)
    except DamageError:
        raise
    except InputError as error:
        reason = str(error).removeprefix("--db: ")
        raise InputError(f"--db: cannot upgrade from format {version}, as {reason}") from error
    except OSError as error:
        cause = no_space(path, error.errno) if error.errno in NO_SPACE else error
        raise StoreError(f"cannot upgrade the database in {path}: {cause}") from cause


def _is_swapped(store: Store) -> bool:
    with store.read() as txn:
        return bool(txn.get_meta("format") == FORMAT)


@contextmanager
def _exclude_others(path: Path) -> Iterator[None]:
    """Fail if the store is open elsewhere or cannot be written, and make later openers wait.

    Every process that has an LMDB open holds a shared lock on the first byte of `lock.mdb`.
    """
    (path / DATA).open("r+b").close()
    is_new = not (path / READERS).exists()
    with (path / READERS).open("ab") as readers:
        if is_new:
            _copy_access(path / DATA, path / READERS)
        try:
            fcntl.lockf(readers, fcntl.LOCK_EX | fcntl.LOCK_NB, 1)
        except (BlockingIOError, PermissionError):
            raise StoreError("another program has it open") from None
        yield


def _prepare(old: Store, work: Path, report: Report) -> None:
    """Take every step before the swap, or leave nothing."""
    path, kept = old.path, work / "old"
    shutil.rmtree(work, ignore_errors=True)
    try:
        for made in (work, kept):
            made.mkdir()
            _copy_access(path, made)
        build(old, work, report)
        _link(path / DATA, kept / DATA)
        shutil.copy(path / MARKER, kept)
        if (path / "oeis").is_dir():
            shutil.copytree(path / "oeis", kept / "oeis", copy_function=_link)
        for made in (*kept.rglob("*"), kept):
            _copy_access(path / made.relative_to(kept), made)
            folder.sync(made)
        for name in (DATA, READERS):
            _copy_access(path / name, work / name)
        folder.sync(work)
    except BaseException:
        shutil.rmtree(work, ignore_errors=True)
        raise


def _link(source: str | Path, target: str | Path) -> None:
    """Make a hard link, or a copy on a file system that has none."""
    try:
        os.link(os.path.realpath(source), target)
    except OSError:
        shutil.copy2(source, target)


def _copy_access(model: Path, made: Path) -> None:
    """Give `made` the mode and owner of `model`, so that root takes nothing from a service."""
    stat = model.stat()
    # Only root may give a file away, and some file systems have neither modes nor owners.
    with suppress(OSError):
        made.chmod(stat.st_mode)
        os.chown(made, -1, stat.st_gid)
        os.chown(made, stat.st_uid, -1)
