"""Copying a store, whether or not a daemon is writing to it."""

import os
from pathlib import Path

from store.engine import folder
from store.engine.database import Store
from streamgen.errors import InputError


def back_up(store: Store, destination: Path) -> int:
    """Copy one snapshot into a new or empty folder, and return the bytes written.

    The marker comes last, so a copy that was cut short is never taken for a store.
    """
    is_new = not destination.exists()
    if not is_new and not (destination.is_dir() and set(os.listdir(destination)) <= {"lost+found"}):
        raise InputError(
            f"{destination} exists and is not an empty folder; a backup replaces nothing"
        )
    destination.mkdir(parents=True, exist_ok=True)
    data = destination / folder.DATA
    data.touch(exist_ok=False)
    try:
        store.copy_to(destination)
        folder.stamp(destination, folder.format_of(store.files) or folder.FORMAT)
    except BaseException:
        for name in (folder.MARKER, folder.DATA, folder.READERS):
            (destination / name).unlink(missing_ok=True)
        if is_new:
            destination.rmdir()
        raise
    return data.stat().st_size
