"""One reader of a database for a whole process, since LMDB lets a process open a folder once."""

import weakref
from contextlib import ExitStack, suppress
from pathlib import Path

from store.engine import folder
from store.migrations import open_reader


class SharedReader:
    """Its `store` is open for as long as anything refers to it."""

    def __init__(self, path: Path, copy: Path | None) -> None:
        stack = ExitStack()
        self.store = stack.enter_context(open_reader(path, copy=copy))
        weakref.finalize(self, stack.close)

    def __reduce__(self) -> tuple[object, ...]:
        """Another process reads the same temporary copy, if there is one, and makes no second."""
        is_copy = self.store.files != self.store.path.resolve()
        return shared_reader, (self.store.path, self.store.files if is_copy else None)


_OPEN: weakref.WeakValueDictionary[tuple[int, int], SharedReader] = weakref.WeakValueDictionary()


def shared_reader(path: Path, copy: Path | None = None) -> SharedReader:
    """Give the reader that this process has of the folder, by whatever path, or open one.

    Raises:
        InputError: The folder holds no database that this version reads.
    """
    with suppress(OSError, KeyError):
        return _OPEN[_identity(path)]
    reader = SharedReader(path, copy)
    _OPEN[_identity(path)] = reader
    return reader


def _identity(path: Path) -> tuple[int, int]:
    stat = (path / folder.DATA).stat()
    return stat.st_dev, stat.st_ino
