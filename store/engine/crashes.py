"""A last message when a damaged data file kills the process.

LMDB maps its file and trusts what it finds, so damage can end in SIGBUS, SIGSEGV or a failed
assertion. Python's own handlers wait for the faulting C code to return, which it never does. A
ctypes callback runs at once, on the thread that faulted.
"""

import ctypes
import os
import signal
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

_FATAL = (signal.SIGBUS, signal.SIGSEGV, signal.SIGABRT, signal.SIGFPE)


@contextmanager
def explain_crashes(path: Path) -> Iterator[None]:
    """Within the block, a fatal signal names the store at `path` and exits with status 1."""

    @ctypes.CFUNCTYPE(None, ctypes.c_int)  # type: ignore[untyped-decorator]
    def report(number: int) -> None:
        message = (
            f"streamgen: stopped by {signal.Signals(number).name}; the likely cause is that the "
            f"database in {path} is damaged. Run `streamgen inspect verify`, or restore a backup\n"
        )
        try:
            os.write(2, os.fsencode(message))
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
