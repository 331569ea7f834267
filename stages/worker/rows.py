"""Lists of named tuples that cross between processes as one string."""

import pickle
from collections.abc import Sequence
from typing import Any, TypeVar

from store.engine.sealed import Sealed

T = TypeVar("T", bound=tuple[Any, ...] | None)


def seal(rows: Sequence[T]) -> Sequence[T]:
    """Their classes go apart, as pickle would call Python code for each row, on both sides."""
    given: Sequence[Any] = rows
    columns = [row and type(row) for row in given], [row and row[:] for row in given]
    return Sealed(_open, pickle.dumps(columns), len(rows))


def _open(packed: bytes) -> list[Any]:
    new = tuple.__new__
    return [kind and new(kind, row) for kind, row in zip(*pickle.loads(packed), strict=True)]
