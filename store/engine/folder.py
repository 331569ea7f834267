"""The marker file that names a folder as ours, holds its format version and carries its lock.

It is read before LMDB opens anything, so that a refused folder stays untouched. It is filled in
only once the tables exist, so that a lost data file is never mistaken for a new store.
"""

import fcntl
import mmap
import os
import re
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

from store.errors import NO_SPACE, no_space
from streamgen.errors import InputError

FORMAT = 6
MARKER = "FORMAT"
DATA = "data.mdb"
READERS = "lock.mdb"
_LARGEST_PAGE = 1 << 15


def format_of(folder: Path) -> int | None:
    """Read the format of a store, or give None for an absent or empty folder.

    Raises:
        InputError: The folder holds something else, or a newer format.
    """
    if not folder.exists():
        return None
    if not folder.is_dir():
        raise InputError(f"--db: {folder} is not a folder")
    names = set(os.listdir(folder)) - {"lost+found"}
    text = b""
    if (folder / MARKER).is_file():
        with (folder / MARKER).open("rb") as marker:
            text = marker.read(64)
        # A creation that is under way, or was cut short.
        if not text and names <= {MARKER, DATA, READERS}:
            return None
    if not names:
        return None
    version = re.fullmatch(rb"streamgen ([1-9]\d{0,8})\n", text)
    if not version:
        raise InputError(f"--db: {folder} is not empty and is not a streamgen database")
    refuse_newer(folder, int(version[1]))
    return int(version[1])


def refuse_newer(folder: Path, version: int) -> None:
    if version > FORMAT:
        raise InputError(
            f"--db: {folder} has format {version}, and this streamgen reads formats up to "
            f"{FORMAT}; upgrade streamgen"
        )


def claim(folder: Path) -> BinaryIO:
    """Create the store's folder if need be, and lock it until the returned file is closed."""
    format_of(folder)
    folder.mkdir(parents=True, exist_ok=True)
    marker = (folder / MARKER).open("ab", buffering=0)
    # `is_claimed` holds the lock for an instant, so one failure does not prove a daemon.
    deadline = time.monotonic() + 0.5
    while not try_lock(marker, fcntl.LOCK_EX):
        if time.monotonic() > deadline:
            marker.close()
            raise InputError(f"--db: another daemon is using {folder}")
        time.sleep(0.02)
    return marker


def discard_torn_start(folder: Path) -> None:
    """Remove a data file that a full disk cut short within LMDB's two opening pages.

    It holds no commit, and LMDB would refuse it. The folder must be claimed, and have no format.
    """
    if (folder / DATA).exists() and size_on_disk(folder) < 2 * min(mmap.PAGESIZE, _LARGEST_PAGE):
        (folder / DATA).unlink()


def stamp(folder: Path, version: int) -> None:
    """Write a format into the marker, in place, since the lock is on its inode."""
    try:
        with open(os.open(folder / MARKER, os.O_WRONLY | os.O_CREAT, 0o666), "wb", 0) as marker:
            marker.write(b"streamgen %d\n" % version)
            os.fsync(marker.fileno())
    except OSError as error:
        if error.errno in NO_SPACE:
            raise no_space(folder, error.errno) from None
        raise
    sync(folder)


def sync(path: Path) -> None:
    """Make a file's contents, or a folder's list of names, survive a power cut."""
    with opened(path) as descriptor:
        os.fsync(descriptor)


@contextmanager
def opened(path: Path) -> Iterator[int]:
    """Give a descriptor of a file or a folder, to lock or to sync."""
    descriptor = os.open(path, os.O_RDONLY)
    try:
        yield descriptor
    finally:
        os.close(descriptor)


def size_on_disk(folder: Path) -> int:
    return (folder / DATA).stat().st_size


def is_claimed(folder: Path) -> bool:
    with (folder / MARKER).open("rb") as marker:
        is_free = try_lock(marker, fcntl.LOCK_SH)
        # Closing is not enough: a process forked just now would keep the lock, and a daemon out.
        fcntl.flock(marker, fcntl.LOCK_UN)
        return not is_free


def try_lock(file: BinaryIO | int, mode: int) -> bool:
    try:
        fcntl.flock(file, mode | fcntl.LOCK_NB)
    except BlockingIOError:
        return False
    return True
