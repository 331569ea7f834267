"""How a store fails. Workers and commands can import this without LMDB."""

import errno
from pathlib import Path

OUT_OF_MEMORY = (
    "out of memory; free some, or raise `ulimit -d` or `ulimit -v` if one is set, and try again"
)
NO_SPACE = {
    errno.ENOSPC: "the disk is full",
    errno.EDQUOT: "the disk quota is used up",
    errno.EFBIG: "a file has reached the size that `ulimit -f` or the file system allows",
}


class StoreError(OSError):
    """The files could not be read or written."""


class DamageError(StoreError):
    """The files do not hold what was written to them."""


class ReadersFullError(StoreError):
    """Running programs hold every place in the table of readers, so a later try may succeed."""


class MapFullError(StoreError):
    """A write outgrew this process's map and was undone. The next one gets more room."""


def damaged(path: Path, detail: object) -> DamageError:
    return DamageError(f"the database in {path} is damaged ({detail}); restore a backup")


def no_space(place: Path | str | None, number: int) -> StoreError:
    """Make the error for a write that failed with an `errno` among `NO_SPACE`."""
    where = f" for {place}" if place else ""
    return StoreError(f"no space left{where}: {NO_SPACE[number]}; make room, and try again")
