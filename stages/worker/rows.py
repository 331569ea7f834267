"""Lists of named tuples that cross between processes as one string."""

import pickle
from collections.abc import Iterator, Sequence
from functools import partial
from typing import Any, TypeVar

from store.engine.packed_list import PackedList
from store.engine.packing import pack, unpack_each

T = TypeVar("T", bound=tuple[Any, ...] | None)


def pack_rows(rows: Sequence[T], usual: type[tuple[Any, ...]]) -> Sequence[T]:
    """Pack rows, or None, into one string.

    Those of the `usual` class go as plain tuples, since pickle would call Python code for each.
    """
    given: Sequence[Any] = rows
    plain = [row and (row[:] if type(row) is usual else pickle.dumps(row)) for row in given]
    return PackedList(partial(_open, usual), pack(plain), len(rows))


def _open(usual: type[tuple[Any, ...]], packed: bytes) -> Iterator[Any]:
    new = tuple.__new__
    for row in unpack_each(packed):
        yield row and (new(usual, row) if type(row) is tuple else pickle.loads(row))
