"""A last message when a damaged data file, or a lack of memory, kills the process.

LMDB maps its file and trusts what it finds, so damage can end in SIGBUS, SIGSEGV or a failed
assertion. GMP and FLINT abort when they are refused memory. Python's own handlers wait for the
faulting C code to return, which it never does. A ctypes callback runs at once, on the thread that
faulted.
"""

import ctypes
import errno
import os
import signal
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from store.errors import OUT_OF_MEMORY, no_space

_FATAL = (signal.SIGBUS, signal.SIGSEGV, signal.SIGABRT, signal.SIGFPE)


@contextmanager
def explain_crashes(path: Path | None) -> Iterator[None]:
    """Within the block, a fatal signal gives its cause and exits with status 1.

    The store at `path` is blamed only if the thread that faulted was using it.
    """
    out_of_memory = f"streamgen: {OUT_OF_MEMORY}\n".encode()

    @ctypes.CFUNCTYPE(None, ctypes.c_int, use_errno=True)  # type: ignore[untyped-decorator]
    def report(number: int) -> None:
        message = out_of_memory
        try:
            # After a refused allocation, `errno` still says so.
            if ctypes.get_errno() != errno.ENOMEM or number == signal.SIGBUS:
                message = os.fsencode(f"streamgen: {_cause(signal.Signals(number), path)}\n")
        finally:
            try:
                os.write(2, message)
            finally:
                os._exit(1)

    install = ctypes.CDLL(None).signal
    install.argtypes = (ctypes.c_int, ctypes.c_void_p)
    install.restype = ctypes.c_void_p
    previous = {number: install(number, report) for number in _FATAL}
    try:
        yield
    finally:
        for number, handler in previous.items():
            install(number, handler)


def _cause(fatal: signal.Signals, path: Path | None) -> str:
    # A command that opens no store never loads LMDB, and this is no time to do so.
    engine = sys.modules.get("store.engine.environment")
    cache = sys.modules.get("store.engine.cache")
    if cache and (used := cache.used_by_this_thread()):
        cache.distrust(used)
        return (
            f"stopped by {fatal.name}; the likely cause is that {used} is damaged. "
            "Try again: it will be checked, and made again if need be"
        )
    if not (path and engine and engine.is_used_by_this_thread()):
        return f"stopped by {fatal.name}, which is a bug or a lack of memory"
    if fatal == signal.SIGBUS and not os.statvfs(path).f_bavail:
        return f"stopped by SIGBUS; the likely cause is {no_space(path, errno.ENOSPC)}"
    return (
        f"stopped by {fatal.name}; the likely cause is that the database in {path} is damaged. "
        "Run `streamgen inspect verify`, or restore a backup"
    )
