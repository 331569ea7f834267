"""How a store fails. Workers and commands can import this without LMDB."""

from pathlib import Path


class StoreError(OSError):
    """The files could not be read or written."""


class ReadersFullError(StoreError):
    """Running programs hold every place in the table of readers, so a later try may succeed."""


class MapFullError(StoreError):
    """A write outgrew this process's map and was undone. The next one gets more room."""


def damaged(path: Path, detail: object) -> StoreError:
    return StoreError(f"the database in {path} is damaged ({detail}); restore a backup")
