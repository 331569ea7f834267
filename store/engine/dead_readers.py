"""Clearing dead readers out of a table so full that the store cannot be opened.

py-lmdb reads while it opens an environment, and offers `reader_check` only on an open one. The C
library within it opens without reading, so it is called directly.
"""

import ctypes
import os
import sys
from pathlib import Path

_READ_ONLY = 0x20000
_SMALLEST_MAP = 1


def clear_dead_readers(path: Path) -> int:
    """Tell how many places were freed, which is none if py-lmdb was built to hide the library.

    This process must not have the store open: closing a file drops all its locks on that file.
    """
    extension = sys.modules.get("lmdb.cpython")
    library = ctypes.CDLL(extension.__file__ if extension else None)
    env, cleared = ctypes.c_void_p(), ctypes.c_int()
    if not hasattr(library, "mdb09_reader_check") or library.mdb09_env_create(ctypes.byref(env)):
        return 0
    try:
        library.mdb09_env_set_mapsize(env, ctypes.c_size_t(_SMALLEST_MAP))
        if not library.mdb09_env_open(env, os.fsencode(path), _READ_ONLY, 0o666):
            library.mdb09_reader_check(env, ctypes.byref(cleared))
    finally:
        library.mdb09_env_close(env)
    return cleared.value
