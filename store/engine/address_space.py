"""How much of the address space to give to a store's map, which has to hold all its pages."""

import mmap
import resource
from pathlib import Path

from store.errors import StoreError

_AMPLE = 1 << 40
_SPARED = 64 << 20
"""The bytes that a map leaves to the rest of the process."""
_UNIT = 1 << 20


def map_size(path: Path, needed: int, room: int, mapped: int = 0) -> int:
    """Choose a size for a map of `needed` bytes and, as far as possible, `room` more.

    Without a limit it is 1 TiB, which costs nothing and never has to grow. The new map replaces
    the present one, of `mapped` bytes.

    Raises:
        StoreError: Not even the needed bytes can be had.
    """
    limit = resource.getrlimit(resource.RLIMIT_AS)[0]
    is_limited = limit != resource.RLIM_INFINITY
    sizes = [needed + (room >> halvings) for halvings in range(4)] + [needed]
    if not is_limited and sizes[0] < _AMPLE:
        sizes.insert(0, _AMPLE)
    for size in sizes:
        if _is_free(max(0, size - mapped) + _SPARED):
            return (size // _UNIT + 1) * _UNIT
    remedy = f"raise `ulimit -v` from {limit // 10**6:,} MB" if is_limited else "there is no more"
    raise StoreError(
        f"out of memory: the database in {path} needs {needed // 10**6 + 1:,} MB of address space, "
        f"besides what this process uses; {remedy}. Nothing that was committed is lost"
    )


def _is_free(size: int) -> bool:
    """Try a mapping first, as LMDB drops its old map before it learns that the new is refused."""
    try:
        mmap.mmap(-1, size, flags=mmap.MAP_PRIVATE, prot=0).close()
    except OSError:
        return False
    return True
