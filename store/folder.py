"""The marker file that names a folder as ours, holds its format version and carries its lock.

It is read before LMDB opens anything, so that a refused folder stays untouched.
"""

import fcntl
import os
import re
import time
from pathlib import Path
from typing import BinaryIO

from streamgen.logic.errors import InputError

FORMAT = 1
MARKER = "FORMAT"


def is_store(folder: Path) -> bool:
    """Tell a store of our format from an absent or empty folder, and refuse anything else."""
    if not folder.exists():
        return False
    if not folder.is_dir():
        raise InputError(f"--db: {folder} is not a folder")
    names = set(os.listdir(folder)) - {"lost+found"}
    text = (folder / MARKER).read_bytes() if (folder / MARKER).is_file() else b""
    # An empty marker on its own is a creation that was cut short.
    if not text and names <= {MARKER}:
        return False
    version = re.fullmatch(rb"streamgen (\d{1,9})\n", text)
    if not version:
        raise InputError(f"--db: {folder} is not empty and is not a streamgen database")
    if int(version[1]) != FORMAT:
        raise InputError(
            f"--db: {folder} has format {int(version[1])}, and this streamgen reads format {FORMAT}"
        )
    return True


def claim(folder: Path) -> BinaryIO:
    """Create the store's folder if need be, and lock it until the returned file is closed."""
    is_store(folder)
    folder.mkdir(parents=True, exist_ok=True)
    marker = (folder / MARKER).open("ab", buffering=0)
    # `is_claimed` holds the lock for an instant, so one failure does not prove a daemon.
    deadline = time.monotonic() + 0.5
    while not _try_lock(marker, fcntl.LOCK_EX):
        if time.monotonic() > deadline:
            marker.close()
            raise InputError(f"--db: another daemon is using {folder}")
        time.sleep(0.02)
    if not os.fstat(marker.fileno()).st_size:
        marker.write(b"streamgen %d\n" % FORMAT)
        os.fsync(marker.fileno())
    return marker


def is_claimed(folder: Path) -> bool:
    with (folder / MARKER).open("rb") as marker:
        return not _try_lock(marker, fcntl.LOCK_SH)


def _try_lock(file: BinaryIO, mode: int) -> bool:
    try:
        fcntl.flock(file, mode | fcntl.LOCK_NB)
    except BlockingIOError:
        return False
    return True
