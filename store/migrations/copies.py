"""Upgraded copies in the system's temporary folder, of stores that must stay as they are.

Every process that reads a copy holds a shared lock on its folder, and a forked one inherits it.
A copy that nobody has locked is removed, whether its readers have finished or were killed.
"""

import fcntl
import shutil
import tempfile
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

from store.engine import folder
from store.migrations.upgrading import build, open_any_format, print_to_stderr

_PREFIX = "streamgen-copy-"


@contextmanager
def make(path: Path, reason: str) -> Iterator[Path]:
    """Give the folder of a new upgraded copy of the store."""
    copy = Path(tempfile.mkdtemp(prefix=_PREFIX))
    with hold(copy):
        (copy / folder.DATA).touch()
        with open_any_format(path) as old:
            print_to_stderr(
                f"the database in {path} stays in format {folder.format_of(path)} ({reason}); "
                f"upgrading a temporary copy of it, as it is now, in {copy.parent} ($TMPDIR)"
            )
            build(old, copy, print_to_stderr)
        folder.stamp(copy, folder.FORMAT)
        yield copy


@contextmanager
def hold(copy: Path) -> Iterator[bool]:
    """Keep a copy from being removed, and tell whether it is there and complete."""
    with ExitStack() as stack:
        stack.callback(remove_unused)
        with suppress(FileNotFoundError):
            fcntl.flock(stack.enter_context(folder.opened(copy)), fcntl.LOCK_SH)
        yield (copy / folder.MARKER).exists()


def remove_unused() -> None:
    # A folder without a data file may be so new that its maker has yet to lock it.
    with suppress(OSError):
        for data in list(Path(tempfile.gettempdir()).glob(f"{_PREFIX}*/{folder.DATA}")):
            with suppress(OSError), folder.opened(data.parent) as lock:
                if folder.try_lock(lock, fcntl.LOCK_EX):
                    shutil.rmtree(data.parent)
