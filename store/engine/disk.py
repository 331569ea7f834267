"""Telling a full disk from a failing one, which LMDB does not do."""

import errno
import os
import tempfile
from contextlib import suppress
from pathlib import Path

from store.engine import folder
from store.errors import NO_SPACE, no_space

_TRIAL_BYTES = 1 << 20


def allocate_readers(path: Path, size: int) -> None:
    """Give a new table of readers its blocks on the disk.

    LMDB maps a sparse file, and on a full disk its first use would be a bus error.
    """
    file = path / folder.READERS
    # One that has a length may be in use, and closing it would drop this process's locks on it.
    if not hasattr(os, "posix_fallocate") or (file.exists() and file.stat().st_size):
        return
    try:
        with file.open("ab") as table:
            os.posix_fallocate(table.fileno(), 0, size)
    except OSError as error:
        # Any other failure is LMDB's to report, or to do without, as on a read-only disk.
        if error.errno in NO_SPACE:
            raise no_space(path, error.errno) from None


def lack_of_space(path: Path, failure: str) -> int | None:
    """Find the `errno` behind a failure that LMDB reports, if the cause is a lack of space."""
    for number in NO_SPACE:
        if os.strerror(number) in failure:
            return number
    # LMDB calls a write that was cut short an I/O error. Another write tells what cut it short.
    if os.strerror(errno.EIO) in failure:
        try:
            with tempfile.TemporaryFile(dir=path) as trial:
                with suppress(FileNotFoundError):
                    trial.seek(folder.size_on_disk(path))
                trial.write(os.urandom(_TRIAL_BYTES))
        except OSError as error:
            return error.errno if error.errno in NO_SPACE else None
    return None
